using System.Text.Json;
using System.Text.Json.Nodes;
using CrnTimescales.Editing;

namespace CrnTimescales.Cli.Lsp;

/// <summary>
/// One version of a text in the editor. The protocol's lines end only at CR and LF, and its columns count UTF-16 units.
/// </summary>
internal sealed class OpenFile(string uri, SourceDocument document)
{
    private readonly List<int> starts = LineStarts(document.Text);

    public string Uri => uri;

    public SourceDocument Document => document;

    /// <summary>A position past the end of its line, or of the text, is that end.</summary>
    public int Offset(JsonElement parameters, string path = "position")
    {
        var (line, column) = (parameters.Count(path + ".line"), parameters.Count(path + ".character"));
        var start = line < starts.Count ? starts[line] : document.Text.Length;
        var rest = document.Text.AsSpan(start);
        return start + Math.Min(column, rest.IndexOfAny('\r', '\n') is >= 0 and var end ? end : rest.Length);
    }

    public (int Line, int Column) Position(int offset)
    {
        var line = starts.BinarySearch(offset) is var at && at < 0 ? ~at - 1 : at;
        return (line, offset - starts[line]);
    }

    public JsonObject Range(TextRange range) => new() { ["start"] = Point(range.Start), ["end"] = Point(range.End) };

    public JsonObject Location(TextRange range) => new() { ["uri"] = uri, ["range"] = Range(range) };

    public JsonObject Edit(TextChange change) =>
        new() { ["range"] = Range(change.Range), ["newText"] = change.NewText };

    public JsonObject WorkspaceEdit(IEnumerable<TextChange> changes) =>
        new() { ["changes"] = new JsonObject { [uri] = changes.ToJson(Edit) } };

    public JsonObject Diagnostic(SourceProblem problem) =>
        new()
        {
            ["range"] = Range(problem.Range),
            ["severity"] = problem.IsError ? 1 : 2,
            ["code"] = problem.Code,
            ["source"] = "crn",
            ["message"] = $"{problem.Message}\n{problem.Remedy}".TrimEnd(),
        };

    private static List<int> LineStarts(string text) =>
        [
            0,
            .. Enumerable
                .Range(1, text.Length)
                .Where(at => text.AsSpan(at - 1) is ['\n', ..] or ['\r'] or ['\r', not '\n', ..]),
        ];

    private JsonObject Point(int offset)
    {
        var (line, column) = Position(offset);
        return new() { ["line"] = line, ["character"] = column };
    }
}
