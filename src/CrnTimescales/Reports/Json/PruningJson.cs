using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Json;

/// <summary>The fields that targets add to the JSON of <c>crn suggest</c> and <c>crn compare</c>.</summary>
internal static class PruningJson
{
    public static void WritePruning(this Utf8JsonWriter json, Pruning? pruning)
    {
        if (pruning is null)
        {
            return;
        }

        json.WriteTexts("targets", pruning.NamedTargets);
        json.WriteFigure(
            "droppingError",
            pruning.IsExact ? 0
                : pruning.Steady.IsEmpty ? pruning.Error
                : null
        );
        json.WriteObjects(
            "dropped",
            pruning.Losses,
            loss =>
            {
                json.WriteString("name", loss.Name);
                json.WriteString("kind", loss.Kind.Kebab());
                json.WriteString("reason", loss.Fate.Kebab());
                json.WriteString("basis", pruning.Basis(loss.Fate));
            }
        );
    }

    public static void WriteTo(this Trade trade, Utf8JsonWriter json, double tolerance)
    {
        json.WritePruning(trade.Chosen.Stage.Pruning);
        json.WriteObjects(
            "sizes",
            trade.Models,
            model =>
            {
                json.WriteNumber("equations", model.Equations);
                json.WriteFigure("error", model.Error);
                json.WriteBoolean("exact", model.IsExact);
                json.WriteBoolean("chosen", model == trade.Chosen);
                json.WriteString("options", SplitOptions.Of(model, tolerance));
                json.WriteTexts("species", model.Network.Species.Select(one => one.Name));
                json.WriteTexts("fast", model.Fast);
                json.WriteFigure("order", model.Order);
            }
        );
    }

    /// <summary>All the JSON of <c>crn compare</c> for a model that has no split.</summary>
    public static void WriteAlone(Stream output, Stage stage, double until) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                json.WriteNumber("schemaVersion", NetworkJson.SchemaVersion);
                json.WriteDescriptions(stage.Pruning.Original);
                json.WriteString("method", stage.Pruning.Steady.IsEmpty ? "dropping" : "steady-states");
                json.WriteNumber("dimension", stage.Equations);
                json.WriteFigure("until", until);
                json.WriteNull("bestOrder");
                json.WriteTexts("orders", []);
                json.WriteTexts("wholeRuns", []);
                json.WriteRanges(stage.Coverage);
                if (stage is { Coverage.Varies: true, Errors: { } found })
                {
                    json.WriteWorst(found, stage.Coverage);
                }

                if (stage.Network.Gas is not null)
                {
                    json.WriteGas(stage);
                }

                json.WritePruning(stage.Pruning);
            }
        );

    private static void WriteGas(this Utf8JsonWriter json, Stage stage)
    {
        json.WriteFigure("error", stage.Error);
        json.WriteTexts("fast", new SizedModel(stage).Fast);
        json.WriteObjects(
            "delays",
            (stage.Errors?.Samples ?? []).Where(one => one.Deviation.Delays is not null),
            one =>
            {
                var (full, ratio) = one.Deviation.Delays!.Value;
                json.WritePoint(one, stage.Coverage);
                json.WriteFigure("full", full);
                json.WriteFigure("reduced", ratio < IgnitionFront.Latest ? full * ratio : null);
            }
        );
    }
}
