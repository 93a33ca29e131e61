using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Tests.Numerics.Ranges;

public class RangeRunsTests
{
    private static readonly Coverage Square = new() { Ranges = [new("a", 1, 100), new("b", 1, 100)] };

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(16)]
    public void AnyThreeRangesMeetInEveryCombinationOfTheirEnds(int dimension)
    {
        var (corners, axes) = (PointDesign.Corners(dimension).ToList(), Enumerable.Range(0, dimension).ToList());
        Assert.InRange(corners.Count, 8, 32);
        Assert.All(
            from i in axes
            from j in axes
            from k in axes
            where i < j && j < k
            select (i, j, k),
            at => Assert.Equal(8, corners.DistinctBy(corner => (corner[at.i], corner[at.j], corner[at.k])).Count())
        );
    }

    [Fact]
    public void TheFillingHasOnePointInEachPartOfEachRange()
    {
        var points = PointDesign.Filling(5, 20, seed: 3).ToList();
        Assert.All(
            Enumerable.Range(0, 5),
            axis => Assert.Equal(Enumerable.Range(0, 20), points.Select(point => (int)(20 * point[axis])).Order())
        );
    }

    [Theory]
    [InlineData(0.1, 10)]
    [InlineData(0, 5)]
    [InlineData(-3, 3)]
    [InlineData(-10, -0.1)]
    [InlineData(-4, 0)]
    [InlineData(1000, 1000.001)]
    [InlineData(1e-30, 1e30)]
    public void ValuesRiseWithTheirShareAndKeepToTheRange(double low, double high)
    {
        var range = new ValueRange("k", low, high);
        var values = Enumerable.Range(0, 21).Select(k => range.At(k / 20.0)).ToList();
        Assert.Equal((low, high), (values[0], values[^1]));
        Assert.Equal(values.Distinct().Order(), values);
        Assert.All(values.Index(), one => Assert.Equal(one.Index / 20.0, range.ShareOf(one.Item), 0.01));
        Assert.InRange(Math.Abs(range.Typical), 1e-31, 1e30);
    }

    [Fact]
    public void TheClimbFindsAPeakBetweenThePoints()
    {
        static double Bump(RangePoint point) =>
            Math.Exp(
                -20 * (Math.Pow(Math.Log10(point.Values[0]) - 1.5, 2) + Math.Pow(Math.Log10(point.Values[1]) - 1.3, 2))
            );
        var runs = Of("x' = -a*b*x\nparam a = 1, b = 1\ninit x = 1", Square);
        var found = runs.Worst((point, _, _) => new(Bump(point), "x"));
        Assert.InRange(runs.Design.Max(Bump), 0, 0.9);
        Assert.InRange(found.Error, 0.93, 1);
        Assert.Equal(found.Samples.Length - runs.Design.Length, found.Fresh);
    }

    [Fact]
    public void ASecondSearchHasFreshPoints()
    {
        var runs = Of("x' = -a*b*x\nparam a = 1, b = 1\ninit x = 1", Square);
        var (first, second) = (runs.Worst((_, _, _) => new(0, "x")), runs.Worst((_, _, _) => new(0, "x")));
        Assert.Equal(
            second.Samples.ExceptBy(first.Samples.Select(one => one.Point), one => one.Point).Count(),
            second.Fresh
        );
        Assert.InRange(second.Fresh, 16, 100);
    }

    [Fact]
    public void EachPointHasItsOwnRunOfTheFullModel()
    {
        var runs = Of(
            "x' = -c*x\nparam a = 1, c = a/50\ninit x = 1",
            new() { Ranges = [new("a", 1, 100), new("x", 1, 2)] }
        );
        Assert.All(
            runs.At(runs.Design),
            at => Assert.Equal(at.Point.Values[1] * Math.Exp(-at.Point.Values[0] / 50), at.Measure.Full.At(1)[0], 1e-6)
        );
    }

    [Fact]
    public void PointsWhereTheFullModelBlowsUpAreNamedAndLeftOut()
    {
        // x = 1/(1 - a·t).
        var runs = Of("x' = a*x^2\nparam a = 0.5\ninit x = 1", new() { Ranges = [new("a", 0.1, 1.3)] });
        var found = runs.Worst((_, _, _) => new(0, "x"));
        Assert.All(found.Samples, one => Assert.InRange(one.Point.Values[0], 0.1, 1));
        Assert.Contains(new([1.3]), found.Unrunnable);
    }

    private static RangeRuns Of(string text, Coverage coverage) =>
        new(new NumericModel(ReactionNetwork.Parse(text).Model), 1, coverage);
}
