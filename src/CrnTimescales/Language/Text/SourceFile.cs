using System.Text;

namespace CrnTimescales.Language.Text;

/// <summary>Cuts a file into lines, and takes the comments out of them.</summary>
internal static class SourceFile
{
    public static IEnumerable<SourceLine> Lines(string text, string file, DiagnosticLog log)
    {
        var (number, inBlock, opened) = (0, false, (Place?)null);
        var rest = text.TrimStart('\uFEFF').ReplaceLineEndings("\n").AsMemory();
        while (!rest.IsEmpty)
        {
            var original = rest.Span.IndexOf('\n') is >= 0 and var end ? rest[..end].ToString() : rest.ToString();
            var line = new SourceLine(file, ++number, original, WithoutComments(original, rest.Span, ref inBlock, out var opening));
            rest = rest[Math.Min(original.Length + 1, rest.Length)..];
            opened = opening ? new(line, line.Text.Length, line.Text.Length) : opened;
            yield return line;
        }

        if (inBlock)
        {
            log.Add(opened!, Problem.UnbalancedBracket, "this comment is never closed", "end it with */");
        }
    }

    /// <summary>The words of a line that is a comment in prose. One whose mark touches its text, as in <c>#!</c>, is meant for a program.</summary>
    public static string? Note(SourceLine line) =>
        line.Original.Trim() switch
        {
            "#" or "//" => "",
            ['#', var blank, .. var words] when char.IsWhiteSpace(blank) => words,
            ['/', '/', var blank, .. var words] when char.IsWhiteSpace(blank) => words,
            _ => null,
        };

    private static string WithoutComments(string line, ReadOnlySpan<char> onward, ref bool inBlock, out bool opening)
    {
        opening = false;
        if (!inBlock && line.AsSpan().IndexOfAny("#/%") < 0)
        {
            return line;
        }

        var (code, quotedThrough) = (new StringBuilder(), -1);
        var indent = line.Length - line.AsSpan().TrimStart().Length;
        for (var i = 0; i < line.Length; i++)
        {
            var rest = line.AsSpan(i);
            var inQuotes = i <= quotedThrough;
            if (inBlock ? rest is ['*', '/', ..] : !inQuotes && rest is ['/', '*', ..] && !IsInTitle(line, onward, i))
            {
                opening = inBlock = !inBlock;
                code.Append("  ");
                i++;
            }
            else if (inBlock)
            {
                code.Append(' ');
            }
            else if (!inQuotes && (rest[0] == '#' || (rest[0] == '%' && i == indent) || (rest is ['/', '/', ..] && !IsInAddress(line, i))))
            {
                break;
            }
            else
            {
                quotedThrough = !inQuotes && line[i] == '"' ? line.IndexOf('"', i + 1) : quotedThrough;
                code.Append(line[i]);
            }
        }

        return code.ToString();
    }

    // A title may hold a path such as runs/*.csv. There, /* opens a comment only if the next mark of a comment closes it.
    private static bool IsInTitle(string line, ReadOnlySpan<char> onward, int at)
    {
        if (!line.AsSpan().TrimStart().StartsWith("title", StringComparison.OrdinalIgnoreCase) || line.IndexOf("*/", at + 2, StringComparison.Ordinal) >= 0)
        {
            return false;
        }

        var below = onward[line.Length..];
        var before = below.IndexOf("/*") is >= 0 and var next ? below[..(next + 1)] : below;
        return line.AsSpan().TrimStart()[5..] is [' ' or '\t' or ':', ..] && before.IndexOf("*/") < 0;
    }

    private static bool IsInAddress(string line, int slashes) => line.AsSpan(0, slashes) is [.., 'p' or 's', ':'];
}
