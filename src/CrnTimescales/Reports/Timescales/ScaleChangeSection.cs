using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The sizes at which a chain goes on, the timescales that follow there, and how it then ends.</summary>
/// <param name="whole">The wording of the whole analysis, which numbers the timescales.</param>
/// <param name="change">The change.</param>
internal sealed class ScaleChangeSection(Wording whole, ScaleChange change)
{
    private readonly Wording words = new(change.Findings, whole.IsFull) { Whole = whole };

    public IEnumerable<Block> Blocks()
    {
        var (findings, shown) = (change.Findings, 0);
        var leading = findings.Levels.Select(level => new LeadingOrder(words, new(findings, level))).ToList();
        var blocks = new List<Block?> { Paragraph.Join(Opening(), change.Slower.IsEmpty ? NoneSlower : null) };
        foreach (var level in change.Slower)
        {
            var (number, timescale) = Numbered(level);
            var fixedBefore = leading[shown..level.Level.Number].SelectMany(one => one.Manifold().Rows);
            shown = level.Level.Number;
            blocks.AddRange([
                .. Block.Under(
                    new Paragraph(
                        findings.Levels.Take(shown).All(one => one.Level.Stability.IsUnconditional)
                            ? "Faster processes keep"
                            : "Where they attract, faster processes keep"
                    ),
                    new Equations([.. fixedBefore])
                ),
                Paragraph.Of(
                    $"*Timescale {number}*, {words.Duration(level.Timescale!.Order)}"
                        + $"{(timescale.IsHidden ? ", hidden" : "")}. To leading order,"
                ),
                leading[shown - 1].Flow(),
            ]);
        }

        return Block.Present([.. blocks, .. new ChainEndSection(words).Blocks()]);
    }

    private static string NoneSlower => "The flow there is no slower than the last.";

    private (int Number, LaterTimescale Timescale) Numbered(LevelFindings level)
    {
        var order = change.Findings.InUsersTime(level.Timescale!.Order) - whole.Graded.TimeShift;
        var (index, timescale) = whole.Findings.LaterTimescales.Index().First(one => one.Item.Order == order);
        return (whole.Findings.Timescales.Count() + index + 1, timescale);
    }

    private Prose Opening()
    {
        var sizes = Prose.List(
            change.Sizes.GroupBy(size => size.Order),
            group =>
                Prose.Of(
                    $"{Prose.Symbols(group.Select(size => size.Name))} "
                        + $"{English.Agree(group.Count(), "is", "are")} of size {Power(group.Key)}"
                )
        );
        var offsets = change.Offsets.Select(NetworkPhrases.Defined).ToList();
        return Prose.Join(
            Prose.Of($"*A change of scale.* Terms of higher order come into balance where {sizes}."),
            offsets.Count > 0 ? Prose.Of($"Here {Wording.Inline(offsets)}.") : null
        );
    }

    private static Expr Power(Rational order) => Expr.Power(Expr.Eps, order);
}
