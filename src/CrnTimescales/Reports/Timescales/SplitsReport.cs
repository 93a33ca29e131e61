using CrnTimescales.Networks;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>What <c>crn suggest</c> finds for a network without numbers: each split, with its manifold and its leading flow.</summary>
internal static class SplitsReport
{
    private const int MostAlternatives = 3;

    public static Document Of(Network network, string name, SplitSearchResult result)
    {
        var tried = Wording.Count(result.Tried, "choice", "choices");
        List<Block> blocks =
        [
            new Paragraph(
                Wording.Join(
                    result.Splits.IsEmpty
                        ? Prose.Of($"{new Strong("No split")} was found that gives an attracting slow manifold with a flow on it.")
                        : Prose.Of(
                            $"{new Strong(Wording.Capital(Wording.Count(result.Splits.Length, "split")))} "
                                + $"{(result.Splits.Length == 1 ? "gives" : "give")} an attracting slow manifold, for all positive constants. "
                                + $"The full model moves in {Wording.Count(result.Dimension, "direction")}."
                        ),
                    network.Reactions.IsEmpty ? "The search chooses speeds for reactions, and this file has only equations."
                        : result.IsComplete
                            ? $"The search was complete, after {tried} of slow reactions and rare species. "
                                + $"Those that only add to a choice that works were left out."
                        : $"The search stopped at its budget, after the simplest {tried} of slow reactions and rare species. "
                            + $"A larger --max-terms raises the budget.",
                    result.Splits.IsEmpty
                        ? null
                        : Prose.Of($"Which one holds depends on the constants: give values and {new Code("--until")} to have the errors measured.")
                )
            ),
            .. result.Splits.SelectMany((split, i) => Blocks(network, split, i + 1)),
        ];
        return new Document($"Splits: {network.Title ?? name}", [.. blocks])
        {
            Concentrations = [.. network.Species.Select(species => species.Name)],
        };
    }

    /// <summary>The options that give a network this grading.</summary>
    public static string Options(Network network, Regrade grading)
    {
        static string List(IEnumerable<string> names) =>
            string.Join(',', names) is var list && list.All(c => char.IsLetterOrDigit(c) || c is '_' or ',' or '+' or '-')
                ? list
                : $"'{list.Replace("'", "'\\''", StringComparison.Ordinal)}'";
        var sizes = network
            .Species.Zip(grading.Scales)
            .Where(pair => pair.Second != pair.First.Scale)
            .Select(pair => pair.First.Name + (pair.Second == 0 ? ":0" : ""))
            .ToList();
        var needsSpeeds = grading.Orders.Concat(network.Steps.Select(step => step.Order)).Any(order => order != 0);
        return string.Join(
            ' ',
            new[] { needsSpeeds ? $"--fast {List(grading.Fast(network))}" : null, sizes.Count > 0 ? $"--small {List(sizes)}" : null }.OfType<string>()
        );
    }

    private static IEnumerable<Block> Blocks(Network network, Split split, int number)
    {
        var words = new Wording(split.Findings, isFull: false);
        var leading = new LeadingOrder(words, split.Found);
        var others = split.Gradings.Skip(1).Take(MostAlternatives).Select(grading => Prose.Of($"{new Code(Options(network, grading))}")).ToList();
        return
        [
            new Heading(1, Prose.Of($"{number}. {Assumption(network, split.Gradings[0])}")),
            new Paragraph(
                Prose.Of(
                    $"With {new Code(Options(network, split.Gradings[0]))}, {Wording.Count(split.Dimension, "direction")} still "
                        + $"{(split.Dimension == 1 ? "moves" : "move")}, on the manifold"
                )
            ),
            leading.Manifold(),
            new Paragraph("The leading flow is"),
            leading.Flow(),
            .. others.Count == 0 ? [] : new[] { new Paragraph(Prose.Of($"The same flow comes from {Prose.List(others, "or")}.")) },
        ];
    }

    private static Prose Assumption(Network network, Regrade grading)
    {
        var slow = network.Steps.Where((_, i) => grading.Orders[i] > 0).ToList();
        var rare = Prose.List(grading.Small(network).Select(species => Prose.Of($"{new Chemical(species)}")));
        return slow.Count == 0 ? Prose.Of($"Rare {rare}")
            : rare.Parts.IsEmpty ? Prose.Of($"Slow {Wording.Steps(slow)}")
            : Prose.Of($"Rare {rare}, with slow {Wording.Steps(slow)}");
    }
}
