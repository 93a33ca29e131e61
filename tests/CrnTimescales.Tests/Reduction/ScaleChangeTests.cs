using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Numerics;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Timescales that appear only where species have other sizes than were declared.</summary>
public class ScaleChangeTests
{
    private const string Degenerate = "B -> D @ k1 fast\nD -> B @ k2 slow\nB -> 0 @ k3 slow\n2D -> 0 @ k4 slow";
    private const string Large = "A <-> B @ k1, q1 fast\n0 -> A @ k2 slow\nB -> 0 @ k3 order 2";
    private const string Root = "A <-> B @ k1, q1 fast\n0 -> A @ k2 slow\n2B -> 0 @ k3 order 2";
    private const string Twice = "x' = y - x\ny' = -eps*(y - c)*((y - c)^2 + eps*b*(y - c) + eps^3)";

    [Theory]
    [InlineData(Degenerate, 2.0)]
    [InlineData(Large, 2.0)]
    [InlineData(Root, 1.5)]
    [InlineData(Twice, 3.0, 4.0)]
    [InlineData("A <-> B @ k1, q1 fast\n3B -> P @ k2 slow\n0 -> A @ k3 order 2", 5.0 / 3)]
    [InlineData("A <-> B @ k1, q1 fast\n0 -> A @ k2 slow\nB -> 2B @ k3 order 2", 2.0)]
    [InlineData("x' = y - x\ny' = -eps*(y^2 + eps)", 1.5)]
    [InlineData("x' = y - x\ny' = eps*(eps - y^2)\nz' = eps^2*(eps - z^3)", 1.5, 8.0 / 3)]
    [InlineData("x' = y - x\ny' = -eps*y^2")]
    [InlineData("A <-> B @ k1, q1 fast\n0 -> A @ k2 slow")]
    [InlineData("A <-> B @ k1, q1 fast\n2B -> 0 @ k2 slow\n3A -> 0 @ k3 order 2")]
    public void TheOrdersAreThoseOfTheBalancesByHand(string text, params double[] later) =>
        Assert.Equal([0, 1, .. later], Analyse(text).Timescales.Select(timescale => timescale.Exponent));

    [Theory]
    [InlineData(Degenerate, "D", "-2*eps*k4*D^2 - eps^2*k2*k3*D/k1")]
    [InlineData(Large, "A", "(eps*k2 - eps^2*k3*k1*A/q1)/(1 + k1/q1)")]
    public void TheFlowIsInTheUsersQuantities(string text, string species, string expected) =>
        Given.Text(text).ScaleChanges.Single().Findings.AssertRate(species, expected);

    [Fact]
    public void AFractionalOrderIsWrittenInTheUsersEps()
    {
        var analysis = Analyse(Root);
        var last = analysis.Timescales[^1];
        var values = new Dictionary<string, double>
        {
            ["k1"] = 1,
            ["q1"] = 1,
            ["k2"] = 3,
            ["k3"] = 2,
            ["A"] = 5,
            ["eps"] = 0.01,
        };
        Assert.Equal((0.03 - (2 * 1e-4 * 2 * 25)) / 2, last.Level!.Rates["A"].Evaluate(values), 1e-14);
        Assert.Equal((2, 2, -0.5), (last.Order, last.ChangeOfScale!.EpsRoot, last.ChangeOfScale.Sizes["B"]));
        Assert.Contains("Timescale 3, t ~ 1/eps^(3/2)", analysis.ToReport(), StringComparison.Ordinal);

        using var json = JsonDocument.Parse(analysis.ToJson());
        var timescale = json.RootElement.GetProperty("timescales")[2];
        var change = json.RootElement.GetProperty("scaleChanges")[timescale.GetProperty("scaleChange").GetInt32()];
        Assert.Equal(1.5, timescale.GetProperty("order").GetDouble());
        Assert.Equal("modular", change.GetProperty("levels")[0].GetProperty("check").GetString());
    }

    [Fact]
    public void APointAwayFromZeroIsMeasuredFromThere()
    {
        var changes = Analyse(Twice).ChangesOfScale;
        Assert.Equal("y - c", changes[0].Offsets["y_offset"]);
        Assert.Equal([1.0, 2.0], changes.Select(change => change.Sizes["y_offset"]));
    }

    [Fact]
    public void AGrowthThatEndsNoMoreSlowlyStillGivesItsRestingPlace()
    {
        var found = Given.Text("A <-> B @ k1, q1 fast\nA -> 2A @ k2 slow\n2A -> A @ k3 order 2");
        var rest = found.ScaleChanges.Single().Findings;
        Assert.Empty(found.LaterTimescales);
        Assert.Contains(rest.Equilibria, point => point.Values?[0].Equals(rest.Formula("k2/(eps*k3)")) == true);
    }

    [Fact]
    public void ALimitOnLevelsHoldsHereToo() => Assert.Empty(Given.Text(Degenerate, new() { Levels = 1 }).ScaleChanges);

    [Fact]
    public void WhereTheChainEndsAtRestItsLastOrderIsThatOfTheSlowestEigenvalue()
    {
        var (random, met) = (new Random(3), 0);
        for (var trial = 0; trial < 24; trial++)
        {
            string Sink(int order) =>
                $"{random.Next(1, 4)}{"AB"[random.Next(2)]} -> 0 @ {random.Next(1, 4)} order {order}";
            var text =
                $"A -> B @ 2 fast\nB -> A @ 3 order {random.Next(2)}\n0 -> A @ 1 order {random.Next(1, 4)}\n"
                + $"{Sink(random.Next(1, 3))}\n{Sink(random.Next(2, 4))}";
            var found = Given.Text(text);
            if (found.LaterTimescales.LastOrDefault() is { } last)
            {
                var order = last.Order.ToDouble();
                var measured = Math.Log10(SlowestRate(text, 1e-2, order) / SlowestRate(text, 1e-3, order));
                Assert.True(Math.Abs(measured - order) < 0.15, $"{text}\n{order} against {measured}");
                met++;
            }
        }

        Assert.InRange(met, 8, 24);
    }

    private static Analysis Analyse(string text) => ReactionNetwork.Parse(text).Analyse();

    private static double SlowestRate(string text, double eps, double order)
    {
        var until = 100 / Math.Pow(eps, order);
        var model = new NumericModel(CrnReader.Parse(text) with { Eps = Rational.FromDouble(eps) });
        var run = new Trajectory(model, until, new(1e-6));
        return run.ModesAt(until)!.Rate(1);
    }
}
