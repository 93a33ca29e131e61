using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Fields;

internal static class Spans
{
    /// <summary>
    /// A basis of the smallest subspace that holds all values of a vector as the chosen variables vary.
    /// </summary>
    public static List<ImmutableArray<RationalFunction>> Of(
        ImmutableArray<RationalFunction> vector,
        Func<int, bool> varies
    )
    {
        if (vector.All(entry => entry.IsZero))
        {
            return [];
        }

        var ring = vector[0].Ring;
        var cleared = vector.WithoutContent();
        var rows = cleared.Select(entry => entry.IsZero ? [] : entry.Numerator.Collect(varies)).ToList();
        return Independent(
            rows.SelectMany(row => row.Keys)
                .Distinct()
                .Select(monomial =>
                    rows.Select(
                            (row, i) =>
                                row.TryGetValue(monomial, out var part)
                                    ? cleared[i].Coefficient * (RationalFunction)part
                                    : ring.Zero
                        )
                        .ToImmutableArray()
                )
        );
    }

    /// <summary>The first vectors that are independent.</summary>
    public static List<ImmutableArray<RationalFunction>> Independent(
        IEnumerable<ImmutableArray<RationalFunction>> vectors,
        Func<RationalFunction, bool>? isZero = null
    )
    {
        var all = vectors.ToList();
        return all.Count == 0
            ? []
            :
            [
                .. Matrix
                    .FromColumns(all[0][0].Ring, all[0].Length, all)
                    .IndependentColumns(isZero)
                    .Select(i => all[i]),
            ];
    }
}
