using System.Globalization;
using CrnTimescales.Expressions;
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
        var count = result.Splits.Length;
        List<Block> blocks =
        [
            new Paragraph(
                count == 0
                    ? Prose.Of($"{new Strong("No split")} was found that gives an attracting slow manifold with a flow on it.")
                    : Prose.Of(
                        $"{new Strong(Wording.Capital(Wording.Count(count, "split")))} {(count == 1 ? "gives" : "give")} a slow manifold "
                            + $"that attracts for all positive constants. "
                            + $"The full model moves in at most {Wording.Count(result.Dimension, "direction")}. "
                            + $"Whether a split holds depends on the constants: give values and {new Code("--until")} to have the errors measured."
                    )
            ),
            new Paragraph(Extent(network, result)),
            .. result.Splits.SelectMany((split, i) => Blocks(network, split, i + 1)),
        ];
        return new Document($"Splits: {network.Title ?? name}", [.. blocks])
        {
            Concentrations = [.. network.Species.Select(species => species.Name)],
        };
    }

    /// <summary>The options that give a network this grading.</summary>
    public static string Options(Network network, Marks grading)
    {
        static string List(IEnumerable<string> names) =>
            string.Join(',', names) is var list && list.All(c => char.IsLetterOrDigit(c) || c is '_' or ',' or '+' or '-' or ':')
                ? list
                : $"'{list.Replace("'", "'\\''", StringComparison.Ordinal)}'";
        var sizes = network
            .Species.Zip(grading.Scales)
            .Where(pair => pair.Second != network.Graded.ScaleOf(pair.First))
            .Select(pair => pair.First.Name + (pair.Second == 0 ? ":0" : ""))
            .ToList();
        string?[] options =
        [
            grading.IsByOption ? $"--fast {List(grading.Fast(network))}" : null,
            sizes.Count > 0 ? $"--small {List(sizes)}" : null,
            grading.Branch is { } branch ? string.Create(CultureInfo.InvariantCulture, $"--branch {branch}") : null,
        ];
        return string.Join(' ', options.OfType<string>());
    }

    /// <summary>What was searched, and what was not.</summary>
    private static Prose Extent(Network network, SplitSearchResult result)
    {
        if (network.Reactions.IsEmpty)
        {
            return "Nothing was tried: the search chooses speeds for reactions, and this file has only equations.";
        }

        var tried = Wording.Count(result.Tried, "choice", "choices");
        return Wording.Join(
            result.TriedAll
                ? (Prose)$"Every choice of slow steps and rare intermediates was tried, {tried} in all, on each of its branches."
                : $"The search stopped at its budget, after {tried} of slow steps and rare intermediates.",
            result.Undecided == 0 ? null : (Prose)$"{Wording.Capital(Wording.Count(result.Undecided, "choice", "choices"))} could not be decided.",
            result.TriedAll ? null : Prose.Of($"A larger {new Code("--max-terms")} raises the budget."),
            Prose.Of(
                $"An intermediate is any species that is both made and used. The search adds no order beyond {Expr.Eps}, and leaves "
                    + $"out manifolds that attract only in part, and flows that start after {Wording.EpsTo(SplitSearch.Depth)}."
            )
        );
    }

    private static Prose With(Network network, Marks grading) =>
        Options(network, grading) is { Length: > 0 } options ? Prose.Of($"{new Code(options)}") : "the file's own marks";

    private static IEnumerable<Block> Blocks(Network network, FoundSplit split, int number)
    {
        var words = new Wording(split.Findings, isFull: false);
        var leading = new LeadingOrder(words, split.Found);
        var others = split.Gradings.Skip(1).Take(MostAlternatives).Select(grading => With(network, grading)).ToList();
        var unlisted = split.Gradings.Length - 1 - others.Count;
        others.AddRange(unlisted > 0 ? [Wording.Count(unlisted, "other choice", "other choices")] : []);
        return
        [
            new Heading(1, Prose.Of($"{number}. {Assumption(network, split.Gradings[0])}")),
            new Paragraph(
                Prose.Of(
                    $"With {With(network, split.Gradings[0])}, at most {Wording.Count(split.Dimension, "direction")} still "
                        + $"{(split.Dimension == 1 ? "moves" : "move")}, on the manifold"
                )
            ),
            leading.Manifold(),
            new Paragraph("The leading flow is"),
            leading.Flow(),
            .. others.Count == 0 ? [] : new[] { new Paragraph(Prose.Of($"The species that are rare in neither have the same rate laws with {Prose.List(others, "or")}.")) },
        ];
    }

    private static Prose Assumption(Network network, Marks grading)
    {
        var slow = network.Graded.Steps.Where((_, i) => grading.Orders[i] > 0).ToList();
        var rare = Prose.List(grading.Small(network).Select(species => Prose.Of($"{new Chemical(species)}")));
        return slow.Count == 0 ? Prose.Of($"Rare {rare}")
            : rare.Parts.IsEmpty ? Prose.Of($"Slow {Wording.Steps(slow)}")
            : Prose.Of($"Rare {rare}, with slow {Wording.Steps(slow)}");
    }
}
