namespace CrnTimescales.Numerics.Reduced;

/// <summary>Which reduced model to run.</summary>
internal sealed record ReducedOptions
{
    public const int DefaultOrder = 2;
    public const int HighestOrder = 12;

    /// <summary>As <see cref="Truncation"/> counts it.</summary>
    public int Order { get; init; } = DefaultOrder;

    public int Level { get; init; } = 1;

    /// <summary>Whether to use the pointwise expansion even where there are formulas.</summary>
    public bool IsPointwise { get; init; }

    /// <summary>Whether a simulation hands over to the full model where the reduction breaks down.</summary>
    public bool HandsOver { get; init; } = true;

    /// <summary>When to leave the full model; null finds the end of the initial layer.</summary>
    public double? ChangeOver { get; init; }
}
