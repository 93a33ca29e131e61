using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>Fits a table to a page of fixed width.</summary>
internal static class Columns
{
    private const int MostColumns = 9;

    /// <summary>The header, if it has one, and then the rows, all of one length.</summary>
    public static List<ImmutableArray<Prose>> Cells(this Table table)
    {
        var rows = table.HasHeader() ? table.Rows.Insert(0, table.Header) : table.Rows;
        var columns = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        return columns == 0
            ? []
            : [.. rows.Select(row => row.AddRange(Enumerable.Repeat<Prose>("", columns - row.Length)))];
    }

    public static bool HasHeader(this Table table) =>
        table.Header.Any(cell => cell.Parts.Any(part => part is not Plain { Text: "" }));

    /// <summary>A table of many columns as several, each of which repeats the first column.</summary>
    public static IEnumerable<List<ImmutableArray<Prose>>> Parts(this Table table)
    {
        var cells = table.Cells();
        return cells.Count == 0 ? []
            : cells[0].Length <= MostColumns ? [cells]
            : Enumerable
                .Range(1, cells[0].Length - 1)
                .Chunk(MostColumns - 2)
                .Select(chunk => cells.ConvertAll(row => chunk.Prepend(0).Select(j => row[j]).ToImmutableArray()));
    }

    /// <summary>Narrow columns keep their widths, and the wide ones share what is left.</summary>
    public static double[] Share(IReadOnlyList<double> natural, double room)
    {
        var widths = new double[natural.Count];
        var left = natural.Count;
        foreach (var j in Enumerable.Range(0, natural.Count).OrderBy(j => natural[j]))
        {
            widths[j] = Math.Min(natural[j], room / left--);
            room -= widths[j];
        }

        return widths;
    }
}
