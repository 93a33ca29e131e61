using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Hyperbolicity;

internal enum StabilityKind
{
    Attracting,
    Repelling,
    Saddle,
    Mixed,
    Undetermined,
}

/// <summary>What a statement about stability rests on.</summary>
internal enum Proof
{
    None,

    /// <summary>n0 is triangular, and the sign of each diagonal entry is proved.</summary>
    Signs,
    RouthHurwitz,

    /// <summary>DF0 is the rate matrix of a first-order network.</summary>
    FirstOrder,

    /// <summary>The fast reactions are weakly reversible and of deficiency zero, and so complex balanced.</summary>
    ComplexBalanced,

    /// <summary>Two points with the same constants have different numbers of unstable directions.</summary>
    Witnesses,
}

/// <summary>
/// The stability of a normally hyperbolic branch, wherever its constants and concentrations are positive.
/// </summary>
internal sealed record Stability(StabilityKind Kind, Proof Proof)
{
    /// <summary>
    /// It attracts exactly where all of these are positive. Empty if that is settled, or if they were too large to
    /// find.
    /// </summary>
    public ImmutableArray<RationalFunction> Conditions { get; init; } = [];

    /// <summary>Its concentrations are positive only where all of these are. Nothing is claimed elsewhere.</summary>
    public ImmutableArray<RationalFunction> Provided { get; init; } = [];

    /// <summary>Whether the branch is known to have positive concentrations whatever the constants.</summary>
    public bool IsUnconditional { get; init; }

    /// <summary>Whether it is proved that no point attracts.</summary>
    public bool AttractsNowhere =>
        Kind is StabilityKind.Repelling or StabilityKind.Saddle || Conditions.Any(condition => condition.IsConstant);

    /// <summary>Hyperbolicity can be lost only where one of these vanishes.</summary>
    public ImmutableArray<Polynomial> LostWhere { get; init; } = [];

    /// <summary>
    /// These are positive inside the domain, and hyperbolicity is lost where they vanish on its boundary.
    /// </summary>
    public ImmutableArray<Polynomial> LostOnBoundary { get; init; } = [];

    /// <summary>Whether a point is known at which it attracts, with the file's constants where it gives them.</summary>
    public bool AttractsSomewhere { get; init; }
}
