namespace CrnTimescales.Results.Plots;

/// <summary>The values that a linear axis covers.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public double Length => Max - Min;

    /// <summary>A little wider than the values, and never of zero length.</summary>
    public static Interval Around(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (min, max) = (finite.Min(), finite.Max());
        var size = Math.Max(Math.Abs(min), Math.Abs(max));
        var margin =
            max - min > 1e-9 * size ? 0.04 * (max - min)
            : size > 0 ? size / 2
            : 1;
        return new(min - margin, max + margin);
    }

    /// <summary>Whether a point lies within its axes, given its share of each.</summary>
    public static bool IsInside(double[] shares) => shares.All(share => share is >= -1e-9 and <= 1 + 1e-9);

    /// <summary>How far apart two points are, given their shares of each axis.</summary>
    public static double Distance(double[] a, double[] b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());

    /// <summary>Where a value lies, from 0 at one end to 1 at the other.</summary>
    public double Share(double value) => (value - Min) / Length;
}
