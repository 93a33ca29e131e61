using System.Text.Json;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Reports.Json;

/// <summary>The fields of an analysis that the file's values add.</summary>
internal static class NumbersJson
{
    /// <summary>Writes the field <c>numericTimescales</c>.</summary>
    public static void WriteTo(this NumericTimescales timescales, Utf8JsonWriter json)
    {
        json.WriteStartObject("numericTimescales");
        json.WriteString(
            "split",
            timescales.Fit switch
            {
                Fit.Good => "agrees",
                Fit.Unmeasured => "unmeasured",
                Fit.Rough => "narrow",
                _ => "disagrees",
            }
        );
        json.WriteObjects(
            "errors",
            timescales.Errors,
            error =>
            {
                json.WriteFigure("error", error.Deviation.Error);
                json.WriteNumber("order", error.Order);
                json.WriteFigure("until", error.Until);
                json.WriteFigure("smallShare", error.Stored?.Share);
                json.WriteString("failure", error.Deviation.Failure?.Message);
                json.WriteBreakdown(error.Breakdown);
            }
        );
        json.WriteObjects(
            "timescales",
            timescales.Scales,
            scale =>
            {
                json.WriteNumber("modes", scale.Modes);
                json.WriteFigure("shortest", scale.Shortest);
                json.WriteFigure("longest", scale.Longest);
                json.WriteFigure("gap", scale.Gap);
                json.WriteFigure("at", scale.At);
                json.WriteNumber("growing", scale.Growth?.Modes ?? 0);
            }
        );
        json.WriteEndObject();
    }

    /// <summary>Writes the field <c>pointwise</c>.</summary>
    public static void WriteTo(this PointwiseSummary account, Utf8JsonWriter json, SymbolTable symbols)
    {
        json.WriteStartObject("pointwise");
        json.WriteNumber("dimension", account.Dimension);
        json.WriteNumber("conserved", account.Laws);
        json.WriteNumber("fastModes", account.FastSpecies.Length);
        json.WriteNumber("flowOrder", account.FlowOrder);
        json.WriteFigure("until", account.Until);
        json.WriteBreakdown(account.Breakdown);
        json.WriteObjects(
            "points",
            account.Points,
            point =>
            {
                json.WriteFigure("time", point.Time);
                json.WriteFigure("fastRate", point.FastRate);
                json.WriteFigure("slowRate", point.SlowRate);
                json.WriteFigure("gap", point.Gap);
                json.WriteFields(
                    "flow",
                    account.Species.Zip(point.Flow),
                    rate => json.WriteFigure(symbols.Symbol(rate.First), rate.Second)
                );
            }
        );
        json.WriteEndObject();
    }

    public static void WriteBreakdown(this Utf8JsonWriter json, Breakdown? breakdown)
    {
        json.WriteFigure("validUntil", breakdown?.Time);
        json.WriteString("breakdown", breakdown?.Reason);
    }
}
