using System.Globalization;
using System.Text;
using System.Text.Json;

namespace CrnTimescales.Reports.Sympy;

/// <summary>Python's strings and names.</summary>
internal static class PythonText
{
    private const string KeywordList =
        "False None True and as assert async await break class continue def del elif else except finally for from "
        + "global if import in is lambda nonlocal not or pass raise return try while with yield";

    public static ImmutableHashSet<string> Keywords { get; } = [.. KeywordList.Split(' ')];

    /// <summary>A string that reads back as this text, whatever it holds.</summary>
    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var rune in text.EnumerateRunes())
        {
            quoted.Append(
                rune.Value is '"' or '\\' ? "\\" + rune
                : rune.Value is >= ' ' and <= '~' || Rune.IsLetterOrDigit(rune) ? rune.ToString()
                : rune.IsBmp ? string.Create(CultureInfo.InvariantCulture, $"\\u{rune.Value:x4}")
                : string.Create(CultureInfo.InvariantCulture, $"\\U{rune.Value:x8}")
            );
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>A JSON field as an attribute: timeShift is time_shift, and from is from_.</summary>
    public static string Attribute(string field) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(field) is var name && Keywords.Contains(name) ? name + "_" : name;

    /// <summary>Items between brackets, on one line if they are short and otherwise on one each.</summary>
    public static string Listed(string open, IReadOnlyList<string> items, string close) =>
        items.Sum(item => item.Length + 2L) <= 80 && !items.Any(item => item.Contains('\n', StringComparison.Ordinal))
            ? $"{open}{string.Join(", ", items)}{close}"
            : $"{open}\n{string.Concat(items.Select(item => $"    {Indented(item)},\n"))}{close}";

    private static string Indented(string item) => item.Replace("\n", "\n    ", StringComparison.Ordinal);
}
