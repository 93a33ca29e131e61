using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Folds;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Folds;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Where a slow manifold folds, as equations and with the file's values.</summary>
internal sealed class FoldSection(Findings findings, FoldFindings folds, bool isFull)
{
    private const int LongestEquation = Wording.ShortFormula / 4;

    public IEnumerable<Block> Blocks()
    {
        var orbit = new OrbitSection(findings.Network, folds);
        var title = findings.Levels.Length > 1 ? $"Folds of manifold {Figures.Count(folds.Number)}" : "Folds";
        return Block.Present([
            new Heading(1, folds.IsOscillator ? $"{title}: a relaxation oscillator" : title),
            .. folds.Sets.IsEmpty ? [] : Exact(new(findings, isFull)),
            .. InNumbers(orbit),
            .. orbit.Blocks(),
        ]);
    }

    private IEnumerable<Block> Exact(Wording words)
    {
        RationalFunction Actual(RationalFunction f) => RateLaws.Unscale(words.Graded, f);
        Equation Where(FoldSet fold) =>
            fold.Solved is var (variable, value)
                ? new(
                    words.Printer.Symbol(variable),
                    words.Shown(Actual(value) * words.Graded.EpsTo(words.Variables[variable].Scale))
                )
            : isFull || fold.Equation.TermCount <= LongestEquation ? words.Balanced(Actual(fold.Equation).Numerator)
            : new(new Words("a long factor of the fast Jacobian's determinant"), Expr.Zero);
        var signs = folds.Sets.Select(fold => words.Variables.ManifestSign(fold.OnFold)).ToList();
        var isAlone = folds.Level!.Manifold.Projections.FastPart.Rates.RowCount == 1;
        var proviso = isAlone ? "" : ", provided that the other fast modes decay there";
        yield return new Paragraph(
            "A fast rate passes through zero, and the slow manifold turns back, "
                + (folds.Sets.Length > 1 ? "wherever one of these holds on it:" : "wherever this holds on it:")
        );
        yield return new Equations([.. folds.Sets.Select(Where)]);
        if (signs.TrueForAll(sign => sign < 0))
        {
            yield return new Paragraph(
                $"The slow flow runs into every such fold, so each is a regular jump point{proviso}."
            );
        }
        else if (!folds.WasSearched || folds.Sets.All(fold => fold.Solved is not null))
        {
            Prose Verdict(FoldSet fold, int sign) =>
                sign < 0 ? "is a regular jump point"
                : sign > 0 ? "is regular, but the slow flow leads away from it"
                : words.Fits(fold.OnFold, Wording.ShortFormula)
                    ? Prose.Of(
                        $"is a regular jump point where "
                            + $"{Wording.Inline(words.Positive(OpenPart(words, -Actual(fold.OnFold))))}"
                    )
                : "is a regular jump point where the slow flow crosses it towards the turn";
            var verdicts = folds.Sets.Select(
                (fold, k) =>
                    Prose.Of(
                        $"{(signs.Count > 1 ? "the " + English.Ordinal(k + 1) : "such a fold")} "
                            + $"{Verdict(fold, signs[k])}"
                    )
            );
            yield return Paragraph.Of($"To leading order, {Prose.List(verdicts)}{proviso}.");
        }

        foreach (var block in words.Meanings())
        {
            yield return block;
        }
    }

    /// <summary>What has the sign of f, without the factors whose sign is plain.</summary>
    private static RationalFunction OpenPart(Wording words, RationalFunction f) =>
        f.Factors()
            .Aggregate(
                f * (1 / f.Coefficient.Abs()),
                (rest, factor) =>
                    words.Variables.ManifestSign(factor.Base) is not 0 and var sign
                        ? rest / ((RationalFunction)factor.Base * (Rational)sign).Pow(factor.Exponent)
                        : rest
            );

    private IEnumerable<Block> InNumbers(OrbitSection orbit)
    {
        if (folds.WasSearched && folds.Points.IsEmpty)
        {
            yield return new Paragraph("With the file's values, a search along the manifold finds no such point.");
        }

        // The folds of a cycle are in its own table.
        var isInCycle =
            folds.Orbit?.CycleLength == folds.Points.Length && folds.Points.All(one => one.Kind == FoldPointKind.Jump);
        if (folds.Points.IsEmpty || isInCycle)
        {
            yield break;
        }

        yield return new Paragraph(
            folds.WasSearched
                ? "With the file's values, and to leading order, these folds are found:"
                : "With the file's values, the leading flow from the initial values comes to these folds:"
        );
        yield return Table.Of(
            [.. orbit.Header, "The fold is"],
            folds.Points.Select(point => orbit.Cells(point.State).Append(Kind(point.Kind)))
        );
    }

    private static Prose Kind(FoldPointKind kind) =>
        kind switch
        {
            FoldPointKind.Jump => "a regular jump point",
            FoldPointKind.Receding => "regular, but the slow flow leads away from it",
            FoldPointKind.Unstable => "between branches that do not attract",
            _ => "no regular jump point, but a canard point or a cusp",
        };
}
