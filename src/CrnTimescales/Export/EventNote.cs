using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Export;

/// <summary>What an exported file says about its events.</summary>
internal static class EventNote
{
    public static IEnumerable<string> Lines(ExportedModel export)
    {
        var model = export.Model;
        if (model.Stepped > 0)
        {
            var stepped = model.Network.Species.Skip(model.Equations).Select(species => species.Name);
            yield return $"Changed by events alone, and so variables with no rate: {ExportNote.List(stepped)}.";
        }

        if (!model.Leaving.IsEmpty)
        {
            yield return $"Events: after {ExportNote.List(model.Leaving)}, the state is put on the slow manifold at once, "
                + $"along its fast fibre, {(model.Fibres!.Drift is null ? "at leading order" : "with the first correction")}.";
        }

        if (Watching(export) is [_, ..] watching)
        {
            yield return $"The triggers of {ExportNote.List(watching)} see fast species only on the manifold, "
                + "and miss what these do on their way to it.";
        }
    }

    /// <summary>How the measured run treats the jumps, and how well it keeps their times.</summary>
    public static IEnumerable<string> Measurement(ExportedModel export)
    {
        var suffix = export.Full.TimeSuffix();
        if (export.Margins?.Sentence(suffix) is { } margins)
        {
            yield return margins;
        }

        if (
            export is { Start.Timing: { Mismatch: null, Shift: var shift }, Horizon: { } end }
            && Math.Abs(shift) > 1e-7 * end
        )
        {
            yield return $"An event comes up to {Figures.Write(Math.Abs(shift), 2)}{suffix} {(shift > 0 ? "late" : "early")}.";
        }
    }

    /// <summary>The events whose triggers read a species that the fastest terms move.</summary>
    private static List<string> Watching(ExportedModel export)
    {
        var full = export.Full;
        var fast = full
            .Graded.Terms.All.Where(term => term.Order == 0)
            .Select(term => full.Species[term.Row].Name)
            .ToHashSet();
        var definitions = full.Graded.Definitions.ToDictionary(one => one.Name, one => one.Value);
        return
        [
            .. full
                .Events.Where(one =>
                    DependencyOrder.Reached([one.Trigger], definitions.GetValueOrDefault).Exists(fast.Contains)
                )
                .Select(one => one.Label),
        ];
    }
}
