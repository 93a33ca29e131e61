using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Pictures;

namespace CrnTimescales.Reports.Numbers;

/// <summary>
/// Draws where in the ranges the error is largest: against the value for one range, and otherwise as a map of the two
/// on which it depends most.
/// </summary>
internal static class RangeChart
{
    private const int Columns = 49;
    private const int Rows = 11;
    private const double LeastError = 1e-7;

    // The shares of the largest error at which a dot's colour changes.
    private static readonly double[] Steps = [0.1, 0.3, 0.7];
    private static readonly int[] Hues = [5, 0, 6, 1];

    public static Gallery Of(RangeComparison ranges, int order)
    {
        var (drawn, chart) =
            ranges.Coverage.Ranges.Length == 1 ? Curves(ranges) : Map(ranges.Of(order), ranges.Coverage, order);
        return new([PicturesSection.Plotted("ranges", drawn) with { Data = null }]) { WithoutSvg = [chart] };
    }

    /// <summary>The largest error in each third of a range. NaN where there is no point.</summary>
    public static double[] ByThirds(RangeError found, Coverage coverage, int range)
    {
        var parts = found.Samples.ToLookup(
            one => Math.Clamp((int)(3 * coverage.SharesOf(one.Point)[range]), 0, 2),
            one => one.Error
        );
        return [.. Enumerable.Range(0, 3).Select(third => parts[third].DefaultIfEmpty(double.NaN).Max())];
    }

    private static ((Plot, Prose), GridChart) Curves(RangeComparison ranges)
    {
        var range = ranges.Coverage.Ranges[0];
        var curves = Enumerable
            .Range(1, ranges.Orders.Length)
            .Where(order => ranges.Orders[order - 1].IsFinished)
            .Select(order =>
                (
                    Order: order,
                    Points: ranges
                        .Of(order)
                        .Samples.Select(one => new[] { one.Point.Values[0], Math.Max(one.Error, LeastError) })
                        .OrderBy(point => point[0])
                        .ToList()
                )
            )
            .ToList();
        var errors = curves
            .SelectMany(curve => curve.Points, (_, point) => point[1])
            .Where(double.IsFinite)
            .Append(ranges.Tolerance)
            .ToList();
        var (least, most) = (Math.Floor(Math.Log10(errors.Min() / 1.1)), Math.Ceiling(Math.Log10(1.1 * errors.Max())));
        var upright = new Axis("largest relative error", new(Math.Pow(10, least), Math.Pow(10, most)), IsLog: true);
        var plot = new Plot(
            "The error over the range",
            [AxisOf(range), upright],
            [
                .. curves.Select(curve => new Curve(new(Colour.Series(curve.Order - 1), 1.5), [.. curve.Points])
                {
                    Name = $"order {Figures.Count(curve.Order)}",
                    Dots = Dots.All,
                }),
                new(
                    new(Colour.Faint, 1, "3 4"),
                    [
                        [range.Low, ranges.Tolerance],
                        [range.High, ranges.Tolerance],
                    ]
                )
                {
                    Name = "tolerance",
                },
            ]
        );
        var marks = Enumerable
            .Range(0, Columns)
            .Select(column => ((double)column / (Columns - 1), upright.Share(ranges.Tolerance), '-'))
            .Concat(
                from curve in curves
                from point in curve.Points
                where double.IsFinite(point[1])
                select (range.ShareOf(point[0]), upright.Share(point[1]), (char)('0' + (curve.Order % 10)))
            );
        var chart = Grid("error", range, marks) with
        {
            RowLabels = [(0, Figures.Short(upright.Min)), (Rows - 1, Figures.Short(upright.Max))],
            Keys = [('1', "order 1, and so on"), ('-', "the tolerance")],
        };
        return (
            (
                plot,
                Prose.Of(
                    $"The error against {Expr.Symbol(range.Name)}. Each dot is a run, and none is drawn where a run fails."
                )
            ),
            chart
        );
    }

