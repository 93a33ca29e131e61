using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Tests.Numerics.Dropping;

public class PrunerTests
{
    private const int Branches = 200;

    private static readonly Skeletons Star = new(
        CrnReader.Parse("T -> 0 @ 1\n" + string.Concat(Enumerable.Range(0, Branches).Select(i => $"X{i} -> T @ 1\n"))),
        ["T"],
        []
    );

    private static readonly Cut[] Cuts =
    [
        .. Enumerable.Range(0, Branches).Select(i => new Cut(CutKind.Species, $"X{i}")),
    ];

    [Fact]
    public void BatchesFindTheFewThatMatterInFewTrials()
    {
        var judge = new Needing(always: ["X70", "X199"], elsewhere: []);

        Assert.Equal(["T", "X70", "X199"], Left(judge, Allowance.Dropping));
        Assert.InRange(judge.Trials, 1, Branches / 4);
    }

    [Fact]
    public void WhatOnlyAFreshPointNeedsIsPutBack() =>
        Assert.Equal(["T", "X3", "X70"], Left(new(always: ["X70"], elsewhere: ["X3"]), Allowance.Dropping));

    [Fact]
    public void APassThatUsesUpItsAllowanceKeepsWhatItHasFound() =>
        Assert.InRange(Left(new([], []), new(Units: 1)).Count, 2, Branches - 20);

    [Fact]
    public void TheGraphPutsAWeakBranchFirstAndARareCatalystLast()
    {
        var model = Models.Of(
            "0 -> X @ 1\nX + R -> R @ 1e6\nR -> 0 @ 0.1\nX + W -> 0 @ 1e-5\nX + V -> 0 @ 0.01\ninit R = 1e-6, W = 5, V = 1"
        );
        var graph = new RelationGraph([new(model, 10)], ["X"]);

        Assert.Equal(
            ["W", "V", "R"],
            graph.Species().Where(cut => cut.Kind == CutKind.Species).Select(cut => cut.Name)
        );
        Assert.Equal(["R4", "R5"], graph.Steps().Select(cut => cut.Name).Where(label => label is "R4" or "R5"));
    }

    private static List<string> Left(Needing judge, Allowance allowance)
    {
        var pruner = new Pruner(Star, judge, allowance, new());
        return [.. pruner.Grow(pruner.Whole, Cuts, 0.05, Scrutiny.Fresh).Network.Species.Select(one => one.Name)];
    }

    /// <summary>Passes any network with some species. It learns of the others only from fresh points.</summary>
    private sealed class Needing(HashSet<string> always, string[] elsewhere) : ISkeletonJudge
    {
        public Budget Account { get; } = new();

        public int Trials { get; private set; }

        public RangeError Errors(Network skeleton, double bound, Scrutiny scrutiny)
        {
            Account.Spend(1);
            Trials++;
            always.UnionWith(scrutiny == Scrutiny.Fresh ? elsewhere : []);
            return new([new(new([]), new(always.IsSubsetOf(skeleton.Species.Select(one => one.Name)) ? 0 : 1, "T"))]);
        }
    }
}
