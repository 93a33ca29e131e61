using System.Globalization;
using System.Numerics;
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
    public void ADecimalOfAnyLengthIsInLowestTerms()
    {
        var random = new Random(2);
        for (var i = 0; i < 2000; i++)
        {
            var digits =
                random.Next(-99, 100) * BigInteger.Pow(2, random.Next(30)) * BigInteger.Pow(5, random.Next(18));
            var (above, below) = (random.Next(60), random.Next(60));
            Assert.Equal(
                new Rational(digits * BigInteger.Pow(10, above), BigInteger.Pow(10, below)),
                Rational.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}.e{above - below}"))
            );
        }
    }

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
