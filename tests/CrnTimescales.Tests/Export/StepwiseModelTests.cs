using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Starts;
using CrnTimescales.Numerics.Stepwise;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using static CrnTimescales.Tests.Export.Exports;

namespace CrnTimescales.Tests.Export;

/// <summary>The stepwise model against the exact one, the pointwise expansion and the full model.</summary>
public class StepwiseModelTests
{
    private const string Chain = """
        A + B <-> C @ k1, k-1 fast
        C <-> D @ k2, k-2 fast
        D -> B @ k3 slow
        0 -> A @ k4 slow
        2A -> A @ k5 order 2
        param k1 = 2, k-1 = 1, k2 = 0.7, k-2 = 1.3, k3 = 1.1, k4 = 0.4, k5 = 3
        init A = 1, B = 2
        eps = 0.02
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void BothModelsGiveOneSeriesInTheSameVariables(int order)
    {
        var network = CrnReader.Parse(Chain);
        var stepwise = Stepwise(network, Gauge.Species, order, 100).Network;
        var options = new ReductionOptions
        {
            Levels = 1,
            Coordinates = [.. Names(stepwise), network.ConservationLaws()[0].Name],
            IsGraphGauge = true,
        };
        var exact = ExactModel
            .Of(ChainBuilder.Build(new GradedField(network, new()), options).Levels[0], order)
            .Network;

        double[] Values(Network reduced) =>
            At(reduced, [.. reduced.RightHandSides(), .. Names(network).Select(Expr.Symbol)], 0.8);
        Assert.Equal(Names(exact), Names(stepwise));
        Assert.All(Values(exact).Zip(Values(stepwise)), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    [Theory]
    [InlineData(Chain, 1)]
    [InlineData(Chain, 3)]
    [InlineData(Forced, 1)]
    [InlineData(Forced, 2)]
    [InlineData(Forced, 3)]
    public void TheManifoldOverThePoolsIsThatOfThePointwiseExpansion(string text, int order)
    {
        // The pointwise expansion would expand the forcing in its eps too.
        var network = CrnReader.Parse(text.Replace("eps*time", "time/50"));
        var (model, full) = (Stepwise(network, Gauge.Pools, order, 100), new NumericModel(network));
        var state = new Trajectory(full, 20, new()).At(20);
        var (system, coordinates) = new PointwiseReduction(FastSlowField.Of(full), order).Enter(20, state, state)!;

        var pools = full.Compile([.. model.Coordinates.OfType<Expr>()]).Evaluate(20, state);
        var species = new NumericModel(model.Network)
            .Compile([.. Names(network).Select(Expr.Symbol)])
            .Evaluate(20, pools);
        Assert.All(system.Embed(20, coordinates)!.Zip(species), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData(nameof(Gauge.Pools), 1)]
    [InlineData(nameof(Gauge.Pools), 2)]
    [InlineData(nameof(Gauge.Pools), 3)]
    [InlineData(nameof(Gauge.Species), 1)]
    [InlineData(nameof(Gauge.Species), 2)]
    [InlineData(nameof(Gauge.Species), 3)]
    public void HalvingEpsDividesTheErrorByTwoToTheOrder(string gauge, int order)
    {
        double ErrorAt(int inverse)
        {
            var network = CrnReader.Parse(Forced).WithEps(new(1, inverse));
            var model = Stepwise(network, Enum.Parse<Gauge>(gauge), order, 4 * inverse);
            var start = new StartFinder(model, Run(network, 4 * inverse), 0.05).FindNumbers(mayFit: false);
            return Error(
                network,
                model.StartingAt(start.Point.Select(value => Expr.Number(Rational.FromDouble(value)))).Network,
                4 * inverse
            );
        }

        // Small enough for the leading term to rule, and large enough to stay above the solver's error.
        var coarse = 400 >> order;
        Assert.InRange(Math.Log2(ErrorAt(coarse) / ErrorAt(2 * coarse)), order - 0.3, order + 0.3);
    }

    [Fact]
    public void AHiddenFlowIsKeptFromItsOwnFirstOrder()
    {
        // On y = eps + …, x' = -eps·x·y is -eps²·x.
        var reduced = Stepwise(
            CrnReader.Parse("x' = -eps*x*y\ny' = eps - y\ninit x = 1, y = 1\neps = 0.1"),
            Gauge.Pools,
            1,
            400
        ).Network;

        Assert.Equal(-0.03, At(reduced, reduced.RightHandSides(), 3)[0], 1e-15);
    }

    [Theory]
    [InlineData("y*(x - y)", 0.1, 3)]
    [InlineData("y*(-x - y)", 0.1, 0)]
    [InlineData("y^2 - 4*y + x", 0.5, 1)]
    [InlineData("-y^2 + 4*y - x", 2.5, 3)]
    [InlineData("x/(1 + y) - y/2", 1, 2)]
    [InlineData("x - 3*y^5/32", 1, 2)]
    [InlineData("-x - 3*y^3/8", -1, -2)]
    public void TheRootIsTheOneThatAttracts(string fast, double start, double expected)
    {
        var network = CrnReader.Parse(
            FormattableString.Invariant($"x' = -eps*x\ny' = {fast}\ninit x = 2.9, y = {start}\neps = 1e-4")
        );

        Assert.Equal(expected, At(Stepwise(network, Gauge.Pools, 1, 1000).Network, [Expr.Symbol("y")], 3)[0], 1e-12);
    }

    [Fact]
    public void TermsThatAgreeOnlyOnTheManifoldKeepTheirOwnDerivatives()
    {
        // y = x + eps·x + …, since dy/dt = -eps·x. So w' = eps·(y - x) is eps²·x, though y - x vanishes on the critical
        // manifold.
        var network = CrnReader.Parse("x' = -eps*x\ny' = x - y\nw' = eps*(y - x)\nv' = y - v\ninit x = 1\neps = 0.01");
        var reduced = Stepwise(network, Gauge.Pools, 1, 400).Network;

        Assert.Equal(
            [3.03, 3.06, 3e-4],
            At(reduced, [Expr.Symbol("y"), Expr.Symbol("v"), reduced.RightHandSides()[1]], 3, 0),
            (a, b) => Math.Abs(a - b) < 1e-14
        );
    }

    [Fact]
    public void AQuadraticsRootLosesNoDigitsWhereItsSquareTermIsTiny()
    {
        var network = CrnReader.Parse("x' = -eps*x\ny' = x - y - a*y^2\nparam a = 1e-18\ninit x = 1\neps = 1e-3");

        Assert.Equal(0.7, At(Stepwise(network, Gauge.Pools, 1, 1000).Network, [Expr.Symbol("y")], 0.7)[0], 1e-15);
    }

    [Theory]
    [InlineData("E + S <-> C @ 2, 1\nC -> E + P @ k\ninit E = 1, S = 2")]
    [InlineData("S' = -2*(1 - C)*S + C\nC' = 2*(1 - C)*S - (1 + k)*C\ninit S = 2")]
    public void ASmallParameterIsAsGoodAsEps(string text)
    {
        double Rate(string whole)
        {
            var model = Stepwise(CrnReader.Parse(whole), Gauge.Pools, 2, 300).Network;
            return At(model, [model.RightHandSides()[0]], 0.7)[0];
        }

        var byHand = Rate(text.Replace("k", "eps", StringComparison.Ordinal) + "\neps = 0.01");
        Assert.Equal(byHand, Rate(text + "\nsmall k\nparam k = 0.01"), 1e-14);
    }

    [Fact]
    public void FibresThatTurnAreLeftToTheExactModel()
    {
        var network = Example("robertson");

        Assert.Null(
            StepwiseModel.Explicit(FastDirections.Of(network, new())!, Gauge.Pools, 1, Run(network, 1e4)).OrThrow()
        );
    }

    private static ReferenceRun Run(Network network, double until) => new(new(new(network), until));

    private static ReducedModel Stepwise(Network network, Gauge gauge, int order, double until) =>
        StepwiseModel.Explicit(FastDirections.Of(network, new())!, gauge, order, Run(network, until)).OrThrow()!;
}
