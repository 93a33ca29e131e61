using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction.Search;

/// <summary>A reduction with an attracting slow manifold, and every grading found that gives it, the simplest first.</summary>
internal sealed record Split(ImmutableArray<Regrade> Gradings, Findings Findings)
{
    public LevelFindings Found => Findings.Levels[0];

    public Level Level => Found.Level;

    public RateLaws Laws => Found.Laws;

    /// <summary>The number of directions that still move.</summary>
    public int Dimension => Level.Space.Dimension - Level.Graded.Totals.Length;
}

internal sealed record SearchLimits(long Tries, long Work, int Splits);

/// <summary>What a search found, and whether it saw every grading before its budget ran out.</summary>
internal sealed record SplitSearchResult(ImmutableArray<Split> Splits, int Dimension, int Tried, bool IsComplete);

/// <summary>
/// Finds the splits of a network without numbers. A grading is a set of assumptions, each that a reaction is slow or that a
/// group of species is rare; sets are tried by their size, and one whose subset already works is not tried.
/// </summary>
internal static class SplitSearch
{
    private const int DefaultTries = 2000;
    private const long WorkOfATry = 3_000_000;
    private const long WorkOfAllTries = 300_000_000;
    private const int Depth = 2;

    public static SplitSearchResult Run(Network network, Budget budget, SearchLimits? limits = null)
    {
        var (mostTries, mostWork, mostSplits) = limits ?? new(budget.Scaled(DefaultTries), budget.Scaled(WorkOfAllTries), int.MaxValue);
        var assumptions = Assumptions(network).ToList();
        var (splits, working, seen) = (new List<Split>(), new List<int[]>(), new Dictionary<string, bool>());
        var (tried, workBefore) = (0, budget.Work);
        SplitSearchResult Result(bool isComplete) => new([.. splits], network.Species.Length - network.ConservationLaws().Length, tried, isComplete);
        foreach (var chosen in Enumerable.Range(1, assumptions.Count).SelectMany(size => Subsets(assumptions.Count, size)))
        {
            if (tried >= mostTries || splits.Count >= mostSplits || budget.Work - workBefore > mostWork)
            {
                return Result(false);
            }

            budget.Spend(1000);
            var grading = new Regrade(
                [.. network.Steps.Select((_, i) => chosen.Any(k => assumptions[k].Slow.Contains(i)) ? 1 : 0)],
                [.. network.Species.Select((_, i) => chosen.Any(k => assumptions[k].Rare.Contains(i)) ? 1 : 0)]
            );
            if (working.Exists(subset => subset.All(chosen.Contains)) || !grading.Orders.Contains(0) || !grading.Scales.Contains(0))
            {
                continue;
            }

            var key = string.Concat(grading.Orders.Concat(grading.Scales));
            if (!seen.TryGetValue(key, out var works))
            {
                budget.Report(string.Create(CultureInfo.InvariantCulture, $"grading {++tried} of at most {mostTries}: {splits.Count} splits so far"));
                seen[key] = works = Try(network, grading, budget, splits);
            }

            if (works)
            {
                working.Add(chosen);
            }
        }

        return Result(true);
    }

    private static bool Try(Network network, Regrade grading, Budget budget, List<Split> splits)
    {
        if (
            grading.Try(network, budget, WorkOfATry, Depth) is not { } level
            || budget.Attempt<Findings?>(WorkOfATry, () => Outline(level), null) is not { } found
        )
        {
            return false;
        }

        Merge(splits, new Split([grading], found));
        return true;
    }

    private static Findings Outline(Level level) =>
        new(level.Graded.Network, new ReductionOptions(), new Chain([level], new ChainEnd(EndKind.LevelLimit)))
        {
            Graded = level.Graded,
            Printer = new Printer(level.Graded),
            Levels = [new LevelFindings(level, LevelSeries.Start(level).WithNextOrder(), null, new RateLaws(level, Depth), CheckMethod.None)],
        };

    private static void Merge(List<Split> splits, Split found)
    {
        var same = splits.FindIndex(split => split.Dimension == found.Dimension && SameFlow.Holds(split, found) && SameFlow.Holds(found, split));
        if (same < 0)
        {
            splits.Add(found);
        }
        else
        {
            splits[same] = splits[same] with { Gradings = splits[same].Gradings.AddRange(found.Gradings) };
        }
    }

    /// <summary>A direction or a whole reaction is slow; a conserved pool, or an intermediate, is rare.</summary>
    private static IEnumerable<(int[] Slow, int[] Rare)> Assumptions(Network network)
    {
        var steps = network.Steps.Select((step, place) => (Step: step, Place: place)).ToList();
        bool Changes(string name, int sign) => steps.Exists(s => s.Step.Change.Any(change => change.Name == name && change.Coefficient.Sign == sign));
        var intermediates = Enumerable
            .Range(0, network.Species.Length)
            .Where(i => Changes(network.Species[i].Name, 1) && Changes(network.Species[i].Name, -1))
            .ToList();
        var pools = network.ConservationLaws().Select(law => law.Weights.Support.ToArray()).Where(pool => pool.All(intermediates.Contains));
        var reactions = steps
            .GroupBy(s => s.Step.Reaction.Label)
            .Select(group => group.Select(s => s.Place).ToArray())
            .Where(places => places.Length > 1);
        return pools
            .Select(pool => (Array.Empty<int>(), pool))
            .Concat(steps.Select(s => new[] { s.Place }).Concat(reactions).Select(slow => (slow, Array.Empty<int>())))
            .Concat(intermediates.Select(i => (Array.Empty<int>(), new[] { i })));
    }

    private static IEnumerable<int[]> Subsets(int count, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : from rest in Subsets(count, size - 1)
              let first = rest.Length == 0 ? 0 : rest[^1] + 1
              from next in Enumerable.Range(first, count - first)
              select (int[])[.. rest, next];
}
