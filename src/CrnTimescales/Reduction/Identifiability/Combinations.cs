using CrnTimescales.Expressions;

namespace CrnTimescales.Reduction.Identifiability;

/// <summary>The combinations of the constants on which some laws depend, as they are written.</summary>
/// <param name="Generators">Independent, and no change of the constants that keeps them all changes the laws.</param>
/// <param name="IsShortest">
/// Whether fewer would not do, so that the laws in turn determine them, at least locally.
/// </param>
internal sealed record Combinations(ImmutableArray<Expr> Generators, bool IsShortest)
{
    /// <summary>The parameters and totals that the laws hold.</summary>
    public ImmutableArray<string> Constants { get; init; } = [];

    /// <summary>The totals among those.</summary>
    public ImmutableArray<string> Totals { get; init; } = [];

    /// <summary>The constants that the laws determine alone.</summary>
    public ImmutableArray<string> Determined { get; init; } = [];

    /// <summary>The further parameters that they determine once the totals are known.</summary>
    public ImmutableArray<string> WithKnownTotals { get; init; } = [];

    /// <summary>And those that need experiments at several known totals.</summary>
    public ImmutableArray<string> WithVariedTotals { get; init; } = [];

    /// <summary>
    /// How many combinations of the parameters alone such experiments give beyond those at fixed totals.
    /// </summary>
    public int GainFromVariedTotals { get; init; }

    /// <summary>The parameters of the full model that the laws do not hold.</summary>
    public ImmutableArray<string> Absent { get; init; } = [];

    /// <summary>Whether the laws say less than the value of every constant.</summary>
    public bool LosesAny =>
        !Absent.IsEmpty || (Generators.Length < Constants.Length && Totals.Length < Constants.Length);
}
