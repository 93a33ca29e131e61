using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Foundation;

public class BisectionTests
{
    // The root of 2 is 1.0110101... in binary.
    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(1, 1, 1.5)]
    [InlineData(4, 1.375, 1.4375)]
    public void EachHalvingGivesOneBinaryDigit(int times, double before, double after) =>
        Assert.Equal((before, after), Bisection.Narrow(1, 2, times, x => x * x > 2));
}
