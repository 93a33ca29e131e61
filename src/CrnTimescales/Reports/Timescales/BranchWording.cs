using System.Globalization;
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

    public static string Why(Defect defect) =>
        defect switch
        {
            Defect.Singular => "a rate law, or the reduction above it, has no value or no derivative there",
            Defect.RankDeficient => "a direction across it has a zero eigenvalue, so the state comes to it more slowly than any exponential",
            Defect.Nilpotent => "the fast motion near it runs along it, not across it, so a fast eigenvalue is zero",
            _ => "the fast eigenvalues are purely imaginary, so the fast motion circles it and never settles",
        };

    public Table Table(ImmutableArray<Branch> branches, Branch? followed, int level)
    {
        var option = string.Concat(
            words.Findings.Levels.Take(level - 1).Select(above => Place(above.Level.Choice.All, above.Level.Choice.Branch) + ",")
        );
        return new Table(
            ["Branch", "Equations", "Dimension", "Stability", ""],
            [
                .. branches
                    .Take(MostListed)
                    .Select(branch =>
                        ImmutableArray.Create<Prose>(
                            Place(branches, branch),
                            Wording.Inline(words.Defining(branch)),
                            Prose.Of($"{branch.Dimension}"),
                            branch.Stability is { } stability ? Name(stability.Kind)
                                : branch.Defect == Defect.Singular ? "singular"
                                : "not hyperbolic",
                            branch == followed ? "followed"
                                : branch.Defect == Defect.None && branch.Dimension > (level == 1 ? 0 : words.Graded.Totals.Length)
                                    ? Prose.Of($"{new Code($"--branch {option}{Place(branches, branch)}")}")
                                : ""
                        )
                    ),
            ]
        );
    }

    public IEnumerable<Block> Stability(Stability stability)
    {
        var basis = stability.Proof switch
        {
            Proof.Signs => "by the signs of its eigenvalues",
            Proof.RouthHurwitz => "by the Routh-Hurwitz criterion",
            Proof.FirstOrder => "because the fast part is a first-order network",
            _ => "because the fast reactions are complex balanced (weakly reversible, of deficiency zero)",
        };
        var boundary = stability.LostOnBoundary.IsEmpty
            ? null
            : Prose.Of(
                $"Hyperbolicity is lost on the boundary, where {Wording.Inline(stability.LostOnBoundary.Select(p => words.Balanced(p)), "or")}."
            );
        var lost = Wording.Inline(stability.LostWhere.Select(p => words.Balanced(p)), "or");
        if (stability.Kind is not (StabilityKind.Mixed or StabilityKind.Undetermined))
        {
            var kind = stability.Kind == StabilityKind.Saddle ? "of saddle type" : Name(stability.Kind);
            return
            [
                new Paragraph(
                    Wording.Join(
                        $"It is normally hyperbolic and {kind} for all positive constants, {basis}.",
                        stability.LostWhere.IsEmpty ? null : Prose.Of($"The exception is where {lost}: the reduction fails there."),
                        boundary
                    )
                ),
            ];
        }

        var conditions = stability.Conditions;
        var opening =
            stability.Kind == StabilityKind.Mixed ? "Its stability changes along it." : "Its stability was not proved for all positive constants.";
        var canAttract = !conditions.Any(condition => condition.IsConstant);
        List<Block> blocks =
            conditions.IsEmpty || !canAttract
                ? [new Paragraph($"{opening} {(canAttract ? "The condition for attraction is too large to find." : "It attracts nowhere.")}")]
                : [new Paragraph($"{opening} It attracts exactly where"), new Equations([.. conditions.Select(words.Positive)])];
        if (!stability.LostWhere.IsEmpty || boundary is not null)
        {
            blocks.Add(
                new Paragraph(
                    Wording.Join(
                        stability.LostWhere.IsEmpty
                            ? null
                            : Prose.Of($"The reduction fails where hyperbolicity is lost, which can happen only where {lost}."),
                        boundary
                    )
                )
            );
        }

        return blocks;
    }

    private static string Place(ImmutableArray<Branch> branches, Branch branch) =>
        (branches.IndexOf(branch) + 1).ToString(CultureInfo.InvariantCulture);
}
