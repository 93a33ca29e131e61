using CrnTimescales.Expressions;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Why the chain of slow manifolds ends, and what it ends on.</summary>
internal sealed class ChainEndSection(Wording words)
{
    private const int MostEquilibria = 8;
    private const int MostTotalsNamed = 4;

    private readonly Findings findings = words.Findings;
    private readonly ChainEnd end = words.Findings.Chain.End;

    public IEnumerable<Block> Blocks()
    {
        if (findings.Levels.Length < findings.Chain.Levels.Length)
        {
            return [];
        }

        var (points, isIsolated) = (findings.Equilibria, end.Kind == EndKind.IsolatedEquilibria);
        var more = points.Count > MostEquilibria ? Prose.Of($"And {points.Count - MostEquilibria} more.") : null;
        var hasManifolds = !isIsolated || end.Branches.Any(other => other.Dimension > words.Graded.Totals.Length);
        return Block.Present([
            findings.ScaleChanges.IsEmpty
                ? Paragraph.Join(Prose.Of($"*The end of the chain.*"), HeldInputs(), Reason())
                : Paragraph.Of($"*The end at these sizes.* {Reason()}"),
            Bullets.Of([.. points.Take(MostEquilibria).Select(Describe), more]),
            points.Count == 0 && !isIsolated && end.Branch is { } branch
                ? new Equations([.. UsedUp(branch) ?? words.Defining(branch)])
                : null,
            .. words.Meanings(),
            .. Block.Under(
                new Paragraph("The last flow vanishes on these branches:"),
                end.Branches.Length > 1 && hasManifolds && words.Whole is null
                    ? new BranchWording(words).Table(end.Branches, end.Branch, findings.Levels.Length + 1)
                    : null
            ),
            .. findings.ScaleChanges.SelectMany(change =>
                new ScaleChangeSection(words.Whole ?? words, change).Blocks()
            ),
        ]);
    }

    /// <summary>A chemist says that a reagent has run out, not that a coordinate has met a total.</summary>
    private IEnumerable<Equation>? UsedUp(Branch branch)
    {
        var last = findings.Levels[^1].Level;
        var gone = words
            .Graded.Species.Where(
                (v, s) => words.Variables[v].Scale == 0 && branch.Species[s].IsZero && !last.Species(0)[s].IsZero
            )
            .ToList();
        return gone.Count >= last.Space.Dimension - branch.Dimension
            ? gone.Select(v => new Equation(words.Printer.Symbol(v), Expr.Zero))
            : null;
    }

    private string? HeldInputs() =>
        words.Graded.Opaque.Count > 0 && end.Kind is >= EndKind.NoEquilibria and <= EndKind.LossOfHyperbolicity
            ? "What follows holds while the inputs and conditions keep their values, and none is 0."
            : null;

