using System.Globalization;
using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Stepwise;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics.Splitting;

public class SplitFinderTests
{
    private const string Chain = "A -> B @ 1\nB -> C @ 200\nC -> D @ 500\ninit A = 1\n";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Fact]
    public void FindsShortLivedIntermediates()
    {
        var found = Find(Chain, 3);
        var best = found.Splits[0];
        Assert.Equal((3, 2, 1), (found.Dimension, found.Fast?.Modes, best.Dimension));
        Assert.Equal(["B", "C"], best.Candidate.Eliminated.Order(StringComparer.Ordinal));
        Assert.Equal(200, best.Gap, 1e-6);
        Assert.Equal(["R2", "R3"], best.Reactions.Order(StringComparer.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RemovesEveryPlantedFastDirectionWithTheErrorThatItStates(int seed)
    {
        // Each step of a slow chain goes through a rare intermediate, a fast equilibrium, or neither.
        var (random, text, planted) = (new Random(seed), "init S0 = 1\n", 0);
        string Rate(double size) => (size * (1 + random.NextDouble())).ToString("F2", CultureInfo.InvariantCulture);
        for (var i = 0; i < 4; i++)
        {
            var kind = random.Next(i == 0 ? 2 : 3);
            planted += kind < 2 ? 1 : 0;
            text += kind switch
            {
                0 => $"S{i} -> X{i} @ {Rate(1)}\nX{i} -> S{i + 1} @ {Rate(500)}\n",
                1 => $"S{i} <-> X{i} @ {Rate(500)}, {Rate(500)}\nX{i} -> S{i + 1} @ {Rate(2)}\n",
                _ => $"S{i} -> S{i + 1} @ {Rate(1)}\n",
            };
        }

        var found = Find(text, 4);
        Assert.Equal((4 + planted, planted), (found.Dimension, found.Fast?.Modes));
        Assert.InRange(found.Splits[0].Dimension, 1, 4);
        Assert.Equal(
            found.Splits.Select(split => split.Dimension).Order(),
            found.Splits.Select(split => split.Dimension)
        );
        Assert.All(
            found.Splits.Select(split => split.Candidate),
            split =>
            {
                Assert.InRange(split.Error, 0, 0.05);
                Assert.Equal(NaiveError(text, split, 4), split.Error, 1e-6);
            }
        );
    }

    [Fact]
    public void LumpsAFastEquilibriumThatIsWrittenAsEquations()
    {
        var best = Find("x' = -100*x + 100*y - 0.2*x\ny' = 100*x - 100*y - y^2\ninit x = 2", 5).Splits[0].Candidate;
        Assert.Contains(best.Fast.ToString(), (string[])["x:y", "y:x"]);
    }

    [Fact]
    public void ATighterToleranceKeepsAModeThatIsOnlyFairlyFast()
    {
        int Dimension(double tolerance) =>
            SplitFinder
                .Find(
                    Of("A -> B @ 1\nB -> C @ 30\nC -> D @ 1e5\ninit A = 1"),
                    new(5) { Tolerance = tolerance, HighestOrder = 1 }
                )
                .OrThrow()
                .Splits[0]
                .Dimension;
        Assert.Equal((1, 2), (Dimension(0.1), Dimension(0.001)));
    }

    [Fact]
    public void TheBestAloneIsTheFirstOfAll()
    {
        var alone = SplitFinder.Find(Of(Chain), new(3) { FindsOnlyBest = true }).OrThrow().Splits;
        Assert.Equal(
            Find(Chain, 3).Splits[0].Candidate.Fast.ToString(),
            Assert.Single(alone).Candidate.Fast.ToString()
        );
    }

    [Theory]
    [InlineData("X -> Y @ 1\nM + A -> M + B @ 1\ninit M = 1", 3)]
    [InlineData("D -> Z @ 0", 3)]
    [InlineData("0 -> W @ 2\nW -> 0 @ 1\ninit W = 2", 3)]
    [InlineData("A -> Q @ 3", 3)]
    [InlineData("D -> Q @ 3", 4)]
    public void CountsOnlyDirectionsThatMove(string more, int dimension) =>
        Assert.Equal(dimension, Find(Chain + more, 3).Dimension);

    [Theory]
    [InlineData("A -> B @ 1\nB -> C @ 2\ninit A = 1", "no spectral gap")]
    [InlineData("x' = y\ny' = -x\ninit x = 1", "no spectral gap")]
    [InlineData("A -> B @ 1\ninit A = 1", "one direction")]
    [InlineData("A -> B @ 1", "nothing moves")]
    [InlineData("x' = 5*(x - x^3/3 - y)\ny' = x\ninit x = 2", "no split was found")]
    public void SaysWhyThereIsNoSplit(string network, string reason)
    {
        var found = Find(network, 10);
        Assert.Empty(found.Splits);
        Assert.Contains(reason, found.Best.Stop!.Message);
    }

    [Fact]
    public void WarnsOfARunThatIsOverBeforeItIsMeasured()
    {
        Assert.Empty(Find(Chain, 3).Cautions);
        Assert.Contains("weak test", Assert.Single(Find("0 -> A @ 1\nA -> B @ 1\nB -> 0 @ 200", 200).Cautions));
    }

    [Theory]
    [InlineData("x' = x^2\ny' = -y\ninit x = 1, y = 1", nameof(StopKind.Limit))]
    [InlineData("A <-> B @ 1, 1 fast\nB -> C @ 1 slow\ninit A = 1\nlimit eps -> 0", nameof(StopKind.BadInput))]
    public void WhatEndsTheSearchIsItsOutcome(string text, string kind) =>
        Assert.Equal(kind, SplitFinder.Find(Of(text), new(3)).Stop?.Kind.ToString());

    [Fact]
    public void GrowsOnlyWhatHasAClosedFormWhereOneIsNeeded()
    {
        // y = x·exp(-y) has no closed form, and z = x has.
        var model = Of("x' = -x\ny' = 500*(x*exp(-y) - y)\nz' = 300*(x - z)\ninit x = 1");
        string[] Eliminated(bool isCode)
        {
            var formulas = new FormulaNeeds(new ExportOptions { MayBeImplicit = isCode }.FileLimits);
            return [.. SplitFinder.Find(model, new(3), formulas).OrThrow().Splits[0].Candidate.Eliminated];
        }

        Assert.Equal(["z"], Eliminated(isCode: false));
        Assert.Equal(["y", "z"], Eliminated(isCode: true));
    }

    private static Suggestions Find(string network, double until) =>
        SplitFinder.Find(Of(network), new(until)).OrThrow();

    /// <summary>From the two tables that a user would get by repeating the run.</summary>
    private static double NaiveError(string text, Candidate split, double until)
    {
        var options = new ReducedOptions
        {
            Order = split.Order,
            IsPointwise = true,
            ChangeOver = until / 20,
        };
        var full = new Simulation(Of(text).Network, new(until), new()).Rows().Select(row => row.Values).ToList();
        var reduced = new Simulation(split.Network, new(until) { Reduced = options }, new())
            .Rows()
            .Select(row => row.Values)
            .ToList();
        double Peak(int i) => full.Where((_, k) => k % 5 == 0).Max(row => row[i]);
        return full[0]
            .Select((_, i) => full.Zip(reduced, (a, b) => Math.Abs(a[i] - b[i])).Skip(5).Max() / Peak(i))
            .Max();
    }
}
