using CrnTimescales.Export;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Tests.Export;

namespace CrnTimescales.Tests.Numerics.Reduced;

/// <summary>A run from formulas, a pointwise run and an export, each held to the same result.</summary>
public class TruncationTests
{
    /// <summary>X settles at 1. The fast Y then has 1/(1 + eps) = 1 - eps + …, and Z has eps times that.</summary>
    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 0.9)]
    [InlineData(3, 0.91)]
    public void EachSpeciesKeepsAsManyOrdersFromItsOwnFirst(int order, double expected)
    {
        var network = CrnReader.Parse(
            """
            0 <-> X @ 1, 1 slow
            X -> X + Y @ 1 fast
            Y -> 0 @ 1 fast
            Y -> Z @ 1 slow
            Z -> 0 @ 1 fast
            init X = 1.2, Y = 1
            eps = 0.1
            """
        );

        Assert.All(
            Tables(network, order, 400),
            table => Assert.Equal([1, expected, expected / 10], table[^1], (a, b) => Math.Abs(a - b) < 1e-6)
        );
    }

    [Theory]
    [InlineData("A <-> B @ 1, 2 fast\nA <-> C @ 1, 1 slow\nB -> Q @ 1 order 3\ninit A = 1", 2000)]
    [InlineData("A <-> B @ 1, 2 fast\nA <-> C @ 1, 1 slow\nB -> 0 @ 1 order 3\ninit A = 1", 1e9)]
    [InlineData("A -> B @ 1 slow\nB -> D @ 1 fast\n2B -> 2B + Q @ 1 slow\ninit A = 1", 2000)]
    [InlineData(
        "A -> B @ 1 slow\nB -> D @ 1 fast\nB -> B + C @ 1 slow\nC -> 0 @ 1 fast\nC -> C + Q @ 1 slow\ninit A = 1",
        2000
    )]
    [InlineData("x' = -eps*x\ny' = x - y\nw' = eps*(y - x)\ninit x = 1, y = 1", 2000)]
    [InlineData("x' = -eps*x\ny' = x - y\nw' = eps*(a*y - b*x)\nparam a = 3, b = 3\ninit x = 1, y = 1", 2000)]
    [InlineData("x' = -eps*x\ny' = x*exp(-y/9) - y\nw' = eps*(x*exp(-y/9) - y)\ninit x = 1, y = 0.9041", 2000)]
    [InlineData("small I\nA -> I @ 1 slow\nI -> P @ 1\n2I -> Q @ 1\ninit A = 1", 2000)]
    [InlineData("small I\nA -> I @ 1 slow\nI -> P @ 1\n3I -> Q @ 1\ninit A = 1", 2000)]
    [InlineData("small I, J\nA -> I + R @ 1 slow\nI -> P @ 1\n2I -> J @ 1\nJ -> Q @ 1\ninit A = 1", 2000)]
    [InlineData(
        "0 -> B @ rate piecewise(0, lt(time, 500), 1) slow\nB -> D @ 1 fast\nD -> 0 @ 1 slow\ninit D = 1",
        2100
    )]
    public void ASpeciesThatMovesLateIsRightAtOrderOne(string text, double until)
    {
        var network = CrnReader.Parse(text + "\neps = 0.001");

        Assert.All(Tables(network, 1, until), table => Assert.InRange(Exports.Error(network, table, until), 0, 0.01));
    }

    /// <summary>
    /// In the second network, any trace of A would take over. In the third, only a constant keeps it from being made.
    /// </summary>
    [Theory]
    [InlineData("A -> B @ 3 order 2", 1)]
    [InlineData("A + F -> 2A @ 30 slow\nA -> B @ 1 slow\nF -> B @ 1 slow", 1)]
    [InlineData("B -> A @ k slow\nA -> B @ 1 slow\nparam k = 0", 1)]
    [InlineData("A -> B @ 3 order 2", 2)]
    public void WhatNothingMakesStaysAtZero(string steps, int level)
    {
        var network = CrnReader.Parse(
            "B <-> C + G @ 3, 2 fast\nC + F <-> B @ 2, 1 slow\nG <-> D @ 1, 1 order 2\nB -> D @ 1 order 2\n"
                + steps
                + "\ninit B = 0.2, F = 0.8, G = 0.4\neps = 0.001"
        );
        var (place, until) = (Exports.Names(network).ToList().IndexOf("A"), level == 1 ? 2e4 : 2e6);

        Assert.All(
            Tables(network, 2, until, level),
            table =>
            {
                Assert.All(table, row => Assert.Equal(0, row[place]));
                Assert.InRange(Exports.Error(network, table, until), 0, 0.01);
            }
        );
    }

    [Theory]
    [InlineData("3A <-> B @ 1, 1 fast\nA -> 2A @ k slow\nA -> 0 @ 1 slow\n0 -> A @ rate min(1, A) order 2", "k = 1")]
    [InlineData("A <-> B @ 1, 1 fast\nA -> 0 @ rate k*max(A, 0) - B slow\nB -> 0 @ 1 order 2", "k = 1")]
    [InlineData("3A <-> B @ 1, 1 fast\nB -> 0 @ k slow\nA -> 0 @ 1 order 2", "k = 0")]
    public void AnExportKeepsATermThatVanishesAtTheFilesValues(string steps, string value)
    {
        var full = CrnReader.Parse($"{steps}\nparam {value}\ninit A = 1, B = 1\neps = 0.001");
        foreach (var order in (int[])[1, 2])
        {
            var reduced = CrnReader.Parse(Exports.Export(full, order).Write(ExportFormat.Crn));

            Assert.InRange(Exports.Error(full.Adjust(["k=2"], [], []), reduced.Adjust(["k=2"], [], []), 1000), 0, 0.01);
        }
    }

    private static IEnumerable<double[][]> Tables(Network network, int order, double until, int level = 1)
    {
        foreach (var isPointwise in level == 1 ? [false, true] : new[] { false })
        {
            var reduced = new ReducedOptions
            {
                Order = order,
                Level = level,
                IsPointwise = isPointwise,
            };
            yield return
            [
                .. new Simulation(network, new(until) { Steps = 20, Reduced = reduced }, new())
                    .Rows()
                    .Select(row => row.Values),
            ];
        }

        var export = new Exporter(
            network,
            new()
            {
                Order = order,
                Level = level,
                Until = until,
                Tolerance = 0.2,
                MayBeImplicit = true,
            },
            new()
        ).Export();
        if (export.Model.Implicit is null)
        {
            // A file has limits that code has not. On level 2 they leave a fitted start, as good as is asked.
            var tolerance = level == 1 ? 0.2 : 0.01;
            var file = Exports.Export(network, order, until, level, tolerance: tolerance).Write(ExportFormat.Crn);
            yield return Exports.Table(CrnReader.Parse(file), until, Exports.Names(network));
        }
        else
        {
            Assert.InRange(export.Start!.Error, 0, 0.01);
        }
    }
}
