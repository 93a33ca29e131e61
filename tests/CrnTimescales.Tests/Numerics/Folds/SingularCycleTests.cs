using System.Text.Json;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Numerics.Folds;

/// <summary>Measured periods, and singular ones without a formula, are SciPy's.</summary>
public class SingularCycleTests
{
    private const string Cubic = "x' = y + x - x^3/3\ny' = eps*(a - x)\ninit x = 2, y = 2/3\neps = 0.001\nparam a = ";

    [Fact]
    public void VanDerPolHasTheTextbookPeriod()
    {
        var folds = Folds(Repository.Read("networks/course/van-der-pol.crn"));

        Assert.Equal(["x + 1", "x - 1"], folds.Equations.Order(StringComparer.Ordinal));
        Assert.Equal("(3 - 2*log(2))/eps", folds.ExactPeriod);
        Assert.Equal(1000 * (3 - (2 * Math.Log(2))), folds.Period!.Value, 1e-2);
        Assert.Equal(1680.07, folds.MeasuredPeriod!.Value, 0.01);
        Assert.All(folds.Cycle, arc => Assert.Equal(-2 * Math.Sign(-arc.Fold["x"]), arc.Landing["x"], 1e-5));
        Assert.True(folds is { IsRelaxationOscillator: true, IsNearCanard: false });
    }

    [Theory]
    [InlineData("0.5", 0.5, false)]
    [InlineData("0.995", 0.995, true)]
    public void ABiasedOscillatorHasAFormulaInItsConstant(string text, double a, bool isNearCanard)
    {
        var folds = Folds(Cubic + text);

        Assert.Equal(1000 * (3 - ((1 - (a * a)) * Math.Log((4 - (a * a)) / (1 - (a * a))))), folds.Period!.Value, 0.05);
        Assert.Contains("log(", folds.ExactPeriod);
        Assert.Equal(isNearCanard, folds.IsNearCanard);
    }

    /// <summary>The canard explosion is at a = 1 - eps/8. Between it and 1 the model has only a small cycle.</summary>
    [Theory]
    [InlineData("0.99995", 2, true)]
    [InlineData("1.005", 0, true)]
    [InlineData("1.3", 0, false)]
    public void NothingIsCalledAnOscillatorThatDoesNotFollowItsCycle(string a, int arcs, bool isNearCanard)
    {
        var folds = Folds(Cubic.Replace("x = 2, y = 2/3", "x = 1.5, y = -0.375", StringComparison.Ordinal) + a);

        Assert.Equal(
            (arcs, false, isNearCanard),
            (folds.Cycle.Count, folds.IsRelaxationOscillator, folds.IsNearCanard)
        );
    }

    [Fact]
    public void AnExcitableNerveFiresOnceAndRests()
    {
        var text = Repository.Read("networks/course/fitzhugh-nagumo.crn");
        var outcome = Crn.Pipe(text, "analyse", "-", "--set", "I=0", "--format", "json");
        using var json = JsonDocument.Parse(outcome.Output);
        var folds = json.RootElement.GetProperty("folds")[0];
        IEnumerable<string?> Each(string list, string field) =>
            folds.GetProperty(list).EnumerateArray().Select(one => one.GetProperty(field).GetString());

        Assert.Equal(["fold", "rest"], Each("orbit", "end"));
        Assert.Equal(["receding", "jump"], Each("points", "kind"));
        Assert.Equal(-1.19941, folds.GetProperty("orbit")[1].GetProperty("to").GetProperty("v").GetDouble(), 1e-5);
        Assert.False(folds.GetProperty("oscillator").GetBoolean());
    }

    [Fact]
    public void HodgkinAndHuxleyHaveACycleInFourVariables()
    {
        var folds = Folds(Repository.Read("networks/course/hodgkin-huxley.crn"));

        Assert.Equal(356.19, folds.Period!.Value, 0.02);
        Assert.Equal(373.61, folds.MeasuredPeriod!.Value, 0.02);
        Assert.Equal(folds.Cycle[0].Fold["n"], folds.Cycle[1].Landing["n"], 1e-5);
    }

    [Fact]
    public void ALowerLevelHasItsCycleToo()
    {
        var folds = Folds(Repository.Read("networks/paper/embedded-van-der-pol.crn"));

        Assert.Equal((2, "(3 - 2*log(2))/eps^2"), (folds.Level, folds.ExactPeriod));
    }

    [Fact]
    public void AProductThatPilesUpDoesNotKeepACycleOpen() =>
        Assert.Equal(2, Folds(Cubic + "0\np' = eps*x^2").Cycle.Count);

    [Fact]
    public void FoldsAreNamedWithoutValues()
    {
        var folds = Folds("x' = y + b*x - x^3\ny' = -eps*x");

        Assert.Contains("3*x^2", Assert.Single(folds.Equations));
        Assert.Empty(folds.Points);
    }

    [Theory]
    [InlineData("x' = x*(m - x)\nm' = eps\ninit x = 0.5, m = -1\neps = 0.01")]
    [InlineData("x' = x*(m - x^2)\nm' = -eps\ninit x = 1, m = 1\neps = 0.01")]
    [InlineData("u' = m*u - v\nv' = u + m*v\nm' = eps\ninit u = 1, m = -1\neps = 0.01")]
    public void OtherLossesOfAttractionAreNoJumpPoints(string text) =>
        Assert.DoesNotContain(
            ReactionNetwork.Parse(text).Analyse().Folds.SelectMany(one => one.Points),
            point => point.IsJumpPoint
        );

    [Fact]
    public void APoleOfTheManifoldIsNoFold() =>
        Assert.Empty(ReactionNetwork.Parse("x' = a - x - x*y\ny' = eps*(x - y)").Analyse().Folds);

    [Fact]
    public void TheFoldsOfAForcedModelAreNotDenied()
    {
        var report = Crn.Pipe(Cubic.Replace("y + x", "sin(eps*time) + y + x") + "0", "analyse", "-").Output;

        Assert.Contains("x = -1", report);
        Assert.DoesNotContain("finds no such point", report);
    }

    private static ManifoldFolds Folds(string text) =>
        Assert.Single(ReactionNetwork.Parse(text).Analyse(new() { Order = 1, FibreOrder = 0 }).Folds);
}
