namespace CrnTimescales.Editing;

/// <summary>Where the reader's lines, numbered from 1, stand in a text with any line ends and a byte-order mark.</summary>
internal sealed class LineMap
{
    private readonly List<int> starts = [];
    private readonly List<int> ends = [];

    public LineMap(string text)
    {
        var start = text.Length - text.AsSpan().TrimStart('\uFEFF').Length;
        foreach (var line in text.AsSpan(start).EnumerateLines())
        {
            starts.Add(start);
            ends.Add(start += line.Length);
            start += text.AsSpan(start).StartsWith("\r\n") ? 2 : 1;
        }
    }

    public int Count => starts.Count;

    /// <summary>Without its line end.</summary>
    public TextRange this[int line] => new(starts[line - 1], ends[line - 1]);

    public int LineAt(int offset) => starts.BinarySearch(offset) is var at && at < 0 ? Math.Max(1, ~at) : at + 1;

    /// <summary>As much of a diagnostic's stretch as the line has.</summary>
    public TextRange Range(int line, int column, int length)
    {
        var (start, end) = this[Math.Clamp(line, 1, Count)];
        start = Math.Clamp(start + column - 1, start, end);
        return new(start, Math.Min(start + length, end));
    }
}
