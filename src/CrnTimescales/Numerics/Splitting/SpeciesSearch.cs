namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Finds the most species that can be fast. Each run goes to the prospect with the largest expected gain. A failure casts doubt on
/// every prospect that shares its new species, and a success is grown further.
/// </summary>
internal sealed class SpeciesSearch(FullCourse course, Motion motion, Linearisation run, Trials trials, SearchOptions options)
{
    private const long FirstGrowth = 2_000_000_000;
    private const long LaterGrowth = 700_000_000;
    private const int MostGrowths = 4;
    private const int MostFailuresInARow = 40;

    // The chance that is left to a prospect which holds all the new species of a failure.
    private const double Doubt = 0.6;

    private readonly Prospector prospector = new(run, motion, options, course.Model);
    private readonly HashSet<Prospect> tried = new(ReferenceEqualityComparer.Instance);

    /// <summary>Every split that has met the tolerance, with where it came from.</summary>
    public List<(Candidate Candidate, Prospect Prospect)> Successes { get; } = [];

    public void Run(long allowance)
    {
        var (end, best, growths) = (trials.Work + allowance, Array.Empty<int>(), 0);
        var failures = new List<int[]>();
        prospector.Grow(best, FirstGrowth);
        for (var chances = Chances(best, failures, out var misses); trials.Work < end && chances.Count > 0 && misses < MostFailuresInARow;)
        {
            var next = chances.MaxBy(entry => entry.Chance * (entry.Prospect.Fast.Length - best.Length)).Prospect;
            if (Try(next) is null)
            {
                failures.Add(next.Fast);
                chances.RemoveAll(entry => ReferenceEquals(entry.Prospect, next));
                CastDoubt(chances, next.Fast, best);
                misses++;
                continue;
            }

            best = next.Fast;
            if (++growths <= MostGrowths || run.Size <= 12)
            {
                prospector.Grow(best, LaterGrowth);
            }

            chances = Chances(best, failures, out misses);
        }
    }

    /// <summary>Tries the most promising prospects that have this many fast species.</summary>
    public void TrySize(int size, int attempts)
    {
        var prospects = prospector.Found.Where(prospect => prospect.Fast.Length == size && prospect.Order <= ReducedOptions.DefaultOrder);
        _ = prospects.OrderBy(prospect => prospect.Error * (1 + (3 * prospect.Refinements))).Take(attempts).Any(prospect => Try(prospect) is not null);
    }

    /// <summary>The plainest split with these fast species that meets the tolerance, at the usual order if that does.</summary>
    public Candidate Plainest(Candidate found, Prospect prospect)
    {
        var bare = new FastPart([], [.. found.Fast.Species.Select(species => species with { Lumps = [] })]);
        var whole = Round(prospect.Fibres, isWhole: true);
        int[] orders = [.. new[] { Math.Min(ReducedOptions.DefaultOrder, options.HighestOrder), found.Order }.Distinct()];
        return new[] { bare, whole }.Where(part => part.Intricacy < found.Fast.Intricacy).Append(found.Fast)
            .SelectMany(part => orders.Select(order => trials.Try(part, order))).OfType<Candidate>().First();
    }

    private static void CastDoubt(List<(Prospect Prospect, double Chance)> chances, int[] failure, int[] sound)
    {
        var suspects = failure.Except(sound).ToHashSet();
        for (var i = 0; i < chances.Count && suspects.Count > 0; i++)
        {
            var share = (double)chances[i].Prospect.Fast.Count(suspects.Contains) / suspects.Count;
            chances[i] = (chances[i].Prospect, chances[i].Chance * Math.Pow(Doubt, share * share));
        }
    }

    private List<(Prospect Prospect, double Chance)> Chances(int[] best, List<int[]> failures, out int misses)
    {
        double Chance(Prospect prospect) =>
            Math.Pow(0.9, prospect.Refinements + prospect.Order) / (1 + Math.Pow(1.3 * prospect.Error / options.Tolerance, 2));
        var chances = prospector.Found.Where(prospect => prospect.Fast.Length > best.Length && !tried.Contains(prospect))
            .Select(prospect => (prospect, Chance(prospect))).ToList();
        failures.ForEach(failure => CastDoubt(chances, failure, best));
        misses = 0;
        return chances;
    }

    private Candidate? Try(Prospect prospect)
    {
        tried.Add(prospect);
        var candidate = trials.Try(Round(prospect.Fibres, isWhole: false), prospect.Order);
        if (candidate is not null)
        {
            Successes.Add((candidate, prospect));
        }

        return candidate;
    }

    private FastPart Round(Fibres fibres, bool isWhole) => new([], LumpRounding.Round(fibres, run, motion, course.Model, options.Tolerance / 10, isWhole));
}
