using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Export;

/// <summary>Exports the best split that the search finds among those whose formulas meet the tolerance.</summary>
internal static class AutoExport
{
    private const int HighestOrder = 3;

    /// <summary>The model with the fewest equations that was found, at the lowest order that serves.</summary>
    /// <exception cref="NoReductionException">No split was found that can be written.</exception>
    public static ExportedModel Find(Network network, ExportOptions options, Budget budget)
    {
        var search = new SearchOptions(options.Until!.Value)
        {
            Tolerance = options.Tolerance,
            HighestOrder = Math.Min(options.Order ?? HighestOrder, HighestOrder),
            LowestOrder = Math.Min(options.Order ?? 1, HighestOrder),
            FindsOnlyBest = true,
        };
        var model = new NumericModel(network, budget);
        var trials = new FormulaTrials(
            new(model, search.Until),
            new(options.FileLimits, options.Order),
            search.Tolerance
        );
        var found = SplitFinder.Find(model, search, trials).OrThrow();
        var best = found.Obstacle is { } obstacle
            ? throw Refusals.NoSplit(obstacle, trials.WereSomeRefused, options.MayBeImplicit).ToException()
            : found.Splits[0].Candidate;

        options = options with { Order = trials.LowestOrder(best.Network, best.Order) };
        var export = new Exporter(best.Network, options, budget, trials.Reference).Export() with
        {
            Split = best.Fast.ToString(),
        };
        if (export.IsNoSmaller)
        {
            var absent = trials.Reference.Model.Absent;
            export = export with { Model = export.Model.Hold(absent.Members, absent.Premises()) };
        }

        return export.IsNoSmaller ? throw Refusals.NoSmaller(export).ToException() : export;
    }
}
