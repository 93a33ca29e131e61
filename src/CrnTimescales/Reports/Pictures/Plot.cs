using CrnTimescales.Numerics;
using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>
/// What a plot shows, whether it is drawn as SVG or by a script in the page. It has two axes or three.
/// </summary>
internal sealed record Plot(string Description, ImmutableArray<Axis> Axes, ImmutableArray<Curve> Curves)
{
    public ImmutableArray<Band> Bands { get; init; } = [];

    public ImmutableArray<Surface> Surfaces { get; init; } = [];

    /// <summary>The plot with only those curves of a reduced model that belong to this order.</summary>
    public Plot AtOrder(int order) =>
        this with
        {
            Curves = Curves.RemoveAll(curve => curve.Order is { } own && own != order),
        };
}

/// <summary>
/// A line through points with one number for each axis. It has a gap at each point that is null or not finite.
/// </summary>
internal sealed record Curve(Pen Pen, IReadOnlyList<double[]?> Points)
{
    /// <summary>Its key in the legend, if it has one. A curve with no points is only a key.</summary>
    public Label? Name { get; init; }

    /// <summary>The order of the reduced model that it shows, or null if it is always drawn.</summary>
    public int? Order { get; init; }

    public Dots Dots { get; init; }

    /// <summary>The places of the points at which an arrow shows the direction of motion.</summary>
    public ImmutableArray<int> Arrows { get; init; } = [];

    /// <summary>Curves of one group are hidden and shown together.</summary>
    public int? Group { get; init; }
}

internal enum Dots
{
    None,

    /// <summary>A dot at the first point, where a trajectory starts.</summary>
    Start,
    All,
}

/// <summary>
/// A shaded stretch of the first axis. Only its name and its upper edge have its colour, which could be taken for a
/// curve's.
/// </summary>
internal sealed record Band(double From, double To, Colour Colour, Label Name, Colour Shade, double Opacity);

/// <summary>A surface through a grid of points, with a hole wherever one is null.</summary>
internal sealed record Surface(Colour Colour, Label Name, double[]?[][] Points);

internal sealed record Axis(Label Title, Interval Range, bool IsLog = false)
{
    /// <summary>Whether only whole numbers have a meaning on it.</summary>
    public bool IsCount { get; init; }

    public double Min => Range.Min;

    public double Max => Range.Max;

    /// <summary>Where a value lies, from 0 at one end to 1 at the other.</summary>
    public double Share(double value) => IsLog ? Math.Log(value / Min) / Math.Log(Max / Min) : Range.Share(value);

    /// <summary>Round values within the axis: at most about so many.</summary>
    public IEnumerable<(double Value, Label Label)> Ticks(int most)
    {
        if (IsLog && Max / Min < 100)
        {
            return SampleTimes
                .Round(Min)
                .TakeWhile(value => value <= Max)
                .Select(value => (value, Label.Number(value)));
        }

        if (IsLog)
        {
            var (first, last) = ((int)Math.Ceiling(Math.Log10(Min) - 1e-9), (int)Math.Floor(Math.Log10(Max) + 1e-9));
            var stride = (last - first) / most + 1;
            return Enumerable
                .Range(first, last - first + 1)
                .Where(power => power % stride == 0)
                .Select(power => (Math.Pow(10, power), Label.PowerOfTen(power)));
        }

        var step = SampleTimes.Round(Math.Max((Max - Min) / most, IsCount ? 0.9 : 0)).First();
        var lowest = Math.Ceiling(Min / step);
        return Enumerable
            .Range(0, most + 1)
            .Select(i => (lowest + i) * step)
            .Where(value => value <= Max)
            .Select(value => (value, Label.Number(value, 10)));
    }
}
