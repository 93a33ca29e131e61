using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Pictures;

/// <summary>
/// The reduced model's error against eps, for each order, beside the slopes that the theory predicts.
/// </summary>
internal static class ErrorPlot
{
    // By how much a measured slope may differ from the predicted one.
    private const double SlopeTolerance = 0.5;

    public static (Plot Plot, Prose Caption) Draw(Comparison comparison)
    {
        var drawn = (
            from order in comparison.Orders
            let resolved = comparison.Eps.Zip(order.Errors).Where(pair => pair.Second.IsResolved)
            where resolved.Any()
            select (Row: order, Points: resolved.Select(pair => new[] { pair.First, pair.Second.Error }).ToList())
        ).ToList();
        var guide = new Pen(Colour.Faint, 1, "3 4");
        var (least, most) = (comparison.Eps.Min() / 1.3, comparison.Eps.Max() * 1.3);
        var errors = drawn.SelectMany(order => order.Points).Select(point => point[1]).ToList();
        var guided = drawn.FindAll(order => Math.Abs(Excess(order.Row)) <= SlopeTolerance);
        Curve Guide(double[] through, int slope) =>
            new(
                guide,
                [.. new[] { least, most }.Select(eps => new[] { eps, through[1] * Math.Pow(eps / through[0], slope) })]
            );
        var plot = new Plot(
            "The error against eps",
            [
                new(Label.EpsPower(1), new(least, most), IsLog: true),
                new("largest relative error", new(errors.Min() / 4, errors.Max() * 4), IsLog: true),
            ],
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
        return (plot, Caption(comparison));
    }

    private static Prose Caption(Comparison comparison)
    {
        var later = comparison.FlowOrder == 0 ? "" : ", and longer as the flow slows";
        var flatter = comparison.Orders.FirstOrDefault(order => Excess(order) < -SlopeTolerance);
        return Prose.Join(
            Prose.Of(
                $"The error against $eps$. As $eps$ goes to 0, the reduced model of order $N$ should err by at most a "
                    + $"multiple of "
                    + $"$eps^N$, which is a line of slope $N$ here. "
                    + $"The run lasts until time {comparison.Units.Duration(comparison.Until)} at the "
                    + $"largest $eps${later}."
            ),
            comparison.Breakdown is { } breakdown
                ? $"At time {comparison.Units.Duration(breakdown.Time)}, {breakdown.Reason}."
                : null,
            comparison.Orders.Any(order => Excess(order) > SlopeTolerance)
                ? "Some errors fall faster than predicted."
                : null,
            flatter?.Errors.Last(error => error.IsResolved).Species is { } species
                ? Prose.Of(
                    $"At order {flatter.Order}, the error in {new Chemical(species)} falls more slowly, "
                        + $"relative to its own size."
                )
                : null,
            comparison.Orders.Any(order => Math.Abs(Excess(order)) > SlopeTolerance)
                ? "The cause was not looked for."
                : null,
            LeftOut(comparison, error => error.Failure is not null, "the reduced or the full model cannot be run"),
            LeftOut(
                comparison,
                error => error is { Failure: null, IsResolved: false },
                "the error is too small to tell from the solver's"
            )
        );
    }

    private static double Excess(OrderErrors row) => row.Slope - row.Order ?? 0;

    private static Prose? LeftOut(Comparison comparison, Func<Deviation, bool> isMissing, string reason)
    {
        var orders = comparison
            .Orders.Where(order => order.Errors.Any(isMissing))
            .Select(order => Prose.Of($"{order.Order}"))
            .ToList();
        return orders.Count == 0
            ? null
            : Prose.Of(
                $"For {English.Agree(orders.Count, "order")} {Prose.List(orders)}, points are left out where {reason}."
            );
    }
}
