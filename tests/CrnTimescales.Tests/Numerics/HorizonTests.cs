using CrnTimescales.Numerics;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics;

public class HorizonTests
{
    private const string Chain = "A -> B @ 400\nB -> C @ 1\nC -> D @ 1e-4\ninit A = 1";
    private const string Oscillator = "x' = y\ny' = -x\ninit x = 1";

    // Hydrogen atoms live for 7e-7, and hydrogen itself for some 3e6.
    private const string Radicals =
        "Br2 -> 2Br @ 1e-4\nBr + H2 -> HBr + H @ 10\nH + Br2 -> HBr + Br @ 1e8\nH + HBr -> H2 + Br @ 1e7\n"
        + "2Br -> Br2 @ 1e9\ninit H2 = 0.01, Br2 = 0.015";

    [Theory]
    [InlineData(Chain, 2e4, 1e5)]
    [InlineData(Radicals, 1e7, 1e8)]
    [InlineData("A -> B @ 1e10\nB -> C @ 1e-4\ninit A = 1", 2e4, 1e5)]
    [InlineData(Oscillator, 10, 60)]
    [InlineData("0 -> A @ 1\nA -> B @ 1\n", 2, 10)]
    [InlineData("x' = x^2\ninit x = 0.3", 2, 3.3)]
    public void AWholeRunShowsTheSlowestMotion(string text, double least, double most) =>
        Assert.InRange(Horizon.Of(Of(text))!.Value, least, most);

    [Fact]
    public void AModelAtRestHasNone() => Assert.Null(Horizon.Of(Of("A -> B @ 1\ninit B = 1")));

    [Theory]
    [InlineData(1, 0.02)]
    [InlineData(2, 5)]
    [InlineData(3, 5e4)]
    public void ALayerEndsAtTheFirstRoundTimeAfterFiveLifetimes(int count, double expected)
    {
        var model = Of(Chain);
        Assert.Equal((expected, true), Horizon.OfLayer(model, time => model.Pilot.ModesAt(time)!.Decay(count)));
    }

    [Fact]
    public void ALayerThatDoesNotDecayIsNeverOver()
    {
        var model = Of(Oscillator);
        Assert.Equal((70, false), Horizon.OfLayer(model, time => model.Pilot.ModesAt(time)!.Decay(2), latest: 70));
    }

    // Between t/2 and t, B moves by less than 7% of its way once exp(-t/2) is below that.
    [Fact]
    public void ASlowFlowPausesLongBeforeTheNextTakesOver() =>
        Assert.Equal(10, Horizon.OfSlowFlow(Of("A -> B @ 400\nB -> C @ 1\ninit A = 1"), 0.02, 1, 1000));

    [Fact]
    public void AFewCyclesAreAboutThree()
    {
        Assert.InRange(Horizon.OfFewCycles(Of(Oscillator), 1000) / (2 * Math.PI), 2.9, 3.5);
        Assert.Equal(1000, Horizon.OfFewCycles(Of(Chain), 1000));
    }
}
