using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Values;

namespace CrnTimescales.Results.Laws;

/// <summary>The power law that a rate follows where one concentration is very low, or very high.</summary>
internal sealed record Asymptote(Rational Order, double Coefficient)
{
    public double At(double concentration) => Coefficient * Math.Pow(concentration, Order.ToDouble());

    /// <summary>Null if the two are parallel on logarithmic axes.</summary>
    public double? Meets(Asymptote? other) =>
        other is null || other.Order == Order
            ? null
            : Math.Pow(other.Coefficient / Coefficient, 1 / (Order - other.Order).ToDouble());
}

/// <summary>
/// The target's rate around one set of the given concentrations, which are named by their places in the law.
/// </summary>
/// <param name="Law">In numbers.</param>
/// <param name="Target">Whose rate it is.</param>
/// <param name="Sign">-1 for a reactant, so that its rate is that of its loss.</param>
/// <param name="Given">The concentrations that stay as they are while one is varied.</param>
internal sealed record RateSurface(NumericLaw Law, int Target, int Sign, ImmutableArray<double> Given)
{
    private const int OrderParts = 12;

    // Formulas with roots lose their digits far out, so nearer distances are tried next.
    private static readonly int[] Decades = [14, 11, 8, 6, 4];

    /// <summary>NaN where there is no steady state.</summary>
    public double Rate => Law.At(Given) is { IsValid: true } point ? Sign * point.Rates[Target] : double.NaN;

    public RateSurface With(int place, double value) => this with { Given = Given.SetItem(place, value) };

    /// <summary>A concentration's own value, or for one that is absent the largest of the others.</summary>
    public double Typical(int place) =>
        Given[place] > 0 ? Given[place]
        : Given.Max() > 0 ? Given.Max()
        : 1;

    public Asymptote? Low(int place) => Limit(place, -1);

    public Asymptote? High(int place) => Limit(place, 1);

    /// <summary>Where a test changes between two concentrations.</summary>
    public static double Border(double low, double high, Func<double, bool> test)
    {
        var atLow = test(low);
        while (high > (1 + 1e-9) * low)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = test(middle) == atLow ? (middle, high) : (low, middle);
        }

        return low;
    }

    // A limiting form in symbols will not do: it may be infinite where a product is absent.
    private Asymptote? Limit(int place, int direction)
    {
        foreach (var decade in Decades)
        {
            var far = Typical(place) * Math.Pow(10, direction * decade);
            var (before, rate, after) = (With(place, far / 10).Rate, With(place, far).Rate, With(place, 10 * far).Rate);
            double[] slopes = [Math.Log10(rate / before), Math.Log10(after / rate)];
            var parts = Math.Round(OrderParts * slopes[0]);
            if (slopes.All(slope => Math.Abs(slope - (parts / OrderParts)) < 1e-3))
            {
                return new(new((int)parts, OrderParts), rate / Math.Pow(far, parts / OrderParts));
            }
        }

        return null;
    }
}
