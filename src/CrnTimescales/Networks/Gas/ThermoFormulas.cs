using CrnTimescales.Expressions;
using static CrnTimescales.Networks.Gas.NamedFormulas;

namespace CrnTimescales.Networks.Gas;

/// <summary>A species' thermodynamics as formulas in the temperature and its logarithm.</summary>
internal sealed class ThermoFormulas(Expr temperature, Expr logarithm)
{
    private readonly Expr[] powers = [.. Enumerable.Range(-2, 8).Select(power => Expr.Power(temperature, power))];

    /// <summary>The chemical potential over RT at 1 mol/m³, so that a reaction's sum of these is -ln Kc.</summary>
    public Expr Potential(NasaFit fit) =>
        InRanges(
            fit,
            a =>
                Series(
                    -a[0] / 2,
                    a[1] + a[7],
                    a[2] - a[8] + Math.Log(GasMechanism.GasConstant / fit.ReferencePressure),
                    -a[3] / 2,
                    -a[4] / 6,
                    -a[5] / 12,
                    -a[6] / 20
                ) + (Series(0, a[1], 1 - a[2]) * logarithm)
        );

    /// <summary>The molar internal energy over R.</summary>
    public Expr Energy(NasaFit fit) =>
        InRanges(
            fit,
            a => Series(0, -a[0], a[7], a[2] - 1, a[3] / 2, a[4] / 3, a[5] / 4, a[6] / 5) + (Number(a[1]) * logarithm)
        );

    /// <summary>The molar heat capacity at constant volume over R.</summary>
    public Expr HeatCapacity(NasaFit fit) => InRanges(fit, a => Series(a[0], a[1], a[2] - 1, a[3], a[4], a[5], a[6]));

    // From T^-2 upwards.
    private Expr Series(params ReadOnlySpan<double> coefficients)
    {
        var terms = new List<Expr>();
        for (var k = 0; k < coefficients.Length; k++)
        {
            if (coefficients[k] != 0)
            {
                terms.Add(Number(coefficients[k]) * powers[k]);
            }
        }

        return Expr.Sum(terms);
    }

    private Expr InRanges(NasaFit fit, Func<ImmutableArray<double>, Expr> formula)
    {
        var (pieces, last) = (new List<Expr>(), formula(fit.Ranges[0]));
        for (var k = 1; k < fit.Ranges.Length; k++)
        {
            if (formula(fit.Ranges[k]) is var next && !next.Equals(last))
            {
                pieces.AddRange(last, Expr.Call(Function.Leq, temperature, Number(fit.Bounds[k])));
                last = next;
            }
        }

        return pieces.Count == 0 ? last : Expr.Call(Function.Piecewise, [.. pieces, last]);
    }
}
