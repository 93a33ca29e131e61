using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks.Conservation;

/// <summary>Non-negative solutions of linear equations and inequalities with small whole coefficients.</summary>
internal static class FluxCone
{
    /// <summary>
    /// The extreme x ≥ 0 with a·x = 0 for each of <paramref name="zero"/>, and b·x ≥ 0 for each of
    /// <paramref name="notNegative"/>. Entry <paramref name="count"/> + i of a ray is its value of the ith b·x.
    /// </summary>
    public static List<Vector> Rays(
        int count,
        IEnumerable<Vector> zero,
        IReadOnlyList<Vector> notNegative,
        Budget? budget
    )
    {
        // The slacks take the first columns, so that the kernel's free columns are those of x.
        var slacks = notNegative.Count;
        Dictionary<int, Rational> Shifted(Vector row) => row.ToDictionary(one => one.Key + slacks, one => one.Value);
        var rows = notNegative
            .Select((row, i) => new Dictionary<int, Rational>(Shifted(row)) { [i] = -Rational.One })
            .Concat(zero.Select(Shifted));
        return
        [
            .. ExtremeRays
                .Of(RationalMatrix.Kernel(rows, count + slacks, budget), budget)
                .Select(ExtremeRays.Primitive)
                .Select(ray =>
                    ray.ToDictionary(one => one.Key + (one.Key < slacks ? count : -slacks), one => one.Value)
                ),
        ];
    }

    /// <summary>The entries that are not zero, by their places.</summary>
    public static Vector Sparse(IEnumerable<Rational> entries) =>
        entries.Index().Where(one => !one.Item.IsZero).ToDictionary(one => one.Index, one => one.Item);
}
