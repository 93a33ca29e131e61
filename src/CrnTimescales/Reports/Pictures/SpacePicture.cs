using CrnTimescales.Results.Plots;

namespace CrnTimescales.Reports.Pictures;

/// <summary>
/// Draws a plot with three axes in parallel projection, from the side on which its surface is seen best.
/// </summary>
internal static class SpacePicture
{
    public const double Elevation = 0.42;

    private const double BoxHeight = 0.8;

    /// <summary>The direction from the plot to the eye, in radians from the first axis towards the second.</summary>
    public static double Azimuth(Plot plot)
    {
        double Area(double azimuth) =>
            Cells(plot)
                .Where(cell => cell.All(Interval.IsInside))
                .Select(cell => cell.Select(corner => View(corner, azimuth)).ToArray())
                .Sum(c => (c[2].X - c[0].X) * (c[3].Y - c[1].Y) - (c[2].Y - c[0].Y) * (c[3].X - c[1].X));

        // Where the views are about as good, the first wins: it has the origin at the back.
        return Enumerable
            .Range(0, 4)
            .Select(quarter => 0.62 + quarter * Math.PI / 2)
            .Index()
            .MaxBy(view => Math.Abs(Area(view.Item)) * (1 - 0.05 * view.Index))
            .Item;
    }

    /// <summary>Returns the height that it takes.</summary>
    public static double Draw(Canvas canvas, Plot plot, double width)
    {
        var azimuth = Azimuth(plot);
        var size = Math.Min(340, (width - 150) / 1.4);
        Pixel At(params double[] shares) =>
            View(shares, azimuth) is var view
                ? new(width / 2 + 18 + size * view.X, 10 + size * (0.66 - view.Y))
                : default;

        // The walls are on the far sides, and the numbers along the near edges of the floor.
        double[] far = [Math.Cos(azimuth) > 0 ? 0 : 1, Math.Sin(azimuth) > 0 ? 0 : 1, 0];
        double[] Corner(int axis, double share, int other, double otherShare) =>
            [
                .. far.Select(
                    (side, i) =>
                        i == axis ? share
                        : i == other ? otherShare
                        : side
                ),
            ];
        var leftmost = At(1 - far[0], far[1], 0).X < At(far[0], 1 - far[1], 0).X ? 0 : 1;
        foreach (var (i, axis) in plot.Axes.Index())
        {
            var (j, k) = ((i + 1) % 3, (i + 2) % 3);
            var across = i == 2 ? leftmost : 1 - i;
            Pixel Edge(double share) => At(Corner(i, share, across, 1 - far[across]));
            void Rule(double share) =>
                canvas.Line(
                    new(Colour.Rule, 0.7),
                    At(Corner(i, share, j, 1 - far[j])),
                    At(Corner(i, share, i, share)),
                    At(Corner(i, share, k, 1 - far[k]))
                );
            var side = i == 2 || Edge(0.5).X < At(0.5, 0.5, 0).X ? -1 : 1;
            var ticks = axis.Ticks(4).ToList();
            foreach (var (value, label) in ticks)
            {
                var share = axis.Share(value);
                Rule(share);
                var at = new Pixel(Edge(share).X + side * 7, Edge(share).Y + (i == 2 ? -3 : 11));
                canvas.Text(at, label, PlotPicture.TickSize, Colour.Faint, side < 0 ? "end" : "start");
            }

            Rule(0);
            Rule(1);
            canvas.Line(new(Colour.Faint), Edge(0), Edge(1));
            var clear = 26 + PlotPicture.TickSize * ticks.Select(tick => tick.Label.Width).DefaultIfEmpty().Max();
            var title = new Pixel(Math.Max(10, Edge(0.5).X + side * clear), Edge(0.5).Y + (i == 2 ? 0 : 34));
            canvas.Text(title, axis.Title, PlotPicture.TitleSize, Colour.Ink, "middle", upwards: i == 2);
        }

        foreach (var surface in plot.Surfaces)
        {
            foreach (
                var cell in Cells(plot with { Surfaces = [surface] })
                    .Select(cell => Cut(Cut(cell, 0, -1), 1, 1))
                    .Where(cell => cell.Count > 2)
            )
            {
                canvas.Polygon(surface.Colour, 0.2, cell.Select(At));
            }

            var columns = surface.Points[0].Select((_, j) => surface.Points.Select(row => row[j]).ToArray());
            foreach (var line in surface.Points.Where((_, i) => i % 2 == 0).Concat(columns.Where((_, j) => j % 2 == 0)))
            {
                PlotPicture.DrawCurve(canvas, plot, new(new(surface.Colour, 0.6, Opacity: 0.45), line), At);
            }
        }

        foreach (var curve in plot.Curves)
        {
            PlotPicture.DrawCurve(canvas, plot, curve, At);
        }

        return 1.32 * size + 44;
    }

    private static Pixel View(double[] shares, double azimuth)
    {
        var (x, y, z) = (shares[0] - 0.5, shares[1] - 0.5, BoxHeight * (shares[2] - 0.5));
        var towardsEye = x * Math.Cos(azimuth) + y * Math.Sin(azimuth);
        return new(
            y * Math.Cos(azimuth) - x * Math.Sin(azimuth),
            z * Math.Cos(Elevation) - towardsEye * Math.Sin(Elevation)
        );
    }

    /// <summary>
    /// The part of a polygon that is not beyond a height, where beyond is above for the side 1 and below for -1.
    /// </summary>
    private static List<double[]> Cut(IReadOnlyList<double[]> corners, double height, int side)
    {
        var kept = new List<double[]>();
        foreach (var (from, to) in corners.Zip(corners.Skip(1).Concat(corners.Take(1))))
        {
            var (a, b) = (side * (from[2] - height), side * (to[2] - height));
            kept.AddRange(a <= 0 ? [from] : []);
            kept.AddRange(
                a * b < 0
                    ?
                    [
                        [.. from.Zip(to, (x, y) => x + (y - x) * a / (a - b))],
                    ]
                    : []
            );
        }

        return kept;
    }

    private static IEnumerable<double[][]> Cells(Plot plot) =>
        from surface in plot.Surfaces
        from i in Enumerable.Range(1, surface.Points.Length - 1)
        from j in Enumerable.Range(1, surface.Points[i].Length - 1)
        let corners = new[]
        {
            surface.Points[i - 1][j - 1],
            surface.Points[i][j - 1],
            surface.Points[i][j],
            surface.Points[i - 1][j],
        }
            .Select(corner => PlotPicture.Shares(plot, corner))
            .OfType<double[]>()
            .ToArray()
        where corners.Length == 4
        select corners;
}
