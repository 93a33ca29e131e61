using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales;

/// <summary>How a fast species may count towards the slow totals, in a split that is searched for.</summary>
public enum SplitWeights
{
    /// <summary>A whole number of times, as in S + C or M + 2 D.</summary>
    Whole,

    /// <summary>With any weight that lowers the error. That may remove more dimensions, and has no meaning.</summary>
    Fitted,
}

/// <summary>A reduced model's error at one point of the ranges.</summary>
/// <param name="Values">Each varied name's value, in the network's units.</param>
/// <param name="Error">Infinite if the reduced model cannot be run there.</param>
/// <param name="Species">The species with that error, if there is one.</param>
public sealed record ErrorAtPoint(IReadOnlyDictionary<string, double> Values, double Error, string? Species);

/// <summary>The errors of a written model, run from its own start, at points of the ranges.</summary>
public sealed class ErrorOverRanges
{
    private ErrorOverRanges(RangeError found, Coverage coverage)
    {
        ErrorAtPoint Public(PointError one) =>
            new(
                coverage.Ranges.Select(range => range.Name).Zip(one.Point.Values).ToDictionary(),
                one.Error,
                one.Deviation.Species
            );
        Points = [.. found.Samples.Select(Public)];
        Worst = Points.MaxBy(point => point.Error)!;
    }

    /// <summary>The largest that was found. Between the points, nothing was measured.</summary>
    public ErrorAtPoint Worst { get; }

    /// <summary>Corners, points that are spread between them, and the steps of a search for the worst.</summary>
    public IReadOnlyList<ErrorAtPoint> Points { get; }

    internal static ErrorOverRanges? Of(RangeError? found, Coverage coverage) =>
        found is null ? null : new(found, coverage);
}
