using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Reduction.Search;

/// <summary>
/// A reduction with an attracting slow manifold, and every grading found that gives it, the simplest first.
/// </summary>
internal sealed record FoundSplit(ImmutableArray<Marks> Gradings, Findings Findings)
{
    public LevelFindings Found => Findings.Levels[0];

    public Level Level => Found.Level;

    public RateLaws Laws => Found.Laws;

    /// <summary>The number of directions that still move.</summary>
    public int Dimension => Level.Space.Dimension - Level.Graded.Totals.Length;
}

/// <summary>How far a search goes, and for whom.</summary>
internal sealed record SearchLimits(long Tries, Allowance Work, int Splits)
{
    /// <summary>Whether the gradings will be given as options, and not as marks to write in the file.</summary>
    public bool IsByOptions { get; init; } = true;

    public bool TriesSupersets { get; init; } = true;
}

/// <summary>What a search found.</summary>
/// <param name="Splits">In the order found.</param>
/// <param name="Dimension">The species less the conservation laws.</param>
/// <param name="Tried">The number of gradings.</param>
/// <param name="Undecided">How many of those may hold a split that was not found.</param>
/// <param name="Stop">What ended the search before every grading was tried.</param>
internal sealed record SplitSearchResult(
    ImmutableArray<FoundSplit> Splits,
    int Dimension,
    int Tried,
    int Undecided,
    Stop? Stop
)
{
    public bool TriedAll => Stop is null;

    public bool IsComplete => TriedAll && Undecided == 0;
}

/// <summary>
/// Finds the splits of a network without numbers. A grading is a set of assumptions, each that a reaction is slow or
/// that a group of species is rare. Sets are tried by their size. One whose subset already works comes last, but it
/// does come: the reverse steady state assumes all that the rapid equilibrium does, and more.
/// </summary>
internal sealed class SplitSearch
{
    /// <summary>A flow is looked for through this order.</summary>
    public const int Depth = 2;

    private const int DefaultTries = 2000;

    // Supersets mostly give limits of what was found, so they have a small share of the tries.
    private const int TriesForASuperset = 25;

    private readonly Network network;
    private readonly Budget budget;
    private readonly SearchLimits limits;
    private readonly Meter work;
    private readonly List<FoundSplit> splits = [];
    private readonly Dictionary<string, bool> works = [];
    private readonly Dictionary<(string, bool), Network> resized = [];
    private readonly SameFlow sameFlow = new();
    private int undecided;

    private SplitSearch(Network network, Budget budget, SearchLimits limits) =>
        (this.network, this.budget, this.limits, work) = (network, budget, limits, budget.Start(limits.Work));

    public static SplitSearchResult Run(Network network, Budget budget, SearchLimits? limits = null)
    {
        limits ??= new(budget.Scaled(DefaultTries), Allowance.SymbolicSearch, int.MaxValue);
        return budget.Lend(lent => new SplitSearch(network, lent, limits).Run());
    }

    private SplitSearchResult Run()
    {
        var stop = network.Reactions.IsEmpty ? new(StopKind.Undecided, "only reactions can be made slow") : TryAll();
        var dimension = network.Species.Length - network.ConservationLaws().Length;
        return new([.. splits], dimension, works.Count, undecided, stop);
    }

    private static string Key(Marks grading) => string.Concat(grading.Orders.Concat(grading.Scales).Select(Math.Sign));

    private Stop? TryAll()
    {
        var assumptions = Assumptions(network).ToList();
        var (working, supersets) = (new List<int[]>(), new OrderedDictionary<string, Marks>());
        var mostSupersets = limits.Tries / TriesForASuperset;
        foreach (
            var chosen in Enumerable.Range(1, assumptions.Count).SelectMany(size => Subsets(assumptions.Count, size))
        )
        {
            if (IsSpent(limits.Tries))
            {
                return Stop.OutOfWork;
            }

            budget.Spend(1000);
            var grading = Grading(
                [.. chosen.SelectMany(k => assumptions[k].Slow)],
                [.. chosen.SelectMany(k => assumptions[k].Rare)]
            );
            if (!grading.Orders.Contains(0) || !grading.Scales.Contains(0))
            {
                continue;
            }

            if (!working.Exists(subset => subset.All(chosen.Contains)))
            {
                working.AddRange(Works(grading) ? [chosen] : []);
            }
            else if (supersets.Count <= limits.Tries + mostSupersets)
            {
                supersets.TryAdd(Key(grading), grading);
            }
        }

        var mostTries = works.Count + mostSupersets;
        foreach (var grading in supersets.Where(one => !works.ContainsKey(one.Key)).Select(one => one.Value))
        {
            if (!limits.TriesSupersets || IsSpent(mostTries))
            {
                return Stop.OutOfWork;
            }

            Works(grading);
        }

        return null;
    }

    private bool IsSpent(long mostTries) => works.Count >= mostTries || splits.Count >= limits.Splits || work.IsSpent;

    /// <summary>As under <c>--fast</c>, a step that the file makes slower still keeps its order.</summary>
    private Marks Grading(HashSet<int> slow, HashSet<int> rare) =>
        new(
            [.. network.Graded.Steps.Select((step, i) => slow.Contains(i) ? Math.Max(1, step.Order) : 0)],
            [.. network.Species.Select((_, i) => rare.Contains(i) ? 1 : 0)]
        )
        {
            IsByOption = limits.IsByOptions && (slow.Count > 0 || network.Graded.Steps.Any(step => step.Order != 0)),
        };

    private bool Works(Marks grading)
    {
        if (works.TryGetValue(Key(grading), out var known))
        {
            return known;
        }

        budget.Report(
            string.Create(CultureInfo.InvariantCulture, $"grading {works.Count + 1}: {splits.Count} splits so far")
        );
        var sizes = (string.Concat(grading.Scales), grading.IsByOption);
        var attempt = grading.Try(
            resized.GetValueOrDefault(sizes) ?? (resized[sizes] = grading.Resized(network)),
            budget,
            Depth
        );
        var found = attempt
            .Found.Select(one =>
                budget.Try<FoundSplit?>(Allowance.OneSplit, () => new([one.Grading], LeadingFindings(one.Level))).Value
            )
            .OfType<FoundSplit>()
            .ToList();
        undecided += attempt.Stop is null && found.Count == attempt.Found.Length ? 0 : 1;
        found.ForEach(Merge);
        return works[Key(grading)] = found.Count > 0;
    }

    private static Findings LeadingFindings(Level level) =>
        new(level.Graded.Network, new ReductionOptions(), new Chain([level], new ChainEnd(EndKind.LevelLimit)))
        {
            Graded = level.Graded,
            Printer = new Printer(level.Graded),
            Levels =
            [
                new LevelFindings(
                    level,
                    LevelSeries.Start(level).WithNextOrder(),
                    null,
                    new RateLaws(level, Depth),
                    CheckMethod.None
                ),
            ],
        };

    private void Merge(FoundSplit found)
    {
        var same = splits.FindIndex(split => sameFlow.Holds(split, found));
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
        var steps = network.Graded.Steps.Select((step, place) => (Step: step, Place: place)).ToList();
        bool Changes(string name, int sign) =>
            steps.Exists(s => s.Step.Amounts.Any(change => change.Name == name && change.Sign == sign));
        var intermediates = Enumerable
            .Range(0, network.Species.Length)
            .Where(i => Changes(network.Species[i].Name, 1) && Changes(network.Species[i].Name, -1))
            .ToList();
        var pools = network
            .ConservationLaws()
            .Select(law => law.Weights.Support.ToArray())
            .Where(pool => pool.All(intermediates.Contains));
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
