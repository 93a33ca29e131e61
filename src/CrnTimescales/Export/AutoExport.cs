using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Numerics.Stepwise;

namespace CrnTimescales.Export;

/// <summary>Exports the best split that the search finds among those whose formulas meet the tolerance.</summary>
internal static class AutoExport
{
    /// <summary>The model with the fewest equations that was found, and among those the shortest.</summary>
    /// <exception cref="NoReductionException">No split was found that can be written.</exception>
    public static ExportedModel Find(Network network, ExportOptions options, Budget budget)
    {
        var search = new SearchOptions(options.Until!.Value)
        {
            Tolerance = options.Tolerance,
            Coverage = options.Coverage,
            FitsWeights = options.FitsWeights,
            HighestOrder = options.Order ?? SearchOptions.DefaultHighestOrder,
            LowestOrder = options.Order ?? 1,
            FindsOnlyBest = true,
        };
        var found = SplitFinder.Find(new(network, budget), search, new(options.FileLimits, options.Order)).OrThrow();
        var trials = found.Formulas!;
        var best = found.Obstacle is { } obstacle
            ? throw (
                options.Coverage.Varies
                    ? Refusals.NoSplitOverRanges(obstacle, options.MayBeImplicit)
                    : Refusals.NoSplit(obstacle, trials.WereSomeRefused, options.MayBeImplicit)
            ).ToException()
            : found.Splits[0].Candidate;

        options = options with { Order = options.Order ?? best.Order };
        var exporter = new Exporter(best.Network, options, budget, trials.Reference);
        var export = (options.Coverage.Varies ? exporter.Export(best.Written!) : exporter.Export()) with
        {
            Split = best.Fast.ToString(),
        };
        if (export.IsNoSmaller)
        {
            var absent = trials.Reference.Model.Absent;
            var held = export.Model.Hold(absent.Members, absent.Premises());
            export = options.Coverage.Ranges.Any(range => held.Held.Contains(range.Name))
                ? export
                : export with
                {
                    Model = held,
                };
        }

        return export.IsNoSmaller ? throw Refusals.NoSmaller(export).ToException() : export;
    }
}
