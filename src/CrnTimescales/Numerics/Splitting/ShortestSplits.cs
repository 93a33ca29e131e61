using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Chooses among splits that are judged by their formulas: the fewest equations, and then the shortest model that
/// meets the tolerance, at whatever order. Each is confirmed as it is read.
/// </summary>
internal sealed class ShortestSplits(
    SpeciesSearch search,
    List<Candidate> simpleSplits,
    Trials trials,
    SearchOptions options
)
{
    private const int MostAlternatives = 10;

    private readonly FormulaTrials formulas = trials.Formulas!;

    private IEnumerable<Candidate> Passed => search.Successes.Select(success => success.Candidate).Concat(simpleSplits);

    /// <summary>A split with more equations earns its place by half the error.</summary>
    public IEnumerable<Candidate> BestFirst()
    {
        Meter? further = null;
        var bar = double.PositiveInfinity;
        for (
            var size = Passed.Max(split => (int?)split.Eliminated.Length) ?? 0;
            size > 0 && further?.IsSpent != true;
            size--
        )
        {
            if (!Passed.Any(split => split.Eliminated.Length == size))
            {
                search.TrySize(size, attempts: 3);
            }

            if (Shortest(size, bar) is { } split)
            {
                (further, bar) = (further ?? trials.Account.Start(Allowance.FurtherCandidates), split.Error / 2);
                yield return split;
            }
        }
    }

    private Candidate? Shortest(int size, double bar)
    {
        var meter = trials.Account.Start(Allowance.ShorterSplits);
        var passed = Passed.Where(split => split.Eliminated.Length == size).ToList();
        var waiting = new PriorityQueue<(FastChoice Fast, int Order), (FormulaLength, LumpKind, int)>();
        var offered = new HashSet<(string, int)>();
        void Offer(FastChoice fast, int order)
        {
            if (
                order <= options.HighestOrder
                && offered.Add((fast.ToString(), order))
                && formulas.Length(trials.Under(fast), order, trials.Account) is { } length
            )
            {
                waiting.Enqueue((fast, order), (length, fast.Lumps, offered.Count));
            }
        }

        passed.ForEach(split => Offer(split.Fast, split.Order));
        passed.ForEach(split => Offer(split.Fast, options.LowestOrder));
        var others = search.Alternatives(size).DistinctBy(other => other.Fast.ToString()).Take(MostAlternatives);
        foreach (var (fast, order) in others.TakeWhile(_ => passed.Count > 0 && !meter.IsSpent))
        {
            Offer(fast, order);
        }

        // Once the work is used up, only what has passed before is confirmed.
        var known = passed.Select(split => (split.Fast.ToString(), split.Order)).ToHashSet();
        while (waiting.TryDequeue(out var next, out _))
        {
            if (meter.IsSpent && !known.Contains((next.Fast.ToString(), next.Order)))
            {
                continue;
            }

            if (
                trials.Try(next.Fast, next.Order) is { } rough
                && rough.Eliminated.Length == size
                && rough.Error < bar
                && trials.Judged(rough, Rigour.Worst) is { } split
                && split.Error < bar
            )
            {
                return split;
            }

            Offer(next.Fast, next.Order + 1);
        }

        return null;
    }
}
