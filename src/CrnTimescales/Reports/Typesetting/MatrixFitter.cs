using System.Globalization;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>
/// A matrix cannot break across lines. So its longest entries move to equations of their own until it fits,
/// and one with too many columns or rows becomes a list of its non-zero entries.
/// </summary>
/// <param name="measure">The width of an entry.</param>
/// <param name="gap">The space beside each column.</param>
/// <param name="room">The width that a matrix may take.</param>
internal sealed class MatrixFitter(Func<Formula, double> measure, double gap, double room)
{
    private const int MostRows = 36;

    private readonly List<Equation> below = [];
    private readonly Dictionary<Formula, Placeholder> moved = [];
    private int count;

    public List<Equation> Fit(IEnumerable<Equation> equations)
    {
        var fitted = new List<Equation>();
        foreach (var equation in equations)
        {
            fitted.Add(equation with { Left = Fit(equation.Left), Right = Fit(equation.Right) });
            fitted.AddRange(below);
            below.Clear();
        }

        return fitted;
    }

    private Sequence Fit(Formula formula) =>
        new([.. formula.Flat().Select(part => part is FormulaGrid grid ? Fit(grid) : part)]);

    private Formula Fit(FormulaGrid grid)
    {
        var widths = grid.Rows.Select(row => row.Select(measure).ToArray()).ToArray();
        var columns = widths.Length == 0 ? 0 : widths.Max(row => row.Length);
        var placeholderWidth = measure(new Placeholder(10));
        double Entry(double[] row, int j, double longest) =>
            j >= row.Length ? 0
            : row[j] > longest ? placeholderWidth
            : row[j];
        double Width(double longest) =>
            gap + Enumerable.Range(0, columns).Sum(j => gap + widths.Max(row => Entry(row, j, longest)));

        var longest = widths
            .SelectMany(row => row)
            .Where(width => width > placeholderWidth)
            .Append(placeholderWidth)
            .Distinct()
            .OrderDescending()
            .FirstOrDefault(limit => Width(limit) <= room, -1);
        return longest < 0 || widths.Length > MostRows
            ? Listed(grid)
            : new FormulaGrid([
                .. grid.Rows.Select(
                    (row, i) =>
                        row.Select((entry, j) => widths[i][j] > longest ? Moved(entry) : entry).ToImmutableArray()
                ),
            ]);
    }

    private Placeholder Moved(Formula entry)
    {
        if (!moved.TryGetValue(entry, out var placeholder))
        {
            moved[entry] = placeholder = new(++count);
            below.Add(new(placeholder, entry));
        }

        return placeholder;
    }

    private Placeholder Listed(FormulaGrid grid)
    {
        var whole = new Placeholder(++count);
        var size = string.Create(CultureInfo.InvariantCulture, $"{grid.Rows.Length} by {grid.Rows[0].Length}");
        below.Add(new(whole, new Words($"a {size} matrix, zero but for")));
        below.AddRange(
            from row in grid.Rows.Index()
            from entry in row.Item.Index()
            where entry.Item is not Scalar { Value.IsZero: true }
            select new Equation(
                whole with
                {
                    Index = string.Create(CultureInfo.InvariantCulture, $"{row.Index + 1},{entry.Index + 1}"),
                },
                entry.Item
            )
        );
        return whole;
    }
}
