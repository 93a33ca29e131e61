using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// Finds the unknowns of algebraic rules by Newton's method, and a reduced model's in the same steps as an exported
/// program.
/// </summary>
/// <param name="constraints">The residuals, as functions of the variables and then the unknowns.</param>
/// <param name="first">The first guess.</param>
/// <param name="isFastFlow">Whether a root must have the determinant of one that attracts.</param>
internal sealed class ConstraintSolver(TapeSystem constraints, double[] first, bool isFastFlow)
{
    public const int MostIterations = 60;
    public const double Accuracy = 1e-8;

    /// <summary>An unknown this share of the largest value counts as zero.</summary>
    public const double Floor = 1e-14;

    // Steps that shrink this fast show that the root is the only one near the guess (Kantorovich).
    private const double Contraction = 0.25;

    // Steps that stop shrinking below this share of an unknown's peak are rounding errors.
    private const double Noise = 1e-7;

    private static readonly double[] FurtherGuesses = [1, 0, -1, 10, 0.1, -10, 1e3, 1e-3, 1e6, 1e-6, 1e-9];

    private readonly double[] peaks = [.. first.Select(Math.Abs)];
    private readonly int size = constraints.Names.Count - first.Length;
    private readonly double[] residuals = new double[first.Length];
    private double[]? last;
    private double[]? anchor;

    public bool IsForced => constraints.IsForced;

    /// <summary>The variables followed by the unknowns, which are not numbers if there is no root.</summary>
    public double[] Complete(double time, ReadOnlySpan<double> state)
    {
        double[][] guesses = anchor is null ? [last ?? first, first, new double[first.Length]] : [anchor];
        foreach (var guess in guesses)
        {
            double[] point = [.. state, .. guess];
            if (Converges(time, point))
            {
                last = point[size..];
                return point;
            }
        }

        return [.. state, .. first.Select(_ => double.NaN)];
    }

    /// <summary>
    /// Makes later searches start from this root alone, so that a wild step cannot change the branch.
    /// </summary>
    public void Anchor(double time, ReadOnlySpan<double> state) =>
        anchor = Array.TrueForAll(Complete(time, state), double.IsFinite) ? last : anchor;

    /// <summary>
    /// Moves a point's unknowns to the root right beside them, under the switches as they are held, and says whether
    /// there is one. So a root that ends is not exchanged for a distant one.
    /// </summary>
    public bool Follow(double time, double[] point)
    {
        for (var (iteration, before) = (0, double.MaxValue); iteration < MostIterations; iteration++)
        {
            var step = NewtonStep(time, point).Step;
            var (floor, length) = (Floor * Vectors.Largest(point), step.InfinityNorm());
            var (isSmall, isNoise) = (true, true);
            for (var k = 0; k < first.Length; k++)
            {
                var value = Math.Abs(point[size + k] += step[k]);
                isSmall &= Math.Abs(step[k]) <= Accuracy * value && double.IsFinite(value);
                isNoise &= Math.Abs(step[k]) <= (Noise * peaks[k]) + floor;
            }

            if (isSmall || !(length <= Contraction * before))
            {
                Vectors.Raise(peaks, isSmall ? point.AsSpan(size) : peaks);
                return isSmall || isNoise;
            }

            before = length;
        }

        return false;
    }

    /// <summary>The same for any root: the one beside them if there is one, and otherwise the first found.</summary>
    public bool Search(double time, double[] point)
    {
        double[] given = [.. point];
        constraints.HoldSwitches(time, point);
        if (Follow(time, point) && KeepsSwitches(time, point))
        {
            return true;
        }

        // Unequal guesses, since a symmetric system may be singular at equal ones.
        var further = FurtherGuesses.Select(value => first.Select((_, k) => value * (1 + (0.1 * k))).ToArray());
        foreach (var guess in further.Prepend(given[size..]))
        {
            guess.CopyTo(point, size);
            if (Converges(time, point) && Follow(time, point))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Turns derivatives by the variables and the unknowns into those along the manifold.</summary>
    public Matrix<double> AlongManifold(SparseMatrix derivatives, double time, double[] point)
    {
        var (outer, inner) = (CreateMatrix.DenseOfArray(derivatives.ToDense()), Jacobian(time, point));
        var slopes = ByUnknowns(inner).Solve(ByVariables(inner));
        return ByVariables(outer) - (ByUnknowns(outer) * slopes);
    }

    private Matrix<double> Jacobian(double time, double[] point) =>
        CreateMatrix.DenseOfArray(constraints.Jacobian(time, point).ToDense());

    private Matrix<double> ByVariables(Matrix<double> all) => all.SubMatrix(0, all.RowCount, 0, size);

    private Matrix<double> ByUnknowns(Matrix<double> all) => all.SubMatrix(0, all.RowCount, size, first.Length);

    private (Vector<double> Step, LU<double> Factors) NewtonStep(double time, double[] point)
    {
        constraints.Evaluate(time, point, residuals);
        var factors = (-ByUnknowns(Jacobian(time, point))).LU();
        return (factors.Solve(CreateVector.Dense(residuals)), factors);
    }

    private bool KeepsSwitches(double time, double[] point)
    {
        double[] held = [.. constraints.Switches?.Held ?? []];
        constraints.HoldSwitches(time, point);
        return held.SequenceEqual(constraints.Switches?.Held ?? []);
    }

    private bool Converges(double time, double[] point)
    {
        for (var iteration = 0; iteration < MostIterations && Array.TrueForAll(point, double.IsFinite); iteration++)
        {
            constraints.HoldSwitches(time, point);
            var (step, factors) = NewtonStep(time, point);
            var (floor, isSmall) = (Floor * Vectors.Largest(point), true);
            for (var k = 0; k < first.Length; k++)
            {
                // What is positive stays so, which keeps the iteration from a root that has no meaning.
                ref var value = ref point[size + k];
                value = value > floor && value + step[k] < value / 10 ? value / 10 : value + step[k];
                isSmall &= Math.Abs(step[k]) <= (Accuracy * Math.Abs(value)) + floor && double.IsFinite(value);
            }

            if (isSmall)
            {
                return !isFastFlow || !double.IsNegative(factors.Determinant);
            }
        }

        return false;
    }
}
