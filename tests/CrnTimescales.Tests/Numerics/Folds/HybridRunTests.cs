using System.Text.Json;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Numerics.Folds;

/// <summary>The values that are written out are SciPy's. The others are the full model's.</summary>
public class HybridRunTests
{
    private const string VanDerPol = "x' = y + x - x^3/3\ny' = -eps*x\ninit x = 2, y = 2/3\neps = 0.001";
    private const string Oregonator =
        "x' = x*(1 - x) - f*z*(x - q)/(x + q)\nz' = r*(x - z)\nparam f = 1, q = 0.01, r = 0.001\ninit x = 0.9, z = 0.1";
    private const string Switch = "x' = s + 2*x^2/(1 + x^2) - x\ns' = eps\ninit x = 0, s = 0\neps = 0.0001";

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 2)]
    [InlineData(false, 3)]
    public void VanDerPolJumpsAtEachFold(bool isPointwise, int order)
    {
        var run = Run(VanDerPol, 4000, new() { Pointwise = isPointwise, Order = order });

        Assert.Null(run.Failure);
        Assert.Equal(-1.7291, run["x"][6], 1e-3);
        Assert.Equal(1.7632, run["x"][10], 1e-3);
        Assert.Equal(1.6567, run["x"][19], 1e-3);
        Assert.Equal([1, -1, 1, -1], run.HandOvers.Select(one => Math.Round(one.State["x"])));
        Assert.Equal([-2, 2, -2, 2], run.HandOvers.Select(one => Math.Round(one.ReturnState!["x"], 1)));
        Assert.All(run.HandOvers, one => Assert.True(one.IsFold));
        var full = run.ChangeOver + run.HandOvers.Sum(one => one.ReturnTime - one.Time);
        Assert.Equal(1 - (full!.Value / 4000), run.ReducedShare!.Value, 1e-9);
    }

    [Fact]
    public void TheSplitOfAnUnmarkedOscillatorIsFoundAndNotExported()
    {
        var run = Run(Oregonator, 8000, new() { Auto = true });
        var suggested = Crn.Pipe(Oregonator, "suggest", "-", "--until", "8000", "--format", "json");
        using var json = JsonDocument.Parse(suggested.Output);

        Assert.Equal(0.1435, run["z"][8], 1e-3);
        Assert.Equal(0.1016, run["z"][20], 1e-3);
        Assert.Equal(
            run.HandOvers.Count,
            json.RootElement.GetProperty("candidates")[0].GetProperty("handOvers").GetInt32()
        );
        Assert.Contains("No export", suggested.Output);
        Assert.Equal(3, Crn.Pipe(Oregonator, "reduce", "-", "--auto", "--until", "8000", "--to", "crn").Code);
    }

    /// <summary>The ramp does not feel x, so nothing in the flow itself shortens the steps before the fold.</summary>
    [Fact]
    public void ASwitchUnderARampDoesNotChangeBranchUnseen()
    {
        var run = Run(Switch, 4000, new() { Pointwise = true });

        Assert.InRange(Assert.Single(run.HandOvers).Time, 1200, 1349);
        Assert.True(Error(Switch, run) < 1e-3);
    }

    /// <summary>x falls to 1e-22 and takes as long to come back, which no state on x = 0 can know.</summary>
    [Fact]
    public void TheDelayWhereBranchesCrossIsKept()
    {
        const string Crossing = "x' = x*(m - x)\nm' = eps\ninit x = 0.5, m = -1\neps = 0.01";
        var run = Run(Crossing, 400, new());

        Assert.False(Assert.Single(run.HandOvers).IsFold);
        Assert.True(run["x"][9] < 1e-6);
        Assert.True(Error(Crossing, run) < 1e-3);
    }

    [Fact]
    public void AnotherSplitTakesOverWhereTheFastSpeciesChanges()
    {
        const string Swap =
            "a' = (1 + s - a)*1000*exp(-2*s^2)\nb' = eps*(a - b)*exp(8*s/(1 + s/8))\ns' = 1000*eps\n"
            + "init a = 0, b = 0, s = 0\neps = 0.001";
        var run = Run(Swap, 3, new());

        Assert.Equal(["b"], Assert.Single(run.HandOvers).OtherSplit);
        Assert.True(Error(Swap, run) < 1e-3);
    }

    [Fact]
    public void ARunThatIsMostlyTheFullModelIsNoReduction()
    {
        const string Hopf =
            "u' = m*u - v - u*(u^2 + v^2) + m/10\nv' = u + m*v - v*(u^2 + v^2)\nm' = eps\n"
            + "init u = 0.1, v = 0, m = -1\neps = 0.05";
        var outcome = Crn.Pipe(Hopf, "simulate", "-", "--reduced", "--until", "60", "--steps", "3");

        Assert.Equal(3, outcome.Code);
        Assert.Contains("mostly the full model", outcome.Error);
        Assert.DoesNotContain("a fold", outcome.Error);
        Assert.Contains("\n60,", outcome.Output);
    }

    [Fact]
    public void CompareMeasuresTheWholeRunAndTheTimesOfItsJumps()
    {
        var runs = ReactionNetwork.Parse(VanDerPol).Compare(new() { Until = 2000 }).WholeRuns;

        Assert.Equal([2, 2, 2], runs.Select(run => run.HandOvers.Count));
        Assert.InRange(runs[0].JumpShift!.Value, 0.5, 10);
        Assert.True(Math.Abs(runs[2].JumpShift!.Value) < 0.02);
        Assert.True(runs[2].Error < runs[0].Error / 50);
    }

    private static SimulationResult Run(string text, double until, ReducedRunChoice? choice) =>
        ReactionNetwork
            .Parse(text)
            .Simulate(
                new()
                {
                    Until = until,
                    Steps = 20,
                    Reduced = choice,
                }
            );

    private static double Error(string text, SimulationResult reduced)
    {
        var full = Run(text, reduced.Times[^1], null);
        return full.Columns.Max(name =>
            full[name].Zip(reduced[name], (a, b) => Math.Abs(a - b)).Max() / full[name].Max(Math.Abs)
        );
    }
}
