using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>A sum of species that the fast steps leave alone, and its leading rate in the species.</summary>
/// <param name="Name">The species' own, if the sum has no other member.</param>
/// <param name="Sum">The species, with what the fast ones hold of it.</param>
/// <param name="Rate">In the user's own time.</param>
internal sealed record PoolLaw(string Name, Expr Sum, Expr Rate);

/// <summary>Writes sums of species and their rates in actual concentrations, with no denominator in common.</summary>
internal sealed class SpeciesSums(GradedField graded, Printer printer)
{
    public RationalFunction Actual(RationalFunction f, int power) => RateLaws.Unscale(graded, f) * graded.EpsTo(power);

    public Expr Sum(IEnumerable<RationalFunction> weights, int first = 0) =>
        Expr.Sum(
            weights
                .Index()
                .OrderBy(one => one.Index != first)
                .Select(one => printer.Factored(one.Item) * printer.Symbol(graded.Species[one.Index]))
        );

    /// <param name="member">The place of the species after which the pool is named.</param>
    /// <param name="weights">Of the scaled species. They vanish on the fast terms.</param>
    /// <param name="fresh">Gives the name.</param>
    public PoolLaw Pool(int member, ImmutableArray<RationalFunction> weights, FreshNames fresh)
    {
        var scales = graded.System.Scales;
        var sum = Sum(weights.Select((weight, s) => weight * graded.EpsTo(scales[member] - scales[s])), member);
        var rate = graded.Ring.Dot(weights, graded.Field[1]);
        var terms = rate.DenominatorFactors.IsEmpty ? [Shortened(rate)] : BySteps(weights, 1);
        return new(
            sum.Kind == ExprKind.Symbol
                ? sum.Name
                : fresh.Take(graded.Variables.Name(graded.Species[member]) + "_pool"),
            sum,
            Written(terms, 1 + graded.TimeShift + scales[member])
        );
    }

    /// <summary>What the fast steps make of a species, and what they take.</summary>
    public (Expr Gain, Expr Loss) Balance(int row)
    {
        var terms = BySteps(graded.Ring.Unit(graded.Species.Length, row), 0);
        var (isLoss, power) = (
            terms.ToLookup(term => graded.Variables.ManifestSign(term) < 0),
            graded.TimeShift + graded.System.Scales[row]
        );
        return (Written(isLoss[false], power), Written(isLoss[true].Select(term => -term), power));
    }

    private Expr Written(IEnumerable<RationalFunction> terms, int power) =>
        Expr.Sum(terms.Select(term => printer.Factored(Actual(term, power))));

    /// <summary>Each step's part of a sum's rate, and the rest, which is that of any equations in the file.</summary>
    private List<RationalFunction> BySteps(ImmutableArray<RationalFunction> weights, int order)
    {
        var parts = graded.System.Steps.Select(step => graded.Ring.Dot(weights, graded.Share(step, order))).ToList();
        parts.Add(graded.Ring.Dot(weights, graded.Field[order]) - RationalFunction.Sum(graded.Ring, parts));
        return parts.FindAll(part => !part.IsZero);
    }

    /// <summary>
    /// Takes multiples of the fast equations from a rate while that shortens it, so that binding less unbinding
    /// becomes the turnover.
    /// </summary>
    private RationalFunction Shortened(RationalFunction rate)
    {
        static (int, int) Length(RationalFunction f) =>
            (f.Numerator.TermCount, f.Numerator.Terms.Sum(term => term.Powers.Sum(power => power.Exponent)));
        static Dictionary<Polynomial, Polynomial> Terms(RationalFunction f) =>
            f.DenominatorFactors.IsEmpty ? f.Numerator.Collect(_ => true) : [];
        var own = Terms(rate);
        var shorter =
            from balance in graded.Field[0]
            from term in Terms(balance)
            where own.ContainsKey(term.Key)
            let other = rate - (rate.Coefficient * (RationalFunction)own[term.Key] / term.Value * balance.Numerator)
            where Length(other).CompareTo(Length(rate)) < 0
            select other;
        return shorter.MinBy(Length) is { } best ? Shortened(best) : rate;
    }
}
