using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Numerics;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics;

public class CompiledModelTests
{
    // A decay whose constant rests on another, a dose, a switch that saturates at its total, and a steep Hill law.
    private static readonly CompiledModel Compiled = new(
        Of(
            """
            A' = -k*A
            D' = piecewise(1000, and(time > start, time < start + 0.001), 0)
            x' = (total - x)/(J + total - x)
            H' = total^n/(1 + total^n)
            param k = half/10, half = 1, start = 1, total = 1, J = 1e-9, n = 2, other = 1
            init A = 1
            """
        ),
        ["half", "start", "total", "n", "A"]
    );

    [Theory]
    [InlineData(0.5, 3.3, 2, 1)]
    [InlineData(2, 7.7, 4.5, 2000)]
    [InlineData(1, 20, 1, 3)]
    public void OneCodeServesEveryPoint(double half, double start, double total, double n)
    {
        var values = new Dictionary<string, double>
        {
            ["half"] = half,
            ["start"] = start,
            ["total"] = total,
            ["n"] = n,
            ["A"] = 3,
        };
        var model = Compiled.At(
            values.ToDictionary(pair => pair.Key, pair => Expr.Number(Rational.FromDouble(pair.Value)))
        );

        var end = new Trajectory(model, 10, new()).At(10);

        Assert.Same(Compiled, model.Compiled);
        Assert.Equal(
            [3 * Math.Exp(-half), start < 10 ? 1 : 0, total, 10 / (1 + Math.Pow(total, -n))],
            end,
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1000)]
    public void OneCodeServesEveryEps(int inverse)
    {
        var text = "A -> 0 @ 2 slow\nB -> 0 @ k\nC' = -3*eps^2*C\nparam k = 5*eps\ninit A = 1, B = 1, C = 1\neps = 0.5";
        var (model, eps) = (new CompiledModel(Of(text), [CompiledModel.Eps]).AtEps(new(1, inverse)), 1.0 / inverse);
        var end = new Trajectory(model, inverse, new()).At(inverse);
        Assert.Equal([Math.Exp(-2), Math.Exp(-5), Math.Exp(-3 * eps)], end, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("A -> 0 @ 1\ninit A = 1", true)]
    [InlineData("A -> 0 @ k\ninit A = 1", false)]
    [InlineData("A -> B @ 1\ninit A = 1/k\nparam k = 0", false)]
    public void ANetworkHasValuesIfItCanBeRun(string text, bool expected) =>
        Assert.Equal(expected, NumericModel.HasValues(CrnReader.Parse(text)));

    [Fact]
    public void AValueThatWasFoldedInCannotBeChanged() =>
        Assert.Throws<ArgumentException>(() => Compiled.At(new Dictionary<string, Expr> { ["other"] = 2 }));
}
