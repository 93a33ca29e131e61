using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results.Maps;

namespace CrnTimescales.Reports.Maps;

/// <summary>The chain of one sector or boundary, in the leading terms that hold throughout it.</summary>
internal sealed class RegionSection(SectorMap map, PlaneRegion region, bool isFull)
{
    private readonly Findings findings = region.Findings;

    public ImmutableArray<Block> Blocks()
    {
        // The region's analysis is public too, and its ring is for one thread.
        lock (findings)
        {
            return Block.Present([
                new Heading(1, Prose.Of($"{map.Name(region)}: {map.Plane.Where(region)}")),
                .. Chain(),
            ]);
        }
    }

    private static Prose Attraction(LevelFindings found) =>
        found.Stability switch
        {
            { Kind: StabilityKind.Attracting, Provided.IsEmpty: true } => "It attracts, and on it",
            { Kind: StabilityKind.Attracting } => "It attracts where its concentrations are positive, and on it",
            { AttractsNowhere: true } => "It does not attract. On it",
            { AttractsSomewhere: true } => "It attracts at least in part, and on it",
            _ => "It attracts at none of the points sampled. On it",
        };

    private IEnumerable<Block?> Chain()
    {
        if (findings.Verdict != Verdict.Reduced)
        {
            yield return new Paragraph(
                findings.Verdict == Verdict.Undecided
                    ? $"The exact analysis is undecided here: {findings.Shortfall!.Message}."
                    : $"There is no reduction here, because {Refusal.Cause(findings)}."
            );
            yield break;
        }

        var words = new Wording(findings, isFull);
        var leading = findings.Levels.Select(level => new LeadingOrder(words, new(findings, level))).ToList();
        foreach (var (i, timescale) in findings.Timescales.Index())
        {
            var steps = timescale.Steps.IsEmpty
                ? null
                : Prose.Of($", and made by {NetworkPhrases.Labels(timescale.Steps)}");
            var opening = Prose.Of(
                $"*Timescale {i + 1}*, $t ~ {map.Plane.Time(region.Sample.Stages[i])}$"
                    + $"{(timescale.IsHidden ? Prose.Of($", hidden{steps}") : null)}."
            );
            if (i > 0)
            {
                yield return Paragraph.Join(opening, "To leading order,");
                yield return leading[i - 1].Flow();
            }

            if (i < findings.Levels.Length)
            {
                var found = findings.Levels[i];
                var subject = i == 0 ? "The fastest processes are in balance" : "This flow is at rest";
                yield return Paragraph.Join(
                    i == 0 ? opening : null,
                    $"{subject} on {words.Manifold(found.Level.Space.Dimension)}.",
                    Attraction(found)
                );
                yield return new Equations([
                    .. leading[i].Manifold().Rows.Select(row => AtLeadingOrder(row, found.Level)),
                ]);
            }
        }

        foreach (var level in findings.Levels.Select(found => found.Level))
        {
            var isOff = level.Choice.IsMissed || (level.Above is null && !findings.Network.Split.Absent.IsEmpty);
            yield return isOff ? new Warning(Prose.Join(new ChoiceWording(words, level).Warnings())) : null;
        }

        yield return Paragraph.Join(
            End(),
            findings.Levels.Any(found => found.Level.Choice.Reason != ChoiceReason.Only)
                ? Prose.Of($"Other branches have chains of their own, and `crn analyse` lists them at the sample.")
                : null,
            Later(),
            words.HasCut ? Prose.Of($"`--full` writes out the long formulas.") : null
        );
    }

    /// <summary>A species that is zero on the manifold has a first term, but that may change within a sector.</summary>
    private Equation AtLeadingOrder(Equation row, Level level) =>
        !region.IsBoundary
        && row.Left is Scalar { Value: { Kind: ExprKind.Symbol } name }
        && level.Graded.Variables.Find(name.Name) is { } variable
        && level.Graded.Species.IndexOf(variable) is >= 0 and var species
        && level.Species(0)[species].IsZero
            ? new(row.Left, Expr.Zero, "≈")
            : row;

    private string End() =>
        findings.End.Kind switch
        {
            EndKind.IsolatedEquilibria => "The last flow has only isolated equilibria.",
            EndKind.NoEquilibria => "The last flow has no equilibrium without a negative species.",
            EndKind.ExactEquilibria => "The chain ends on true equilibria of the full model.",
            EndKind.LossOfHyperbolicity => "The last flow vanishes only where the theory does not apply.",
            EndKind.NoFlow => "No slower flow was found in the orders that were searched.",
            EndKind.LevelLimit => "Deeper levels were not looked for.",
            EndKind.Piecewise => "The last flow is in pieces, and slower manifolds were not looked for.",
            _ => $"Whether a slower manifold lies inside is undecided: {findings.Shortfall?.Message}.",
        };

    private Prose? Later() =>
        findings.LaterTimescales.Count() is > 0 and var count
            ? Prose.Of(
                $"At the sample, {English.Count(count, "more timescale appears", "more timescales appear")} after a "
                    + $"change of scale, which is not mapped: see `crn analyse {map.Plane.Options(region)!}`."
            )
            : null;
}