    private static ((Plot, Prose), GridChart) Map(RangeError found, Coverage coverage, int order)
    {
        var largest = found.Samples.Select(one => one.Error).Where(double.IsFinite).Append(LeastError).Max();
        double Effect(int range)
        {
            var thirds = ByThirds(found, coverage, range)
                .Where(one => !double.IsNaN(one))
                .Select(one => Math.Min(one, 2 * largest))
                .ToList();
            return thirds.Max() - thirds.Min();
        }

        int[] shown = [.. Enumerable.Range(0, coverage.Ranges.Length).OrderByDescending(Effect).Take(2).Order()];
        var (across, up) = (coverage.Ranges[shown[0]], coverage.Ranges[shown[1]]);

        // The larger errors are drawn last, over the others.
        var dots = found
            .Samples.OrderBy(one => one.Error)
            .Select(one => (At: Array.ConvertAll(shown, k => one.Point.Values[k]), one.Error))
            .ToList();
        Curve Band(IGrouping<int, double[]> band) =>
            new(
                new(band.Key < Hues.Length ? Colour.Series(Hues[band.Key]) : Colour.Faint, 5),
                [.. band.SelectMany(at => new[] { at, null })]
            )
            {
                Name =
                    band.Key < Hues.Length
                        ? "up to " + Figures.Percent(largest * (band.Key < Steps.Length ? Steps[band.Key] : 1))
                        : "the run fails",
                Dots = Dots.All,
            };
        var bands = dots.GroupBy(dot => Steps.Append(1).Count(step => dot.Error > step * largest), dot => dot.At);
        var worst = new Curve(new(Colour.Ink, 5), [Array.ConvertAll(shown, k => found.Point.Values[k])])
        {
            Name = "the largest",
            Dots = Dots.All,
        };
        var plot = new Plot(
            "The error over two of the ranges",
            [AxisOf(across), AxisOf(up)],
            [.. bands.Select(Band), worst]
        );
        var others =
            coverage.Ranges.Length > 2
                ? " Its largest value depends most on these two ranges, and the others vary too."
                : "";
        var chart = Grid(
            up.Name,
            across,
            dots.Select(dot =>
                (
                    across.ShareOf(dot.At[0]),
                    up.ShareOf(dot.At[1]),
                    dot.Error >= found.Error ? '#' : (char)('0' + (int)Math.Min(9, 10 * dot.Error / largest))
                )
            )
        ) with
        {
            RowLabels =
            [
                .. new[] { 0, Rows / 2, Rows - 1 }.Select(row =>
                    (row, Figures.Write(up.At((double)row / (Rows - 1)), 2))
                ),
            ],
            Keys =
            [
                ('#', double.IsFinite(found.Error) ? "the largest error" : "the run fails"),
                ('3', $"from 3 tenths of {Figures.Percent(largest)}, and so on"),
            ],
        };
        return ((plot, Prose.Of($"The error of order {order}. Each dot is a run.{others}")), chart);
    }

    private static Axis AxisOf(ValueRange range)
    {
        const double Margin = 0.04;
        var isLog = range.Low > 0 && range.High > 5 * range.Low;
        var (factor, room) = (Math.Pow(range.High / range.Low, Margin), Margin * (range.High - range.Low));
        return new(
            range.Name,
            isLog ? new(range.Low / factor, range.High * factor) : new(range.Low - room, range.High + room),
            isLog
        );
    }

    private static GridChart Grid(string title, ValueRange across, IEnumerable<(double X, double Y, char Sign)> marks)
    {
        static int Cell(double share, int count) => Math.Clamp((int)Math.Round(share * (count - 1)), 0, count - 1);
        var cells = Enumerable.Range(0, Rows).Select(_ => new string(' ', Columns).ToCharArray()).ToList();
        foreach (var (x, y, sign) in marks)
        {
            cells[Cell(y, Rows)][Cell(x, Columns)] = sign;
        }

        return new(title, across.Name, [.. cells.Select(row => new string(row))])
        {
            ColumnLabels =
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(tick => (tick * (Columns - 1) / 4, Figures.Short(across.At(tick / 4.0)))),
            ],
        };
    }
}
