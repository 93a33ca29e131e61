using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Reduction.Regimes;
using CrnTimescales.Tests.Cli;
using static CrnTimescales.Tests.Reduction.Regimes.RegimeModels;

namespace CrnTimescales.Tests.Reduction.Regimes;

public class RegimeSearchTests
{
    [Fact]
    public void MichaelisMentenHasTheRegimesThatAreFoundByHand()
    {
        var found = Of(EnzymeEquations);
        var at = new Dictionary<string, double>
        {
            ["k1"] = 2,
            ["km1"] = 3,
            ["k2"] = 5,
            ["e0"] = 7,
            ["S"] = 11,
            ["C"] = 0.5,
        };
        (string Set, string Species, double Rate)[] expected =
        [
            ("e0", "S", -5 * 7 * 11 / (11 + 4.0)),
            ("k1", "S", -5 * 7 * 11 / 4.0),
            ("k2", "S", -5 * 7 * 11 * (11 + 1.5) / (((11 + 1.5) * (11 + 1.5)) + (1.5 * 7))),
            ("e0,km1", "S", -5 * 7 * 11 / (11 + 2.5)),
            ("k1,km1", "S", -2 * 7 * 11),
            ("k2,km1", "S", -5 * 7),
            ("k2,km1", "C", -5 * 0.5),
        ];

        Assert.True(found.IsComplete);
        var leading = found.Regimes.Where(regime => regime.Order == 1);
        Assert.All(
            expected,
            one =>
                Assert.Single(
                    leading,
                    regime =>
                        regime.Set() == one.Set && Math.Abs(regime.Rates[one.Species].Evaluate(at) - one.Rate) < 1e-9
                )
        );
    }

    [Fact]
    public void ABranchOfEachDimensionIsListed() =>
        Assert.Equal(
            [("beta,delta,eta: B", 2), ("beta,delta,eta: B - 1; H", 1)],
            Of(Predators, "eta", "beta", "delta")
                .Regimes.Where(regime => regime.Small.Count == 3)
                .Select(regime => (regime.Title(), regime.Dimension))
                .Order()
        );

    [Theory]
    [InlineData(Predators)]
    [InlineData("E + S <-> C @ k1, km1\nC <-> E + P @ k2, km2")]
    [InlineData("2 A <-> B @ k1, km1\n2 B <-> 3 C @ k2, km2\nC -> 0 @ k3")]
    [InlineData("x' = r*x*(1 - x/K) - a*x*y/(1 + h*x)\ny' = b*x*y/(1 + h*x) - d*y")]
    public void EachFlowIsTheProjectionOfTheSlowPart(string text) =>
        Assert.InRange(CheckFlows(text, new Random(1)), 10, 200);

    [Fact]
    public void SoItIsForRandomQuadraticSystems()
    {
        static string[] Draw(Random random)
        {
            string[] terms = ["1", "x", "y", "x*x", "x*y", "y*y"];
            string Term(string term) => $" {"+-"[random.Next(2)]} {"abcd"[random.Next(4)]}*{term}";
            return [.. "xy".Select(name => $"{name}' = 0" + string.Concat(random.GetItems(terms, 3).Select(Term)))];
        }

        var count = 0;
        Draws.ForEach(15, Draw, (lines, random) => count += CheckFlows(string.Join('\n', lines), random), oneIn: 3);
        Assert.True(count >= Draws.Count / 2, $"{count} regimes");
    }

    [Theory]
    [InlineData(EnzymeEquations)]
    [InlineData(Enzyme + "small E, C\ninit S = 1, E = 0.01\neps = 0.01")]
    [InlineData(Enzyme + "intermediate C")]
    [InlineData("A <-> B @ k1, km1 fast\nB + X -> C @ k2\ninit A = 1")]
    public void TheOptionsOfEachRegimeGiveItsManifoldAndItsFlow(string text)
    {
        var network = CrnReader.Parse(text);
        var naive = new NaiveProjection(network, new Random(2));
        var regimes = Of(text).Regimes.Where(regime => regime.Order is not null).ToList();
        Assert.NotEmpty(regimes);
        foreach (var regime in regimes)
        {
            var options = regime.Options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var run = Crn.Pipe(text, ["analyse", "-", "--format", "json", "--levels", "1", "--order", "1", .. options]);
            using var report = JsonDocument.Parse(run.Output);
            var (level, point) = (report.RootElement.GetProperty("levels")[0], naive.Named(naive.PointOn(regime)!));
            point["eps"] = 1;
            double Value(JsonElement formula) =>
                NaiveProjection.Value(CrnReader.Parse($"z' = {formula.GetString()}").Species[0].Equation!, point);
            var branch = level
                .GetProperty("branches")
                .EnumerateArray()
                .Single(one => one.GetProperty("followed").GetBoolean());

            Assert.Equal(regime.Dimension, branch.GetProperty("dimension").GetInt32());
            Assert.All(
                branch.GetProperty("equations").EnumerateArray(),
                equation => Assert.Equal(0, Value(equation), 1e-9)
            );
            Assert.All(
                regime.Rates.Where(rate => !rate.Value.IsZero),
                rate =>
                    Assert.Equal(
                        Value(level.GetProperty("rates").GetProperty(rate.Key)),
                        rate.Value.Evaluate(point),
                        1e-9
                    )
            );
        }
    }

