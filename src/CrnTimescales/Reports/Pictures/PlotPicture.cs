using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>Draws a plot as SVG, for slides, for print, and for a page whose scripts do not run.</summary>
internal static class PlotPicture
{
    public const double TickSize = 12;
    public const double TitleSize = 14;

    public static string Draw(Plot plot, double width)
    {
        var canvas = new Canvas();
        var height = plot.Axes.Length == 3 ? SpacePicture.Draw(canvas, plot, width) : DrawPlane(canvas, plot, width);
        IEnumerable<(Label, Action<Pixel>)> keys =
        [
            .. plot.Surfaces.Select(surface => (surface.Name, Patch(canvas, surface.Colour))),
            .. plot
                .Curves.Where(curve => curve.Name is not null)
                .Select(curve => (curve.Name!, canvas.Sample(curve.Pen))),
        ];
        return canvas.ToSvg(width, height + canvas.Legend(new(16, height), width - 24, keys) + 6, plot.Description);
    }

    /// <summary>
    /// Draws the parts of a curve that lie within the axes, given where each point of the unit square or cube is on the
    /// canvas.
    /// </summary>
    public static void DrawCurve(Canvas canvas, Plot plot, Curve curve, Func<double[], Pixel> project)
    {
        var points = curve.Points.Select(point => Shares(plot, point)).ToList();
        var run = new List<Pixel>();
        foreach (var (from, to) in points.Zip(points.Skip(1).Append(null)))
        {
            var piece = from is null || to is null ? null : Clip(from, to);
            run.AddRange(piece is null ? [] : piece.Skip(run.Count == 0 ? 0 : 1).Select(project));
            if (run.Count > 0 && (piece is null || !Interval.IsInside(to!)))
            {
                canvas.Line(curve.Pen, Distinguishable(run));
                run.Clear();
            }
        }

        var dotted = points.Take(
            curve.Dots == Dots.All ? points.Count
            : curve.Dots == Dots.Start ? 1
            : 0
        );
        foreach (var point in dotted.OfType<double[]>().Where(Interval.IsInside))
        {
            canvas.Dot(project(point), 3.2, curve.Pen.Colour);
        }

        foreach (var place in curve.Arrows)
        {
            canvas.Arrowhead(
                curve.Pen.Colour,
                project(points[place - 1]!),
                project(points[place]!),
                5 + 3 * curve.Pen.Width
            );
        }
    }

    public static double[]? Shares(Plot plot, double[]? point) =>
        point?.Select((value, i) => plot.Axes[i].Share(value)).ToArray() is { } shares && shares.All(double.IsFinite)
            ? shares
            : null;

    private static Action<Pixel> Patch(Canvas canvas, Colour colour) =>
        at =>
            canvas.Polygon(
                colour,
                0.3,
                new(at.X - 12, at.Y + 6),
                new(at.X - 7, at.Y - 6),
                new(at.X + 12, at.Y - 6),
                new(at.X + 7, at.Y + 6)
            );

    private static double DrawPlane(Canvas canvas, Plot plot, double width)
    {
        var (x, y) = (plot.Axes[0], plot.Axes[1]);
        var rows = y.Ticks(7).ToList();
        var left = 40 + TickSize * rows.Select(tick => tick.Label.Width).DefaultIfEmpty().Max();
        var (right, top) = (width - 18, plot.Bands.IsEmpty ? 12.0 : 28);
        var bottom = top + Math.Max(230, 0.47 * width);
        Pixel At(params double[] shares) => new(left + shares[0] * (right - left), bottom - shares[1] * (bottom - top));
        foreach (var band in plot.Bands)
        {
            var (from, to) = (Math.Clamp(x.Share(band.From), 0, 1), Math.Clamp(x.Share(band.To), 0, 1));
            canvas.Polygon(band.Shade, band.Opacity, At(from, 0), At(to, 0), At(to, 1), At(from, 1));
            canvas.Line(new(band.Colour, 3), At(from, 1), At(to, 1));
            if ((to - from) * (right - left) > 0.8 * TickSize * band.Name.Width)
            {
                canvas.Text(At((from + to) / 2, 1) with { Y = top - 14 }, band.Name, 13, band.Colour, "middle");
            }
        }

        foreach (var (value, label) in x.Ticks((int)(width / 70)))
        {
            canvas.Line(new(Colour.Rule, 0.6), At(x.Share(value), 0), At(x.Share(value), 1));
            canvas.Text(At(x.Share(value), 0) with { Y = bottom + 14 }, label, TickSize, Colour.Faint, "middle");
        }

        foreach (var (value, label) in rows)
        {
            canvas.Line(new(Colour.Rule, 0.6), At(0, y.Share(value)), At(1, y.Share(value)));
            canvas.Text(At(0, y.Share(value)) with { X = left - 6 }, label, TickSize, Colour.Faint, "end");
        }

        canvas.Line(new(Colour.Faint), At(0, 1), At(0, 0), At(1, 0));
        canvas.Text(new((left + right) / 2, bottom + 36), x.Title, TitleSize, Colour.Ink, "middle");
        canvas.Text(new(14, (top + bottom) / 2), y.Title, TitleSize, Colour.Ink, "middle", upwards: true);
        foreach (var curve in plot.Curves)
        {
            DrawCurve(canvas, plot, curve, At);
        }

        return bottom + 52;
    }

    // Liang and Barsky's clipping of a segment to the unit square or cube.
    private static double[][]? Clip(double[] from, double[] to)
    {
        var (enter, leave) = (0.0, 1.0);
        foreach (var (a, b) in from.Zip(to))
        {
            if (a == b && !Interval.IsInside([a]))
            {
                return null;
            }

            var (at0, at1) = a == b ? (0, 1) : (-a / (b - a), (1 - a) / (b - a));
            (enter, leave) = (Math.Max(enter, Math.Min(at0, at1)), Math.Min(leave, Math.Max(at0, at1)));
        }

        double[] Between(double share) => [.. from.Zip(to, (a, b) => a + share * (b - a))];
        return enter > leave ? null : [Between(enter), Between(leave)];
    }

    // Points within a pixel of the one before add only to the file's size.
    private static IEnumerable<Pixel> Distinguishable(List<Pixel> points)
    {
        var kept = points[0];
        foreach (var (i, point) in points.Index())
        {
            if (i == 0 || i == points.Count - 1 || double.Hypot(point.X - kept.X, point.Y - kept.Y) >= 1)
            {
                yield return kept = point;
            }
        }
    }
}
