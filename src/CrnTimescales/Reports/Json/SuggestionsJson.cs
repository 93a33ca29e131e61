using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Orders;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Json;

/// <summary>The JSON of <c>crn suggest</c> for a network with numbers.</summary>
internal static class SuggestionsJson
{
    public static void Write(Stream output, Suggestions found, FoundOrders? orders = null, Trade? trade = null) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                json.WriteNumber("schemaVersion", NetworkJson.SchemaVersion);
                json.WriteDescriptions(found.Network);
                json.WriteNumber("dimension", found.Dimension);
                json.WriteNumber("until", found.Until);
                json.WriteNumber("tolerance", found.Tolerance);
                json.WriteRanges(found.Coverage);
                json.WriteNumber("fastModes", found.Fast?.Modes ?? 0);
                json.WriteString("reason", found.Obstacle?.Message);
                json.WriteTexts("warnings", found.Cautions);
                orders?.WriteTo(json);
                trade?.WriteTo(json, found.Tolerance);
                json.WriteObjects(
                    "candidates",
                    found.Splits,
                    split =>
                    {
                        json.WriteTexts("fast", split.Candidate.Fast.Items);
                        json.WriteTexts("small", []);
                        json.WriteString("options", SplitOptions.Of(split.Candidate));
                        json.WriteNumber("dimension", split.Dimension);
                        json.WriteNumber("order", split.Candidate.Order);
                        json.WriteFigure("error", split.Candidate.Error);
                        json.WriteBoolean("fitted", split.Candidate.Fast.Lumps == LumpKind.Fitted);
                        if (split.Candidate.Written?.Worst is { } worst)
                        {
                            json.WriteWorst(worst, found.Coverage);
                        }

                        if (split.Candidate.LateChangeOver is { } late)
                        {
                            json.WriteNumber("changeOver", late);
                        }

                        json.WriteFigure("gap", split.Gap);
                        json.WriteNumber("handOvers", split.Candidate.HandOvers?.All.Length ?? 0);
                        json.WriteTexts("fastSpecies", split.Candidate.Eliminated);
                        json.WriteTexts("fastReactions", split.Reactions);
                    }
                );
            }
        );
}
