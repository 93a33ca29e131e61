using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Splitting;

namespace CrnTimescales;

/// <summary>The work of <c>crn suggest</c> with targets.</summary>
internal static class TargetSuggestions
{
    /// <summary>The trade, and its splits within the tolerance as if one search of the whole model had found them.</summary>
    public static (Trade Trade, Suggestions Found) Find(Targeting targeting, SuggestOptions options, Job job)
    {
        var search = options.ForSearch(targeting.Until(options.Until), targeting.Coverage, isWritten: true);
        job.WarnOfValues(targeting.Coverage.Centred(targeting.Exact), options.Until);
        var trade = Trade.Find(targeting.Stages(search.Until, search.Tolerance), search, job.Budget);
        var splits = trade
            .Models.Reverse()
            .Where(model => model.Error <= search.Tolerance)
            .Select(model => model.Split);
        var found = trade.Search.Value ?? new(targeting.Whole, []) { Obstacle = trade.Search.Stop };
        found = found with
        {
            Network = targeting.Whole,
            Splits = [.. splits.OfType<Suggestion>()],
            Dimension = Skeleton.EquationsOf(targeting.Whole),
            Coverage = targeting.Coverage,
            Until = search.Until,
            IsUntilChosen = options.Until is null,
            Tolerance = search.Tolerance,
        };
        var noGain = new Stop(StopKind.NoReduction, "none was found that leaves fewer equations than dropping alone");
        return (trade, found with { Obstacle = found.Splits.IsEmpty ? found.Obstacle ?? noGain : null });
    }
}
