using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Foundation;

public class RationalTests
{
    [Theory]
    [InlineData("1.5e-3", 3, 2000)]
    [InlineData("-.5", -1, 2)]
    [InlineData("3E7", 30000000, 1)]
    public void DecimalsAreReadExactly(string text, long numerator, long denominator) =>
        Assert.Equal(new Rational(numerator, denominator), Rational.Parse(text));

    [Fact]
    public void DoublesSurviveTheRoundTrip()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-300, 300));
            var exact = Rational.FromDouble(value);
            Assert.Equal(value, exact.ToDouble());
            Assert.Equal(value, double.Parse(Decimals.Exact(exact)!, CultureInfo.InvariantCulture));
        }
    }
}
