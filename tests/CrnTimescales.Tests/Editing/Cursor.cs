using CrnTimescales.Editing;

namespace CrnTimescales.Tests.Editing;

/// <summary>A text in which | marks the cursor.</summary>
internal sealed record Cursor(SourceDocument Document, int Offset)
{
    public static Cursor In(string marked) => new(SourceDocument.Parse(marked.Replace("|", "")), marked.IndexOf('|'));

    /// <summary>The text with these ranges between « and ».</summary>
    public string Marking(params IEnumerable<TextRange> ranges) =>
        TextChange.Apply(
            Document.Text,
            ranges.Select(range => new TextChange(range, $"«{Document.Text[range.Start..range.End]}»"))
        );
}
