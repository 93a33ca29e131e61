using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Finds the most species that can be fast, in three stages: the largest sets that the estimate trusts; then additions
/// to the best of those, halved wherever a run fails, which finds the species that the estimate misjudges; then single
/// species, with fibres fitted to the estimate and then to runs.
/// </summary>
internal sealed class SpeciesSearch(
    ErrorMeasure measure,
    MovingSubspace moving,
    Linearisation run,
    Trials trials,
    SearchOptions options
)
{
    private const int MostFailuresInARow = 16;
    private const int FitsForEachSpecies = 12;

    // In a weight, unless a fit needs more.
    private const int Digits = 2;

    // Sets whose estimates miss the tolerance by no more than this factor are worth fitting to runs.
    private const double Near = 8;

    // The chance that is left to an estimate which holds all the new species of a failure.
    private const double ChanceAfterFailure = 0.5;

    // A written model must also start from time 0, where the higher terms of its series are largest.
    private const double ChanceOfAWrittenOrder = 0.6;

    private readonly BeamSearch beam = new(run, moving, options, measure.Model, trials.Formulas);
    private readonly HashSet<EstimatedSplit> tried = new(ReferenceEqualityComparer.Instance);
    private readonly List<int[]> failures = [];
    private int[] best = [];
    private Meter estimating;
    private Meter running;

    /// <summary>Every split that has met the tolerance, with where it came from.</summary>
    public List<(Candidate Candidate, EstimatedSplit Estimate)> Successes { get; } = [];

    private bool HasWorkLeft => !estimating.IsSpent && !running.IsSpent;

    private RunFitting Fitting =>
        field ??= new(trials, options, beam.Ranking, fibres => Round(fibres, isWhole: false, RunFitting.Digits));

    /// <summary>The first stage alone.</summary>
    public void RunLikeliest()
    {
        estimating = beam.Account.Start(Allowance.Estimates);
        running = trials.Account.Start(Allowance.SpeciesTrials / 3);
        beam.Grow(best, Allowance.FirstBeam);
        RunEstimated();
    }

    public void Run()
    {
        var allRuns = trials.Account.Start(Allowance.SpeciesTrials);
        RunLikeliest();
        running = allRuns;
        var largest =
            beam.Promising.Where(estimate => estimate.Error <= options.Tolerance)
                .MaxBy(estimate => estimate.Fast.Length)
                ?.Fast
            ?? [];
        Add([.. beam.Ranking.Intersect(largest).Except(best)]);
        do
        {
            RunEstimated();
        } while (FitOneMore());
    }

    /// <summary>Tries the most promising estimates that have this many fast species, until one succeeds.</summary>
    public bool TrySize(int size, int attempts) =>
        beam
            .Promising.Where(estimate =>
                estimate.Fast.Length == size && estimate.Order <= ReducedOptions.DefaultOrder + 1
            )
            .OrderBy(estimate => estimate.Error * (1 + (3 * estimate.Refinements)))
            .Take(attempts)
            .Any(Try);

    /// <summary>
    /// The plainest split with these fast species that meets the tolerance, at the usual order if that does.
    /// </summary>
    public Candidate Plainest(Candidate found, EstimatedSplit estimate)
    {
        int[] orders =
        [
            .. new[] { Math.Min(ReducedOptions.DefaultOrder, options.HighestOrder), found.Order }.Distinct(),
        ];
        return Plainer(found, estimate)
            .Append(found.Fast)
            .SelectMany(part => orders.Select(order => trials.Try(part, order)))
            .OfType<Candidate>()
            .First();
    }

    /// <summary>Splits with this many fast species that may be as good as those that have passed, the likeliest first.</summary>
    public IEnumerable<(FastChoice Fast, int Order)> Alternatives(int size) =>
        Successes
            .FindAll(success => success.Candidate.Eliminated.Length == size)
            .SelectMany(
                success => Plainer(success.Candidate, success.Estimate),
                (_, fast) => (fast, options.LowestOrder)
            )
            .Concat(
                beam.Promising.Where(estimate =>
                        estimate.Fast.Length == size && estimate.Error <= 2 * options.Tolerance
                    )
                    .OrderBy(estimate => (estimate.Order, estimate.Refinements, estimate.Error))
                    .Select(estimate => (Choice(estimate.Fibres, Digits), estimate.Order))
            );

    private IEnumerable<FastChoice> Plainer(Candidate found, EstimatedSplit estimate)
    {
        var bare = new FastChoice([], [.. found.Fast.Species.Select(species => species with { Lumps = [] })]);
        var whole = Round(estimate.Fibres, isWhole: true);
        var complexes = whole with { Species = Complexes.Prefer(whole.Species) };
        return new[] { bare, complexes, whole }.Where(part =>
            part.Lumps < LumpKind.Fitted && part.Lumps <= found.Fast.Lumps
        );
    }

    /// <summary>
    /// Gives each run to the estimate with the largest expected gain. A failure lowers the chance of all that share its
    /// new species.
    /// </summary>
    private void RunEstimated()
    {
        var chances = Chances();
        for (var misses = 0; !running.IsSpent && chances.Count > 0 && misses < MostFailuresInARow; misses++)
        {
            var next = chances.MaxBy(entry => entry.Chance * (entry.Estimate.Fast.Length - best.Length)).Estimate;
            if (Try(next))
            {
                (chances, misses) = (Chances(), -1);
            }
            else
            {
                chances.RemoveAll(entry => ReferenceEquals(entry.Estimate, next));
                LowerChances(chances, next.Fast);
            }
        }
    }

    private List<(EstimatedSplit Estimate, double Chance)> Chances()
    {
        if (best.Length > 0 && HasWorkLeft)
        {
            beam.Grow(best, Allowance.LaterBeam);
        }

        var chances = beam
            .Promising.Where(estimate => estimate.Fast.Length > best.Length && !tried.Contains(estimate))
            .Select(estimate => (estimate, Chance(estimate)))
            .ToList();
        failures.ForEach(failure => LowerChances(chances, failure));
        return chances;
    }

    private double Chance(EstimatedSplit estimate) =>
        Math.Pow(0.9, estimate.Refinements)
        * Math.Pow(trials.Formulas is null ? 0.9 : ChanceOfAWrittenOrder, estimate.Order)
        / (1 + Math.Pow(1.3 * estimate.Error / options.Tolerance, 2));

    private void LowerChances(List<(EstimatedSplit Estimate, double Chance)> chances, int[] failure)
    {
        var suspects = failure.Except(best).ToHashSet();
        for (var i = 0; i < chances.Count && suspects.Count > 0; i++)
        {
            var share = (double)chances[i].Estimate.Fast.Count(suspects.Contains) / suspects.Count;
            chances[i] = (chances[i].Estimate, chances[i].Chance * Math.Pow(ChanceAfterFailure, share * share));
        }
    }

    /// <summary>Adds as many of these species to the best set as will go.</summary>
    private void Add(int[] species)
    {
        if (
            species.Length > 0
            && HasWorkLeft
            && !TryAny(beam.Estimates([.. best.Union(species).Order()]).DistinctBy(one => one.Refinements))
            && species.Length > 1
        )
        {
            Add(species[..(species.Length / 2)]);
            Add(species[(species.Length / 2)..]);
        }
    }

    /// <summary>
    /// The likeliest sets with one more species than the best: additions to it, and any others that the estimate has
    /// met.
    /// </summary>
    private bool FitOneMore()
    {
        var likeliest = beam
            .Ranking.Except(best)
            .TakeWhile(_ => HasWorkLeft)
            .SelectMany(species => beam.Estimates([.. best.Append(species).Order()]).Take(2))
            .Union(beam.BestOfSize(best.Length + 1))
            .OrderBy(estimate => estimate.Error)
            .DistinctBy(estimate => string.Join(' ', estimate.Fast))
            .Take(FitsForEachSpecies);
        var near = new List<EstimatedSplit>();
        foreach (var estimate in likeliest.TakeWhile(_ => HasWorkLeft))
        {
            var fitted = beam.Fit(estimate).ToList();
            if (TryAny(fitted))
            {
                return true;
            }

            near.AddRange(fitted.Take(1).Append(estimate).Where(one => one.Error <= Near * options.Tolerance));
        }

        if (!options.FitsWeights)
        {
            // Without a fit to gain from, the runs go to sets that the estimate may have misjudged.
            return beam.BestOfSize(best.Length + 1)
                .SelectMany(one => beam.Estimates(one.Fast))
                .Where(one => !tried.Contains(one) && (best.Length == 0 || one.Error <= Near * options.Tolerance))
                .OrderByDescending(Chance)
                .Take(2 * FitsForEachSpecies)
                .TakeWhile(_ => !running.IsSpent)
                .Any(Try);
        }

        return Fitting
            .Fit(near.OrderBy(one => one.Error).Take(FitsForEachSpecies))
            .Any(one => Enumerable.Range(Digits, RunFitting.Digits - Digits + 1).Any(digits => Try(one, digits)));
    }

    private bool TryAny(IEnumerable<EstimatedSplit> estimates) =>
        estimates
            .Where(estimate => estimate.Error <= BeamSearch.MostOverestimate * options.Tolerance)
            .OrderByDescending(Chance)
            .Take(3)
            .Any(Try);

    private bool Try(EstimatedSplit estimate) => Try(estimate, Digits);

    private bool Try(EstimatedSplit estimate, int digits)
    {
        tried.Add(estimate);
        var candidate = trials.Try(Choice(estimate.Fibres, digits), estimate.Order);

        // A rough run can step over a place where the series fails, and every later set would be built on it.
        if (candidate is null || (estimate.Fast.Length > best.Length && trials.Confirm(candidate) is null))
        {
            failures.Add(estimate.Fast);
            return false;
        }

        Successes.Add((candidate, estimate));
        best = estimate.Fast.Length > best.Length ? estimate.Fast : best;
        return true;
    }

    private FastChoice Choice(Fibres fibres, int digits) =>
        options.FitsWeights
            ? Round(fibres, isWhole: false, digits)
            : new([], Complexes.Plainest(Round(fibres, isWhole: true).Species, measure.Model.Network));

    private FastChoice Round(Fibres fibres, bool isWhole, int digits = Digits)
    {
        var negligible = options.Tolerance / Math.Pow(10, digits - 1);
        return new([], LumpRounding.Round(fibres, run, moving, measure.Model, negligible, isWhole, digits));
    }
}
