using CrnTimescales.Foundation;

namespace CrnTimescales.GasFiles;

/// <summary>What an author says about a mechanism, between the comments of its file and plain text.</summary>
internal static class GasNotes
{
    /// <summary>The lines without the indent that all share, or null if all are blank.</summary>
    public static string? Join(IReadOnlyList<string> lines)
    {
        var indents = lines
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => line.Length - line.TrimStart().Length);
        var indent = indents.DefaultIfEmpty(-1).Min();
        return indent < 0
            ? null
            : string.Join('\n', lines.Select(line => line[Math.Min(indent, line.Length)..].TrimEnd())).Trim('\n');
    }

    /// <summary>A comment for each line, and an empty line after them.</summary>
    public static string AsComments(string? notes, char sign) =>
        notes is null
            ? ""
            : string.Concat(Printable.Lines(notes).Select(line => $"{sign} {line}".TrimEnd() + "\n")) + "\n";
}
