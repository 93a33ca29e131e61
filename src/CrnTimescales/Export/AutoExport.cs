using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Splitting;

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
            Formulas = new(options.FileLimits, options.Order),
        };
        var finder = new SplitFinder(network, search, budget);
        var trials = finder.Formulas!;
        var best = finder.Candidates().FirstOrDefault()
            ?? throw Refusals.NoSplit(finder.Obstacle, finder.Remedy, trials.WereSomeRefused, options.MayBeImplicit).ToException();

        options = options with { Order = trials.LowestOrder(best.Network, best.Order) };
        var export = new Exporter(best.Network, options, budget, trials.Reference).Export() with { Split = best.Fast.ToString() };
        if (export.IsNoSmaller)
        {
            var absent = trials.Reference.Model.Absent;
            export = export with { Model = export.Model.Hold(absent.Members, absent.Premises()) };
        }

        return export.IsNoSmaller ? throw Refusals.NoSmaller(export).ToException() : export;
    }
}
