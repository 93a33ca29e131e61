using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The report of <c>crn compare</c>.</summary>
internal static class ComparisonReport
{
    private const double SlopeTolerance = 0.3;
    private const double UselessError = 0.5;
    private const string FastCauses =
        "The cause was not looked for: the next term may be zero, or the initial layer may still count.";
    private const string SlowCauses =
        "The cause was not looked for: the run may reach a slower timescale or a loss of hyperbolicity, "
        + "or eps may not be small enough yet.";

    public static Document Of(
        Comparison comparison,
        string title,
        Network network,
        RangeComparison? ranges = null,
        Stage? stage = null
    )
    {
        var whole = comparison.WholeRuns.IsEmpty ? [] : WholeRunSection.Blocks(comparison, network, UselessError);
        var over = ranges is null ? [] : RangeSection.Blocks(ranges, network);
        return new(
            $"{title}: the reduced model against the full one",
            Block.Present([
                .. over,
                .. whole,
                .. Blocks(comparison, network),
                .. stage is null ? [] : LossSection.Blocks(stage),
            ])
        );
    }

    private static IEnumerable<Block> Blocks(Comparison comparison, Network network)
    {
        var orders = comparison.Orders;
        yield return new Paragraph(Answer(comparison));
        if (comparison.Breakdown is { } breakdown)
        {
            yield return new Warning(breakdown.Describe());
        }

        foreach (var warning in comparison.Warnings)
        {
            yield return new Warning(English.Sentence(warning));
        }

        IEnumerable<Prose> Row(Prose name, Func<OrderErrors, string> cell) =>
            orders.Select(order => (Prose)cell(order)).Prepend(name);
        yield return Table.Of(
            Row(Prose.Of($"$eps$"), order => $"order {Figures.Count(order.Order)}"),
            [
                .. comparison.Eps.Select((eps, k) => Row(Figures.Short(eps), order => Cell(order.Errors[k]))),
                Row("measured slope", order => order.Slope?.ToString("F2", CultureInfo.InvariantCulture) ?? "none"),
                Row("predicted slope", order => Figures.Count(order.Order)),
                Row("change-over", order => order.ChangeOver is { } time ? comparison.Units.Duration(time) : "none"),
                .. comparison.Margins?.Jumps > 0
                    ? [Row("events' shift", order => Shift(order.Errors[0], comparison))]
                    : Array.Empty<IEnumerable<Prose>>(),
            ]
        );

        var methods = orders
            .SelectMany(order => order.Errors)
            .Where(error => error.Failure is null)
            .Select(error => error.HasFormulas);
        var source =
            methods.Distinct().Count() > 1 ? "its formulas in some runs and the pointwise expansion in others"
            : methods.FirstOrDefault(comparison.HasFormulas) ? "its formulas"
            : "the pointwise expansion";
        var judged = network.Pruning is null ? "species" : "target";
        var stretch =
            comparison.FlowOrder == 0
                ? null
                : Prose.Of(
                    $" The times of each row grow as $eps^{-comparison.FlowOrder}$, "
                        + $"so that to leading order every row covers the same slow motion."
                );
        yield return Paragraph.Of(
            $"The error is the largest deviation of any {judged} at {ErrorMeasure.MeasuredTimes} even times from a "
                + $"twentieth of the run on, "
                + $"over {(network.Pruning is null ? "that species'" : "its")} largest sampled size. The reduced model is that of level {comparison.Level}, "
                + $"from {source}. "
                + $"It takes over from the full one at the change-over. "
                + $"Each slope is that of the error against $eps$ on logarithmic "
                + $"axes, at the smallest $eps$ that shows it. The theory predicts at least the order, "
                + $"as $eps$ goes to 0.{stretch}"
        );

        if (network.Pruning is { IsExact: false })
        {
            yield return Paragraph.Of(
                $"The first row is against the whole model. The others, and the slopes, are against what dropping has "
                    + $"left, since its error does not fall with $eps$."
            );
        }

        if (comparison.Margins?.Sentence(network.TimeSuffix()) is { } margins)
        {
            yield return Paragraph.Join(
                "After an event, the full model runs until the state is back on the slow manifold.",
                margins,
                "The shift is the most by which an event comes late, or early if negative, in the first row.",
                stretch is null ? null : "The events' times and delays grow with the run."
            );
        }

        if (
            network.Graded.Parameters.Where(one => one.DeclaredScale > 0).Select(one => one.Name).ToList()
            is [_, ..] small
        )
        {
            yield return Paragraph.Of(
                $"As $eps$ falls, each small parameter falls with it, by its own order: {Prose.Symbols(small)}."
            );
        }

        yield return Bullets.Of(Remarks(comparison));
    }

