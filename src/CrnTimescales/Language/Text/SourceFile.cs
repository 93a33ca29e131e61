using System.Text;

namespace CrnTimescales.Language.Text;

/// <summary>Cuts a file into lines, and takes the comments out of them.</summary>
internal static class SourceFile
{
    public static IEnumerable<SourceLine> Lines(string text, string file, DiagnosticLog log)
    {
        var (number, inBlock, opened) = (0, false, (Place?)null);
        using var reader = new StringReader(text.TrimStart('\uFEFF').ReplaceLineEndings("\n"));
        while (reader.ReadLine() is { } original)
        {
            var line = new SourceLine(file, ++number, original, WithoutComments(original, ref inBlock, out var opening));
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

    private static string WithoutComments(string line, ref bool inBlock, out bool opening)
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
            if (inBlock ? rest is ['*', '/', ..] : !inQuotes && rest is ['/', '*', ..])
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

    private static bool IsInAddress(string line, int slashes) => line.AsSpan(0, slashes) is [.., 'p' or 's', ':'];
}
