using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Reports.Numbers;

/// <summary>What the reports of measured numbers share.</summary>
internal static class NumberWords
{
    public static string Plural(int count, string noun) => $"{Figures.Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static Table TableOf(IEnumerable<Prose> header, IEnumerable<IEnumerable<Prose>> rows) =>
        new([.. header], [.. rows.Select(row => row.ToImmutableArray())]);

    public static Warning Warn(Breakdown breakdown) =>
        new($"The reduction stops being valid at time {Figures.Precise(breakdown.Time)}, where {breakdown.Reason}.");

    /// <summary>JSON has no infinity and no NaN, so they are null.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is { } number && double.IsFinite(number) ? Figures.Precise(number) : "null");
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        json.WriteArray(name, items, item => json.WriteObject(null, () => writeFields(item)));

    public static void WriteBreakdown(this Utf8JsonWriter json, Breakdown? breakdown)
    {
        json.WriteFigure("validUntil", breakdown?.Time);
        json.WriteString("breakdown", breakdown?.Reason);
    }
}
