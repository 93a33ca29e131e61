using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Export;

/// <summary>What an exported file says about its targets, and about what went for their sake.</summary>
internal static class PruningNote
{
    public static IEnumerable<string> Lines(ExportedModel export)
    {
        if (export.Full.Pruning is not { } pruning)
        {
            yield break;
        }

        yield return $"Targets: {ExportNote.List(pruning.NamedTargets)}. Only their error counts, and the other columns may be far off.";
        var equations = pruning.Original.Equations();
        string Shown(Loss loss) =>
            loss.Kind == PartKind.Step ? equations.GetValueOrDefault(loss.Name, loss.Name) : loss.Name;
        foreach (var fate in pruning.Losses.GroupBy(loss => loss.Fate).OrderBy(group => group.Key))
        {
            var parts = fate.GroupBy(loss => loss.Kind, Shown).OrderBy(kind => kind.Key);
            yield return $"{pruning.Reason(fate.Key)} ({pruning.Basis(fate.Key)}): "
                + string.Join(
                    "; ",
                    parts.Select(kind => $"{Pruning.Noun(kind.Key, kind.Count())} {ExportNote.List(kind)}")
                )
                + ".";
        }

        if (export is { IsUnsplit: false, IsGas: false } && pruning.Error is { } error)
        {
            yield return $"Without the split, that gives an error of {Figures.Percent(error)}. The error below is of both together.";
        }

        if (!pruning.Idle.IsEmpty)
        {
            yield return $"Accepted since they are varied, but without effect here: {ExportNote.List(pruning.Idle)}.";
        }
    }
}
