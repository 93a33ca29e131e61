using System.Text.Json;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Json;

internal static class JsonFields
{
    /// <summary>An enumeration's member as a JSON report spells it: NoSlowFlow is no-slow-flow.</summary>
    public static string Kebab(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>An array, named unless it is an element of another.</summary>
    public static void WriteArray<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void WriteTexts(this Utf8JsonWriter json, string? name, IEnumerable<string> items) =>
        json.WriteArray(name, items, json.WriteStringValue);

    /// <summary>An object, named unless it is an element of an array.</summary>
    public static void WriteObject(this Utf8JsonWriter json, string? name, Action writeFields)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartObject();
        writeFields();
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeFields
    ) => json.WriteArray(name, items, item => json.WriteObject(null, () => writeFields(item)));

    /// <summary>An object with a field for each item.</summary>
    public static void WriteFields<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeField
    ) => json.WriteObject(name, () => items.ToList().ForEach(writeField));

    public static void WriteMap(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<(string Key, string Value)> entries
    ) => json.WriteFields(name, entries, entry => json.WriteString(entry.Key, entry.Value));

    /// <summary>JSON has no infinity and no NaN, so they are null.</summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is { } number && double.IsFinite(number) ? Figures.Precise(number) : "null");
    }
}
