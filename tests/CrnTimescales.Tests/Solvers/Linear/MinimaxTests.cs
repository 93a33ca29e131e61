using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Tests.Solvers.Linear;

public class MinimaxTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 101).Select(k => k / 100.0)];

    [Fact]
    public void FindsChebyshevsLineForTheExponential()
    {
        // On [0, 1] it has the slope e - 1 and misses by 0.1059, where that of least squares misses by 0.155.
        var (point, error) = Minimax.Fit(
            2,
            line => Array.ConvertAll(Times, t => line[0] + (line[1] * t) - Math.Exp(t)),
            new(Goal: 0.107, Evaluations: 100, Step: 1e-6),
            new Budget()
        );
        Assert.InRange(error, 0.1059, 0.112);
        Assert.Equal(Math.E - 1, point[1], 0.02);
    }

    [Fact]
    public void FindsPlantedConstantsWithoutLeavingTheDomain()
    {
        double[]? Errors(double[] p) =>
            p[0] > 0.9 ? null : Array.ConvertAll(Times, t => Math.Exp((p[0] * t) + p[1]) - Math.Exp((0.8 * t) - 0.3));
        var (point, error) = Minimax.Fit(2, Errors, new(1e-3, 100, 1e-6), new Budget());
        Assert.InRange(error, 0, 1e-3);
        Assert.Equal([0.8, -0.3], point, (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(30)]
    public void KeepsToItsEvaluations(int allowed)
    {
        var asked = 0;
        double[] Errors(double[] p)
        {
            asked++;
            return [Math.Exp(-5 * p[0])];
        }

        Minimax.Fit(1, Errors, new(1e-9, allowed, 1e-6), new Budget());
        Assert.InRange(asked, 1, allowed + 1);
    }

    [Fact]
    public void AStartWithoutErrorsHasAnInfiniteOne() =>
        Assert.Equal(double.PositiveInfinity, Minimax.Fit(1, _ => null, new(0, 100, 1e-6), new Budget()).Error);
}
