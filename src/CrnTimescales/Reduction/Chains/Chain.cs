using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;

namespace CrnTimescales.Reduction.Chains;

internal enum EndKind
{
    /// <summary>Every term has the same order, so there is nothing to expand in.</summary>
    NoSmallParameter,

    /// <summary>The leading field has no zero with non-negative species.</summary>
    NoEquilibria,

    /// <summary>Its zeros are isolated, for each value of the conserved totals.</summary>
    IsolatedEquilibria,

    /// <summary>A manifold of equilibria of the full model, for every eps.</summary>
    ExactEquilibria,
    LossOfHyperbolicity,

    /// <summary>A manifold on which nothing moves through the order that was searched.</summary>
    NoFlow,
    LevelLimit,

    /// <summary>The inputs change as quickly as the last flow, or alone move the state.</summary>
    Driven,

    /// <summary>The last flow is in pieces, each with equilibria of its own.</summary>
    Piecewise,
    Undecided,
}

/// <summary>Why the chain goes no further.</summary>
internal sealed record ChainEnd(EndKind Kind)
{
    /// <summary>The branches of the last leading field, if that was decomposed and gave no level.</summary>
    public ImmutableArray<Branch> Branches { get; init; } = [];

    /// <summary>The one among them that the chain ends on.</summary>
    public Branch? Branch { get; init; }

    /// <summary>For <see cref="EndKind.NoFlow"/>, the last order that was searched.</summary>
    public int Depth { get; init; }

    /// <summary>What stopped the search: a limit, or a cancellation.</summary>
    public Stop? Stop { get; init; }
}

internal enum Verdict
{
    Reduced,
    NoCriticalManifold,
    NotNormallyHyperbolic,
    NoSmallParameter,
    Undecided,
}

/// <summary>
/// The nested slow manifolds of the branch that is followed, outermost first. Only the first can be without a flow.
/// </summary>
internal sealed record Chain(ImmutableArray<Level> Levels, ChainEnd End)
{
    public Verdict Verdict =>
        !Levels.IsEmpty
            ? Verdict.Reduced
            : End.Kind switch
            {
                EndKind.NoSmallParameter => Verdict.NoSmallParameter,
                EndKind.LossOfHyperbolicity => Verdict.NotNormallyHyperbolic,
                EndKind.Undecided => Verdict.Undecided,
                _ => Verdict.NoCriticalManifold,
            };

    /// <summary>The order of each timescale, the fast one first.</summary>
    public IEnumerable<int> Orders => Levels.Select(level => level.Order).OfType<int>().Prepend(0);

    public static implicit operator Chain(ChainEnd end) => new([], end);
}
