using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Tests.Numerics;

namespace CrnTimescales.Tests.Solvers.Integration;

public class StageMatricesTests
{
    private const double Relative = 1e-5;

    [Theory]
    [InlineData("plain", 1e10)]
    [InlineData("stiff", 0.01)]
    [InlineData("fast pairs", 1)]
    [InlineData("hub", 1)]
    [InlineData("open", 1)]
    [InlineData("empty", 1)]
    [InlineData("enzymes", 0.1)]
    public void IterationAgreesWithTheLuAndKeepsTheLaws(string kind, double end)
    {
        var model = Models.Of(Tangles.Of(kind, 240, seed: 1));
        var (iterated, direct) = (Start(model, end), Start(model, end, mayIterate: false));
        iterated.Step();
        Assert.True(iterated.Iterates);
        foreach (var time in SampleTimes.Logarithmic(1e-12 * end, end, 24).Where(time => time > iterated.Time))
        {
            var state = iterated.At(time);
            Assert.Equal(direct.At(time), state, (a, b) => Math.Abs(a - b) <= 2 * Relative * (Math.Abs(a) + 1e-9));
            for (var law = 0; law < model.Laws.RowCount; law++)
            {
                Models.Near(model.Laws.RowTimes(law, model.Initial.AsSpan()), model.Laws.RowTimes(law, state), 1e-12);
            }
        }

        Assert.False(direct.Iterates);
        Assert.InRange(iterated.Attempts, 1, direct.Attempts * 1.2);
    }

    [Fact]
    public void IterationAgreesWithAnExplicitMethod()
    {
        const int Steps = 2000;
        const double End = 0.2;
        var model = Models.Of(Tangles.Of("plain", 300, seed: 2));
        var (system, state, run) = (model.NewSystem(), model.Initial.ToArray(), Start(model, End));

        // The classical Runge-Kutta method, in steps far below the fastest timescale.
        double[] Slope(double[] from, double share, double[] along)
        {
            var slope = new double[from.Length];
            system.Evaluate(0, [.. from.Select((value, i) => value + (share * End / Steps * along[i]))], slope);
            return slope;
        }

        for (var step = 0; step < Steps; step++)
        {
            var a = Slope(state, 0, state);
            var b = Slope(state, 0.5, a);
            var c = Slope(state, 0.5, b);
            var d = Slope(state, 1, c);
            state = [.. state.Select((value, i) => value + (End / Steps / 6 * (a[i] + (2 * (b[i] + c[i])) + d[i])))];
        }

        Assert.Equal(state, run.At(End), (a, b) => Math.Abs(a - b) <= Relative * a);
        Assert.True(run.Iterates);
    }

    [Fact]
    public void AConservationLawDoesNotStallTheIterationBesideVeryFastReactions()
    {
        var run = Start(Models.Of(Tangles.Of("fast exchanges", 600, seed: 3)), 0.3);
        while (run.Time < run.End)
        {
            run.Step();
            Assert.True(run.Iterates, $"at {run.Time}");
        }
    }

    [Fact]
    public void VeryLongStepsAreNotHeldBackByAConservationLaw()
    {
        var run = Start(Models.Of(Tangles.Of("fast pairs", 600, seed: 4)), 1e12);
        run.At(1e4);
        var (rest, attempts) = (run.At(run.Time), run.Attempts);

        // At rest each step is several times the last.
        while (run.Time < run.End)
        {
            run.Step();
            Assert.InRange(run.Attempts - attempts, 0, 40);
        }

        Assert.Equal(rest, run.At(run.End), (a, b) => Math.Abs(a - b) <= Relative * a);
    }

    [Fact]
    public void TheLuTakesOverWhereIterationIsSlow()
    {
        // Diffusion on a torus: in long steps an incomplete LU passes nothing on across it.
        const int Side = 40;
        var cells = Enumerable
            .Range(0, Side * Side)
            .Select(i =>
                $"X{i} <-> X{(i + Side) % (Side * Side)} @ 1, 1\nX{i} <-> X{(i + 1) % (Side * Side)} @ 1, 1\n"
                + $"init X{i} = {1 + (i / Side)}\n"
            );
        var run = Start(Models.Of(string.Concat(cells)), 1e6);
        run.Step();
        Assert.True(run.Iterates);
        Assert.All(run.At(run.End), value => Models.Near((Side + 1) / 2.0, value, Relative));
        Assert.False(run.Iterates);
    }

    [Fact]
    public void ALongRowNeverIterates()
    {
        var model = Models.Of(Models.Row(200));
        var run = Start(model, 400);
        Assert.Equal(Start(model, 400, mayIterate: false).At(400), run.At(400));
        Assert.False(run.Iterates);
    }

    private static Integrator Start(NumericModel model, double end, bool mayIterate = true) =>
        new(
            model.NewSystem(),
            0,
            [.. model.Initial],
            end,
            new(Relative) { Scale = model.Scale, MayIterate = mayIterate },
            model.Budget
        );
}
