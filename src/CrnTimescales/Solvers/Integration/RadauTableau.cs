using System.Numerics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// The Radau IIA method with an odd number s of stages, of order 2s - 1: collocation by a polynomial u with u(0) = 0
/// and u(c_i) = Z_i. Everything follows from the node polynomial M, which is the (s-1)th derivative of x^(s-1) (x-1)^s.
/// </summary>
internal sealed class RadauTableau
{
    private static readonly RadauTableau?[] Known = new RadauTableau?[8];

    // Weight i is this times x and every x - c_j but its own.
    private readonly double[] leading;

    private RadauTableau(int stages)
    {
        var m = new double[stages + 1];
        for (var k = 0; k <= stages; k++)
        {
            m[k] = k == 0 ? -1 : -m[k - 1] * (stages - k + 1) * (stages + k - 1) / (k * k);
        }

        Nodes = [.. Roots(m).Select(root => root.Real).Order().SkipLast(1), 1];
        Differentiation = Array.ConvertAll(Nodes, SlopeWeights);
        leading = [.. Nodes.Select(node => 1 / Nodes.Aggregate(node, (all, c) => c == node ? all : all * (node - c)))];
        Probe = (Nodes[stages / 2] + Nodes[(stages / 2) + 1]) / 2;

        // An eigenvector solves u' - λu = M, so it is the sum of M's derivatives over powers of λ; u(0) = 0 is the
        // equation for λ.
        List<double[]> derivatives = [m];
        while (derivatives[^1].Length > 1)
        {
            derivatives.Add([.. derivatives[^1].Select((coefficient, k) => k * coefficient).Skip(1)]);
        }

        var roots = Roots([.. derivatives.Select(derivative => derivative[0]).Reverse()])
            .OrderBy(root => root.Imaginary)
            .ToArray();
        Shifts = [roots[stages / 2].Real, .. roots[((stages / 2) + 1)..]];
        FromModes = Array.ConvertAll(
            Nodes,
            node =>
                Shifts
                    .Select(shift =>
                        Enumerable
                            .Reverse(derivatives)
                            .Aggregate(Complex.Zero, (sum, derivative) => (sum + Value(derivative, node)) / shift)
                    )
                    .SelectMany((entry, mode) => mode == 0 ? [entry.Real] : new[] { entry.Real, -entry.Imaginary })
                    .ToArray()
        );
        ToModes = Inverse(FromModes);
    }

    public int Stages => Nodes.Length;

    public double[] Nodes { get; }

    /// <summary>Row i gives u'(c_i) from Z. It is the inverse of Butcher's matrix.</summary>
    public double[][] Differentiation { get; }

    /// <summary>Its real eigenvalue, then one of each complex pair.</summary>
    public Complex[] Shifts { get; }

    /// <summary>Gives Z from the modes: the real one, then the real and imaginary part of each complex one.</summary>
    public double[][] FromModes { get; }

    public double[][] ToModes { get; }

    /// <summary>A point between two nodes, near where u is least accurate.</summary>
    public double Probe { get; }

    public static RadauTableau Of(int stages) => Known[stages] ??= new(stages);

    /// <summary>The weights that give u(x) from Z.</summary>
    public void ValueWeights(double x, Span<double> weights)
    {
        for (var i = 0; i < Stages; i++)
        {
            var weight = x * leading[i];
            for (var j = 0; j < Stages; j++)
            {
                weight *= j == i ? 1 : x - Nodes[j];
            }

            weights[i] = weight;
        }
    }

    /// <summary>The same for one x in each lane.</summary>
    public void ValueWeights(Lanes x, Span<Lanes> weights)
    {
        var (before, after) = (x, Lanes.Of(1));
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = before * leading[i];
            before *= x - Lanes.Of(Nodes[i]);
        }

        for (var i = weights.Length - 1; i >= 0; i--)
        {
            weights[i] *= after;
            after *= x - Lanes.Of(Nodes[i]);
        }
    }

    /// <summary>The weights that give u'(x) from Z.</summary>
    public double[] SlopeWeights(double x)
    {
        var weights = new double[Stages];
        for (var i = 0; i < Stages; i++)
        {
            for (var j = 0; j < Stages; j++)
            {
                weights[i] += Lagrange(i, x, without: j) * (j == i ? 1 : x / (Nodes[i] - Nodes[j])) / Nodes[i];
            }
        }

        return weights;
    }

    private static Complex Value(double[] polynomial, Complex x)
    {
        var sum = Complex.Zero;
        for (var k = polynomial.Length - 1; k >= 0; k--)
        {
            sum = (sum * x) + polynomial[k];
        }

        return sum;
    }

    // Durand and Kerner's iteration.
    private static Complex[] Roots(double[] polynomial)
    {
        var roots = new Complex[polynomial.Length - 1];
        for (var i = 0; i < roots.Length; i++)
        {
            roots[i] = Complex.Pow(new(0.4, 0.9), i);
        }

        for (var sweep = 0; sweep < 100; sweep++)
        {
            for (var i = 0; i < roots.Length; i++)
            {
                Complex product = polynomial[^1];
                for (var j = 0; j < roots.Length; j++)
                {
                    product *= j == i ? 1 : roots[i] - roots[j];
                }

                roots[i] -= Value(polynomial, roots[i]) / product;
            }
        }

        return roots;
    }

    private static double[][] Inverse(double[][] matrix)
    {
        var (size, system) = (matrix.Length, new SmallMatrix(matrix.Length, 2 * matrix.Length));
        for (var i = 0; i < size; i++)
        {
            matrix[i].CopyTo(system[i]);
            system[i, size + i] = 1;
        }

        system.Solve();
        return [.. matrix.Select((_, i) => system[i][size..].ToArray())];
    }

    private double Lagrange(int i, double x, int without)
    {
        var product = 1.0;
        for (var j = 0; j < Stages; j++)
        {
            product *= j == i || j == without ? 1 : (x - Nodes[j]) / (Nodes[i] - Nodes[j]);
        }

        return product;
    }
}
