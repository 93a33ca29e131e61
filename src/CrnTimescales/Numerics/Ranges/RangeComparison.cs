using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Ranges;

/// <summary>The written model's errors over the ranges, by order.</summary>
/// <param name="Coverage">The ranges.</param>
/// <param name="Until">The end of each run.</param>
/// <param name="Tolerance">The error that is counted as met.</param>
/// <param name="Orders">From order 1 up, or why no model of that order can be written.</param>
internal sealed record RangeComparison(
    Coverage Coverage,
    double Until,
    double Tolerance,
    ImmutableArray<Outcome<RangeError>> Orders
)
{
    /// <summary>The order with the least error. A higher one must gain a tenth to count as better.</summary>
    public int? BestOrder =>
        Enumerable
            .Range(1, Orders.Length)
            .Where(order => Orders[order - 1].IsFinished)
            .Aggregate(
                (int?)null,
                (best, next) => best is { } lower && !(Of(next).Error < 0.9 * Of(lower).Error) ? lower : next
            );

    public RangeError Of(int order) => Orders[order - 1].Value!;
}
