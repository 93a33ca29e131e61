using CrnTimescales.Foundation;

namespace CrnTimescales.Results.Maps;

/// <summary>A ray in the plane of orders: the two quantities are of size eps^First and eps^Second.</summary>
internal readonly record struct OrderPair(int First, int Second)
{
    /// <summary>The s for which the second is of the size of the first to the power s.</summary>
    public double Slope => (double)Second / First;

    /// <summary>Whether one of the two is not small at all.</summary>
    public bool IsAxis => First == 0 || Second == 0;

    public int Largest => Math.Max(First, Second);

    /// <summary>The ray with the lowest orders strictly between two others, by the tree of Stern and Brocot.</summary>
    public static OrderPair Between(OrderPair low, OrderPair high)
    {
        (OrderPair Left, OrderPair Right) bounds = (new(1, 0), new(0, 1));
        while (true)
        {
            OrderPair middle = new(bounds.Left.First + bounds.Right.First, bounds.Left.Second + bounds.Right.Second);
            if (middle.IsBetween(low, high))
            {
                return middle;
            }

            bounds = middle.Slope <= low.Slope ? (middle, bounds.Right) : (bounds.Left, middle);
        }
    }

    public bool IsBetween(OrderPair low, OrderPair high) => low.Slope < Slope && Slope < high.Slope;

    public Rational OrderOf(PlaneMonomial monomial) => monomial.First * First + monomial.Second * Second;
}

/// <summary>A product of powers of the two small quantities.</summary>
internal readonly record struct PlaneMonomial(Rational First, Rational Second)
{
    /// <summary>The ray on which the two have the same size, if both quantities are small on it.</summary>
    public OrderPair? TieWith(PlaneMonomial other) =>
        Second != other.Second && (First - other.First) / (other.Second - Second) is { Sign: > 0 } slope
            ? new((int)slope.Denominator, (int)slope.Numerator)
            : null;

    /// <summary>The rays on which the lowest of these terms tie: the normals of their Newton polygon's edges.</summary>
    public static IEnumerable<OrderPair> Edges(IReadOnlyCollection<PlaneMonomial> terms) =>
        (
            from one in terms
            from other in terms
            let tie = one.TieWith(other)
            where tie is { } ray && terms.All(term => ray.OrderOf(term) >= ray.OrderOf(one))
            select tie!.Value
        ).Distinct();
}