    private Prose Reason() =>
        end.Kind switch
        {
            EndKind.Driven when findings.Levels[^1].Timescale is null =>
                "Nothing is left to move by itself: the state follows the inputs.",
            EndKind.Driven =>
                "The inputs change at least as quickly as the last flow, so no slower manifold was looked for.",
            EndKind.Piecewise =>
                "The last flow is in pieces. Their equilibria, and any slower manifolds, were not looked for.",
            EndKind.NoEquilibria => NoEquilibria(),
            EndKind.IsolatedEquilibria => Isolated(),
            EndKind.ExactEquilibria when end.Branch is null => Prose.Of(
                $"Nothing moves on that manifold: it consists of true equilibria of the full model, "
                    + $"for every small $eps$."
            ),
            EndKind.ExactEquilibria => Prose.Of(
                $"The last flow vanishes on a manifold of dimension {end.Branch.Dimension}, "
                    + $"which consists of true equilibria of the full model. "
                    + $"{Attraction(end.Branch.Stability!)} The manifold is"
            ),
            EndKind.LossOfHyperbolicity when end.Branch!.Defect == Defect.Singular =>
                "The last flow vanishes where the reduction itself fails, "
                    + "because the manifold loses hyperbolicity there or a rate law is not smooth:",
            EndKind.LossOfHyperbolicity => Prose.Of(
                $"The last flow vanishes on a manifold of dimension {end.Branch!.Dimension} that is not normally "
                    + $"hyperbolic: "
                    + $"{StabilityWording.Why(end.Branch.Defect)}. It is"
            ),
            EndKind.NoFlow => Prose.Join(
                Prose.Of(
                    $"There is no flow through $eps^{end.Depth}$ on {(end.Branch is null ? "that" : "the next")} "
                        + $"manifold, "
                        + $"and no proof that it consists of equilibria."
                ),
                end.Stop is null
                    ? Prose.Of($"`--depth` searches further.")
                    : Prose.Of($"The search stopped because {end.Stop.Message}."),
                end.Branch is null ? "" : "The manifold is"
            ),
            EndKind.LevelLimit => Prose.Of($"Deeper levels were not looked for, as `--levels` asked."),
            _ => Prose.Of(
                $"Whether a slower manifold lies inside is undecided: {end.Stop!.Message}. "
                    + $"`--numeric` often settles it."
            ),
        };

    private static string Attraction(Stability stability) =>
        stability switch
        {
            { Kind: StabilityKind.Attracting, IsUnconditional: true } => "Nearby states come to rest there.",
            { Kind: StabilityKind.Attracting } =>
                "Where its concentrations are positive, nearby states come to rest there.",
            { AttractsNowhere: true } => "It does not attract, so the flow need not settle: it may oscillate or grow.",
            { AttractsSomewhere: true } =>
                "It is proved to attract only in part, and states near that part come to rest there.",
            _ => "It attracts at none of the points sampled, so the flow need not settle: it may oscillate or grow.",
        };

    private string NoEquilibria()
    {
        if (findings.SlowerMotion == SlowerMotion.SteadyOutput)
        {
            return "Everything that enters a rate is steady, and the rest changes at a constant rate, so the last flow never comes to rest.";
        }

        var hasSpecies = words.Graded.Species.Any(v => words.Variables[v].IsPositive);
        var signed = hasSpecies ? " with non-negative concentrations" : "";
        if (MayMissPoints())
        {
            return $"To leading order, the last flow has no equilibrium{signed} where these coordinates hold. "
                + "It may have one where a formula of the manifold divides by zero, "
                + "which other coordinates would show.";
        }

        return $"To leading order, the last flow has no equilibrium{signed} on its manifold."
            + (
                findings.ScaleChanges.IsEmpty
                    ? " The full model may still settle, or have a slower timescale: "
                        + "terms of higher order can take over as a value grows "
                        + "large or runs out, and they may move what this flow leaves alone."
                    : ""
            );
    }

    /// <summary>Whether the coordinates that were asked for stand in a denominator of the last manifold.</summary>
    private bool MayMissPoints() =>
        !findings.Options.Coordinates.IsEmpty
        && findings.Levels is [.., { Level: var last }]
        && last.Species(0)
            .SelectMany(f => f.DenominatorFactors)
            .Any(factor => last.Space.Coordinates.Any(v => words.Variables.DependsOn(factor.Base, v)));

