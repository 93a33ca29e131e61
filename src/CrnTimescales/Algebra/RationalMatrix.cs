using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// Sparse exact linear algebra over the rationals, for stoichiometry with thousands of species.
/// A vector maps an index to its entry, and holds no zeros.
/// </summary>
internal static class RationalMatrix
{
    /// <summary>The indices of the vectors that are independent of those before them.</summary>
    public static ImmutableArray<int> Independent(
        IEnumerable<IReadOnlyDictionary<int, Rational>> vectors,
        Budget? budget = null
    )
    {
        var echelon = new Echelon(budget);
        return [.. vectors.Index().Where(vector => echelon.Add(vector.Item)).Select(vector => vector.Index)];
    }

    /// <summary>
    /// A basis of the vectors that every row annihilates, read off the reduced echelon form: one for each free column,
    /// in rising order. Each has 1 in its own free column, which is its last entry, and 0 in the other free columns.
    /// Entries come in rising order.
    /// </summary>
    public static ImmutableArray<IReadOnlyDictionary<int, Rational>> Kernel(
        IEnumerable<IReadOnlyDictionary<int, Rational>> rows,
        int columns,
        Budget? budget = null
    )
    {
        var echelon = new Echelon(budget);
        foreach (var row in rows)
        {
            echelon.Add(row);
        }

        echelon.SubstituteBack();
        var basis = new Dictionary<int, Rational>?[columns];
        for (var column = 0; column < columns; column++)
        {
            if (!echelon.Tails.TryGetValue(column, out var tail))
            {
                (basis[column] ??= [])[column] = Rational.One;
                continue;
            }

            foreach (var (free, entry) in tail)
            {
                (basis[free] ??= [])[column] = -entry;
            }
        }

        return [.. basis.OfType<IReadOnlyDictionary<int, Rational>>()];
    }

    /// <summary>
    /// Solves linear equations for the earliest columns that they can give. Each other column comes with its
    /// coefficients in those.
    /// </summary>
    public static Dictionary<int, Dictionary<int, Rational>> Solved(
        IEnumerable<IEnumerable<KeyValuePair<int, Rational>>> rows,
        int[] columns
    )
    {
        var place = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        return Kernel(
                rows.Select(row => row.ToDictionary(entry => place[entry.Key], entry => entry.Value)),
                columns.Length
            )
            .ToDictionary(
                vector => columns[vector.Keys.Max()],
                vector => vector.SkipLast(1).ToDictionary(entry => columns[entry.Key], entry => entry.Value)
            );
    }

    private sealed class Echelon(Budget? budget)
    {
        /// <summary>For each pivot column, the rest of its row, scaled so that the pivot is 1.</summary>
        public Dictionary<int, Dictionary<int, Rational>> Tails { get; } = [];

        /// <summary>Whether the vector raised the rank.</summary>
        public bool Add(IReadOnlyDictionary<int, Rational> vector)
        {
            var row = vector.Where(entry => !entry.Value.IsZero).ToDictionary();
            while (row.Count > 0)
            {
                var first = row.Keys.Min();
                row.Remove(first, out var pivot);
                if (!Tails.TryGetValue(first, out var tail))
                {
                    Tails[first] = pivot.IsOne
                        ? row
                        : row.ToDictionary(entry => entry.Key, entry => entry.Value / pivot);
                    return true;
                }

                Subtract(row, pivot, tail);
            }

            return false;
        }

        /// <summary>Leaves only free columns in the tails.</summary>
        public void SubstituteBack()
        {
            foreach (var pivot in Tails.Keys.OrderDescending())
            {
                var row = Tails[pivot];
                foreach (var column in row.Keys.Where(Tails.ContainsKey).ToList())
                {
                    row.Remove(column, out var multiple);
                    Subtract(row, multiple, Tails[column]);
                }
            }
        }

        private void Subtract(Dictionary<int, Rational> row, Rational multiple, Dictionary<int, Rational> other)
        {
            budget?.Spend(other.Count + row.Count);
            foreach (var (column, entry) in other)
            {
                var difference = row.GetValueOrDefault(column) - multiple * entry;
                if (difference.IsZero)
                {
                    row.Remove(column);
                }
                else
                {
                    row[column] = difference;
                }
            }
        }
    }
}
