using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Export;

/// <summary>What an exported file says about the ranges for which it was made.</summary>
internal static class RangeNote
{
    public static IEnumerable<string> Ranges(ExportedModel export)
    {
        var (coverage, starts) = (
            export.Options.Coverage,
            InitialNames.Of(export.Full).SetItems(export.Full.Pruning?.Starts ?? [])
        );
        string Span(ValueRange range) =>
            $"{starts.GetValueOrDefault(range.Name, range.Name)} from {Figures.Precise(range.Low)} to {Figures.Precise(range.High)}";
        return coverage.Varies ? [$"Ranges: {string.Join(", ", coverage.Ranges.Select(Span))}."] : [];
    }

    /// <summary>How the error was measured.</summary>
    public static IEnumerable<string> Measurement(ExportedModel export)
    {
        var times = $"{Figures.Count(ErrorMeasure.MeasuredTimes)} even times";
        var isDelayAlone = export.Full.Pruning is { Ignition: not null } pruning && pruning.NamedTargets.Count() == 1;
        return export.Worst is not { } worst
            ?
            [
                isDelayAlone
                    ? "That is for these values alone."
                    : $"That is the largest at {times}, for these values alone.",
            ]
            :
            [
                $"At each point, this model was run from its own start{(isDelayAlone ? "" : $", and compared at {times}")}.",
                .. worst.Method(export.Options.Coverage, wasChosen: export.Split is not null && worst.Fresh > 0),
            ];
    }

    /// <summary>What follows an error, to say where it is.</summary>
    public static string Where(ExportedModel export) =>
        export.Worst is { } worst ? "; " + worst.Summary(export.Options.Coverage) : "";

    /// <summary>As clauses.</summary>
    public static IEnumerable<string> Warnings(ExportedModel export)
    {
        var (samples, coverage) = (export.Worst?.Samples ?? [], export.Options.Coverage);
        if (coverage.Ignition is not null && export.Worst?.Unrunnable is [var unlit, ..])
        {
            yield return $"nothing was measured where the full model gives no ignition, as at {coverage.Text(unlit)}";
        }

        if (samples.FirstOrDefault(one => one.Deviation.Negative is not null) is { } negative)
        {
            yield return $"{negative.Deviation.Negative} starts below 0 in a part of the ranges, as at {coverage.Text(negative.Point)}";
        }

        if (
            export.Start?.Timing?.Mismatch is null
            && samples.FirstOrDefault(one => one.Deviation.Timing?.Mismatch is not null) is { } shifted
        )
        {
            yield return $"at {coverage.Text(shifted.Point)}, {shifted.Deviation.Timing!.Mismatch}";
        }
    }
}
