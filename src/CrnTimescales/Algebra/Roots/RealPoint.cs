using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Roots;

/// <summary>One real solution, at which a function has an exact sign and about 13 right digits.</summary>
internal sealed class RealPoint(ConjugatePoints points, RealRoot root)
{
    // A sum that keeps this share of its terms' size is far from what rounding could do.
    private const double Uncancelled = 1e-2;

    private readonly Dictionary<int, Rational> coordinates = [];

    public RealRoot Root => root;

    /// <summary>Null at a pole.</summary>
    public Rational? ValueOf(RationalFunction f)
    {
        var value = f.Coefficient * Of(f.Numerator);
        foreach (var (factor, exponent) in f.DenominatorFactors)
        {
            if (Of(factor) is not { IsZero: false } below)
            {
                return null;
            }

            value /= below.Pow(exponent);
        }

        return value;
    }

    private Rational Coordinate(int variable) =>
        coordinates.TryGetValue(variable, out var known)
            ? known
            : coordinates[variable] = root.ValueOf(points.Values[variable]);

    /// <summary>
    /// In floating point where that is safe, since the exact way composes polynomials of high degree.
    /// </summary>
    private Rational Of(Polynomial f)
    {
        f.Ring.Budget.Spend(500L * f.TermCount);
        var (sum, size) = (0.0, 0.0);
        foreach (var (coefficient, powers) in f.Terms.Where(term => !term.Powers.Any(IsZero)))
        {
            var term = (double)coefficient;
            foreach (var (variable, exponent) in powers)
            {
                var power = Math.Pow(Coordinate(variable).ToDouble(), exponent);
                term = double.IsNormal(power) && double.IsNormal(term * power) ? term * power : double.NaN;
            }

            (sum, size) = (sum + term, size + Math.Abs(term));
        }

        return double.IsFinite(size) && Math.Abs(sum) >= Uncancelled * size
            ? Rational.FromDouble(sum)
            : root.ValueOf(points.At(f)!);
    }

    private bool IsZero((int Variable, int Exponent) power) => Coordinate(power.Variable).IsZero;
}
