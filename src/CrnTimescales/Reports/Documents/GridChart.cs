namespace CrnTimescales.Reports.Documents;

/// <summary>A picture on a coarse grid, for the formats without SVG.</summary>
/// <param name="RowTitle">Of the upright axis.</param>
/// <param name="ColumnTitle">Of the other.</param>
/// <param name="Rows">
/// From the bottom up, all as long. A cell is a blank, a digit, or one of <c>. - = # ~ +</c>.
/// </param>
internal sealed record GridChart(string RowTitle, string ColumnTitle, ImmutableArray<string> Rows) : Block
{
    private const int Margin = 7;

    public ImmutableArray<(int Place, string Text)> RowLabels { get; init; } = [];

    /// <summary>From the left, far enough apart to be written.</summary>
    public ImmutableArray<(int Place, string Text)> ColumnLabels { get; init; } = [];

    public ImmutableArray<(char Sign, string Meaning)> Keys { get; init; } = [];

    public CodeBlock InCharacters()
    {
        var (width, indent) = (Rows[0].Length, new string(' ', Margin + 2));
        var axis = Enumerable
            .Range(0, width)
            .Select(column => ColumnLabels.Any(label => label.Place == column) ? '\'' : '-');
        string[] lines =
        [
            RowTitle,
            .. Rows.Select(
                    (row, k) => $"{RowLabels.FirstOrDefault(label => label.Place == k).Text, Margin} |{row}".TrimEnd()
                )
                .Reverse(),
            indent + string.Concat(axis),
            indent + ColumnLabels.Aggregate("", (line, label) => line.PadRight(label.Place) + label.Text),
            indent + ColumnTitle.PadLeft(width),
            indent + string.Join("   ", Keys.Select(key => $"{key.Sign} {key.Meaning}")),
        ];
        return new(string.Join('\n', lines));
    }
}
