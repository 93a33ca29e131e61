using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Measures;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Measures;

public class ErrorMeasureTests
{
    // B rises to about 1 at once, and by T/20 has fallen to exp(-t)/999.
    private const string Spike = "A -> B @ 1\nX -> B @ 1e6\nB -> 0 @ 1000\ninit A = 1, X = 1";

    [Fact]
    public void ASpikeWithinTheLayerExcusesNothing()
    {
        var found = Error(Spike, (_, state) => state[1] += 1e-4);
        Assert.Equal("B", found.Species);
        Near(1e-4 * 999 / Math.Exp(-0.05), found.Error, 1e-5);
    }

    [Theory]
    [InlineData(0.04, 0)]
    [InlineData(0.05, 0.25)]
    [InlineData(0.57, 0.25)]
    [InlineData(1, 0.25)]
    public void EveryHundredthFromATwentiethOnCounts(double when, double expected) =>
        Assert.Equal(
            expected,
            Error(Spike, (time, state) => state[0] += Math.Abs(time - when) < 1e-3 ? 0.25 : 0).Error,
            1e-12
        );

    [Fact]
    public void ASpeciesThatIsGivenByAFormulaCounts()
    {
        var found = Error("species Free\nA -> 0 @ 0\nlet Free = 1.01 - A\ninit A = 1", (_, state) => state[0] -= 0.001);
        Assert.Equal("Free", found.Species);
        Near(0.1, found.Error, 1e-9);
    }

    [Fact]
    public void NoSizeIsBelowATrillionthOfTheLargest() =>
        Near(1e-3, Error("A -> 0 @ 1\nB -> 0 @ 1\ninit A = 1", (_, state) => state[1] += 1e-15).Error, 1e-9);

    [Fact]
    public void AValueThatIsNoNumberIsNeverPassedOver() =>
        Assert.Equal(
            double.PositiveInfinity,
            Error(Spike, (time, state) => state[0] *= time == 0.5 ? double.NaN : 1).Error
        );

    private static Deviation Error(string text, Action<double, double[]> spoil)
    {
        var measure = new ErrorMeasure(Of(text), 1);
        return measure.Error(new Spoilt(measure.Full, spoil));
    }

    private sealed class Spoilt(IRun full, Action<double, double[]> spoil) : IRun
    {
        public double[] At(double time)
        {
            var state = full.At(time);
            spoil(time, state);
            return state;
        }
    }
}
