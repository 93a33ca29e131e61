using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>A split worth a run, with its estimated error, raised for the doubt that a higher order brings.</summary>
internal sealed record EstimatedSplit(Fibres Fibres, int Refinements, int Order, double Error)
{
    public int[] Fast => Fibres.Fast;
}

/// <summary>
/// Grows sets of fast species by their estimated errors alone: by a beam search, or for a large model many species at a
/// time.
/// </summary>
internal sealed class BeamSearch(
    Linearisation run,
    MovingSubspace moving,
    SearchOptions options,
    NumericModel model,
    FormulaTrials? formulas
)
{
    /// <summary>The estimate may be this many times too large.</summary>
    public const double MostOverestimate = 4;

    private const int MostRefinements = 2;
    private const int WidestBeam = 8;

    // Each order takes one more difference of the samples.
    private const int HighestOrder = 5;

    // Above this, a fit mostly follows the errors of those differences.
    private const int HighestFittedOrder = 2;

    // A series gains less than the linearisation says: this share of each correction's error is taken to survive into
    // the next.
    private const double ErrorCarriedOver = 0.08;

    private readonly Dictionary<string, List<EstimatedSplit>> known = [];

    public int[] Ranking { get; } = SpeedRanking.Of(run);

    /// <summary>Apart from that of the runs, so that neither takes the other's allowance.</summary>
    public Budget Account { get; } = new();

    public List<EstimatedSplit> Promising { get; } = [];

    private long WorkOfAnEstimate => WorkOf(run);

    /// <summary>Looks for larger sets that hold the given one, with about this much work.</summary>
    public void Grow(int[] root, Allowance allowance)
    {
        // Whole weights are often the same after each refinement.
        var estimates = options.FitsWeights ? MostRefinements + 1 : MostRefinements;
        var (meter, workOfASet) = (
            Account.Start(allowance),
            estimates * (WorkOfAnEstimate + run.Elsewhere.Sum(WorkOf))
        );
        var estimatesPerSpecies = allowance.Units / workOfASet / Math.Max(1, run.Size - root.Length);
        if (estimatesPerSpecies < 2)
        {
            GrowInChunks(root, meter);
            return;
        }

        var width = (int)Math.Clamp(2 * estimatesPerSpecies / run.Size, 1, WidestBeam);
        List<(int[] Fast, List<int> Next)> beam = [(root, [.. Ranking.Except(root)])];
        while (beam.Count > 0 && !meter.IsSpent)
        {
            var children = beam.SelectMany(parent =>
                    Children(parent.Fast, parent.Next, estimatesPerSpecies / width, meter)
                )
                .ToList();
            beam = [.. children.DistinctBy(child => Key(child.Fast)).OrderBy(child => Score(child.Fast)).Take(width)];
        }
    }

    /// <summary>
    /// The estimates for a set of fast species, in rising order of species: one for each kind of fibres and each order,
    /// best first.
    /// </summary>
    public List<EstimatedSplit> Estimates(int[] fast)
    {
        if (known.TryGetValue(Key(fast), out var all))
        {
            return all;
        }

        var fibres = fast.Length > 0 && fast.Length < moving.Dimension ? Fibres.Classical(fast, moving, run) : null;
        fibres =
            fibres is not null
            && formulas?.Admits([.. fast.Select(place => model.Names[moving.Species[place]])]) == false
                ? null
                : fibres;
        List<Fibres> kinds = fibres is null ? [] : [fibres];
        while (kinds is { Count: > 0 and <= MostRefinements } && kinds[^1].Refined(run) is { } refined)
        {
            kinds.Add(refined);
        }

        all = [.. (options.FitsWeights ? kinds : WholeWeights.Nearest(kinds, run)).SelectMany(Estimate)];
        Promising.AddRange(all.Where(estimate => estimate.Error <= MostOverestimate * options.Tolerance));
        return known[Key(fast)] = [.. all.OrderBy(estimate => estimate.Error)];
    }

    /// <summary>The estimates once the fibres have been fitted, best first.</summary>
    public IEnumerable<EstimatedSplit> Fit(EstimatedSplit start)
    {
        if (!options.FitsWeights)
        {
            return FitWhole(start);
        }

        var order = Math.Min(start.Order, Math.Max(options.LowestOrder, HighestFittedOrder));
        double[]? Errors(Fibres fibres)
        {
            model.Budget.Check();
            Account.Spend(WorkOfAnEstimate);
            return ErrorEstimate.Each(run, fibres, order);
        }

        var (fitted, _) = FibreFitting.Fit(
            start.Fibres,
            Ranking,
            Errors,
            new(options.Tolerance / 2, Allowance.FibreFit.Units / WorkOfAnEstimate, Step: 1e-4),
            Account
        );
        return Estimate(fitted, MostRefinements + 1).OrderBy(estimate => estimate.Error);
    }

    /// <summary>The best estimate for each set of this size so far, however poor.</summary>
    public List<EstimatedSplit> BestOfSize(int size) =>
        [.. known.Values.SelectMany(all => all.Take(1)).Where(estimate => estimate.Fast.Length == size)];

    private static long WorkOf(Linearisation at) =>
        at.Samples.Length * (600 + (at.Size * at.Size * (30L + (at.Size / 2)))) / 3;

    private static string Key(int[] fast) => string.Join(' ', fast);

    /// <summary>
    /// The sets with one more species, each with the order in which to try the rest: those that have just failed come
    /// last.
    /// </summary>
    private IEnumerable<(int[] Fast, List<int> Next)> Children(int[] fast, List<int> next, long branches, Meter meter)
    {
        var seen = new List<(int Species, int[] Fast, double Score)>();
        foreach (
            var species in next.TakeWhile(_ =>
                !meter.IsSpent && (seen.Count < branches || !seen.Exists(child => child.Score <= options.Tolerance))
            )
        )
        {
            int[] grown = [.. fast.Append(species).Order()];
            seen.Add((species, grown, Score(grown)));
        }

        var good = seen.Where(child => child.Score <= MostOverestimate * options.Tolerance)
            .OrderBy(child => child.Score)
            .ToList();
        var likely = good.TakeWhile(child => child.Score <= options.Tolerance).Select(child => child.Species);
        List<int> order =
        [
            .. likely
                .Concat(next.Skip(seen.Count))
                .Union(seen.OrderBy(child => child.Score).Select(child => child.Species)),
        ];
        return good.Select(child => (child.Fast, order.FindAll(species => species != child.Species)));
    }

    private void GrowInChunks(int[] fast, Meter meter)
    {
        var waiting = Ranking.Except(fast).ToList();
        for (
            var chunk = Math.Max(1, waiting.Count / (fast.Length == 0 ? 4 : 16));
            waiting.Count > 0 && !meter.IsSpent;

        )
        {
            int[] grown =
            [
                .. waiting
                    .Take(chunk)
                    .Aggregate(fast, (set, species) => Fibres.Classical([.. set, species], moving, run)?.Fast ?? set)
                    .Order(),
            ];
            var fits = Score(grown) <= options.Tolerance / 2;
            waiting.RemoveRange(0, fits || chunk == 1 ? Math.Min(chunk, waiting.Count) : 0);
            (fast, chunk) = fits ? (grown, chunk + (chunk == 1 ? 1 : 0)) : (fast, Math.Max(1, chunk / 3));
        }
    }

    /// <summary>Changes one whole weight at a time, for as long as that clearly lowers the estimate.</summary>
    private List<EstimatedSplit> FitWhole(EstimatedSplit start)
    {
        var (meter, best) = (Account.Start(Allowance.FibreFit), new List<EstimatedSplit>());
        foreach (var change in WholeWeights.Changes(start.Fibres, run).TakeWhile(_ => !meter.IsSpent))
        {
            var now = best.FirstOrDefault() ?? start;
            List<EstimatedSplit> changed =
            [
                .. Estimate(change(now.Fibres), MostRefinements + 1).OrderBy(one => one.Error),
            ];
            best = changed is [var first, ..] && first.Error < 0.8 * now.Error ? changed : best;
        }

        return best;
    }

    private double Score(int[] fast) => Estimates(fast).FirstOrDefault()?.Error ?? double.PositiveInfinity;

    private List<EstimatedSplit> Estimate(Fibres fibres, int refinements)
    {
        model.Budget.Check();
        Account.Spend(WorkOfAnEstimate);
        var (previous, highest) = (0.0, Math.Min(options.HighestOrder, HighestOrder));
        var errors = ErrorEstimate.Of(run, fibres, highest) ?? [];
        foreach (
            var other in run.Elsewhere.TakeWhile(_ => errors.Any(one => one <= MostOverestimate * options.Tolerance))
        )
        {
            // Where the estimate has nothing to say, as at an end of zero, the runs will.
            Account.Spend(WorkOf(other));
            errors = [.. errors.Zip(ErrorEstimate.Of(other, fibres.Rescaled(run, other), highest) ?? errors, Math.Max)];
        }

        return
        [
            .. errors
                .Select(
                    (error, i) =>
                        new EstimatedSplit(
                            fibres,
                            refinements,
                            i + 1,
                            previous = error + (i > 1 ? ErrorCarriedOver * previous : 0)
                        )
                )
                .Where(estimate => estimate.Order >= Math.Min(options.LowestOrder, highest)),
        ];
    }
}
