using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Regimes;

internal enum KnownRegime
{
    StandardSteadyState,
    ReverseSteadyState,
    RapidEquilibrium,
    RapidEquilibriumWithLittleEnzyme,
}

/// <summary>The two sides of an equation or an inequality.</summary>
internal sealed record Sides(Expr Left, Expr Right)
{
    public Expr Difference => Left - Right;
}

/// <summary>
/// One normally hyperbolic branch under one set of small symbols. Its formulas are in actual values, and hold only the
/// network's names and those of <see cref="RegimeScope.Laws"/>.
/// </summary>
/// <param name="Small">The parameters and totals that are of order eps.</param>
/// <param name="Network">The network with them small.</param>
/// <param name="Dimension">That of the manifold, in which the totals count.</param>
/// <param name="Stability">Of the manifold.</param>
internal sealed record FoundRegime(
    ImmutableArray<string> Small,
    Network Network,
    int Dimension,
    StabilityKind Stability
)
{
    /// <summary>The entries of <c>--small</c> that select it.</summary>
    public required ImmutableArray<string> Sizes { get; init; }

    /// <summary>Its number after <c>--branch</c>, unless an analysis has no other to follow.</summary>
    public required int? Branch { get; init; }

    /// <summary>Polynomials that vanish on the manifold.</summary>
    public required ImmutableArray<Expr> Equations { get; init; }

    /// <summary>The same for a reader: solved for a species, where they can be.</summary>
    public required ImmutableArray<Sides> Manifold { get; init; }

    /// <summary>
    /// Each species' leading d/dt. One that is constant on the manifold has 0, unless smaller ones draw on it.
    /// </summary>
    public required ImmutableArray<Expr> Rates { get; init; }

    /// <summary>The places of the species whose rates close the system.</summary>
    public required ImmutableArray<int> Slow { get; init; }

    /// <summary>The power of eps by which the flow is slower than the fast motion. Null if none was found.</summary>
    public required int? Order { get; init; }

    /// <summary>Whether it is proved to consist of equilibria of the full model.</summary>
    public required bool IsAtRest { get; init; }

    /// <summary>
    /// Where its stability is not the same throughout, it attracts where each left side is the greater.
    /// </summary>
    public required ImmutableArray<Sides> AttractsWhere { get; init; }

    /// <summary>The same for where its concentrations are positive.</summary>
    public required ImmutableArray<Sides> PositiveWhere { get; init; }

    /// <summary>False if it is proved that no point attracts.</summary>
    public required bool MayAttract { get; init; }

    /// <summary>Whether a real point without a negative concentration is known on it.</summary>
    public required bool HasPoints { get; init; }

    /// <summary>The place of the first regime with the same manifold and flow, if this is a later one.</summary>
    public int? SameFlow { get; init; }

    public KnownRegime? Name { get; init; }

    /// <summary>For a run. Only the first regime of a <see cref="RegimeRow"/> keeps it.</summary>
    public Level? Level { get; init; }
}

/// <summary>The places of regimes that a reader need not tell apart: they share manifold, flow and stability.</summary>
internal sealed record RegimeRow(ImmutableArray<int> Members);

/// <summary>A set that may have a regime which was not found.</summary>
internal sealed record OpenSet(ImmutableArray<string> Small, Stop Stop);

/// <summary>What a search for regimes found.</summary>
/// <param name="Scope">What it was to try.</param>
/// <param name="Regimes">By their sets, and then by their branches.</param>
/// <param name="Rows">The same, merged.</param>
/// <param name="Undecided">In the order of the sets.</param>
/// <param name="Singular">The sets at whose zero a rate has no value.</param>
/// <param name="Tried">The number of sets that it came to.</param>
/// <param name="Stop">What ended it before the last.</param>
internal sealed record RegimeList(
    RegimeScope Scope,
    ImmutableArray<FoundRegime> Regimes,
    ImmutableArray<RegimeRow> Rows,
    ImmutableArray<OpenSet> Undecided,
    ImmutableArray<ImmutableArray<string>> Singular,
    int Tried,
    Stop? Stop
)
{
    public bool IsComplete => Stop is null && Undecided.IsEmpty;

    public FoundRegime First(RegimeRow row) => Regimes[row.Members[0]];
}
