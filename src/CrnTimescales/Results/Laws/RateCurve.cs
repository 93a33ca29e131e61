using CrnTimescales.Numerics;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Results.Laws;

/// <summary>The rate against one concentration, with its limits.</summary>
/// <param name="Surface">The law and the other concentrations.</param>
/// <param name="Varied">The concentration's place.</param>
/// <param name="Points">From 0 on. The rate is NaN where there is no steady state.</param>
/// <param name="Unsteady">The concentrations at which a condition of the law fails.</param>
internal sealed record RateCurve(RateSurface Surface, int Varied, ImmutableArray<double[]> Points, Interval? Unsteady)
{
    private const int Steps = 160;

    // The axis ends at so many times the concentration at which the limits cross.
    private const double Reach = 8;

    public Asymptote? Low { get; init; }

    public Asymptote? High { get; init; }

    /// <summary>Whether the order is not the same at both ends.</summary>
    public bool Bends => Low?.Order != High?.Order || Unsteady is not null;

    public static RateCurve Of(RateSurface surface, int varied)
    {
        var (low, high, typical) = (surface.Low(varied), surface.High(varied), surface.Typical(varied));
        bool Fails(double value) => !surface.Law.At(surface.With(varied, value).Given).Broken.IsEmpty;
        var (least, most) = (1e-9 * typical, 1e9 * typical);
        var border = Fails(least) == Fails(most) ? (double?)null : RateSurface.Border(least, most, Fails);
        var end = (Fails(most) ? 1.25 : 4) * border ?? Reach * low?.Meets(high) ?? 2 * typical;
        var points = SampleTimes.Even(1, Steps).Select(share => end * share * Math.Sqrt(share));
        var unsteady = border is { } edge
            ? Fails(most)
                ? new(edge, end)
                : new(0, edge)
            : (Interval?)null;
        return new(surface, varied, [.. points.Select(x => new[] { x, surface.With(varied, x).Rate })], unsteady)
        {
            Low = low,
            High = high,
        };
    }
}
