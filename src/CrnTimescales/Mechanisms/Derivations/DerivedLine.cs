using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Mechanisms.Derivations;

/// <summary>One equation of a derivation, as it is printed.</summary>
/// <param name="Id">By which the reasons of other lines cite it.</param>
/// <param name="Left">Zero where the left side is a d/dt.</param>
/// <param name="Right">Its right side.</param>
/// <param name="Reason">Why it holds.</param>
internal sealed record DerivedLine(int Id, Expr Left, Expr Right, Reason Reason)
{
    /// <summary>The species whose d/dt is the left side.</summary>
    public string? RateOf { get; init; }
}

/// <summary>
/// What a line follows from. The value of a line is its left side less its right, or for a d/dt its right side.
/// </summary>
internal abstract record Reason
{
    /// <summary>The ids of the lines that it uses.</summary>
    public virtual IEnumerable<int> Cited => [];
}

/// <summary>The target's d/dt, from the steps.</summary>
internal sealed record WantedRate : Reason;

/// <summary>An unknown's d/dt from these steps, which is set to zero.</summary>
internal sealed record ZeroBalance(ImmutableArray<Step> Steps) : Reason;

/// <summary>Two opposite fast steps, whose rates are equal.</summary>
internal sealed record AtEquilibrium(Step Forward, Step Backward) : Reason;

/// <summary>A pool's total is the sum of its members.</summary>
internal sealed record PoolTotal(ConservationLaw Law) : Reason;

internal enum SumMeaning
{
    None,

    /// <summary>The two steps that are left run at the same rate.</summary>
    SameRate,
    InitiationIsTermination,
    BranchingAndInitiationAreTermination,
}

/// <summary>The line's value is Factor times a sum of multiples of earlier lines.</summary>
internal sealed record SumOfLines(ImmutableArray<(int Line, Expr Multiple)> Parts, Expr Factor) : Reason
{
    public ImmutableArray<Step> Cancelled { get; init; } = [];

    public ImmutableArray<Step> Kept { get; init; } = [];

    public SumMeaning Meaning { get; init; }

    public override IEnumerable<int> Cited => Parts.Select(part => part.Line);
}

/// <summary>The leading terms of an earlier line.</summary>
/// <param name="Source">That line.</param>
/// <param name="Graded">Is the source's value at eps = 1, and tends to this line's over Factor as eps vanishes.</param>
/// <param name="Factor">What both sides were multiplied by.</param>
internal sealed record SmallTermsDropped(int Source, Expr Graded, Expr Factor) : Reason
{
    public ImmutableArray<Step> Dropped { get; init; } = [];

    public ImmutableArray<Step> Kept { get; init; } = [];

    /// <summary>The members of a pool that are left out.</summary>
    public ImmutableArray<string> RareForms { get; init; } = [];

    /// <summary>Whether they are small because the chains are long, with no marks of speed.</summary>
    public bool IsForLongChains { get; init; }

    /// <summary>Whether the steps that were dropped start or end chains, and those that were kept carry them.</summary>
    public bool KeepsPropagation { get; init; }

    public override IEnumerable<int> Cited => [Source];
}

/// <summary>An earlier line, with the right side of each of the others put for its left side, in turn.</summary>
internal sealed record ValuesPutIn(int Source, ImmutableArray<int> Values) : Reason
{
    /// <summary>Whether it completes an unknown's steady concentration.</summary>
    public bool IsConcentration { get; init; }

    public override IEnumerable<int> Cited => [Source, .. Values];
}

internal enum RootChoice
{
    /// <summary>The equation is linear.</summary>
    Only,

    /// <summary>It gives a power of the unknown.</summary>
    PositiveRoot,

    /// <summary>It is a quadratic, and the product of its roots is proved negative.</summary>
    OtherIsNegative,

    /// <summary>It has other roots, which were told from this one at sampled values.</summary>
    Sampled,
}

/// <summary>An earlier line, solved for the unknown on the left.</summary>
internal sealed record SolvedFrom(int Source, RootChoice Choice) : Reason
{
    /// <summary>Whether zero solves it too.</summary>
    public bool HasZeroRoot { get; init; }

    public override IEnumerable<int> Cited => [Source];
}

/// <summary>King and Altman's weight of a form. Put for the forms, the weights solve the balances.</summary>
internal sealed record WeightOfForm(string Form, ImmutableArray<int> Balances) : Reason
{
    public override IEnumerable<int> Cited => Balances;
}

/// <summary>A form's share of its pool's total: its weight over the sum of all.</summary>
internal sealed record ShareOfPool(int Pool, ImmutableArray<int> Weights) : Reason
{
    public override IEnumerable<int> Cited => [Pool, .. Weights];
}
