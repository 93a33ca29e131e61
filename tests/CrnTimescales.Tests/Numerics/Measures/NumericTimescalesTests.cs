using CrnTimescales.Numerics.Measures;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Measures;

public class NumericTimescalesTests
{
    [Fact]
    public void ALinearChainHasOneOverEachRateConstant()
    {
        var found = Measure("A -> B @ 4 fast\nB -> C @ 2 slow\nC -> D @ 5 order 2\neps = 0.01", 3, 2)!;
        Assert.Equal([0.25, 50, 2000], found.Scales.Select(scale => scale.Shortest), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(40, found.Scales[2].Gap!.Value, 1e-9);
        Assert.Equal(SplitVerdict.Agrees, found.Verdict);
    }

    [Theory]
    [InlineData(0.2, nameof(SplitVerdict.Narrow))]
    [InlineData(0.9, nameof(SplitVerdict.NoGap))]
    [InlineData(100, nameof(SplitVerdict.OtherTermsAreFast))]
    public void ASplitThatTheNumbersDoNotBearOutIsSaidTo(double slow, string verdict) =>
        Assert.Equal(
            verdict,
            Measure(FormattableString.Invariant($"A -> B @ 1 fast\nB -> C @ {slow} slow"), 2)!.Verdict.ToString()
        );

    [Fact]
    public void AtRestThereAreNone() => Assert.Null(Measure("X -> B @ 1 fast\nB -> A @ 1 slow", 2));

    [Fact]
    public void TheAccountOfARowGivesItsDimensionsGapAndFlow()
    {
        var account = PointwiseSummary.Of(Of(Row(30)), 400);
        Assert.Equal((61, 31, 30, 1), (account.Dimension, account.Laws, account.FastSpecies.Length, account.FlowOrder));

        // An idle enzyme binds at the rate 1 + 1, and then passes on half of its substrate at the rate eps.
        Assert.All(account.Points, point => Near(400, point.Gap, 0.03));
        Assert.All(
            account.Points,
            point =>
                Assert.Equal(
                    0,
                    account.Species.Zip(point.Flow).Where(pair => pair.First[0] != 'E').Sum(pair => pair.Second),
                    1e-15
                )
        );
        Assert.InRange(account.Points[0].Flow[0], -0.004, -0.002);
    }

    private static NumericTimescales? Measure(string text, params int[] dimensions) =>
        NumericTimescales.Of(Of(text + "\ninit A = 1"), dimensions);
}
