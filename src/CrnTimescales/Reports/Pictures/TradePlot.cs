using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Pictures;

/// <summary>The error of the best model that was found, against its number of equations.</summary>
internal static class TradePlot
{
    /// <summary>A smaller error may be the solver's.</summary>
    public const double Least = 1e-5;

    /// <summary>Null if there are not two models to compare.</summary>
    public static (Plot Plot, Prose Caption)? Draw(Trade trade, double tolerance)
    {
        var models = trade.Models.RemoveAll(model => !double.IsFinite(model.Error));
        if (models.Length < 2)
        {
            return null;
        }

        var errors = models.Select(model => model.Error).Where(error => error >= Least).Append(tolerance).ToList();
        var (floor, left, right) = (errors.Min() / 10, models[^1].Equations - 0.5, models[0].Equations + 0.5);
        double[] Point(SizedModel model) => [model.Equations, 100 * Math.Max(model.Error, floor)];
        var plot = new Plot(
            "The error against the number of equations",
            [
                new("equations", new(left, right)) { IsCount = true },
                new("error in the targets, %", new(100 * floor / 1.5, 100 * errors.Max() * 3), IsLog: true),
            ],
            [
                new(
                    new(Colour.Faint, 1, "3 4"),
                    [
                        [left, 100 * tolerance],
                        [right, 100 * tolerance],
                    ]
                )
                {
                    Name = "tolerance",
                },
                new(new(Colour.Series(0), 2), [.. models.Select(Point)]) { Name = "best found", Dots = Dots.All },
                new(new(Colour.Series(1), 3), [Point(trade.Chosen)]) { Name = "chosen", Dots = Dots.All },
            ]
        );
        var low = models.Any(model => model.Error < floor)
            ? $" An error below {Figures.Percent(floor)}, or none, is drawn at that height."
            : "";
        return (plot, $"The trade between size and error: each dot is a row of the table.{low}");
    }
}
