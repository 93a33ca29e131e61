using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CrnTimescales.Cli.Lsp;

/// <summary>Reads a client's JSON, which may lack anything or have it in another type.</summary>
internal static class JsonFields
{
    /// <summary>What is at a path such as <c>textDocument.uri</c>, or an undefined element.</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(
                json,
                (outer, name) =>
                    outer.ValueKind == JsonValueKind.Object && outer.TryGetProperty(name, out var inner)
                        ? inner
                        : default
            );

    public static bool IsTrue(this JsonElement json, string path) => json.At(path).ValueKind == JsonValueKind.True;

    public static IEnumerable<JsonElement> Items(this JsonElement json, string path) =>
        json.At(path) is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray() : [];

    public static bool Lists(this JsonElement json, string path, string item) =>
        json.Items(path).Any(one => one.ValueKind == JsonValueKind.String && one.ValueEquals(item));

    public static string Text(this JsonElement json, string path)
    {
        if (json.At(path) is not { ValueKind: JsonValueKind.String } text)
        {
            throw new RpcException(RpcError.InvalidParams, $"'{path}' must be a string");
        }

        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException)
        {
            // An editor may hold half a surrogate pair, which System.Text.Json refuses to unescape.
            return Regex.Unescape(text.GetRawText()[1..^1]);
        }
    }

    public static int Count(this JsonElement json, string path) =>
        json.At(path) is { ValueKind: JsonValueKind.Number } number && number.TryGetDouble(out var value) && value >= 0
            ? (int)Math.Min(value, int.MaxValue)
            : throw new RpcException(RpcError.InvalidParams, $"'{path}' must be a number that is not negative");

    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> json) =>
        new([.. items.Select(json)]);
}
