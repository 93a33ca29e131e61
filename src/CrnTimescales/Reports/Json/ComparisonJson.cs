using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Reports.Json;

/// <summary>The JSON of <c>crn compare</c>.</summary>
internal static class ComparisonJson
{
    public static void Write(Stream output, Comparison comparison, Network network, RangeComparison? ranges = null) =>
        StreamedJson.WriteObject(
            output,
            json =>
            {
                json.WriteNumber("schemaVersion", NetworkJson.SchemaVersion);
                json.WriteDescriptions(network.Pruning?.Original ?? network);
                json.WritePruning(network.Pruning);
                json.WriteNumber("level", comparison.Level);
                json.WriteString("method", comparison.HasFormulas ? "formulas" : "pointwise");
                json.WriteNumber("dimension", comparison.Dimension);
                json.WriteFigure("until", comparison.Until);
                if (comparison.Margins is { Jumps: > 0 } margins)
                {
                    json.WriteNumber("jumps", margins.Jumps);
                    json.WriteFigure("jumpMargin", margins.Width);
                }

                json.WriteBreakdown(comparison.Breakdown);
                json.WriteFigure("bestOrder", comparison.Best?.Order);
                json.WriteObjects(
                    "orders",
                    comparison.Orders,
                    order =>
                    {
                        json.WriteNumber("order", order.Order);
                        json.WriteFigure("changeOver", order.ChangeOver);
                        json.WriteFigure("slope", order.Slope);
                        json.WriteNumber("predictedSlope", order.Order);
                        json.WriteObjects(
                            "errors",
                            order.Errors.Zip(comparison.Eps),
                            cell =>
                            {
                                json.WriteFigure("eps", cell.Second);
                                json.WriteFigure("error", cell.First.Error);
                                json.WriteString("species", cell.First.Species);
                                json.WriteString("failure", cell.First.Failure?.Message);
                                if (cell.First.Timing is { } timing)
                                {
                                    json.WriteFigure("eventShift", timing.Mismatch is null ? timing.Shift : null);
                                }
                            }
                        );
                    }
                );
                json.WriteObjects("wholeRuns", comparison.WholeRuns, run => Write(json, run));
                if (ranges is not null)
                {
                    json.WriteComparison(ranges);
                }
            }
        );

    private static void Write(Utf8JsonWriter json, WholeRun run)
    {
        json.WriteNumber("order", run.Order);
        json.WriteFigure("until", run.HandOvers?.Until);
        json.WriteFigure("error", run.Deviation.Error);
        json.WriteString("species", run.Deviation.Species);
        json.WriteString("failure", run.Deviation.Failure?.Message);
        json.WriteFigure("jumpShift", run.Shift);
        json.WriteFigure("reducedShare", run.HandOvers?.ReducedShare);
        json.WriteObjects(
            "handOvers",
            run.HandOvers?.All ?? [],
            one =>
            {
                json.WriteFigure("time", one.Time);
                json.WriteBoolean("fold", one.IsFold);
                json.WriteBoolean("rerun", one.IsRerun);
                json.WriteFigure("returnTime", one.Return?.Time);
                json.WriteTexts("fast", one.Return?.Split.Select(fast => fast.ToString()) ?? []);
            }
        );
    }
}
