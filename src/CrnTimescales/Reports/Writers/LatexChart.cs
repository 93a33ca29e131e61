using System.Globalization;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Writers;

/// <summary>A chart in LaTeX's own picture environment, which needs no package.</summary>
internal static class LatexChart
{
    // In millimetres: the upright axis, and the corner of the axes within the picture.
    private const double Height = 70;
    private const double Left = 22;
    private const double Bottom = 18;

    public static string Write(GridChart chart, double axis = 140)
    {
        static string Put(double x, double y, string what, string side = "") =>
            string.Create(
                CultureInfo.InvariantCulture,
                $@"\put({Left + x:0.#},{Bottom + y:0.#}){{\makebox(0,0){side}{{{what}}}}}"
            );
        static string Rule(double width, double height) =>
            string.Create(CultureInfo.InvariantCulture, $@"\rule{{{width:0.##}mm}}{{{height:0.##}mm}}");
        string Mark(char sign) =>
            sign switch
            {
                '-' => Rule(axis / chart.Rows[0].Length, 0.25),
                '=' => Rule(axis / chart.Rows[0].Length, 0.8),
                '#' => Rule(axis / chart.Rows[0].Length, 1.8),
                '~' => @"$\circ$",
                '+' => "$+$",
                >= '0' and <= '9' => sign.ToString(),
                _ => @"$\cdot$",
            };
        double X(int column) => axis * (column + 0.5) / chart.Rows[0].Length;
        double Y(int row) => Height * (row + 0.5) / chart.Rows.Length;
        string[] lines =
        [
            string.Create(
                CultureInfo.InvariantCulture,
                $@"{{\setlength{{\unitlength}}{{1mm}}\footnotesize"
                    + $@"\begin{{picture}}({Left + axis + 4},{Bottom + Height + 6})"
            ),
            Put(axis / 2, 0, Rule(axis, 0.15)),
            Put(0, Height / 2, Rule(0.15, Height)),
            Put(0, Height + 4, LatexText.Escape(chart.RowTitle)),
            Put(axis / 2, -8, LatexText.Escape(chart.ColumnTitle)),
            Put(
                axis / 2,
                -14,
                string.Join(@"\qquad ", chart.Keys.Select(key => $@"{Mark(key.Sign)}\ {LatexText.Escape(key.Meaning)}"))
            ),
            .. chart.RowLabels.Select(label => Put(0, Y(label.Place), $@"{LatexText.Escape(label.Text)}\ --", "[r]")),
            .. chart.ColumnLabels.SelectMany(label =>
                new[]
                {
                    Put(X(label.Place), -0.5, Rule(0.15, 1)),
                    Put(X(label.Place), -3.5, LatexText.Escape(label.Text)),
                }
            ),
            .. chart.Rows.SelectMany(
                (row, y) =>
                    row.Index()
                        .Where(cell => cell.Item != ' ')
                        .Select(cell => Put(X(cell.Index), Y(y), Mark(cell.Item)))
            ),
            @"\end{picture}}",
        ];
        return string.Join('\n', lines);
    }
}
