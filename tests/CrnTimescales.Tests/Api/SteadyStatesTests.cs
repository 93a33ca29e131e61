using System.Text.Json;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Api;

/// <summary>The steady states of the last flow, against closed forms, planted roots and published counts.</summary>
public class SteadyStatesTests
{
    private const string Switch = """
        small G, GD
        2X <-> D @ a, b fast
        G + D <-> GD @ c, d fast
        G -> G + X @ k0 fast
        GD -> GD + X @ k1 fast
        X -> 0 @ g slow
        param a = 1, b = 1, c = 1, d = 1, k0 = 0.05, k1 = 3, g = 1
        eps = 0.01
        """;

    [Theory]
    [InlineData("1", 2)]
    [InlineData("0.1", 0)]
    public void ASwitchIsBistable(string start, int reached)
    {
        var analysis = Analyse($"{Switch}\ninit G = 0.01, X = {start}");
        var found = analysis.SteadyStates!;

        Assert.True(found.IsComplete);
        Assert.Equal("SUS", Kinds(found));
        Assert.All(Values(found, "X"), x => Assert.Equal(0, (x * x * x) - (3 * x * x) + x - 0.05, 1e-11));
        Assert.All(found.States, one => Assert.Equal(0.01, one.Species["G"] + one.Species["GD"], 1e-14));
        Assert.Same(found.States[reached], found.Reached);
        Assert.Contains("bistable", analysis.ToReport(), StringComparison.Ordinal);
        var json = JsonDocument.Parse(analysis.ToJson()).RootElement.GetProperty("steadyStates");
        Assert.True(json.GetProperty("states")[reached].GetProperty("reached").GetBoolean());
    }

    [Theory]
    [InlineData("6 - 11*x + 6*x^2 - x^3", "SUS", new[] { 1.0, 2, 3 })] // Schlögl's model.
    [InlineData("k*(x - 1)^2*(3 - x)", "DS", new[] { 1.0, 3 })]
    [InlineData("(3 - x)*(x^2 - 2*x + 1 + k*1e-30)", "S", new[] { 3.0 })]
    [InlineData("(3 - x)*(x^2 - 2*x + 1 - k*1e-22)", "SUS", new[] { 1 - 1e-11, 1 + 1e-11, 3 })]
    [InlineData("x*(x - 1e-9*k)*(1e9 - x)", "SUS", new[] { 0, 1e-9, 1e9 })]
    [InlineData("(x + k)*(2 - x^2)", "S", new[] { 1.4142135623730951 })]
    [InlineData("k*(3*sqrt(x) - x - 2)", "US", new[] { 1.0, 4 })]
    [InlineData("2*x^n/(1 + x^n) - 0.8*x", "SUS", new[] { 0, 0.5, 2 })]
    public void OneVariable(string rate, string kinds, double[] roots)
    {
        var found = Slow(rate).SteadyStates!;

        Assert.True(found.IsComplete);
        Assert.Equal(kinds, Kinds(found));
        Assert.Equal(roots, Values(found, "x"), (a, b) => Math.Abs(a - b) <= 1e-12 * a);
    }

