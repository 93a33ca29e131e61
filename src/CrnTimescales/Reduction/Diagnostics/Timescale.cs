using CrnTimescales.Algebra;
using CrnTimescales.Networks;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>The terms of G2 = -Dphi1·r1 + F2 + DF1·phi1 + D²F0(phi1, phi1)/2.</summary>
internal enum ShareKind
{
    Drift,
    Direct,
    Coupling,
    Curvature,
}

/// <summary>What one term of G2 adds to a leading flow of order 2, and the reactions whose rates make it up.</summary>
internal sealed record Share(ShareKind Kind, ImmutableArray<RationalFunction> Flow, ImmutableArray<Step> Steps);

/// <summary>
/// The timescale eps^Order of a level. It is hidden when its leading flow is not the projection of F_Order alone.
/// </summary>
internal sealed record Timescale(int Order, bool IsHidden)
{
    /// <summary>The projection of F_Order, in the level's free coordinates.</summary>
    public ImmutableArray<RationalFunction> Direct { get; init; } = [];

    /// <summary>
    /// Whether the flow differs from that projection only because small species are rescaled. In actual concentrations
    /// it is the written rates of its own order, so it is not hidden.
    /// </summary>
    public bool IsMaskedByScaling { get; init; }

    /// <summary>Whether the equations have any term of its order, scaled or in actual concentrations.</summary>
    public bool HasWrittenTerms { get; init; }

    /// <summary>For order 2. They add up to the leading flow, and depend on the gauge.</summary>
    public ImmutableArray<Share> Shares { get; init; } = [];

    /// <summary>
    /// For order 2, the slow reactions that push the state off the critical manifold, and so make phi1.
    /// </summary>
    public ImmutableArray<Step> Drivers { get; init; } = [];

    /// <summary>For a hidden timescale, the reactions on whose rates its leading flow depends.</summary>
    public ImmutableArray<Step> Steps { get; init; } = [];
}
