using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The reduced model's error against eps, for each order, beside the slopes that the theory predicts.</summary>
internal static class ErrorPlot
{
    // By how much a measured slope may differ from the predicted one.
    private const double Leeway = 0.5;

    public static (Plot Plot, Prose Caption) Draw(Comparison comparison)
    {
        var measured = comparison
            .Orders.Select(order =>
                (
                    Row: order,
                    Points: comparison
                        .Eps.Zip(order.Errors)
                        .Where(pair => pair.Second.IsResolved)
                        .Select(pair => new[] { pair.First, pair.Second.Error })
                        .ToList()
                )
            )
            .ToList();
        var drawn = measured.FindAll(order => order.Points.Count > 0);
        var guide = new Pen(Colour.Faint, 1, "3 4");
        var (least, most) = (comparison.Eps.Min() / 1.3, comparison.Eps.Max() * 1.3);
        var errors = drawn.SelectMany(order => order.Points).Select(point => point[1]).ToList();
        var guided = drawn.FindAll(order => Math.Abs(Excess(order.Row)) <= Leeway);
        var flatter = drawn.Find(order => Excess(order.Row) < -Leeway).Row;
        Curve Guide(double[] through, int slope) =>
            new(guide, [.. new[] { least, most }.Select(eps => new[] { eps, through[1] * Math.Pow(eps / through[0], slope) })]);
        var plot = new Plot(
            "The error against eps",
            [new(Label.EpsPower(1), new(least, most), IsLog: true), new("largest relative error", new(errors.Min() / 4, errors.Max() * 4), IsLog: true)],
            [
                .. guided.Select(order => Guide(order.Points[^1], order.Row.Order)),
                .. drawn.Select(order => new Curve(new(Colour.Series(order.Row.Order - 1), 2), [.. order.Points])
                {
                    Name =
                        $"order {Figures.Count(order.Row.Order)}"
                        + (order.Row.Slope is { } slope ? $", slope {Figures.Write(Math.Round(slope, 1), 3)}" : ""),
                    Dots = Dots.All,
                }),
                .. guided.Take(1).Select(_ => new Curve(guide, []) { Name = "predicted slope" }),
            ]
        );
        return (
            plot,
            Prose.Join(
                Prose.Of($"The error against $eps$."),
                Prose.Of(
                    $"The reduced model of order $N$ should err by a multiple of {new Notation("eps") { Upper = "N" }}, "
                        + $"which is a line of slope $N$ here."
                ),
                Prose.Of($"The run lasts until time {Figures.Short(comparison.Until)} at the largest $eps$, and longer as the flow slows."),
                comparison.Breakdown is { } breakdown ? $"At time {Figures.Short(breakdown.Time)}, {breakdown.Reason}." : null,
                flatter is null
                    && drawn is [{ Points: [var first, ..] }, { Points: [var second, ..] }, ..]
                    && Math.Abs(second[1] / first[1] - 1) < 0.1
                        ? "Where the orders share one error, it is likely what is left of the initial layer."
                    : drawn.Exists(order => Excess(order.Row) > Leeway) ? "A steeper fall may be that of the initial layer's remains, or of a later term."
                    : null,
                flatter?.Errors.Last(error => error.IsResolved).Species is { } species
                    ? Prose.Of(
                        $"Each error is relative to that species' own size, so one that has hardly formed by then lowers the slope. "
                            + $"The largest is in {new Chemical(species)}."
                    )
                    : null,
                LeftOut(comparison, error => error.Failure is not null, "the reduced model cannot be run"),
                LeftOut(comparison, error => error is { Failure: null, IsResolved: false }, "the error is too small to tell from the solver's")
            )
        );
    }

    private static double Excess(OrderErrors row) => row.Slope - row.Order ?? 0;

    private static Prose? LeftOut(Comparison comparison, Func<Deviation, bool> isMissing, string reason)
    {
        var orders = comparison.Orders.Where(order => order.Errors.Any(isMissing)).Select(order => Prose.Of($"{order.Order}")).ToList();
        return orders.Count == 0
            ? null
            : Prose.Of($"For order{(orders.Count > 1 ? "s" : "")} {Prose.List(orders)}, points are left out where {reason}.");
    }
}
