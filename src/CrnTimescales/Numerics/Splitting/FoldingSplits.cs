using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Finds a split that holds between folds, where none holds throughout. The error estimate of the main search does not
/// survive a jump, so the candidates are those that the Jacobian proposes for most of the run, and a few whose
/// runs were right until they broke down.
/// </summary>
internal static class FoldingSplits
{
    private const int Samples = 40;
    private const int MostCandidates = 8;
    private const int MostBrokenDown = 4;
    private const double LeastGap = 4;

    // A split that changes along the run is proposed for only a part of it.
    private const double LeastVotes = 0.2;

    private static readonly int[] Orders = [2, 3, 4, 1];

    /// <summary>The one that removes most, among those that meet the tolerance and save most of the run.</summary>
    public static Candidate? Find(
        ErrorMeasure measure,
        MovingSubspace moving,
        SearchOptions options,
        IEnumerable<FastChoice> brokenDown
    )
    {
        var (account, model) = (new Budget(), measure.Model);
        var meter = account.Start(Allowance.FoldingTrials);
        var size = model.Names.Length + model.NewSystem().Jacobian(0, model.Initial.AsSpan()).Values.Length + 10;
        Candidate? Try(FastChoice fast, int order)
        {
            model.Budget.Report($"trying {fast} through the folds");
            var (network, workOfAStep) = (fast.Apply(model.Network), 50L * size * order * (order + 1));
            var steps = Math.Min(2000 + (10 * measure.Steps), Allowance.FoldingTrials.Units / workOfAStep);
            var reducer = new Reducer(network, new() { IsPointwise = true }, model.Budget);
            var run = new HybridRun(
                reducer,
                new(network, model.Budget),
                order,
                measure.Until,
                new() { MaxSteps = steps }
            )
            {
                MostFullShare = 1 - HandOvers.LeastShare,
            };
            var found = Outcome.Of(() => measure.Error(run, options.Tolerance)).Value;
            account.Spend((run.Attempts + 200) * workOfAStep);
            return found?.Error <= options.Tolerance
                ? new(fast, network, order, [.. fast.Species.Select(one => one.Name)], found.Error, found.Species!)
                {
                    HandOvers = run.HandOvers,
                }
                : null;
        }

        var orders = Orders.Select(order => Math.Clamp(order, options.LowestOrder, options.HighestOrder)).Distinct();
        var further = brokenDown
            .Where(fast => fast.Steps.IsEmpty)
            .DistinctBy(fast => string.Join(',', fast.Species.Select(species => species.Name)))
            .Take(MostBrokenDown);
        return Proposed(measure, moving)
            .Concat(further)
            .DistinctBy(fast => fast.ToString())
            .SelectMany(fast => orders.Select(order => (fast, order)))
            .TakeWhile(_ => !meter.IsSpent)
            .Select(trial => Outcome.Of(() => Try(trial.fast, trial.order)).Value)
            .FirstOrDefault(candidate => candidate is { HandOvers: { All.IsEmpty: false, IsMostlyFull: false } });
    }

    private static IEnumerable<FastChoice> Proposed(ErrorMeasure measure, MovingSubspace moving)
    {
        var (splits, system) = (new LocalSplits(measure.Model, measure.Until), measure.Model.NewSystem());
        var points = measure.Points.Where((_, k) => k % (measure.Points.Length / Samples) == 0).ToList();
        bool Moves(FastSpecies species) => moving.Species.Contains(measure.Model.IndexOf(species.Name));
        IEnumerable<FastChoice> At((double Time, double[] State) point)
        {
            system.HoldSwitches(point.Time, point.State);
            return splits
                .At(system.Jacobian(point.Time, point.State), point.Time, LeastGap)
                .Select(split => new FastChoice([], [.. split.Where(Moves)]))
                .DistinctBy(fast => fast.ToString());
        }

        return points
            .SelectMany(At)
            .Where(fast => fast.Species.Length > 0 && fast.Species.Length < moving.Dimension)
            .GroupBy(fast => fast.ToString())
            .Where(votes => votes.Count() >= LeastVotes * points.Count)
            .OrderByDescending(votes => (2 * votes.Count() > points.Count, votes.First().Species.Length, votes.Count()))
            .Select(votes => votes.First())
            .Where(fast => splits.FieldOf(fast.Species) is not null)
            .Take(MostCandidates);
    }
}
