using CrnTimescales.Foundation;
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

    /// <summary>What follows the error's figure in a sentence.</summary>
    public string Summary(Coverage coverage) =>
        $"the largest at {Figures.Count(Samples.Length)} points of the ranges, at {coverage.Text(Point)}";

    /// <summary>How the points were chosen, and what that leaves open.</summary>
    public IEnumerable<string> Method(Coverage coverage, bool wasChosen)
    {
        yield return $"The points are {(coverage.Ranges.Length == 1 ? "the ends" : "corners")}, an even spread between them, "
            + "and the steps of a search for the largest error.";
        yield return (wasChosen ? $"{Figures.Count(Fresh)} of them had no part in choosing the split. " : "")
            + "The error between them was not measured.";
        if (Unrunnable is [var first, ..])
        {
            var fails = coverage.Ignition is null ? "cannot be run" : "does not ignite, or cannot be run,";
            yield return $"The full model itself {fails} at {Figures.Count(Unrunnable.Length)} more, such as {coverage.Text(first)}.";
        }
    }
}
