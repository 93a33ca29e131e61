using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction;

/// <summary>What is known of motion that is slower than the last timescale of a chain.</summary>
internal enum SlowerMotion
{
    /// <summary>The last flow's equilibria are isolated and hyperbolic, so higher orders only shift them.</summary>
    Hyperbolic,

    /// <summary>
    /// It has one direction, and passes the rank test. Every higher order is then a multiple of the leading one, and
    /// stays small beside it even where that is degenerate.
    /// </summary>
    LeadingOrderDominates,

    /// <summary>Every species that enters a rate is at rest, and only end products change.</summary>
    SteadyOutput,

    /// <summary>
    /// The chain ends on equilibria of the full model, and they are its first level or attract somewhere.
    /// </summary>
    AtRest,

    /// <summary>Some isolated equilibrium is not hyperbolic, so higher orders may take over near it.</summary>
    Degenerate,

    /// <summary>The others are hyperbolic, but the last flow also vanishes where the reduction itself fails.</summary>
    Singular,

    /// <summary>The last flow vanishes on a manifold too, which was not followed.</summary>
    OtherBranch,

    /// <summary>Nothing rules out a slower timescale.</summary>
    Open,
}

internal static class SlowerMotions
{
    /// <summary>Whether the chain's timescales are only some of the network's, for all that is proved.</summary>
    public static bool MayContinue(this SlowerMotion motion) =>
        motion is SlowerMotion.Degenerate or SlowerMotion.Singular or SlowerMotion.OtherBranch or SlowerMotion.Open;

    /// <summary>
    /// The same for the whole analysis. What lies between two scales, or where an input is 0, is not proved.
    /// </summary>
    public static bool MayContinue(this Findings findings) =>
        findings.SlowerMotion.MayContinue() || !findings.ScaleChanges.IsEmpty || findings.Graded!.Opaque.Count > 0;

    public static SlowerMotion Of(Findings findings) =>
        findings.Levels.IsEmpty || findings.End.Stop is not null
            ? SlowerMotion.Open
            : findings.End switch
            {
                { Kind: EndKind.IsolatedEquilibria } => OfIsolated(findings),
                { Kind: EndKind.NoEquilibria } when HasSteadyOutput(findings.Levels[^1].Level) =>
                    SlowerMotion.SteadyOutput,
                { Kind: EndKind.ExactEquilibria, Branch: null or { Stability.AttractsSomewhere: true } } =>
                    SlowerMotion.AtRest,
                _ => SlowerMotion.Open,
            };

    private static SlowerMotion OfIsolated(Findings findings)
    {
        var (branches, totals) = (findings.End.Branches, findings.Graded!.Totals.Length);
        var isSingular = branches.Any(branch => branch.Defect == Defect.Singular);
        var isHyperbolic =
            branches.All(branch => branch.Defect is Defect.None or Defect.Singular)
            && findings.Equilibria.All(point => point.Stability is not null);
        var dominates =
            findings.Proposition41?.RulesOutHiding == true && findings.Levels[0].Level.Space.Dimension == totals + 1;
        return branches.Any(branch => branch.Dimension > totals) ? SlowerMotion.OtherBranch
            : isHyperbolic ? (isSingular ? SlowerMotion.Singular : SlowerMotion.Hyperbolic)
            : dominates && !isSingular ? SlowerMotion.LeadingOrderDominates
            : SlowerMotion.Degenerate;
    }

    private static bool HasSteadyOutput(Level level)
    {
        var (graded, variables) = (level.Graded, level.Graded.Variables);
        return graded
            .Species.Zip(level.Species(0))
            .Where(species => !graded.IsEndProduct(species.First))
            .SelectMany(species => variables.Plain(species.Second.Variables))
            .All(v => variables[v].Role is Role.Parameter or Role.Total);
    }
}
