using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Words for branches and their stability.</summary>
internal sealed class BranchWording(Wording words)
{
    private const int MostListed = 12;

    public static string Name(StabilityKind kind) => kind.ToString().ToLowerInvariant();

    public Table Table(ImmutableArray<Branch> branches, Branch? followed, int level)
    {
        var option = string.Concat(
            words
                .Findings.Levels.Take(level - 1)
                .Select(above => Place(above.Level.Choice.All, above.Level.Choice.Branch) + ",")
        );
        ImmutableArray<Prose> Cells(Branch branch) =>
            [
                Place(branches, branch),
                Wording.Inline(words.Defining(branch)),
                Figures.Count(branch.Dimension),
                branch.Stability is { } stability ? Name(stability.Kind)
                : branch.Defect == Defect.Singular ? "singular"
                : "not hyperbolic",
                branch == followed ? "followed"
                : branch.Defect == Defect.None && branch.Dimension > (level == 1 ? 0 : words.Graded.Totals.Length)
                    ? Prose.Of($"`--branch {option}{Place(branches, branch)}`")
                : "",
            ];
        var rows = branches.Where((branch, i) => i < MostListed || branch == followed).Select(Cells).ToImmutableArray();
        var unlisted = branches.Length - rows.Length;
        return new(
            ["Branch", "Equations", "Dimension", "Stability", ""],
            unlisted == 0 ? rows : rows.Add(["", Prose.Of($"and {unlisted} more, which `--format json` lists")])
        );
    }

    private static string Place(ImmutableArray<Branch> branches, Branch branch) =>
        Figures.Count(branches.IndexOf(branch) + 1);
}
