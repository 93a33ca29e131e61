using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Timescales;

/// <summary>The combinations of the constants in each leading flow that loses some.</summary>
internal static class CombinationSection
{
    public static IEnumerable<Block> Of(IEnumerable<FlowCombinations> levels, bool isFull)
    {
        var losing = levels.Where(one => one.Found.LosesAny).ToList();
        var texts = losing.ConvertAll(one =>
            one.Found.Describe($"The {English.Ordinal(one.Level + 1)} timescale's leading flow", isFull)
        );
        var advice = losing.TrueForAll(one => one.Found.Generators.IsEmpty)
            ? null
            : CombinationPhrases.Advice(
                losing.Select(one => one.Found),
                losing.Count == 1 ? "that flow's rates" : "each flow's rates"
            );
        return texts.Count == 0
            ? []
            :
            [
                new Heading(1, CombinationPhrases.Heading),
                .. texts.Count == 1
                    ? [Paragraph.Join(texts[0], advice)]
                    : Block.Present(Bullets.Of(texts), Paragraph.Join(advice)),
            ];
    }
}
