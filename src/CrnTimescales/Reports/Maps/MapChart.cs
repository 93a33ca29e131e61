using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Pictures;
using CrnTimescales.Reports.Typesetting;
using CrnTimescales.Results.Maps;

namespace CrnTimescales.Reports.Maps;

/// <summary>
/// Draws the plane, with each quantity's decades below 1 along its axis, so that a ray is a power law.
/// </summary>
internal sealed class MapChart(SectorMap map, Typesetter typesetter)
{
    private const int Columns = 49;
    private const int Rows = 13;
    private const int Ticks = 3;
    private const double Margin = 62;
    private const double Top = 26;
    private const double KeyHeight = 22;

    private readonly OrderPlane plane = map.Plane;

    /// <summary>The decades that each axis spans.</summary>
    private int Span =>
        Ticks * Math.Max(2, Decades is var (x, y) ? (int)Math.Ceiling(1.1 * Math.Max(x, y) / Ticks) : 0);

    private (double X, double Y)? Decades =>
        map.Point is { IsSmall: true } point ? (-Math.Log10(point.First), -Math.Log10(point.Second)) : null;

    public static Gallery Of(SectorMap map, Document names)
    {
        var chart = new MapChart(map, new(names));
        var caption = Prose.Of(
            $"The sectors of {map.Plane.First.Symbol} and {map.Plane.Second.Symbol}, each with its timescales. "
                + $"The chains hold far from the origin."
        );
        return new([new Figure("map", caption, chart.Draw(560), chart.Draw(380))])
        {
            WithoutSvg = map.Regions.Length > 1 ? [chart.OnGrid()] : [],
        };
    }

    /// <summary>Where a ray of this slope leaves the unit square.</summary>
    private static (double X, double Y) End(double slope) => slope <= 1 ? (1, slope) : (1 / slope, 1);

    private static (double Low, double High) Slopes(PlaneRegion sector) =>
        ((sector.From ?? sector.Sampled[0]).Slope, (sector.To ?? sector.Sampled[^1]).Slope);

    private static (double X, double Y) Middle(PlaneRegion sector)
    {
        var (low, high) = Slopes(sector);
        var (x, y) = End(Math.Tan((Math.Atan(low) + Math.Atan(high)) / 2));
        return (0.8 * x, 0.8 * y);
    }

    private Label LabelOf(Prose prose) =>
        prose.Parts.Aggregate(
            (Label)"",
            (line, part) => line + (part is Plain plain ? new Label([new(plain.Text)]) : Label.Of(typesetter, part))
        );

    private string Draw(double width)
    {
        var (canvas, side) = (new Canvas(), width - Margin - 62);
        Pixel At((double X, double Y) point) => new(Margin + side * point.X, Top + side * (1 - point.Y));
        var origin = At((0, 0));
        foreach (var (i, sector) in map.Sectors.Index())
        {
            var (low, high) = Slopes(sector);
            Pixel[] corner = low < 1 && high > 1 ? [At((1, 1))] : [];
            canvas.Polygon(Colour.Series(i), 0.22, [origin, At(End(low)), .. corner, At(End(high))]);
            canvas.Text(At(Middle(sector)), Figures.Count(i + 1), 20, Colour.Series(i), "middle", bold: true);
        }

        foreach (var boundary in map.Regions.Where(region => region.IsBoundary))
        {
            var slope = boundary.Sample.Orders.Slope;
            var end = At(End(slope));
            canvas.Line(new(Colour.Ink, 2), origin, end);
            canvas.Text(
                slope < 1 ? end with { X = end.X + 5 } : end with { Y = end.Y - 12 },
                LabelOf(plane.Where(boundary)),
                13,
                Colour.Ink,
                slope < 1 ? "start" : "middle"
            );
        }

        canvas.Line(new(Colour.Faint), At((0, 1)), origin, At((1, 0)));
        foreach (var share in Enumerable.Range(0, Ticks + 1).Select(tick => (double)tick / Ticks))
        {
            var (across, up, label) = (
                At((share, 0)),
                At((0, share)),
                Label.PowerOfTen(-(int)Math.Round(share * Span))
            );
            canvas.Line(new(Colour.Faint), across, across with { Y = across.Y + 4 });
            canvas.Line(new(Colour.Faint), up, up with { X = up.X - 4 });
            canvas.Text(across with { Y = across.Y + 16 }, label, 12, Colour.Faint, "middle");
            canvas.Text(up with { X = up.X - 7 }, label, 12, Colour.Faint, "end");
        }

        canvas.Text(new(Margin + side / 2, origin.Y + 36), LabelOf(plane.First.Symbol), 15, Colour.Ink, "middle");
        canvas.Text(new(14, Top + side / 2), LabelOf(plane.Second.Symbol), 15, Colour.Ink, "middle", upwards: true);
        var y = origin.Y + 44;
        foreach (var region in map.Regions)
        {
            y += KeyHeight;
            if (region.IsBoundary)
            {
                canvas.Sample(new(Colour.Ink, 2))(new(24, y));
            }
            else
            {
                var number = map.NumberOf(region);
                canvas.Text(new(24, y), Figures.Count(number), 15, Colour.Series(number - 1), "middle", bold: true);
            }

            var key = LabelOf(Prose.Of($"{plane.Where(region)}:  {plane.Times(region)}"));
            canvas.Text(new(46, y), key, Math.Min(14, (width - 50) / key.Width), Colour.Ink);
        }

        if (Decades is var (first, second))
        {
            canvas.Dot(At((first / Span, second / Span)), 5, Colour.Highlight, new(Colour.Ink, 1.5));
            canvas.Dot(new(24, y += KeyHeight), 5, Colour.Highlight, new(Colour.Ink, 1.5));
            canvas.Text(new(46, y), "the file's values", 14, Colour.Ink);
        }

        return canvas.ToSvg(width, y + KeyHeight, "The sectors of the plane of two small parameters");
    }

    private GridChart OnGrid()
    {
        var cells = Enumerable.Range(0, Rows).Select(_ => new string(' ', Columns).ToCharArray()).ToList();
        void Put((double X, double Y) at, string text) =>
            text.CopyTo(cells[(int)Math.Round(at.Y * (Rows - 1))].AsSpan((int)Math.Round(at.X * (Columns - 1))));
        foreach (var (x, y) in map.Regions.Where(one => one.IsBoundary).Select(one => End(one.Sample.Orders.Slope)))
        {
            for (var step = 0.0; step < Rows; step++)
            {
                Put((x * step / (Rows - 1), y * step / (Rows - 1)), ".");
            }
        }

        foreach (var sector in map.Sectors)
        {
            Put(Middle(sector), Figures.Count(map.NumberOf(sector)));
        }

        if (Decades is var (across, up))
        {
            Put((across / Span, up / Span), "+");
        }

        ImmutableArray<(int, string)> Labels(int places) =>
            [
                .. Enumerable
                    .Range(0, Ticks + 1)
                    .Select(tick =>
                        (tick * (places - 1) / Ticks, tick == 0 ? "1" : $"1e-{Figures.Count(tick * Span / Ticks)}")
                    ),
            ];
        return new(plane.Second.Name, plane.First.Name, [.. cells.Select(row => new string(row))])
        {
            RowLabels = Labels(Rows),
            ColumnLabels = Labels(Columns),
            Keys =
            [
                .. map.Regions.Any(one => one.IsBoundary) ? new[] { ('.', "a boundary") } : [],
                .. Decades is null ? [] : new[] { ('+', "the file's values") },
            ],
        };
    }
}