    private Prose Isolated()
    {
        var totals = words.Graded.Totals;
        var each =
            totals.IsEmpty ? (Prose)""
            : totals.Length > MostTotalsNamed ? " for each value of the conserved totals"
            : Prose.Of($" for each value of {words.Names(totals.Select(total => total.Variable))}");
        var opening = Prose.Of($"The equilibria of the last flow are isolated{each}");
        return Prose.Join(
            findings.SlowerMotion switch
            {
                SlowerMotion.Hyperbolic => Prose.Of(
                    $"{opening}, and hyperbolic, so no slower timescale follows near them."
                ),
                SlowerMotion.LeadingOrderDominates => Prose.Of(
                    $"{opening}, and by the rank test no higher order takes over near them."
                ),
                SlowerMotion.Degenerate when !findings.ScaleChanges.IsEmpty => Prose.Of(
                    $"{opening}, but not all are hyperbolic."
                ),
                SlowerMotion.Degenerate => Prose.Of(
                    $"{opening}, but not all are hyperbolic. Near those that are not, "
                        + $"terms of higher order may set a slower timescale, "
                        + $"but no change of scale was found that shows one."
                ),
                SlowerMotion.Singular => Prose.Of(
                    $"{opening}, and those below are hyperbolic. It also vanishes where the reduction itself fails, "
                        + $"and a slower timescale is not ruled out there."
                ),
                SlowerMotion.OtherBranch =>
                    "The last flow has isolated equilibria. It also vanishes on a manifold that was not followed, "
                        + "where a slower timescale may lie.",
                _ => Prose.Of(
                    $"Where no concentration is zero, the equilibria of the last flow are isolated{each}. "
                        + $"They were not worked out, "
                        + $"because {end.Stop!.Message}, so a slower timescale is not ruled out."
                ),
            },
            totals.Length == 1 && findings.Equilibria.Count > 0 ? "As that total varies, they trace a curve." : "",
            findings.Equilibria.Count > 0 ? Prose.Of($"For small $eps$:") : null
        );
    }

    private Prose Describe(Equilibrium point)
    {
        var relation = point.IsExact ? "=" : "≈";
        var conditions = point.Stability?.Conditions ?? [];
        var verdict = point.Stability?.Kind switch
        {
            null => "Degenerate (not hyperbolic)",
            StabilityKind.Attracting => "Stable",
            StabilityKind.Repelling => "Unstable",
            StabilityKind.Saddle => "A saddle",
            _ when point.Stability.AttractsNowhere => "Unstable",
            _ when point.Values is not null
                    && conditions.Length is 1 or 2
                    && conditions.All(f => f.Numerator.TermCount <= Wording.LargestCondition) => Prose.Of(
                $"Stable where {Wording.Inline(conditions.Select(words.Condition).Select(words.Positive))}"
            ),
            _ => "Stability not settled for all constants",
        };
        if (point.Values is not { } values)
        {
            var equations = new ZeroSets(findings.Levels[^1])
                .Equations(point.Branches)
                .Select(equation => words.Balanced(equation, relation))
                .ToList();
            var size = equations
                .SelectMany(equation => equation.Left.Expressions().Concat(equation.Right.Expressions()))
                .Sum(side => side.Size);
            return
                equations.Count == 0
                || equations.Exists(equation => equation.Left is Words)
                || (size > Wording.ShortFormula && !words.IsFull)
                ? point.Stability?.Kind == StabilityKind.Undetermined
                    ? "Some have no short formula, and their stability is not settled for all constants."
                    : Prose.Of($"{verdict}: those that have no short formula.")
                : Prose.Of($"{verdict}: the points of the last manifold where {Wording.Inline(equations)}.");
        }

        var species = words.Graded.Species.Zip(values).ToList();
        var isCertain = species.TrueForAll(s =>
            !words.Variables[s.First].IsPositive || s.Second.IsZero || words.Variables.ManifestSign(s.Second) > 0
        );
        var isNegative = species.Exists(s =>
            words.Variables[s.First].IsPositive && words.Variables.ManifestSign(s.Second) < 0
        );
        var place = Wording.Inline(
            species.Select(s =>
                point.Bounds.TryGetValue(s.First, out var order)
                    ? words.AtMost(s.First, order)
                    : new Equation(words.Printer.Symbol(s.First), words.Shown(s.Second), relation)
            )
        );
        var proviso =
            isNegative ? ", which has a negative concentration"
            : isCertain ? ""
            : ", if none of these is negative";
        return Prose.Of($"{verdict}: {place}{proviso}.");
    }
}
