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
/// that a group of species is rare; in a system of equations, that a parameter is small. Sets are tried by their size.
/// One whose subset already works comes last, but it does come: the reverse steady state assumes all that the rapid
/// equilibrium does, and more.
/// </summary>
internal sealed class SplitSearch
{
    private const int DefaultTries = 2000;
    private const int Batch = 64;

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
        var assumptions = Assumptions();
        var stop = assumptions.IsFinished ? TryAll(assumptions.Value) : assumptions.Stop;
        var dimension = network.Species.Length - network.ConservationLaws().Length;
        return new([.. splits], dimension, works.Count, undecided, stop);
    }

    private static string Key(Marks grading) =>
        string.Concat(grading.Orders.Concat(grading.Scales).Select(Math.Sign))
        + string.Join(',', grading.Parameters ?? []);

    private Stop? TryAll(List<Assumption> assumptions)
    {
        var (working, supersets) = (new List<int[]>(), new OrderedDictionary<string, Marks>());
        var mostSupersets = limits.Tries / TriesForASuperset;
        var batches = Enumerable
            .Range(1, assumptions.Count)
            .SelectMany(size => Trial.Subsets(assumptions.Count, size).Chunk(Batch));
        foreach (var batch in batches)
        {
            if (IsSpent(limits.Tries))
            {
                return Stop.OutOfWork;
            }

            budget.Spend(1000 * batch.Length);
            var least = new List<(int[] Chosen, Marks Grading)>();
            foreach (var chosen in batch)
            {
                var grading = Grading([.. chosen.Select(k => assumptions[k])]);
                if (!(grading.Orders.IsEmpty || grading.Orders.Contains(0)) || !grading.Scales.Contains(0))
                {
                    continue;
                }

                if (!working.Exists(subset => subset.All(chosen.Contains)))
                {
                    least.Add((chosen, grading));
                }
                else if (supersets.Count <= limits.Tries + mostSupersets)
                {
                    supersets.TryAdd(Key(grading), grading);
                }
            }

            if (!TryEach(least.Select(one => one.Grading), limits.Tries))
            {
                return Stop.OutOfWork;
            }

            working.AddRange(least.Where(one => works[Key(one.Grading)]).Select(one => one.Chosen));
        }

        return TryEach(supersets.Values, limits.TriesSupersets ? works.Count + mostSupersets : 0)
            ? null
            : Stop.OutOfWork;
    }

    private bool IsSpent(long mostTries) => works.Count >= mostTries || splits.Count >= limits.Splits || work.IsSpent;

    /// <summary>As under <c>--fast</c>, a step that the file makes slower still keeps its order.</summary>
    private Marks Grading(List<Assumption> chosen)
    {
        var slow = chosen.SelectMany(one => one.Slow).ToHashSet();
        var rare = chosen.SelectMany(one => one.Rare).ToHashSet();
        return new(
            [.. network.Graded.Steps.Select((step, i) => slow.Contains(i) ? Math.Max(1, step.Order) : 0)],
            [.. network.Species.Select((_, i) => rare.Contains(i) ? 1 : 0)]
        )
        {
            IsByOption = limits.IsByOptions && (slow.Count > 0 || network.Graded.Steps.Any(step => step.Order != 0)),
            Parameters = network.Reactions.IsEmpty ? [.. chosen.Select(one => one.Parameter!)] : null,
        };
    }

    /// <summary>Tries those that are new. False if a limit came first.</summary>
    private bool TryEach(IEnumerable<Marks> gradings, long mostTries)
    {
        var untried = gradings.DistinctBy(Key).Where(grading => !works.ContainsKey(Key(grading))).ToList();
        var jobs = untried
            .Take((int)Math.Clamp(mostTries - works.Count, 0, int.MaxValue))
            .Select(grading => (Grading: grading, Resized: Resized(grading)))
            .ToList();
        using var results = budget.InOrder(jobs, (job, own) => Try(job.Grading, job.Resized, own)).GetEnumerator();
        foreach (var grading in untried)
        {
            budget.Report(
                string.Create(CultureInfo.InvariantCulture, $"grading {works.Count + 1}: {splits.Count} splits so far")
            );
            if (IsSpent(mostTries) || !results.MoveNext())
            {
                return false;
            }

            var (found, isDecided) = results.Current;
            undecided += isDecided ? 0 : 1;
            found.ForEach(Merge);
            works[Key(grading)] = found.Count > 0;
        }

        return true;
    }

    private Network Resized(Marks grading)
    {
        var sizes = (Key(grading with { Orders = [] }), grading.IsByOption);
        return resized.GetValueOrDefault(sizes) ?? (resized[sizes] = grading.Resized(network));
    }

    private static (List<FoundSplit> Found, bool IsDecided) Try(Marks grading, Network resized, Budget budget)
    {
        var attempt = grading.Try(resized, budget, Trial.Depth);
        var found = attempt
            .Found.Select(one =>
                budget.Try<FoundSplit?>(Allowance.OneSplit, () => new([one.Grading], LeadingFindings(one.Level))).Value
            )
            .OfType<FoundSplit>()
            .ToList();
        return (found, attempt.Stop is null && found.Count == attempt.Found.Length);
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
                    new RateLaws(level, Trial.Depth),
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

    private Outcome<List<Assumption>> Assumptions() =>
        network.Reactions.IsEmpty ? Outcome.Of(() => OfEquations().ToList()) : OfReactions().ToList();

    private IEnumerable<Assumption> OfEquations()
    {
        var plain = new Marks([], [.. network.Species.Select(_ => 0)]) { Parameters = [] }.Resized(network);
        var symbols = new SmallSymbols(new(plain, budget), []);
        return symbols.All.Where(name => symbols.ObstacleTo(name) is null).Select(name => new Assumption([], [], name));
    }

    /// <summary>A direction or a whole reaction is slow; a conserved pool, or an intermediate, is rare.</summary>
    private IEnumerable<Assumption> OfReactions()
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
            .Select(pool => new Assumption([], pool))
            .Concat(steps.Select(s => new[] { s.Place }).Concat(reactions).Select(slow => new Assumption(slow, [])))
            .Concat(intermediates.Select(i => new Assumption([], [i])));
    }

    private sealed record Assumption(int[] Slow, int[] Rare, string? Parameter = null);
}
