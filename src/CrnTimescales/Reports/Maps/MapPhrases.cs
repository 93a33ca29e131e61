using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Results.Maps;

namespace CrnTimescales.Reports.Maps;

/// <summary>Names and formulas for the regions of a map.</summary>
internal static class MapPhrases
{
    public static Rational ExactSlope(this OrderPair ray) => new(ray.Second, ray.First);

    public static Expr Rate(this OrderPlane plane, RayStage stage) => plane.Power(stage, 1);

    public static Expr Time(this OrderPlane plane, RayStage stage) => plane.Power(stage, -1);

    /// <summary>The size that the second quantity has on a ray.</summary>
    public static Expr SizeOn(this OrderPlane plane, OrderPair ray) => Expr.Power(plane.First.Symbol, ray.ExactSlope());

    public static string Name(this SectorMap map, PlaneRegion region) =>
        region.IsBoundary ? "Boundary" : $"Sector {Figures.Count(map.NumberOf(region))}";

    /// <summary>As in a^2 ≪ d ≪ a. Where an edge was not located, the outermost sample stands for it.</summary>
    public static Formula Where(this OrderPlane plane, PlaneRegion region)
    {
        var (low, high) = (region.From ?? region.Sampled[0], region.To ?? region.Sampled[^1]);
        Formula second = plane.Second.Symbol;
        if (low.Slope == high.Slope)
        {
            return Formula.Joined("~", [second, plane.SizeOn(low)]);
        }

        Formula[] below = high.IsAxis ? [] : [new Scalar(plane.SizeOn(high)), new Sign(region.To is null ? "≤" : "≪")];
        Formula[] above =
            low.IsAxis && !high.IsAxis
                ? []
                : [new Sign(region.From is null ? "≤" : "≪"), new Scalar(plane.SizeOn(low))];
        return low.IsAxis && high.IsAxis
            ? new Sequence([new Scalar(plane.First.Symbol), new Sign(","), second, .. above])
            : new Sequence([.. below, second, .. above]);
    }

    /// <summary>As in 1, 1/a, 1/a^2 (hidden).</summary>
    public static Prose Times(this OrderPlane plane, PlaneRegion region)
    {
        if (region.Findings.Verdict != Verdict.Reduced)
        {
            return region.Findings.Verdict == Verdict.Undecided ? "undecided" : "no reduction";
        }

        var times = region.Sample.Stages.Zip(
            region.Findings.Timescales,
            (stage, timescale) => Prose.Of($"{plane.Time(stage)}{(timescale.IsHidden ? " (hidden)" : "")}")
        );
        return new([
            .. times.SelectMany((time, i) => i == 0 ? time.Parts : [new Plain(", "), .. time.Parts]),
            new Plain(region.Findings.MayContinue() ? ", …" : ""),
        ]);
    }

    /// <summary>
    /// What gives <c>crn analyse</c> the sample's orders. Null if the file's own marks would have to change.
    /// </summary>
    public static string? Options(this OrderPlane plane, PlaneRegion region)
    {
        var orders = region.Sample.Orders;
        if (plane.OrderOfOwnEps(orders) != 1)
        {
            return null;
        }

        var sizes = new[] { (Axis: plane.First, Order: orders.First), (Axis: plane.Second, Order: orders.Second) }
            .Where(one => !one.Axis.IsEps)
            .Select(one => one.Order == 1 ? one.Axis.Name : $"{one.Axis.Name}:{Figures.Count(one.Order)}");
        var depth = region.Findings.Timescales.Last().Order;
        return $"--small {string.Join(',', sizes)}"
            + (
                depth > new ReductionOptions().Depth
                    ? string.Create(CultureInfo.InvariantCulture, $" --depth {depth}")
                    : ""
            );
    }

    private static Expr Power(this OrderPlane plane, RayStage stage, Rational power) =>
        Expr.Power(Expr.Eps, power * stage.OwnEps)
        * Expr.Power(plane.First.Symbol, power * (stage.Rate.First - stage.OwnEps))
        * Expr.Power(plane.Second.Symbol, power * stage.Rate.Second);
}
