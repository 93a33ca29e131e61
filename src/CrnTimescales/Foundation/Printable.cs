using System.Globalization;
using System.Text;

namespace CrnTimescales.Foundation;

/// <summary>Makes a user's text safe to show.</summary>
public static class Printable
{
    /// <summary>
    /// The text on one line, without the characters that drive a terminal, reverse the reading order, or are forbidden
    /// in XML.
    /// </summary>
    public static string Line(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var line = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            var hidden =
                Rune.GetUnicodeCategory(rune) == UnicodeCategory.Control
                || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
            line.Append(
                Rune.IsWhiteSpace(rune) ? " "
                : hidden ? "\uFFFD"
                : rune.ToString()
            );
        }

        return line.ToString();
    }

    internal static IEnumerable<string> Lines(string text) =>
        text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n').Select(Line);
}
