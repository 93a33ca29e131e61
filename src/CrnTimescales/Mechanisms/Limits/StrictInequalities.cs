using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>
/// Solves a·u > 0 for many rows a, exactly. By Gordan's theorem there is a solution unless 0 is a mean of the rows. The
/// simplex method looks for that mean, and where it fails, its prices are the solution.
/// </summary>
internal static class StrictInequalities
{
    /// <summary>Null if there is no solution.</summary>
    public static BigInteger[]? Solve(IEnumerable<Rational[]> rows, int dimension, Budget budget)
    {
        var columns = rows.Select(Column).ToList();
        var places = Enumerable.Range(0, dimension + 1).ToList();

        // The basis's inverse times its determinant stays whole. Its last column holds the basic values.
        var inverse = places.ConvertAll(i => places.Select(j => (BigInteger)(i == j ? 1 : 0)).ToArray());
        var (determinant, artificial) = (BigInteger.One, places.ToHashSet());
        while (artificial.Any(i => !inverse[i][dimension].IsZero))
        {
            budget.Spend(20L * (places.Count * places.Count + columns.Sum(column => column.Length)));
            BigInteger[] prices =
            [
                .. places.Select(j => artificial.Aggregate(BigInteger.Zero, (sum, i) => sum + inverse[i][j])),
            ];
            if (columns.MaxBy(column => Dot(prices, column)) is not { } entering || Dot(prices, entering).Sign <= 0)
            {
                return [.. prices[..^1].Select(price => -price)];
            }

            // The lexicographic rule cannot cycle.
            var slopes = inverse.ConvertAll(row => Dot(row, entering));
            bool IsBefore(int a, int b) =>
                places
                    .Prepend(dimension)
                    .Select(j => (inverse[a][j] * slopes[b]).CompareTo(inverse[b][j] * slopes[a]))
                    .First(order => order != 0) < 0;
            var leaving = places.Where(i => slopes[i].Sign > 0).Aggregate((a, b) => IsBefore(a, b) ? a : b);
            foreach (var i in places.Where(i => i != leaving))
            {
                foreach (var j in places)
                {
                    inverse[i][j] = (inverse[i][j] * slopes[leaving] - slopes[i] * inverse[leaving][j]) / determinant;
                }
            }

            determinant = slopes[leaving];
            artificial.Remove(leaving);
        }

        return null;
    }

    private static (int Place, BigInteger Value)[] Column(Rational[] row)
    {
        var unit = row.Aggregate(
            BigInteger.One,
            (common, one) => common * one.Denominator / BigInteger.GreatestCommonDivisor(common, one.Denominator)
        );
        return
        [
            .. row.Index().Where(one => !one.Item.IsZero).Select(one => (one.Index, (one.Item * unit).Numerator)),
            (row.Length, BigInteger.One),
        ];
    }

    private static BigInteger Dot(BigInteger[] row, (int Place, BigInteger Value)[] column) =>
        column.Aggregate(BigInteger.Zero, (sum, one) => sum + (row[one.Place] * one.Value));
}
