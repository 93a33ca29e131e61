using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>Where --auto chooses between all the orders and one split into fast and slow.</summary>
internal static class AutoOrders
{
    private const int HighestOrder = 4;

    /// <summary>The user's end of the run, or one that is read from the run.</summary>
    public static double Until(Network network, double? until, Job job)
    {
        Require.Positive(until);
        return until
            ?? Horizon.Of(job.ModelOf(network))
            ?? throw new NoReductionException(
                "nothing moves in the run, so its numbers show no timescale",
                "start the model away from its steady state, with --set"
            );
    }

    public static FoundOrders Noted(FoundOrders found, Job job)
    {
        job.Note($"--auto chose {OrderPhrases.Marks(found)}: {OrderPhrases.Summary(found)}");
        return found;
    }

    /// <summary>
    /// For formulas. Where the orders say no more than a split can, the search's split is taken, since it was held to
    /// the tolerance; unless it keeps more dimensions, or has no formulas.
    /// </summary>
    public static (Network Network, FoundOrders? Orders) ForAnalysis(
        Network network,
        SearchOptions options,
        bool isUntilChosen,
        Job job
    )
    {
        var model = job.ModelOf(network);
        if (options.Coverage.Varies || OrderFinder.Find(model, options.Until, isUntilChosen).Value is not { } found)
        {
            return (AutoSplit.Find(network, options, job).Network, null);
        }

        // Orders that are read from one arc of a run say nothing of its folds.
        if (
            BreaksDown(found.Network, options.Until, job)
            && AutoSplit.Search(network, options, job).Value is { Best.Value.Candidate: { } split } folding
            && split.HandOvers?.Folds > 0
            && OrderFinder.HasFormulas(split.Network, job.Budget)
        )
        {
            return (AutoSplit.Noted(folding, job).Network, null);
        }

        return
            !found.GoBeyondASplit
            && AutoSplit.Search(network, options, job).Value is { Best.Value: { } best } search
            && best.Dimension <= found.Dimensions[0]
            && OrderFinder.HasFormulas(best.Candidate.Network, job.Budget)
            ? (AutoSplit.Noted(search, job).Network, null)
            : (Noted(found, job).Network, found);
    }

    private static bool BreaksDown(Network network, double until, Job job) =>
        Outcome.Of(() => PointwiseSummary.Of(new(network, job.Budget), until)).Value?.Breakdown is not null;

    /// <summary>Orders whose chain has the level, or null after a note that says why there are none.</summary>
    public static FoundOrders? WithLevel(Network network, double until, int level, Job job)
    {
        var found = OrderFinder.Find(job.ModelOf(network), until);
        if (found.Value?.Dimensions.Length >= level)
        {
            return Noted(found.Value, job);
        }

        var why = found.Stop?.Message ?? $"they give {English.Count(found.Value!.Dimensions.Length, "level")}";
        job.Note($"--auto finds no level {Figures.Count(level)} from the orders, and tries a split: {why}");
        return null;
    }

    /// <summary>The lowest order, from the usual one on, at which the level's run meets the tolerance.</summary>
    /// <exception cref="NoReductionException">There is none.</exception>
    public static int OrderFor(FoundOrders found, int number, int? given, SearchOptions options, Job job)
    {
        var level = job.Budget.Try(Allowance.NeededFormulas, () => LevelFinder.Find(found.Network, number, job.Budget));
        var (model, tried) = (new NumericModel(found.Network, job.Budget), new List<MeasuredError>());
        for (var order = given ?? ReducedOptions.DefaultOrder; order <= (given ?? HighestOrder); order++)
        {
            var error = MeasuredError.Of(level.OrThrow(), order, model, options.Until);
            if (error.Breakdown is null && error.Deviation.Error <= options.Tolerance)
            {
                job.Note(
                    $"level {Figures.Count(number)} keeps {English.InDigits(found.Dimensions[number - 1], "dimension")}, "
                        + $"with an error of {Figures.Percent(error.Deviation.Error)} at order {Figures.Count(order)}"
                );
                return order;
            }

            tried.Add(error);
        }

        var least = tried.MinBy(error => error.Deviation.Failure is null ? error.Deviation.Error : double.MaxValue)!;
        var cause =
            least.Deviation.Failure?.Message
            ?? (
                least.Breakdown is null
                    ? $"its error is {Figures.Percent(least.Deviation.Error)}"
                    : "it breaks down on the way"
            );
        throw new NoReductionException(
            $"level {Figures.Count(number)} does not keep within {Figures.Percent(options.Tolerance)} of this run: {cause}",
            "a deeper level describes only the late part of a run; give a longer --until, a lower --level or a larger --tolerance"
        );
    }
}
