using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Language;

namespace CrnTimescales.Tests.Expressions;

public class TapeTests
{
    private static readonly double[] At = [0.3, 0.7];

    public static TheoryData<string> SmoothLaws =>
        [
            "x^3*y/(1 + x*y)^2",
            "x^2.5 + y^x",
            "exp(x*y) - log(x + y)",
            "sin(x*y)*cos(x)",
            "tan(x*y) + tanh(x - y)",
            "sinh(x)*cosh(x*y)",
            "arcsin(x*y) + arccos(x)*arctan(y)",
            "arcsinh(x*y) + arccosh(1 + y) + arctanh(x*y)",
            "abs(x - y)*min(x*y, y, 2)*max(x, y^2)",
            "piecewise(sqrt(-x), lt(x, 0), x*y^2, and(gt(y, 0), not(eq(x, 1))), 5)",
            "rem(7*y^2, x) + floor(9*y)*x",
        ];

    [Theory]
    [InlineData("quotient(-7*x, y) + rem(-x - 1, y)", -3 - 0.6)]
    [InlineData("floor(-x) + 10*ceiling(y) + 100*factorial(ceiling(5*y))", 2409)]
    [InlineData("xor(x, y, 1) + 2*or(0, lt(y, x)) + 4*and(x, leq(x, x)) + 8*neq(x, y) + 16*geq(x, y)", 13)]
    [InlineData("piecewise(1, gt(x, y), 2, x - x, 3) + min(x, y) + 10*max(-x, -y)", 0.3)]
    [InlineData("floor(time/49) + cos(pi())", 0)]
    [InlineData("piecewise(1, gt(x, y))", double.NaN)]
    public void FunctionsHaveTheirValues(string law, double expected)
    {
        var (builder, term) = Compile(law);
        Assert.Equal(expected, builder.Build([term]).Evaluate(49, At)[0], 1e-12);
    }

    [Theory]
    [MemberData(nameof(SmoothLaws))]
    public void DerivativesAgreeWithDifferences(string law)
    {
        var (builder, term) = Compile(law);
        var (tape, jacobian) = (builder.Build([term]), builder.Jacobian([term], 2));
        Assert.Equal([0, 1], jacobian.Columns);
        foreach (var (i, name) in "xy".Index())
        {
            double Moved(double step) =>
                tape.Evaluate(0, [.. At.Select((value, k) => k == i ? value + step : value)])[0];
            var difference = (Moved(1e-6) - Moved(-1e-6)) / 2e-6;
            Assert.Equal(difference, jacobian.Tape.Evaluate(0, At)[i], 1e-7);
            Assert.Equal(difference, Value(Parse(law).Derivative(Expr.Symbol($"{name}"))), 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(SmoothLaws))]
    public void TaylorCoefficientsAreTheRepeatedDerivatives(string law)
    {
        const int Degree = 3;
        var (builder, term) = Compile(law);
        var (series, found) = (new TaylorTape(builder, [term]), new double[1]);
        series.Start(Degree, 0, At, null);
        series.Input(0, TaylorTape.Place(1, 0)) = series.Input(1, TaylorTape.Place(0, 1)) = 1;
        for (var degree = 1; degree <= Degree; degree++)
        {
            series.Advance(degree);
            for (var i = 0; i <= degree; i++)
            {
                var coefficient = Enumerable
                    .Range(1, degree)
                    .Aggregate(
                        Parse(law),
                        (f, k) => k <= i ? f.Derivative(Expr.Symbol("x")) / k : f.Derivative(Expr.Symbol("y")) / (k - i)
                    );
                series.ReadOutputs(TaylorTape.Place(i, degree - i), found);
                Assert.Equal(Value(coefficient), found[0], 1e-11);
            }
        }
    }

    [Theory]
    [MemberData(nameof(SmoothLaws))]
    [InlineData("exp(-900*x) + exp(-2000*y*time)")]
    [InlineData("sqrt(0.36 - x)")]
    [InlineData("exp(2000*x)")]
    public void EachLaneHasTheValueAtItsOwnPoint(string law)
    {
        var (builder, term) = Compile($"({law})*(1 + time)");
        var (tape, random, found) = (builder.Build([term]), new Random(1), new Lanes[1]);
        foreach (var count in new[] { 5, 7 })
        {
            double[] Some() => [.. Enumerable.Range(0, count).Select(k => 0.02 * (k + random.NextDouble()))];
            var (times, dx, dy) = (Some(), Some(), Some());
            var exists = new LaneTape(tape).Evaluate(
                Lanes.Of(times),
                At,
                [Lanes.Of(dx), Lanes.Of(dy)],
                found,
                count,
                null
            );
            double[] right = [.. times.Select((time, k) => tape.Evaluate(time, [At[0] + dx[k], At[1] + dy[k]])[0])];
            Assert.Equal(right.All(double.IsFinite), exists);
            Assert.Equal(
                Lanes.Numbers([Lanes.Of(right)]).ToArray(),
                Lanes.Numbers(found).ToArray(),
                (a, b) => a.Equals(b) || Math.Abs(a - b) <= 2e-15 * Math.Abs(a)
            );
        }
    }

    [Fact]
    public void ARegisterReadsASourceJustWhenItNeedsIt()
    {
        var (random, builder) = (new Random(1), new TapeBuilder(3));
        List<TapeValue> values = [TapeBuilder.Time, .. Enumerable.Range(0, 3).Select(TapeBuilder.Input)];
        TapeValue Any() => values[random.Next(values.Count)];
        while (values.Count < 80)
        {
            values.Add(
                random.Next(4) switch
                {
                    0 => builder.Sum(Any(), Any(), Any()),
                    1 => builder.Multiply(Any(), Any()),
                    2 => builder.Smooth(Function.Sin, Any()),
                    _ => builder.Select(Any(), Any(), Any()),
                }
            );
        }

        foreach (var source in values.Select(value => value.Register))
        {
            var reads = builder.Reading([source]);
            Assert.All(values, value => Assert.Equal(builder.Needed([value])[source], reads[value.Register]));
        }
    }

    [Fact]
    public void APowerOfZeroHasASeriesOnlyBelowItsExponent()
    {
        var (builder, term) = Compile("x^2.5");
        var (series, found) = (new TaylorTape(builder, [term]), new double[3]);
        series.Start(3, 0, [0, 0], null);
        series.Input(0, TaylorTape.Place(1, 0)) = 1;
        for (var degree = 1; degree <= 3; degree++)
        {
            series.Advance(degree);
            series.ReadOutputs(TaylorTape.Place(degree, 0), found.AsSpan(degree - 1));
        }

        Assert.Equal([0, 0, double.NaN], found);
    }

    private static Expr Parse(string law) => CrnReader.Parse($"x' = {law}\ny' = 0").Species[0].Equation!;

    private static double Value(Expr expression) =>
        ExprCompiler.Evaluate(expression, leaf => At[leaf.Name == "x" ? 0 : 1]);

    private static (TapeBuilder Builder, TapeValue Value) Compile(string law)
    {
        var builder = new TapeBuilder(2);
        return (
            builder,
            new ExprCompiler(
                builder,
                leaf => leaf.Kind == ExprKind.Time ? TapeBuilder.Time : TapeBuilder.Input(leaf.Name == "x" ? 0 : 1)
            ).Compile(Parse(law))
        );
    }
}