    [Fact]
    public void OtherFunctionsAreSearchedAndNotProved()
    {
        var analysis = Slow("k*(3*x - exp(x))");
        var found = analysis.SteadyStates!;

        Assert.False(found.IsComplete);
        Assert.Equal("US", Kinds(found));
        Assert.All(Values(found, "x"), x => Assert.Equal(3 * x, Math.Exp(x), 1e-9));
        Assert.Contains("Newton's method", analysis.ToReport(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("k*(1 - x)*(x - 2)*exp(-x)")]
    [InlineData("k*(1 - x)*(x - 2)/(1 + exp(x))")]
    public void AnUnderflowIsNoSteadyState(string rate) =>
        Assert.Equal([1.0, 2], Values(Slow(rate).SteadyStates!, "x"), (a, b) => Math.Abs(a - b) <= 1e-9);

    [Fact]
    public void TheZerosOfALoneTermAreFound()
    {
        var found = Slow("k*sin(x)").SteadyStates!;

        Assert.StartsWith("USU", Kinds(found), StringComparison.Ordinal);
        Assert.Equal(Math.PI, Values(found, "x").ElementAt(1), 1e-9);
        Assert.All(Values(found, "x"), x => Assert.Equal(0, Math.Sin(x), 1e-6));
    }

    [Fact]
    public void CoordinatesThatMissTheSteadyStateDoNotDenyIt()
    {
        // The run ends at S = C = 0, where E = b*C/(a*S) has no value.
        var run = Crn.Pipe("E + S <-> C -> E + P @ a, b, k\nsmall k", "analyse", "-", "--coordinates", "S,C");

        Assert.Contains("where these coordinates hold", run.Output.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Fact]
    public void ARemovableSingularityIsNoSteadyState()
    {
        var found = Slow("k*((x - 2)^4/(exp(x - 2) - 1)^4 - x)").SteadyStates!;

        var x = Assert.Single(Values(found, "x"));
        Assert.Equal(x, Math.Pow((x - 2) / (Math.Exp(x - 2) - 1), 4), 1e-7);
    }

    [Fact]
    public void BothCoordinatesMayBeIrrational()
    {
        var found = Slow("k*(x^2 - 4*x + 2)", "2*y - y^2 - x/4").SteadyStates!;

        Assert.True(found.IsComplete);
        Assert.Equal("USUU", Kinds(found));
        Assert.All(
            found.States,
            one =>
            {
                Assert.Equal(Math.Sqrt(2), Math.Abs(one.Species["x"] - 2), 1e-11);
                Assert.Equal(Math.Sqrt(1 - (one.Species["x"] / 4)), Math.Abs(one.Species["y"] - 1), 1e-11);
            }
        );
    }

    [Fact]
    public void ACentreIsNotCalledStable() => Assert.Equal("UD", Kinds(Slow("x*(k - y)", "y*(x - 1)").SteadyStates!));

    [Fact]
    public void SpecialValuesMayGiveAContinuum()
    {
        var found = Slow("x*(1 - x - k*y)", "y*(1 - x - y)").SteadyStates!;

        Assert.True(found.HasContinuum);
        Assert.False(found.IsComplete);
        Assert.Equal("U", Kinds(found));
    }

    [Fact]
    public void ANegativeEliminatedSpeciesRulesAStateOut()
    {
        var found = Analyse(
            "positive x, z\ndz/dt = x - 1.5 - z\ndx/dt = eps*k*(1 - x)*(2 - x)*(3 - x)\nparam k = 1\ninit x = 4\neps = 0.01"
        );

        Assert.Equal([2.0, 3], Values(found.SteadyStates!, "x"));
    }

    [Fact]
    public void AStateOnARepellingPartOfAnImplicitManifoldIsUnstable()
    {
        var found = Analyse(
            "dz/dt = x + x^3 + 3*z - z^3\ndx/dt = eps*k*(z - z^3/9)\nparam k = 1\ninit x = 1, z = 2\neps = 0.01"
        ).SteadyStates!;

        Assert.True(found.IsComplete);
        Assert.Equal([-3.0, 0, 3], Values(found, "z").Order());
        Assert.Equal("SUS", Kinds(found));
        Assert.Equal([null, 1, null], found.States.Select(one => one.FailingLevel));
    }

    private static Analysis Analyse(string text) => ReactionNetwork.Parse(text).Analyse(new() { Order = 1 });

    private static Analysis Slow(string x, string? y = null) =>
        Analyse(
            $"dx/dt = eps*({x})\n{(y is null ? "positive x, z" : $"dy/dt = eps*({y})\npositive x, y, z")}\n"
                + "dz/dt = x - z\nparam k = 1, n = 2\ninit x = 1.2\neps = 0.01"
        );

    private static IEnumerable<double> Values(FlowSteadyStates found, string name) =>
        found.States.Select(one => one.Species[name]);

    private static string Kinds(FlowSteadyStates found) =>
        string.Concat(found.States.Select(one => one.Stability.ToString()[0]));
}
