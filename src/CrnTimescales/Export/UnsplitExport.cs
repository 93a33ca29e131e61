using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Export;

/// <summary>Exports what dropping has left, with nothing fast.</summary>
internal static class UnsplitExport
{
    /// <summary>Code has no equation for what a conservation law gives. A file keeps the network as it is.</summary>
    public static ExportedModel Of(Stage stage, ExportOptions options, Budget budget)
    {
        var (network, targets) = (stage.Network, stage.Pruning.Targets);
        var run = options.Until is { } until
            ? Outcome.Of(() => new ErrorMeasure(new(stage.Coverage.Centred(network), budget), until)).Value
            : null;
        var initial = run is null && NumericModel.HasValues(network) ? new NumericModel(network, budget) : null;
        double[] peaks = [.. network.Species.Select((_, i) => run?.Peak(i) ?? Math.Abs(initial?.Initial[i] ?? 1))];

        // A difference has the rounding error of the total, which a target should be spared.
        double Size(int i) =>
            targets.Contains(network.Species[i].Name)
                ? -1 / peaks[i]
                : peaks[i] * Math.Abs(run?.Model.VolumeOf(i) ?? 1);
        var model = UnsplitModel.Of(
            network,
            options is { MayBeImplicit: true, WritesRules: false } ? Size : null,
            budget
        );
        var worst = stage.Errors?.Deviation.Species ?? targets[0];
        var start = options.Until is null
            ? null
            : new Start([], StartKind.Copied, 0, stage.Error, worst)
            {
                Worst = stage.Coverage.Varies ? stage.Errors : null,
            };
        return new(network, model, options with { Coverage = stage.Coverage, Order = 1 }, start)
        {
            IsUnsplit = true,
            Horizon = options.Until,
            Margins = stage.Errors is null ? null : run?.Margins,
            SmallestSize = run is null ? null : ExportedModel.Smallest(peaks),
        };
    }
}
