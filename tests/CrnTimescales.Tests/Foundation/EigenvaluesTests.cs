using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Foundation;

public class EigenvaluesTests
{
    /// <summary>A ring's eigenvalues are its diagonal plus its coupling times the roots of 1 or of -1.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void EveryRingHasItsKnownModes(double unit)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var (size, sign, coupling) = (
                random.Next(3, 9),
                random.Next(2),
                Math.Exp(30 * (random.NextDouble() - 0.7))
            );
            double Entry(int i, int j) =>
                i == j ? -1
                : i == (j + 1) % size ? coupling * (i == 0 ? 1 - (2 * sign) : 1)
                : 0;

            var found = Eigenvalues.Of(size, (i, j) => unit * Entry(i, j));

            for (var k = 0; k < size; k++)
            {
                var expected = Complex.FromPolarCoordinates(coupling, Math.PI * ((2 * k) + sign) / size) - 1;
                Assert.Contains(found, value => ((value / unit) - expected).Magnitude < 1e-12 * (1 + coupling));
            }
        }
    }

    [Fact]
    public void AnEntryThatIsNoNumberGivesNone() =>
        Assert.All(Eigenvalues.Of(3, (i, j) => i > j ? double.NaN : 1), value => Assert.True(Complex.IsNaN(value)));
}
