using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Tests.Numerics.Measures;

public class IgnitionFrontTests
{
    private static readonly IgnitionFront Front = new(new("T", true, true), Delay: 2, Threshold: 1400);

    // A thermal runaway, which has risen by 400 K at exactly the delay, and a species that decays on the same clock.
    private static double[] Runaway(double time, double delay) =>
        [1000 - (80 * Math.Log(Math.Max(1 - (time / delay * (1 - Math.Exp(-5))), 1e-9))), Math.Exp(-time / delay)];

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9713)]
    [InlineData(1.0432)]
    public void ARunOnAnotherClockIsLinedUpByReadingForwards(double ratio)
    {
        var last = 0.0;
        double[] Read(double time)
        {
            Assert.True(time >= last);
            return Runaway(last = time, ratio * Front.Delay);
        }

        var (found, at) = Front.LineUp(Read, column: 0, bound: 1);

        Assert.Equal(ratio, found, 1e-4);
        Assert.All([0.3, 1.9, 2.1, 6], time => Assert.Equal(Math.Exp(-time / 2), at(time)[1], 1e-4));
    }

    [Fact]
    public void ARunThatDoesNotIgniteIsReadOnlyAsFarAsTheBound()
    {
        Assert.InRange(Front.LineUp(_ => [1000], 0, bound: 0.2).Ratio, 1.2, 1.22);
        Assert.Equal(
            double.PositiveInfinity,
            Front.LineUp(time => [time < 1 ? 1000 : double.NaN], 0, bound: 0.2).Ratio
        );
    }
}
