using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>When a level holds, where a solution lands on it, and how the hand method differs.</summary>
internal sealed class ValiditySection(Wording words, LevelFindings found)
{
    private const int MostRatios = 6;

    public IEnumerable<Block> Blocks() => [.. Ratios(), .. Start(), .. ByHand()];

    private IEnumerable<Block> Ratios()
    {
        if (found.Validity is not { Fast.IsEmpty: false, Slow.IsEmpty: false } validity)
        {
            yield break;
        }

        yield return new Heading(2, "When it holds");
        if (validity.Fast.Length * validity.Slow.Length <= MostRatios)
        {
            yield return new Paragraph("Each slow rate must be small beside the rate at which the state returns to the manifold:");
            yield return new Equations([.. validity.Ratios.Select(ratio => new Equation(Size(ratio), Expr.One, "≪"))]);
            yield break;
        }

        yield return new Paragraph("Each slow rate must be small beside each fast one, at which the state returns to the manifold:");
        yield return new Equations([
            .. validity.Slow.Select(rate => new Equation(new Words("slow"), Size(rate))),
            .. validity.Fast.Select(rate => new Equation(new Words("fast"), Size(rate))),
        ]);
    }

    private Formula Size(RationalFunction rate) =>
        words.Shown(rate) is var shown && words.Alphabet.ManifestSign(rate) <= 0 && shown is Scalar scalar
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
        yield return new Paragraph(
            Prose.Of(
                $"The fibres are constant, so the fast motion is straight. {totals}With a subscript 0 for the initial values, "
                    + $"the slow flow starts, to leading order, from"
            )
        );
        yield return new Equations([
            .. start.Solved.Select(pair => new Equation(words.Printer.Symbol(pair.Variable), words.Shown(pair.Value))),
            .. start.Remaining.Select(equation => words.Balanced(equation)),
        ]);
    }

    private IEnumerable<Block> ByHand()
    {
        if (found.HandMethod is not { Differences.IsEmpty: false } hand)
        {
            yield break;
        }

        var intermediates = words.Names(hand.Intermediates.Select(i => words.Graded.Species[i]));
        Equations Laws(Func<int, RationalFunction, RationalFunction> rate) =>
            new([
                .. hand.Differences.Select(d => new Equation(
                    new TimeDerivative(words.Alphabet.Name(words.Graded.Species[d.Species])),
                    words.Shown(rate(d.Species, d.Rate))
                )),
            ]);
        yield return new Heading(2, "Against the hand method");
        yield return new Paragraph(
            Prose.Of(
                $"The classical recipe puts {intermediates} at the steady state or pre-equilibrium, "
                    + $"takes {(hand.Intermediates.Length == 1 ? "it" : "them")} as constant, and finds"
            )
        );
        yield return Laws((_, rate) => rate);
        yield return new Paragraph("The leading flow is in fact");
        yield return Laws((species, _) => found.Laws.Rates[species]);
        yield return new Paragraph(
            Prose.Of(
                $"They differ because {intermediates} {(hand.Intermediates.Length == 1 ? "is" : "are")} neither constant nor rare: "
                    + $"as the slow reactions proceed, the fast ones shift, and release or store the other species like a buffer. "
                    + $"The recipe is right only where that store is negligible."
            )
        );
    }
}