    [Fact]
    public void OnlyTheSameManifoldWithTheSameFlowIsMerged()
    {
        var regimes = Of(Predators).Regimes;
        var naive = new NaiveProjection(CrnReader.Parse(Predators), new Random(3));
        foreach (var (place, regime) in regimes.Index())
        {
            var point = naive.PointOn(regime)!;
            bool IsSame(Regime other) =>
                other.Dimension == regime.Dimension
                && other.Equations.All(equation => Math.Abs(equation.Evaluate(point)) < 1e-10)
                && other.Rates.All(rate =>
                    Math.Abs(rate.Value.Evaluate(point) - regime.Rates[rate.Key].Evaluate(point)) < 1e-10
                );
            Assert.Equal(regimes.ToList().FindIndex(IsSame), regime.SameFlow ?? place);
        }

        Assert.Contains(regimes, regime => regime.SameFlow is not null);
    }

    [Theory]
    [InlineData(Enzyme, "E_total", "k2", "E_total,k2", "k2,km1: S")]
    [InlineData(EnzymeEquations, "e0", "k2", "e0,k2", "k2,km1: S")]
    [InlineData("u' = b*w - a*u*(n - w)\nw' = a*u*n - a*u*w - b*w - c*w", "n", "c", "c,n", "b,c: u")]
    public void NamesGoByStructure(string text, string standard, string rapid, string both, string reverse)
    {
        var named = Of(text)
            .Regimes.Where(regime => regime.Name is not null)
            .ToDictionary(regime => regime.Name!.Value);

        Assert.Equal(standard, named[RegimeName.StandardSteadyState].Set());
        Assert.Equal(rapid, named[RegimeName.RapidEquilibrium].Set());
        Assert.Equal(both, named[RegimeName.RapidEquilibriumWithLittleEnzyme].Set());
        Assert.Equal(reverse, named[RegimeName.ReverseSteadyState].Title());
    }

    [Theory]
    [InlineData(Predators)]
    [InlineData("E + S -> C @ k1\nC -> P @ k2")]
    [InlineData("S' = -k1*(e0 - C)*S + km1*C\nC' = k1*(e0 - C)*S^2 - (km1 + k2)*C")]
    [InlineData("x' = a - b*x\ny' = c*x - d*y")]
    [InlineData("x' = a*x - b*x^2 - c*x*y\ny' = c*x*y - d*y")]
    public void WhatIsNoEnzymeAndNoEquilibriumHasNoName(string text)
    {
        var regimes = Of(text).Regimes;
        Assert.NotEmpty(regimes);
        Assert.All(regimes, regime => Assert.Null(regime.Name));
    }

    [Fact]
    public void ACancelledSearchKeepsWhatItFound()
    {
        using var source = new CancellationTokenSource();
        var stages = new Stages(stage => stage.StartsWith("set 4 of 15", StringComparison.Ordinal), source);
        var found = ReactionNetwork.Parse(EnzymeEquations).FindRegimes(new() { Progress = stages }, source.Token);

        Assert.Equal((true, false), (found.WasCancelled, found.IsComplete));
        Assert.Equal(["k1", "e0", "k2"], found.Regimes.Select(regime => regime.Set()));
        Assert.Contains("stopped after 4 of 15 sets", found.Report.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void SoDoesOneThatHasUsedUpItsBudget()
    {
        var budget = new Budget();
        var found = RegimeSearch.Run(new(CrnReader.Parse(EnzymeEquations), [], null, budget), budget, new Allowance(1));

        Assert.Equal((1, Stop.OutOfWork), (found.Tried, found.Stop));
        Assert.Equal("k1", Assert.Single(Assert.Single(found.Regimes).Small));
    }

    private static int CheckFlows(string text, Random random)
    {
        var naive = new NaiveProjection(CrnReader.Parse(text), random);
        var parameters = ReactionNetwork.Parse(text).Parameters;
        var count = 0;
        foreach (var regime in Of(text).Regimes.Where(regime => regime.Small.All(parameters.Contains)))
        {
            if (naive.PointOn(regime) is { } point)
            {
                naive.Check(regime, point);
                count++;
            }
        }

        return count;
    }

    private sealed class Stages(Func<string, bool> isLast, CancellationTokenSource source) : IProgress<string>
    {
        public void Report(string value)
        {
            if (isLast(value))
            {
                source.Cancel();
            }
        }
    }
}
