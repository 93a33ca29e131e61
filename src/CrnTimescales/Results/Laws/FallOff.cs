using CrnTimescales.Foundation;
using CrnTimescales.Numerics;

namespace CrnTimescales.Results.Laws;

/// <summary>The effective constant against the concentration of a third body.</summary>
/// <param name="Surface">The law.</param>
/// <param name="Body">The third body's place.</param>
/// <param name="Orders">The powers of the concentrations by which the rate is divided.</param>
/// <param name="Low">The constant over the body's concentration, at low pressure.</param>
/// <param name="High">The constant at high pressure.</param>
/// <param name="Half">The concentration at which it is half of that.</param>
/// <param name="Points">The concentration and the constant.</param>
internal sealed record FallOff(
    RateSurface Surface,
    int Body,
    ImmutableArray<(int Place, Rational Order)> Orders,
    double Low,
    double High,
    double Half,
    ImmutableArray<double[]> Points
)
{
    private const int Steps = 80;
    private const double Reach = 1e3;

    /// <summary>
    /// Null unless the order in the body falls by one, and that in each other concentration is constant.
    /// </summary>
    public static FallOff? Of(RateSurface surface, int body, IEnumerable<(int Place, Rational? Order)> orders)
    {
        var others = orders.Where(one => one.Place != body).ToList();
        if (
            others.Exists(one => one.Order is null)
            || (surface.Low(body), surface.High(body)) is not ({ } low, { } high)
            || !(low.Order - high.Order).IsOne
            || high.Order.Sign < 0
        )
        {
            return null;
        }

        var rest = others.Aggregate(
            1.0,
            (product, one) => product * Math.Pow(surface.Given[one.Place], one.Order!.Value.ToDouble())
        );
        double Constant(double value) => surface.With(body, value).Rate / rest / Math.Pow(value, high.Order.ToDouble());
        var (middle, limit) = (low.Meets(high)!.Value, high.Coefficient / rest);
        var half = RateSurface.Border(
            middle / Reach / Reach,
            middle * Reach * Reach,
            value => Constant(value) > limit / 2
        );
        var powers = others.Select(one => (one.Place, Order: one.Order!.Value)).Append((Place: body, high.Order));
        return new(
            surface,
            body,
            [.. powers.Where(one => !one.Order.IsZero)],
            low.Coefficient / rest,
            limit,
            half,
            [
                .. SampleTimes
                    .Logarithmic(half / Reach, half * Reach, Steps)
                    .Skip(1)
                    .Select(x => new[] { x, Constant(x) }),
            ]
        );
    }
}
