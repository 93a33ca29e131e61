using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Tests.Export;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Formulas;

public class ReducedModelTests
{
    private const string Cubic = "x' = eps*(1 - x*y)\ny' = x*x + x - y^3 - y\ninit x = 3, y = 0.1\neps = 0.01";

    [Theory]
    [InlineData("feliu", 2000, 1, 2)]
    [InlineData("briggs-haldane", 600, 1, 1)]
    [InlineData("course/robertson", 1e4, 1, 2)]
    [InlineData("valorani-swapped", 8e4, 2, 2)]
    public void ARunFromFormulasIsThatOfTheWrittenFile(string name, double until, int level, int order)
    {
        var network = Library(name);
        var run = new Reducer(network, new() { Level = level, Order = order }, new()).Run(
            new(network),
            order,
            until,
            new(1e-10)
        );
        var model = Assert.IsType<FormulaReduction>(run.Reduction).Formulas;
        var started = model.StartingAt(
            run.Start.Entry.Coordinates.Select(value => Expr.Number(Rational.FromDouble(value)))
        );

        var written = Exports.Table(
            CrnReader.Parse(CrnWriter.Write(started.Network)),
            until - run.Start.Time,
            Exports.Names(network)
        );

        Assert.Equal(
            written[^1],
            run.System.Embed(until, run.CoordinatesAt(until))!,
            (a, b) => Math.Abs(a - b) <= 1e-8 * (1 + Math.Abs(a))
        );
    }

    [Fact]
    public void AModelTakesItsTotalsAndEpsFromTheRun()
    {
        // Little enzyme: the total is of order eps, and C = E_total·S/(S + 1) at order 1.
        var network = Library("briggs-haldane");
        var other = network.At(0.001);
        var reduction = new FormulaReduction(ExactModel.Of(FirstLevel(network), 1), other);

        Near(0.001 * 3 / 4, reduction.Species(0, [3])[other.IndexOf("C")], 1e-12);
    }

    [Fact]
    public void AGivenLevelKeepsToItsBranch()
    {
        // Both y = 1 and y = -1 attract, and the run goes to the first.
        var network = CrnReader.Parse("x' = -eps*x\ny' = y - y^3\ninit x = 1, y = 0.5\neps = 0.01");
        var ends = Enumerable
            .Range(1, 3)
            .Select(branch => new Reducer(FirstLevel(network, branch)))
            .Select(reducer => Outcome.Of(() => reducer.Run(new(network), 2, 400, new()).At(400)))
            .ToList();

        Assert.Equal(1, Assert.Single(ends, end => end.IsFinished).Value![1], 1e-12);
        Assert.Equal(2, ends.Count(end => end.Stop?.Kind == StopKind.NoReduction));
    }

    [Fact]
    public void WithAConstraintTheJacobianIsThatAlongTheManifold()
    {
        // y³ + y = x² + x holds at x = y = 1, where dy/dx = 3/4. So (1 - xy)' = -7/4.
        var network = CrnReader.Parse(Cubic);
        var model = ExactModel.Of(FirstLevel(network), 1);
        var system = new FormulaReduction(model, new(network)).SystemNear([1, 2]);

        Assert.NotNull(model.Implicit);
        Assert.Equal([1, 1], system.Embed(0, [1])!, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(-0.0175, system.Jacobian(0, [1]).Values[0], 1e-12);
    }

    [Fact]
    public void AGivenLevelWithAConstraintFollowsTheFullModel()
    {
        var (network, model) = (CrnReader.Parse(Cubic), Of(Cubic));
        var run = new Reducer(FirstLevel(network)).Run(model, 2, 200, new());

        Assert.True(run.Reduction.HasFormulas);
        Assert.Equal(new Trajectory(model, 200, new()).At(200), run.At(200), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private static Level FirstLevel(Network network, int? branch = null) =>
        ChainBuilder
            .Build(
                new GradedField(network, new()),
                new ReductionOptions { Levels = 1, Branches = branch is { } one ? [one] : [] }
            )
            .Levels[0];
}
