using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>When a level holds, where a solution lands on it, and how the hand method differs.</summary>
internal sealed class ValiditySection(Wording words, LevelFindings found)
{
    private const int MostRatios = 6;

    public IEnumerable<Block> Blocks() => [.. Ratios(), .. Start(), .. ClassicalLaws()];

    private IEnumerable<Block> Ratios()
    {
        if (found.Validity is not { Fast.IsEmpty: false } validity)
        {
            return [];
        }

        List<Block> conditions = [.. Rates(validity)];
        if (validity.Shares is { IsEmpty: false } shares)
        {
            conditions.Add(
                new Paragraph(
                    "What the small species hold of each pool must be small beside what the other species hold:"
                )
            );
            conditions.Add(new Equations([.. shares.Select(share => new Equation(Size(share), Expr.One, "≪"))]));
        }

        var caveat = Prose.Join(
            validity.Feedbacks is null
                ? "The rates at which the variables drive each other were too large to find, and must be small too."
                : "",
            validity.Shares is null
                ? "The small species' share of each pool was too large to find, and must be small too."
                : "",
            "These conditions are estimates to leading order, and no bound on the error."
        );
        return conditions.Count == 0 ? [] : [new Heading(2, "When it holds"), .. conditions, new Paragraph(caveat)];
    }

    private IEnumerable<Block> Rates(Validity validity)
    {
        var feedbacks = validity.Feedbacks ?? [];
        var count = validity.Fast.Length * (validity.Slow.Length + feedbacks.Length);
        if (count > MostRatios)
        {
            yield return new Paragraph(
                "Each slow rate must be small beside each fast one, at which the state returns to the manifold:"
            );
            yield return new Equations([
                .. validity
                    .Slow.Select(Size)
                    .Concat(feedbacks.Select(Rate))
                    .Select(rate => new Equation(new Words("slow"), rate)),
                .. validity.Fast.Select(rate => new Equation(new Words("fast"), Size(rate))),
            ]);
        }
        else if (count > 0)
        {
            var others =
                from cycle in feedbacks
                from fast in validity.Fast
                select Rate(cycle with { Product = cycle.Product / fast.Pow(cycle.Length) });
            yield return new Paragraph(
                "Each slow rate must be small beside the rate at which the state returns to the manifold:"
            );
            yield return new Equations([
                .. validity.Ratios.Select(Size).Concat(others).Select(ratio => new Equation(ratio, Expr.One, "≪")),
            ]);
        }
    }

    /// <summary>The root of a cycle's product, with whole powers taken out of it.</summary>
    private Formula Rate(Feedback cycle)
    {
        if (cycle.Length == 1 || !words.Fits(cycle.Product, Wording.LongFormula))
        {
            return Size(cycle.Product);
        }

        var whole = cycle
            .Product.Factors()
            .Aggregate(
                words.Graded.Ring.One,
                (product, factor) => product * ((RationalFunction)factor.Base).Pow(factor.Exponent / cycle.Length)
            );
        return (Size(whole), Size(cycle.Product / whole.Pow(cycle.Length))) switch
        {
            (var outer, Scalar { Value.IsOne: true }) => outer,
            (Scalar outer, Scalar inner) => outer.Value * Expr.Power(inner.Value, new Rational(1, cycle.Length)),
            _ => Size(cycle.Product),
        };
    }

    private Formula Size(RationalFunction rate) =>
        words.Shown(rate) is var shown && words.Variables.ManifestSign(rate) <= 0 && shown is Scalar scalar
            ? Expr.Call(Function.Abs, scalar.Value)
            : shown;

    private IEnumerable<Block> Start()
    {
        if (found.Start is not { } start)
        {
            yield break;
        }

        yield return new Heading(2, "Where a solution lands on it");
        var totals = words.Graded.Totals.IsEmpty ? "" : "The totals keep their values. ";
        yield return Paragraph.Of(
            $"The fibres are constant, so the fast motion keeps fixed sums of the variables. "
                + $"{totals}With a subscript 0 for the initial values, "
                + $"a solution that lands on this manifold starts, to leading order, from"
        );
        yield return new Equations([
            .. start.Solved.Select(pair => new Equation(words.Printer.Symbol(pair.Variable), words.Shown(pair.Value))),
            .. start.Remaining.Select(equation => words.Balanced(equation)),
        ]);
    }

    private IEnumerable<Block> ClassicalLaws()
    {
        if (found.ClassicalReduction is not { Differences.IsEmpty: false } hand)
        {
            yield break;
        }

        var intermediates = words.Names(hand.Intermediates.Select(i => words.Graded.Species[i]));
        Equations Laws(Func<int, RationalFunction, RationalFunction> rate) =>
            new([
                .. hand.Differences.Select(d => new Equation(
                    new TimeDerivative(words.Variables.Name(words.Graded.Species[d.Species])),
                    words.Shown(rate(d.Species, d.Rate))
                )),
            ]);
        yield return new Heading(2, "Against the hand method");
        yield return Paragraph.Of(
            $"The classical recipe puts {intermediates} at the steady state or pre-equilibrium, "
                + $"takes {English.Agree(hand.Intermediates.Length, "it", "them")} as constant, and finds"
        );
        yield return Laws((_, rate) => rate);
        yield return new Paragraph("The leading flow is in fact");
        yield return Laws((species, _) => found.Laws.Rates[species]);
        yield return Paragraph.Of(
            $"They differ because {intermediates} {English.Agree(hand.Intermediates.Length, "is", "are")} neither "
                + $"constant nor rare: "
                + $"as the slow reactions proceed, the fast ones shift, "
                + $"and release or store the other species like a buffer. "
                + $"The recipe is right only where that store is negligible."
        );
    }
}
