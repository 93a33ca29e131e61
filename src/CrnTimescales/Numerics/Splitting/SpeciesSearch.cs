using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Finds the most species that can be fast, in three stages: the largest sets that the forecast trusts; then additions to the best of
/// those, halved wherever a run fails, which finds the species that the forecast misjudges; then single species with fitted fibres.
/// </summary>
internal sealed class SpeciesSearch(ErrorMeasure course, MovingSubspace motion, Linearisation run, Trials trials, SearchOptions options)
{
    private const long FirstGrowth = 2_000_000_000;
    private const long LaterGrowth = 500_000_000;
    private const long WorkOfAFit = 100_000_000;
    private const long MostForecasting = 5_000_000_000;
    private const int MostFailuresInARow = 16;
    private const int FitsForEachSpecies = 12;

    // The chance that is left to a prospect which holds all the new species of a failure.
    private const double Doubt = 0.5;

    private readonly Prospector prospector = new(run, motion, options, course.Model, trials.Formulas);
    private readonly HashSet<Prospect> tried = new(ReferenceEqualityComparer.Instance);
    private readonly List<int[]> failures = [];
    private int[] best = [];
    private long end;

    /// <summary>Every split that has met the tolerance, with where it came from.</summary>
    public List<(Candidate Candidate, Prospect Prospect)> Successes { get; } = [];

    private bool CanForecast => prospector.Work < MostForecasting && trials.Work < end;

    public void Run(long allowance)
    {
        prospector.Grow(best, FirstGrowth);
        end = trials.Work + (allowance / 3);
        RunProspects();
        end += allowance - (allowance / 3);
        var largest = prospector.Found.Where(prospect => prospect.Error <= options.Tolerance).MaxBy(prospect => prospect.Fast.Length)?.Fast ?? [];
        Add([.. prospector.Ranking.Intersect(largest).Except(best)]);
        do
        {
            RunProspects();
        } while (FitOneMore());
    }

    /// <summary>Tries the most promising prospects that have this many fast species, until one succeeds.</summary>
    public bool TrySize(int size, int attempts) =>
        prospector
            .Found.Where(prospect => prospect.Fast.Length == size && prospect.Order <= ReducedOptions.DefaultOrder + 1)
            .OrderBy(prospect => prospect.Error * (1 + (3 * prospect.Refinements)))
            .Take(attempts)
            .Any(Try);

    /// <summary>The plainest split with these fast species that meets the tolerance, at the usual order if that does.</summary>
    public Candidate Plainest(Candidate found, Prospect prospect)
    {
        var bare = new FastPart([], [.. found.Fast.Species.Select(species => species with { Lumps = [] })]);
        var whole = Round(prospect.Fibres, isWhole: true);
        int[] orders = [.. new[] { Math.Min(ReducedOptions.DefaultOrder, options.HighestOrder), found.Order }.Distinct()];
        var complexes = whole with { Species = Complexes.Prefer(whole.Species) };
        return new[] { bare, complexes, whole }
            .Where(part => part.Intricacy < 2 && part.Intricacy <= found.Fast.Intricacy)
            .Append(found.Fast)
            .SelectMany(part => orders.Select(order => trials.Try(part, order)))
            .OfType<Candidate>()
            .First();
    }

    /// <summary>Gives each run to the prospect with the largest expected gain. A failure casts doubt on all that share its new species.</summary>
    private void RunProspects()
    {
        var chances = Chances();
        for (var misses = 0; trials.Work < end && chances.Count > 0 && misses < MostFailuresInARow; misses++)
        {
            var next = chances.MaxBy(entry => entry.Chance * (entry.Prospect.Fast.Length - best.Length)).Prospect;
            if (Try(next))
            {
                (chances, misses) = (Chances(), -1);
            }
            else
            {
                chances.RemoveAll(entry => ReferenceEquals(entry.Prospect, next));
                CastDoubt(chances, next.Fast);
            }
        }
    }

    private List<(Prospect Prospect, double Chance)> Chances()
    {
        if (best.Length > 0 && CanForecast)
        {
            prospector.Grow(best, LaterGrowth);
        }

        var chances = prospector
            .Found.Where(prospect => prospect.Fast.Length > best.Length && !tried.Contains(prospect))
            .Select(prospect => (prospect, Chance(prospect)))
            .ToList();
        failures.ForEach(failure => CastDoubt(chances, failure));
        return chances;
    }

    private double Chance(Prospect prospect) =>
        Math.Pow(0.9, prospect.Refinements + prospect.Order) / (1 + Math.Pow(1.3 * prospect.Error / options.Tolerance, 2));

    private void CastDoubt(List<(Prospect Prospect, double Chance)> chances, int[] failure)
    {
        var suspects = failure.Except(best).ToHashSet();
        for (var i = 0; i < chances.Count && suspects.Count > 0; i++)
        {
            var share = (double)chances[i].Prospect.Fast.Count(suspects.Contains) / suspects.Count;
            chances[i] = (chances[i].Prospect, chances[i].Chance * Math.Pow(Doubt, share * share));
        }
    }

    /// <summary>Adds as many of these species to the best set as will go.</summary>
    private void Add(int[] species)
    {
        if (
            species.Length > 0
            && CanForecast
            && !TryAny(prospector.Prospects([.. best.Union(species).Order()]).DistinctBy(one => one.Refinements))
            && species.Length > 1
        )
        {
            Add(species[..(species.Length / 2)]);
            Add(species[(species.Length / 2)..]);
        }
    }

    /// <summary>The likeliest sets with one more species than the best: additions to it, and any others that the forecast has met.</summary>
    private bool FitOneMore() =>
        prospector
            .Ranking.Except(best)
            .TakeWhile(_ => CanForecast)
            .SelectMany(species => prospector.Prospects([.. best.Append(species).Order()]).Take(2))
            .Union(prospector.Judged(best.Length + 1))
            .OrderBy(prospect => prospect.Error)
            .Take(FitsForEachSpecies)
            .TakeWhile(_ => CanForecast)
            .Any(prospect => TryAny(prospector.Fit(prospect, WorkOfAFit)));

    private bool TryAny(IEnumerable<Prospect> prospects) =>
        prospects.Where(prospect => prospect.Error <= Prospector.Slack * options.Tolerance).OrderByDescending(Chance).Take(3).Any(Try);

    private bool Try(Prospect prospect)
    {
        tried.Add(prospect);
        var candidate = trials.Try(Round(prospect.Fibres, isWhole: false), prospect.Order);
        if (candidate is null)
        {
            failures.Add(prospect.Fast);
            return false;
        }

        Successes.Add((candidate, prospect));
        best = prospect.Fast.Length > best.Length ? prospect.Fast : best;
        return true;
    }

    private FastPart Round(Fibres fibres, bool isWhole) =>
        new([], LumpRounding.Round(fibres, run, motion, course.Model, options.Tolerance / 10, isWhole));
}
