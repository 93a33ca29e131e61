using System.Text.Json;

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

    public static void WriteMap(this Utf8JsonWriter json, string name, IEnumerable<(string Key, string Value)> entries) =>
        json.WriteObject(name, () => entries.ToList().ForEach(entry => json.WriteString(entry.Key, entry.Value)));
}
