using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Linear;

/// <summary>A matrix in each lane, known by what it does to a vector.</summary>
internal interface IPreconditioned
{
    /// <summary>Sets the product to the matrix times the vector.</summary>
    void Multiply(ComplexLanes[] vector, ComplexLanes[] product);

    /// <summary>Replaces a right-hand side by a rough solution.</summary>
    void Precondition(ComplexLanes[] vector);

    /// <summary>The sum of the sizes of the terms in one entry of the product.</summary>
    Vector256<double> RowMagnitude(int row, ComplexLanes[] vector);

    /// <summary>How far rounding may have put one entry of the right-hand side off.</summary>
    Vector256<double> Noise(int row);
}

/// <summary>
/// Van der Vorst's stabilised biconjugate gradients. The preconditioner is on the right, so the residual is the
/// system's own: a poor preconditioner costs time, and never accuracy.
/// </summary>
internal sealed class BiCgStab
{
    // The residual always falls by the first share, and need not fall below the rounding errors of its start.
    private const double LeastGain = 1e-2;
    private const double MostGain = 1e-13;

    // What rounding may leave of the terms of a residual that is computed afresh.
    private const double Rounding = 1e-13;

    private readonly double[] shadow;
    private readonly ComplexLanes[] given;
    private readonly ComplexLanes[] residual;
    private readonly ComplexLanes[] direction;
    private readonly ComplexLanes[] image;
    private readonly ComplexLanes[] rough;
    private readonly ComplexLanes[] roughImage;

    public BiCgStab(int size)
    {
        // The usual shadow, the first residual, breaks down where only a few species have begun to move.
        var random = new SplitMix(1);
        shadow = [.. Enumerable.Range(0, size).Select(_ => (random.Next(bits: 21) / (double)(1 << 20)) - 1)];
        ComplexLanes[] New() => new ComplexLanes[size];
        (given, residual, direction, image, rough, roughImage) = (New(), New(), New(), New(), New(), New());
    }

    /// <summary>The preconditioned products of the last solution.</summary>
    public int Products { get; private set; }

    /// <summary>
    /// Replaces a right-hand side by a solution, for which no entry of the residual times its weight is above its
    /// lane's tolerance. After the most products, a residual within the right-hand side's noise will do. Failing that,
    /// it says so, and the vector is of no use.
    /// </summary>
    public bool Solve(
        IPreconditioned system,
        ComplexLanes[] vector,
        double[] weights,
        Vector256<double> tolerance,
        int mostProducts
    )
    {
        var size = Vector256<double>.Zero;
        for (var i = 0; i < vector.Length; i++)
        {
            size = Vector256.Max(size, vector[i].Size * weights[i]);
        }

        // Each lane is scaled to size 1, which keeps the inner products in range.
        var unit = Vector256.Max(size, Vector256.Create(1e-100));
        var scale = Vector256<double>.One / unit;
        for (var i = 0; i < vector.Length; i++)
        {
            (given[i], residual[i], vector[i]) = (vector[i], vector[i] * scale, default);
        }

        var target = Vector256.Clamp(tolerance * scale, Vector256.Create(MostGain), Vector256.Create(LeastGain));
        var open = Vector256.GreaterThan(size * scale, target);
        for (Products = 0; Any(open) && Products < mostProducts;)
        {
            Iterate(system, vector, weights, target, open, mostProducts);
            open = Recompute(system, vector, weights, scale, target, isLast: Products >= mostProducts);
        }

        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] *= unit;
        }

        return !Any(open);
    }

    private static bool Any(Vector256<double> mask) => mask.ExtractMostSignificantBits() != 0;

    /// <summary>Goes on until each open lane has met its target or broken down.</summary>
    private void Iterate(
        IPreconditioned system,
        ComplexLanes[] solution,
        double[] weights,
        Vector256<double> target,
        Vector256<double> open,
        int mostProducts
    )
    {
        ComplexLanes Quotient(ComplexLanes a, ComplexLanes b)
        {
            var quotient = a / b;
            open &= Vector256.IsFinite(quotient.Size);
            return quotient.Where(open);
        }

        bool Advance(ComplexLanes length, ComplexLanes[] change) =>
            Any(open &= Vector256.GreaterThan(Move(solution, length, change, weights), target));

        residual.CopyTo(direction, 0);
        var rho = Shadow(residual, weights);
        while (Products < mostProducts)
        {
            Apply(system, direction, image);
            var alpha = Quotient(rho, Shadow(image, weights));
            if (!Advance(alpha, image))
            {
                return;
            }

            Apply(system, residual, roughImage);
            var omega = Quotient(Dot(roughImage, residual, weights), Dot(roughImage, roughImage, weights));
            if (!Advance(omega, roughImage))
            {
                return;
            }

            var next = Shadow(residual, weights);
            var beta = Quotient(next * alpha, rho * omega);
            for (var i = 0; i < direction.Length; i++)
            {
                direction[i] = residual[i] + (beta * (direction[i] - (omega * image[i])));
            }

            rho = next;
        }
    }

    private void Apply(IPreconditioned system, ComplexLanes[] vector, ComplexLanes[] product)
    {
        Products++;
        vector.CopyTo(rough, 0);
        system.Precondition(rough);
        system.Multiply(rough, product);
    }

    /// <summary>Moves along the last rough solution, and gives the size of the residual there.</summary>
    private Vector256<double> Move(ComplexLanes[] point, ComplexLanes length, ComplexLanes[] change, double[] weights)
    {
        var size = Vector256<double>.Zero;
        for (var i = 0; i < point.Length; i++)
        {
            point[i] += length * rough[i];
            size = Vector256.Max(size, (residual[i] -= length * change[i]).Size * weights[i]);
        }

        return size;
    }

    /// <summary>The recurrence can drift from the true residual. This gives the lanes that are still open.</summary>
    private Vector256<double> Recompute(
        IPreconditioned system,
        ComplexLanes[] solution,
        double[] weights,
        Vector256<double> scale,
        Vector256<double> target,
        bool isLast
    )
    {
        var open = Vector256<double>.Zero;
        system.Multiply(solution, image);
        for (var i = 0; i < solution.Length; i++)
        {
            var excess = (residual[i] = (given[i] * scale) - image[i]).Size - (target * (2 / weights[i]));
            if (!Vector256.LessThanOrEqualAll(excess, Vector256<double>.Zero))
            {
                var rounding = system.RowMagnitude(i, solution) * Rounding;
                rounding += isLast ? system.Noise(i) * scale : default;
                open |= ~(Vector256.LessThanOrEqual(excess, rounding) & Vector256.IsFinite(rounding));
            }
        }

        return open;
    }

    private ComplexLanes Shadow(ComplexLanes[] vector, double[] weights)
    {
        ComplexLanes sum = default;
        for (var i = 0; i < vector.Length; i++)
        {
            sum += vector[i] * (shadow[i] * weights[i]);
        }

        return sum;
    }

    private static ComplexLanes Dot(ComplexLanes[] a, ComplexLanes[] b, double[] weights)
    {
        ComplexLanes sum = default;
        for (var i = 0; i < a.Length; i++)
        {
            sum += (a[i] * weights[i]).Conjugate * (b[i] * weights[i]);
        }

        return sum;
    }
}
