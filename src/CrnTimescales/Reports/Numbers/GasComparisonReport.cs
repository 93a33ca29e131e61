using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Dropping;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Numbers;

/// <summary>The report of <c>crn compare</c> for the targets of a gas. Its steady states have only the leading order.</summary>
internal static class GasComparisonReport
{
    private const int MostRows = 17;

    public static Document Of(Stage stage, string title, double until, double tolerance)
    {
        var (found, coverage, network) = (stage.Errors!, stage.Coverage, stage.Network);
        var size =
            $"{English.InDigits(stage.Equations, "equation")} in place of {Figures.Count(Skeleton.EquationsOf(stage.Pruning.Original))}";
        return new(
            $"{title}: the reduced model against the full one",
            Block.Present([
                Paragraph.Join(
                    Prose.Of($"With *{size}*, the model has {LossSection.Error(stage)}."),
                    coverage.Varies ? RangeSection.Ranges(coverage, network) : null
                ),
                .. Delays(stage),
                .. coverage.Varies
                    ? RangeSection.Where(new(coverage, until, tolerance, [found]), 1, "The largest error")
                    : [],
                Paragraph.Join([
                    LossSection.Method(stage, until),
                    .. coverage.Varies ? found.Method(coverage, wasChosen: false).Select(text => (Prose)text) : [],
                ]),
                .. LossSection.Blocks(stage with { Errors = null }),
            ])
        );
    }

    private static IEnumerable<Block> Delays(Stage stage)
    {
        var (found, coverage) = (stage.Errors!, stage.Coverage);
        bool IsShown(PointError one) =>
            one.Point == found.Point || coverage.SharesOf(one.Point).All(share => share is < 1e-9 or > 1 - 1e-9);
        var rows = found
            .Samples.Where(one => one.Deviation.Delays is not null && IsShown(one))
            .OrderByDescending(one => one.Error)
            .Take(MostRows)
            .OrderByDescending(one => one.Deviation.Delays!.Value.Full)
            .ToList();
        IEnumerable<Prose> Cells(PointError one)
        {
            var (full, ratio) = one.Deviation.Delays!.Value;
            var isKnown = ratio < IgnitionFront.Latest;
            return
            [
                .. one.Point.Values.Select(value => (Prose)Figures.Precise(value)),
                Figures.Write(full, 4),
                isKnown ? Figures.Write(full * ratio, 4) : "much later",
                isKnown ? (ratio > 1 ? "+" : "") + Figures.Percent(ratio - 1) : "",
            ];
        }

        if (rows.Count > 0)
        {
            yield return new Paragraph(
                coverage.Varies
                    ? "The ignition delays at corners of the ranges, and at the worst point:"
                    : "The ignition delay:"
            );
            yield return Table.Of(
                [
                    .. coverage.Ranges.Select(range => (Prose)Expr.Symbol(range.Name)),
                    "Full, s",
                    "Reduced, s",
                    "Difference",
                ],
                rows.Select(Cells)
            );
        }
    }
}
