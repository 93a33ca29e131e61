using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Export;

/// <summary>Measures the models that would be written over the ranges, whether or not they meet the tolerance.</summary>
internal static class RangeExport
{
    /// <summary>Each order up to that of the options.</summary>
    public static RangeComparison Compare(Network network, ExportOptions options, Budget budget)
    {
        Outcome<RangeError> Measure(int order)
        {
            var exporter = new Exporter(network, options with { Order = order }, budget);
            var written = Outcome.Of(() => exporter.Export());
            return (written.Value ?? exporter.Nearest)?.Worst is { } found ? found : written.Stop!;
        }

        var orders = Enumerable.Range(1, options.OrderOrDefault).Select(Measure);
        return new(options.Coverage, options.Until!.Value, options.Tolerance, [.. orders]);
    }
}
