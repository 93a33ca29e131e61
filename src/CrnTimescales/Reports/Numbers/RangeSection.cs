using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>What <c>crn compare</c> says of the written model's error over the ranges.</summary>
internal static class RangeSection
{
    public static IEnumerable<Block?> Blocks(RangeComparison ranges, Network network)
    {
        var coverage = ranges.Coverage;
        var failures = ranges
            .Orders.Index()
            .Where(order => !order.Item.IsFinished)
            .Select(order =>
                Prose.Of($"No model of order {order.Index + 1} was measured: {order.Item.Stop!.Message}.")
            );
        if (ranges.BestOrder is not { } best)
        {
            return [new Paragraph(Ranges(coverage, network)), Bullets.Of(failures), AtCentre(coverage, network)];
        }

        var found = ranges.Of(best);
        IEnumerable<Prose> Row(RangeError errors, int order) =>
            [
                Figures.Count(order),
                Cell(errors.Error),
                errors.Deviation.Species is { } species ? new Chemical(species) : (Prose)"",
                Point(coverage, errors.Point, network),
                $"{Figures.Count(errors.Samples.Count(one => one.Error <= ranges.Tolerance))} of {Figures.Count(errors.Samples.Length)}",
            ];
        return
        [
            Paragraph.Join(Answer(ranges, best, network), Ranges(coverage, network)),
            Table.Of(
                ["Order", "Largest error", "In", "At", $"Points within {Figures.Percent(ranges.Tolerance)}"],
                ranges
                    .Orders.Index()
                    .Where(order => order.Item.IsFinished)
                    .Select(order => Row(order.Item.Value!, order.Index + 1))
            ),
            Bullets.Of(failures),
            .. Where(ranges, best, $"The largest error of order {Figures.Count(best)}"),
            Paragraph.Join([
                Prose.Of($"Each model is the one that `crn reduce` writes as code, run from its own start at time 0."),
                .. found.Method(coverage, wasChosen: false),
            ]),
            AtCentre(coverage, network),
        ];
    }

    /// <summary>A table and a picture of where in the ranges an order errs most.</summary>
    public static IEnumerable<Block> Where(RangeComparison ranges, int order, string subject) =>
        [
            new Paragraph($"{subject} in each third of each range:"),
            Table.Of(
                ["Range", "Lowest third", "Middle third", "Highest third"],
                ranges.Coverage.Ranges.Select(
                    (range, k) =>
                        RangeChart
                            .ByThirds(ranges.Of(order), ranges.Coverage, k)
                            .Select(one => (Prose)Cell(one))
                            .Prepend(Expr.Symbol(range.Name))
                )
            ),
            RangeChart.Of(ranges, order),
        ];

    public static Prose Ranges(Coverage coverage, Network network)
    {
        Prose Span(ValueRange range) =>
            Prose.Of(
                $"{Expr.Symbol(range.Name)} from {Figures.Precise(range.Low)} to {Value(range, range.High, network)}"
            );
        return Prose.Of(
            $"The {English.Agree(coverage.Ranges.Length, "range is", "ranges are")} {Prose.List(coverage.Ranges, Span)}."
        );
    }

    public static Prose Point(Coverage coverage, RangePoint point, Network network) =>
        Prose.List(
            coverage.Ranges.Zip(point.Values),
            one => Prose.Of($"{Expr.Symbol(one.First.Name)} = {Value(one.First, one.Second, network)}")
        );

    private static string Value(ValueRange range, double value, Network network) =>
        Figures.Precise(value) + network.Units.SuffixOf(range.Name);

    private static string Cell(double error) =>
        double.IsNaN(error) ? "no point"
        : double.IsFinite(error) ? Figures.Percent(error)
        : "fails";

    private static Heading AtCentre(Coverage coverage, Network network) =>
        new(1, Prose.Of($"At {Point(coverage, coverage.CentreOf(network), network)}"));

    private static Prose Answer(RangeComparison ranges, int order, Network network)
    {
        var found = ranges.Of(order);
        var (where, end) = (Point(ranges.Coverage, found.Point, network), network.ShownUnits.Moment(ranges.Until));
        return double.IsFinite(found.Error)
            ? Prose.Of(
                $"Over the ranges, up to time {end}, the best order is {order}. Its largest error at "
                    + $"{found.Samples.Length} points is {Figures.Percent(found.Error)}, in "
                    + $"{new Chemical(found.Deviation.Species!)}, at {where}."
            )
            : Prose.Of(
                $"No order can be run to time {end} throughout the ranges. At {where}, order {order} fails: "
                    + $"{found.Deviation.Failure?.Message ?? found.Deviation.Species + " has no value"}."
            );
    }
}
