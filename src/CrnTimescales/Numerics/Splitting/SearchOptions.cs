using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Numerics.Splitting;

/// <param name="Until">The end of the run.</param>
internal sealed record SearchOptions(double Until)
{
    public const double DefaultTolerance = 0.05;
    public const int DefaultHighestOrder = 5;

    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>The ranges and the species over which it must be met.</summary>
    public Coverage Coverage { get; init; } = Coverage.Whole;

    /// <summary>Whether a fast species may count towards a total with any weight, and not only a whole one.</summary>
    public bool FitsWeights { get; init; } = true;

    /// <summary>The orders at which a split may be run.</summary>
    public int LowestOrder { get; init; } = 1;

    public int HighestOrder { get; init; } = DefaultHighestOrder;

    /// <summary>Each split after the first costs further runs.</summary>
    public bool FindsOnlyBest { get; init; }
}
