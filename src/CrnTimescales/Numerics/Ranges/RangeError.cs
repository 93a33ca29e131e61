using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Ranges;

/// <summary>One point's deviation. It is infinite where the reduced run fails.</summary>
internal sealed record PointError(RangePoint Point, Deviation Deviation)
{
    public double Error => Deviation.Error;
}

/// <summary>A model's errors over the ranges.</summary>
/// <param name="Samples">Every point at which it was run against the full model.</param>
internal sealed record RangeError(ImmutableArray<PointError> Samples)
{
    /// <summary>How many of the points had no part in choosing the model.</summary>
    public int Fresh { get; init; }

    /// <summary>The further points, at which the full model itself cannot be run.</summary>
    public ImmutableArray<RangePoint> Unrunnable { get; init; } = [];

    public RangePoint Point => Worst.Point;

    public Deviation Deviation => Worst.Deviation;

    public double Error => Worst.Error;

    private PointError Worst => Samples.MaxBy(sample => sample.Error)!;
}
