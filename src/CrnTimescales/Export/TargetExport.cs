using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Dropping;

namespace CrnTimescales.Export;

/// <summary>Exports the smallest model that dropping and a split give for some targets.</summary>
internal static class TargetExport
{
    /// <summary>It is refused for the reason of the most accurate stage.</summary>
    /// <param name="stages">Of the full model.</param>
    /// <param name="options">What to write.</param>
    /// <param name="isAuto">Whether the split is searched for. Otherwise it is what is left of the user's.</param>
    /// <param name="budget">For the formulas and the runs.</param>
    public static Outcome<ExportedModel> Find(Stages stages, ExportOptions options, bool isAuto, Budget budget)
    {
        var tried = stages.ForSplits.ToList();
        bool ServesAlone(Stage stage) =>
            stage.Pruning.IsSmaller && (isAuto ? !stage.Network.IsSingularLimit : !stage.HasSplit);
        var alone = tried.Where(ServesAlone).MinBy(stage => stage.Equations);

        // Only cuts that the user has given can miss the tolerance.
        if (tried.Find(stage => stage.Error > options.Tolerance) is { } inaccurate)
        {
            return inaccurate.Miss(options.Tolerance);
        }

        var (best, least, refusal) = ((ExportedModel?)null, alone?.Equations ?? int.MaxValue, (Stop?)null);
        foreach (var stage in tried.Union([stages.At(0)]).Where(stage => isAuto || !ServesAlone(stage)))
        {
            // The exact stage is the last resort of a large model too.
            if (least == 1 || (least < int.MaxValue && !tried.Contains(stage)))
            {
                break;
            }

            var wanted = options with { Coverage = stage.Coverage };
            var found = Outcome.Of(() =>
                isAuto
                    ? AutoExport.Find(stage.Network, wanted, budget)
                    : new Exporter(stage.Network, wanted, budget).Export()
            );
            (best, least) =
                found.Value?.Model.Equations < least ? (found.Value, found.Value.Model.Equations) : (best, least);
            refusal = found.Stop ?? refusal;
        }

        best ??= alone is null ? null : UnsplitExport.Of(alone, options, budget);
        return best is null
            ? refusal!
            : best with
            {
                Model = best.Model with { InitialNames = best.Model.InitialNames.SetItems(best.Full.Pruning!.Starts) },
            };
    }
}