    private static Prose Answer(Comparison comparison)
    {
        var setting = Prose.Of(
            $"At $eps$ = {Figures.Short(comparison.Eps[0])}, up to time {comparison.Units.Moment(comparison.Until)}"
        );
        if (comparison.Best is not { Errors: [var own, ..] } best)
        {
            return Prose.Of($"{setting}, no order that was tried gives a reduced run.");
        }

        if (own.Error > UselessError)
        {
            var (error, species) = (Figures.Write(own.Error, 2), new Chemical(own.Species!));
            return Prose.Of(
                $"{setting}, no order is of use among those tried: the best, order {best.Order}, "
                    + $"has an error of {error}, in {species}."
            );
        }

        var beyond =
            !own.IsResolved ? ""
            : best.Order == comparison.Orders.Length
                ? " It is the highest that was tried, and a higher one may be better still."
            : $" Those above it, up to {Figures.Count(comparison.Orders.Length)}, gain less than a tenth, "
                + $"lose or fail.";
        return own.IsResolved
            ? Prose.Of(
                $"{setting}, the best order to stop at is {best.Order}. Its error is {Figures.Write(own.Error, 2)}, "
                    + $"in {new Chemical(own.Species!)}.{beyond}"
            )
            : Prose.Of(
                $"{setting}, the best order to stop at is {best.Order}. Its error is too small to measure, "
                    + $"below {Figures.Short(own.Floor)}."
            );
    }

    private static IEnumerable<Prose> Remarks(Comparison comparison)
    {
        foreach (var order in comparison.Orders)
        {
            if (
                order.Errors.Zip(comparison.Eps).FirstOrDefault(cell => cell.First.Failure is not null) is
                ({ Failure: { } failure }, var eps)
            )
            {
                yield return Prose.Of(
                    $"The measurement of order {order.Order} fails at $eps$ = {Figures.Short(eps)}: {failure.Message}."
                );
            }
        }

        var slow = comparison.Orders.Where(order => order.Slope < order.Order - SlopeTolerance);
        foreach (var alike in slow.GroupBy(order => order.Errors.Last(error => error.IsResolved).Species!))
        {
            yield return Prose.Of(
                $"At {Named([.. alike])}, the error in {new Chemical(alike.Key)} falls more slowly than predicted. "
                    + $"{SlowCauses}"
            );
        }

        if (comparison.Orders.Where(order => order.Slope > order.Order + (2 * SlopeTolerance)).ToList() is [_, ..] fast)
        {
            yield return Prose.Of($"At {Named(fast)}, the error falls faster than predicted. {FastCauses}");
        }
    }

    private static Prose Named(List<OrderErrors> orders) =>
        Prose.Of($"{English.Agree(orders.Count, "order")} {Prose.List(orders, order => Figures.Count(order.Order))}");

    private static string Shift(Deviation deviation, Comparison comparison) =>
        deviation.Timing is not { Mismatch: null, Shift: var shift } ? "unknown"
        : Math.Abs(shift) <= deviation.Floor * comparison.Until ? "none"
        : Figures.Write(shift, 2);

    private static string Cell(Deviation deviation) =>
        deviation.Failure is not null ? "fails"
        : deviation.IsResolved ? deviation.Error.ToString("0.0e0", CultureInfo.InvariantCulture)
        : "< " + Figures.Short(deviation.Floor);
}
