using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Reduced;

public class ReducedRunTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RobertsonsHiddenFlowGivesThePublishedEnd(bool isPointwise)
    {
        var run = Run(Library("course/robertson"), 1e11, new() { Order = 1, IsPointwise = isPointwise });
        Assert.Equal((!isPointwise, 2), (run.Reduction.HasFormulas, run.System.FlowOrder));
        Assert.InRange(run.Start.Time, 1, 1e4);
        Near(0.2083340149701255e-7, run.At(1e11)[0], 1e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALawThatMixesScalesIsHeld(bool isPointwise)
    {
        var network = Library("briggs-haldane");
        var (model, run) = (
            new NumericModel(network),
            Run(network, 5000, new() { Order = 1, IsPointwise = isPointwise })
        );
        foreach (var state in SampleTimes.Even(5000, 10).Select(run.At))
        {
            Assert.All(
                Enumerable.Range(0, 2),
                law => Near(model.Laws.RowTimes(law, model.Initial.AsSpan()), model.Laws.RowTimes(law, state), 1e-12)
            );
        }
    }

    [Fact]
    public void TheRunStopsShortOfVanDerPolsFold()
    {
        // On the second manifold x' = eps² x/(1 - x²) to leading order, which gives the time to the fold at x = 1.
        var run = Run(Library("embedded-van-der-pol"), 50_000, new() { Level = 2 });
        Assert.Throws<NoReductionException>(() => run.At(50_000));
        var x = run.Start.OnManifold[0];
        Assert.Equal(BreakdownCause.GapCloses, run.Breakdown!.Cause);
        Near(run.Start.Time + (1e4 * (((x * x) - 1) / 2 - Math.Log(x))), run.Breakdown.Time, 0.03);
        Assert.InRange(run.At(run.Breakdown.Time)[0], 1, 1.2);
    }

    /// <summary>A fast rate y = 1 - eps·t falls as fast as it acts when y² = eps.</summary>
    [Theory]
    [InlineData("x' = y - x^2\ny' = -eps\ninit x = 1, y = 1", 85, 105)]
    [InlineData("x' = -y*x\ny' = -eps\ninit x = 1, y = 1", 89.9, 90.1)]
    [InlineData("u' = -y*u - v\nv' = u - y*v\ny' = -eps\ninit u = 1, y = 1", 89.9, 90.1)]
    public void TheRunStopsAtAFoldAnExchangeOfStabilityAndAHopfPoint(string text, double earliest, double latest)
    {
        foreach (var isPointwise in new[] { false, true })
        {
            var run = Run(CrnReader.Parse(text + "\neps = 0.01"), 200, new() { IsPointwise = isPointwise });
            Assert.Throws<NoReductionException>(() => run.At(200));
            Assert.InRange(run.Breakdown!.Time, earliest, latest);
        }
    }

    /// <summary>
    /// y' = eps·y² blows up at t = 100, and at order 2 the series has a false equilibrium at y = 1/(2·eps).
    /// </summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void TheRunStopsWhereItsSeriesFails(int order, bool isPointwise)
    {
        var network = CrnReader.Parse("x' = y^2 - x\ny' = eps*x\ninit y = 1\neps = 0.01");
        var run = Run(network, 200, new() { Order = order, IsPointwise = isPointwise });
        Assert.Throws<NoReductionException>(() => run.At(200));
        Assert.Equal(BreakdownCause.SeriesFails, run.Breakdown!.Cause);
        Assert.InRange(run.Breakdown.Time, 80, 110);
    }

    /// <summary>The fast rate y = exp(-eps·t) falls through the slow one, 2·eps, at t = ln(50)/eps.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheRunStopsWhereAFastModeFallsBelowASlowOne(bool isPointwise)
    {
        var run = Run(
            CrnReader.Parse("x' = -y*x\ny' = -eps*y\nz' = -2*eps*z\ninit x = 1, y = 1, z = 1\neps = 0.01"),
            1000,
            new() { IsPointwise = isPointwise }
        );
        Assert.Throws<NoReductionException>(() => run.At(1000));
        Near(100 * Math.Log(50), run.Breakdown!.Time, 1e-3);
    }

    [Fact]
    public void ASpeciesThatHasRunOutIsNotNegative() =>
        Assert.All(Run(Library("briggs-haldane"), 1e5, new()).At(5e4), value => Assert.True(value >= 0));

    [Theory]
    [InlineData("A <-> B @ 1, 1 fast\nB -> C @ 1\ninit A = 1", 1, "has not reached the slow manifold")]
    [InlineData("x' = y\ny' = -x + z\nz' = -eps*z\ninit z = 1", 1000, "not near a normally hyperbolic")]
    [InlineData("2A -> B @ 1 fast\n0 -> A @ 1\nB -> 0 @ 1\ninit A = 1", 1000, "not near a normally hyperbolic")]
    [InlineData("A -> B @ 1\ninit A = 1", 1000, "no small parameter")]
    public void WhereTheTheoryDoesNotApplyTheRunIsRefused(string text, double until, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<NoReductionException>(() => Run(CrnReader.Parse(text + "\neps = 0.01"), until, new()))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void ASlowModeThatOvertakesTheFastOneEarnsOnlyAWarning()
    {
        // The fast rate falls gently from 1 to 1/4, while z's rises to 2.
        var network = CrnReader.Parse(
            "x' = 1 - y*x\ny' = eps*(0.25 - y)\nz' = -eps*time*z/4\ninit x = 1, y = 1, z = 1\neps = 0.01"
        );
        var run = Run(network, 800, new() { IsPointwise = true });
        Assert.Equal(new Trajectory(new(network), 800, new()).At(800)[0], run.At(800)[0], 1e-4);
        Assert.Contains(run.Warnings, warning => warning.Contains("no spectral gap", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("x' = 2*sin(eps*time) - x - x^3")]
    [InlineData("x' = eps*time - x - x^3")]
    [InlineData("let u = 1/(1 + eps*time)\nx' = u - x*(1 + eps*time)")]
    [InlineData("x' = 2^(-eps*time) + cos(eps*time) + sin(time/200) - x - x^3")]
    [InlineData("small w\nparam w = 0.01\nx' = 2*sin(w*time) - x - x^3")]
    public void AnInputOfTheSlowTimeIsNotTakenToBeSmall(string fast)
    {
        var network = CrnReader.Parse(fast + "\ny' = eps*(x - y)\neps = 0.01");
        var (run, full) = (Run(network, 500, new() { Order = 2 }), new Trajectory(new(network), 500, new()));
        foreach (var time in (double[])[200, 400, 500])
        {
            Assert.All(full.At(time).Zip(run.At(time)), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
        }
    }

    [Fact]
    public void ALongStepDoesNotCrossThePoleOfASaturatingLaw()
    {
        // A's steady state is v/(2 - v) for v < 2. From A = 19, the tangent leads to A < -1, where there is no root or
        // a false one.
        var split = FastSlowField.Of(
            new(CrnReader.Parse("A' = v - 2*A/(1 + A) - A/1e6\nv' = -eps*v\ninit A = 19, v = 1.9\neps = 1e-9"))
        );
        var system = new PointwiseReduction(split, 1).Enter(0, [19, 1.9], [19, 1.9])!.System;
        Assert.Equal(1, system.Embed(0, [1])![0], 1e-4);
    }

    [Fact]
    public void ASwitchedInputMovesTheManifold()
    {
        var network = CrnReader.Parse(
            "0 -> M @ rate piecewise(1, lt(time, 251), 3) fast\n2M -> 0 @ 0.5 fast\nM -> M + P @ 1\nP -> 0 @ "
                + "1\neps = 0.01"
        );
        var (full, reduced) = (new Trajectory(new(network), 500, new()), Run(network, 500, new()));
        Assert.All(
            SampleTimes.Even(500, 10),
            time => Assert.Equal(full.At(time), reduced.At(time), (a, b) => Math.Abs(a - b) < 3e-3)
        );
    }

    [Fact]
    public void ALongRowRunsWithSparseMatrices()
    {
        var network = CrnReader.Parse(Row(25));
        var (model, run) = (new NumericModel(network), Run(network, 400, new()));
        Assert.False(run.Reduction.HasFormulas || run.System.HasCostlyJacobian);
        Assert.Equal(new Trajectory(model, 400, new()).At(400), run.At(400), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.InRange(run.Attempts, 1, 200);
    }

    [Fact]
    public void ALargeModelWhoseSlowPartIsStiffGetsItsTrueJacobian()
    {
        // C is slaved to A, and A, although declared slow, decays faster still. The full Jacobian is then far from the
        // reduced one.
        var decays = string.Concat(Enumerable.Range(1, 45).Select(i => $"u{i}' = -eps*u{i}\ninit u{i} = 1\n"));
        var network = CrnReader.Parse(
            decays + "A' = 3e6*eps*(u1 - 10*A + 9*C)\nC' = A - C\ninit A = 1, C = 1\neps = 1e-5"
        );
        var run = Run(network, 1000, new() { Order = 1, IsPointwise = true });
        Assert.Equal(Math.Exp(-0.01), run.At(1000)[45], 1e-4);
        Assert.True(run.System.HasCostlyJacobian);
        Assert.InRange(run.Attempts, 1, 500);
    }

    /// <summary>
    /// Where the enzyme is scarce it becomes one of the fast variables, and the hubs are those that take its place.
    /// </summary>
    [Theory]
    [InlineData("5")]
    [InlineData("0.002")]
    public void AnEnzymeWithManySubstratesKeepsTheMatricesSparse(string enzyme)
    {
        var steps = Enumerable
            .Range(1, 150)
            .Select(i =>
                $"S{i} + E <-> C{i} @ {1 + i % 7}, {1 + i % 3} fast\nC{i} -> S{i + 1} + E @ 1\ninit S{i} = "
                + $"0.0{1 + i % 5}\n"
            );
        var network = CrnReader.Parse($"eps = 0.01\ninit E = {enzyme}\n" + string.Concat(steps));
        var run = Run(network, 400, new());
        Assert.Equal(
            new Trajectory(new(network), 400, new()).At(400),
            run.At(400),
            (a, b) => Math.Abs(a - b) <= 1e-3 * Math.Abs(a)
        );
        Assert.InRange(run.System.Jacobian(400, run.CoordinatesAt(400)).Columns.Length, 1, 20 * network.Species.Length);
        Assert.InRange(run.Attempts, 1, 200);
    }

    [Fact]
    public void RunBackToTimeZeroItStartsOnTheSlowEigenvector()
    {
        // B = (exp(-eps t) - exp(-t))/(1 - eps), and the slow solution is the first term.
        var run = Run(
            CrnReader.Parse("A -> B @ 1 slow\nB -> C @ 1 fast\ninit A = 1\neps = 0.01"),
            1000,
            new() { Order = 4 }
        );
        Assert.Equal([1, 0.01 / 0.99, -0.01 / 0.99], run.Before([0])[0]!, (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void ALevelThatTheChainLacksIsRefused() =>
        Assert.Contains(
            "no level 2",
            Assert.Throws<NoReductionException>(() => Run(Library("feliu"), 1000, new() { Level = 2 })).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("feliu", 2000, 1)]
    [InlineData("parabola", 1000, 1)]
    [InlineData("briggs-haldane", 5000, 1)]
    [InlineData("course/robertson", 1e4, 1)]
    [InlineData("valorani-swapped", 8e4, 2)]
    [InlineData("nested-steady-states", 15_000, 2)]
    public void TheTrajectoryErrorFallsAsEpsToTheOrder(string name, double until, int level)
    {
        foreach (var isPointwise in level == 1 ? [false, true] : new[] { false })
        {
            var comparison = Comparison.Measure(
                Library(name),
                until,
                new()
                {
                    Order = 3,
                    Level = level,
                    IsPointwise = isPointwise,
                },
                new(),
                halvings: 3
            );
            Assert.All(comparison.Orders, order => Assert.Equal(order.Order, order.Slope!.Value, 0.25));
        }
    }

    [Fact]
    public void TheSolversNoiseDoesNotBendTheSlope() =>
        Assert.Equal(
            3,
            Comparison.Measure(Library("eley-rideal"), 20_000, new() { Order = 3 }, new()).Orders[2].Slope!.Value,
            0.1
        );

    [Fact]
    public void OnARowOfTwelveEnzymesTheSlopesAreOneTwoAndThree()
    {
        var comparison = Comparison.Measure(CrnReader.Parse(Row(12)), 400, new() { Order = 3 }, new(), halvings: 1);
        Assert.All(comparison.Orders, order => Assert.Equal(order.Order, order.Slope!.Value, 0.1));
    }

    private static ReducedRun Run(Network network, double until, ReducedOptions options) =>
        new Reducer(network, options, new()).Run(new(network), options.Order, until, new());
}
