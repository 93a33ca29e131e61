using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

/// <summary>A function of eps as eps^Valuation times a power series that does not start with zero.</summary>
/// <param name="Valuation">The lowest power of eps; null for the zero function.</param>
/// <param name="Series">The coefficients from there on.</param>
internal sealed record Laurent(int? Valuation, Series Series)
{
    private const int DeepestCancellation = 24;

    public static Laurent Of(VariableTable variables, RationalFunction f)
    {
        var (ring, eps) = (variables.Ring, variables.Eps);
        if (f.IsZero)
        {
            return new(null, new Series(_ => f));
        }

        var pole = f.DenominatorFactors.Where(d => d.Base.TermCount == 1 && d.Base.Contains(eps)).Sum(d => d.Exponent);
        f *= ring.Variable(eps).Pow(pole);
        Series series;
        var search = DeepestCancellation + f.Numerator.Degree(eps);
        if (!variables.IsInsideAtom(f.Variables, eps) && !f.DenominatorFactors.Any(d => d.Base.Contains(eps)))
        {
            var (coefficients, rest) = (f.Numerator.Coefficients(eps), f / f.Numerator);
            series = new Series(i => i < coefficients.Length ? rest * coefficients[i] : ring.Zero);
        }
        else
        {
            var origin = new Dictionary<int, RationalFunction> { [eps] = ring.Zero };
            if (Field.AllPolesOf(variables, f).Any(p => variables.TrySubstitute(p, origin) is null or { IsZero: true }))
            {
                throw new InputException(
                    "a rate law is no power series in eps: eps or a small species or parameter stands under a root, "
                        + "a logarithm or a symbolic power",
                    "orders are whole numbers; for a square root, double every order and write `small X order 2`; "
                        + "give a symbolic exponent its value"
                );
            }

            var composed = new Composition(
                new Space(variables, [eps], []),
                origin,
                (_, order) => order == 1 ? ring.One : ring.Zero
            ).Of(f);
            series = new Series(i => variables.ReduceRoots(composed[i]));
        }

        var first = Enumerable.Range(0, search).FirstOrDefault(i => !series[i].IsZero, -1);
        return first < 0
            ? throw new UndecidedException(
                "a rate law vanishes to every order in eps that was tried",
                "remove the law, or simplify it"
            )
            : new(first - pole, new Series(i => series[i + first]));
    }

    /// <summary>The coefficient of eps^power.</summary>
    public RationalFunction At(int power) => power >= Valuation ? Series[power - Valuation.Value] : Series[0].Ring.Zero;
}
