using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>
/// What <c>crn suggest</c> finds for a network without numbers: each split, with its manifold and its leading flow.
/// </summary>
internal static class SplitsReport
{
    private const int MostAlternatives = 3;

    public static Document Of(Network network, string name, SplitSearchResult result)
    {
        var count = result.Splits.Length;
        List<Block> blocks =
        [
            new Paragraph(
                count == 0
                    ? Prose.Of($"*No split* was found that gives an attracting slow manifold with a flow on it.")
                    : Prose.Of(
                        $"{new Strong(English.Capital(English.Count(count, "split")))} "
                            + $"{English.Agree(count, "gives", "give")} a slow manifold "
                            + $"that attracts for all positive constants. "
                            + $"The full model moves in at most {English.Count(result.Dimension, "direction")}. "
                            + $"Whether a split holds depends on the constants: "
                            + $"give values and `--until` to have the errors measured."
                    )
            ),
            new Paragraph(Extent(network, result)),
            Paragraph.Of(
                $"`crn regimes` lists what every set of small parameters gives, "
                    + $"with the manifolds that attract only in part."
            ),
            .. result.Splits.SelectMany((split, i) => Blocks(network, split, i + 1)),
        ];
        return new Document($"Splits: {network.Title ?? name}", [.. blocks])
        {
            Concentrations = [.. network.Species.Select(species => species.Name)],
        };
    }

    /// <summary>What was searched, and what was not.</summary>
    private static Prose Extent(Network network, SplitSearchResult result)
    {
        if (result is { Tried: 0, Stop.Kind: not StopKind.Allowance })
        {
            return $"Nothing was tried: {result.Stop.Message}.";
        }

        var what = network.Reactions.IsEmpty ? "small parameters" : "slow steps and rare intermediates";
        var tried = English.Count(result.Tried, "choice", "choices");
        return Prose.Join(
            result.TriedAll
                ? Prose.Of($"Every choice of {what} was tried, {tried} in all, " + $"on each of its branches.")
                : $"The search stopped at its budget, after {tried} of {what}.",
            result.Undecided == 0
                ? null
                : (Prose)
                    $"{English.Capital(English.Count(result.Undecided, "choice", "choices"))} could not be decided.",
            result.TriedAll ? null : Prose.Of($"A larger `--max-terms` raises the budget."),
            network.Reactions.IsEmpty ? null : "An intermediate is any species that is both made and used.",
            Prose.Of(
                $"The search adds no order beyond $eps$, and leaves "
                    + $"out manifolds that attract only in part, and flows that start after $eps^{Trial.Depth}$."
            )
        );
    }

    private static Prose With(Network network, Marks grading) =>
        SplitOptions.Of(network, grading) is { Length: > 0 } options
            ? Prose.Of($"{new CodeSpan(options)}")
            : "the file's own marks";

    private static IEnumerable<Block> Blocks(Network network, FoundSplit split, int number)
    {
        var words = new Wording(split.Findings, isFull: false);
        var leading = new LeadingOrder(words, new(split.Findings, split.Found));
        var others = split.Gradings.Skip(1).Take(MostAlternatives).Select(grading => With(network, grading)).ToList();
        var unlisted = split.Gradings.Length - 1 - others.Count;
        others.AddRange(unlisted > 0 ? [English.Count(unlisted, "other choice", "other choices")] : []);
        return
        [
            new Heading(1, Prose.Of($"{number}. {Assumption(network, split.Gradings[0])}")),
            Paragraph.Of(
                $"With {With(network, split.Gradings[0])}, at most {English.Count(split.Dimension, "direction")} still "
                    + $"{English.Agree(split.Dimension, "moves", "move")}, on the manifold"
            ),
            leading.Manifold(),
            new Paragraph("The leading flow is"),
            leading.Flow(),
            .. others.Count == 0
                ? []
                : new[]
                {
                    network.Reactions.IsEmpty
                        ? Paragraph.Of($"The rate laws are the same with {Prose.List(others, "or")}.")
                        : Paragraph.Of(
                            $"The species that are rare in neither have the same rate laws "
                                + $"with {Prose.List(others, "or")}."
                        ),
                },
        ];
    }

    private static Prose Assumption(Network network, Marks grading)
    {
        var slow = network.Graded.Steps.Where((_, i) => grading.Orders[i] > 0).ToList();
        var rare = Prose.Chemicals(grading.Small(network));
        return grading.Parameters is { } small ? Prose.Of($"Small {Prose.Symbols(small)}")
            : slow.Count == 0 ? Prose.Of($"Rare {rare}")
            : rare.Parts.IsEmpty ? Prose.Of($"Slow {NetworkPhrases.Schemes(slow)}")
            : Prose.Of($"Rare {rare}, with slow {NetworkPhrases.Schemes(slow)}");
    }
}
