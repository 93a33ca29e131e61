using System.Text.Json;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Functions of time, and laws in pieces, carried as symbols.</summary>
public class InputTests
{
    private const string Tracking = "x' = sin(eps*time) - k*x\ny' = eps*(x - y)";
    private const string Lit = "let I = 2 + sin(w*time)\nA <-> B @ k1*I, k2 fast\nB -> C @ k3 slow";

    [Fact]
    public void TheSeriesIsThatOfTheExactResponse()
    {
        // x = (k·sin - eps·cos)/(k² + eps²), of the phase eps·time.
        var series = ReactionNetwork.Parse(Tracking).Analyse(new() { Order = 3 }).Levels[0].Embedding["x"];
        var at = new Dictionary<string, double>
        {
            ["k"] = 2,
            ["eps"] = 0.1,
            ["time"] = 7,
        };
        var (sin, cos) = Math.SinCos(0.7);
        double[] expected = [sin / 2, -cos / 4, -sin / 8, cos / 16];
        Assert.Equal(expected, series.Select(term => term.Evaluate(at)), (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void AnEquilibriumThatMovesDrivesTheFlow()
    {
        // A + B = A·(1 + k1·I/k2) falls at the rate k3·B.
        var found = Given.Text(Lit);
        found.AssertRate("C", "eps*k3*k1*I*A/k2");
        found.AssertRate("A", "-eps*k1*A*(k3*I + I_dot)/(k2 + k1*I)");
        Assert.Equal(EndKind.Driven, found.End.Kind);
    }

    [Theory]
    [InlineData(Tracking, 1)]
    [InlineData("let I = 2 + sin(eps*time)\n2A <-> 3B @ k1*I, k2 fast\nB -> 0 @ k3 slow", 1)]
    [InlineData("x' = y^3 + y^2*sin(eps*time) - x^3 - x\ny' = -eps*x", 1)]
    [InlineData("x' = (y*sin(time) - x)/eps\ny' = -x*max(y, 2*time)", 1)]
    [InlineData("x' = floor(y) + abs(y - 1) + rem(y, 3) + arcsinh(y) - x\ny' = eps*x", 1)]
    [InlineData("x' = y - x\ny' = eps*(z*exp(-eps^2*time) - x)\nz' = eps^2*(1 - y*z)", 2)]
    [InlineData("x' = y - x\ny' = eps*(z*exp(-eps*time) - x)\nz' = eps^2*(1 - y*z)", 1)]
    [InlineData("x' = y - x\ny' = eps*(z*piecewise(1, time < 5, 2) - x)\nz' = eps^2*(1 - y*z)", 2)]
    public void TheChainGoesDownToTheInputsTimescaleAndIsChecked(string text, int levels)
    {
        var found = Given.Text(text);
        Assert.Equal(levels, found.Levels.Length);
        Assert.All(found.Levels, level => Assert.NotEqual(CheckMethod.None, level.Check));
    }

    [Fact]
    public void ARootOfAnInputMovesWithIt()
    {
        // R = sqrt(I) - eps·I'/(4·I) + …, from R' = I - R².
        var level = ReactionNetwork
            .Parse("let I = exp(eps*time)\n0 -> R @ I fast\n2R -> 0 @ 1/2 fast\nR + S -> R @ 1 slow")
            .Analyse()
            .Levels[0];
        var at = new Dictionary<string, double>
        {
            ["eps"] = 0.1,
            ["time"] = 20,
            ["S"] = 1,
        };
        Assert.Equal(Math.E, level.Embedding["R"][0].Evaluate(at), 1e-12);
        Assert.Equal(-0.25, level.Embedding["R"][1].Evaluate(at), 1e-12);
    }

    [Theory]
    [InlineData("min(y, 2, 5 - y)", 1, 1)]
    [InlineData("min(y, 2, 5 - y)", 2, 2)]
    [InlineData("min(y, 2, 5 - y)", 4, 1)]
    [InlineData("max(y, 0)", -1, 0)]
    [InlineData("abs(y - 3)", 1, 2)]
    [InlineData("piecewise(y, y < 0, y^2, y < 2, 7)", 1.5, 2.25)]
    [InlineData("piecewise(y, y < 0, y^2, y < 2, 7)", -3, -3)]
    [InlineData("piecewise(y, y < 0, y^2, y < 2, 7)", 2, 7)]
    [InlineData("rem(y, 3) + ceiling(y)", 7.5, 9.5)]
    [InlineData("arccos(y) + arctanh(y - 1/2)", 0.5, Math.PI / 3)]
    public void EachPieceHasItsOwnValue(string law, double y, double expected)
    {
        var level = ReactionNetwork.Parse($"x' = {law} - x\ny' = eps*x").Analyse(new() { Order = 1 }).Levels[0];
        Assert.Equal(expected, level.Embedding["x"][0].Evaluate(new Dictionary<string, double> { ["y"] = y }), 1e-12);
    }

    [Theory]
    [InlineData("A <-> B @ k1, k2 fast\nB -> C @ rate k3*min(B, K) slow", "h1 and h2 depend on B, which the fastest")]
    [InlineData("x' = y - x*piecewise(0, time < 1, 2)\ny' = eps*x", "These formulas fail where u1 = 0")]
    [InlineData("x' = y - x*piecewise(0, time < 1, 2)\ny' = eps*x", "a new initial layer")]
    [InlineData(Lit + "\neps = 0.01", "No power of eps makes I slow")]
    [InlineData("x' = y - x\ny' = eps*max(x, 1)", "The last flow is in pieces")]
    public void TheReportSaysWhatItAssumes(string text, string words) =>
        Assert.Contains(words, Given.Text(text).Report(), StringComparison.Ordinal);

    [Theory]
    [InlineData(2, true)]
    [InlineData(80, false)]
    public void TheInputsPaceIsMeasured(int frequency, bool isSlow)
    {
        var analysis = ReactionNetwork
            .Parse($"{Lit}\nparam k1 = 50, k2 = 100, k3 = 1, w = {frequency}\ninit A = 1")
            .Analyse(new() { Until = 2 });
        using var json = JsonDocument.Parse(analysis.ToJson());
        Assert.Equal(1, frequency * json.RootElement.GetProperty("inputs").GetProperty("time").GetDouble(), 0.01);
        Assert.Equal(
            !isSlow,
            analysis.ToReport().ReplaceLineEndings(" ").Contains("not slow", StringComparison.Ordinal)
        );
        Assert.Equal(["I"], analysis.Inputs);
        Assert.Contains("I_dot", analysis.Definitions.Keys);
    }

    [Theory]
    [InlineData("A + B -> C @ rate k*min(A, B) fast\n0 -> A @ k2 slow", "in pieces")]
    [InlineData("x' = floor(y/eps) - x\ny' = eps*x", "order is unknown")]
    public void WhatOnlyASinglePieceCouldShowIsUndecided(string text, string cause) =>
        Assert.Contains(cause, Given.Text(text).Stop?.Message, StringComparison.Ordinal);
}
