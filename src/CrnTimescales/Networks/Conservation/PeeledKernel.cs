using CrnTimescales.Foundation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks.Conservation;

/// <summary>
/// The kernel of a large, tangled stoichiometry, where plain elimination fills in. A reaction that has a species to
/// itself fixes that species' weight and no other, so such reactions are peeled off, and <see cref="ModularKernel"/>
/// solves the core that remains.
/// </summary>
internal sealed class PeeledKernel
{
    private readonly IReadOnlyList<Vector> rows;
    private readonly ILookup<int, int> rowsOf;
    private readonly Dictionary<int, (int Turn, int Pivot)> peeled = [];
    private long work;

    public PeeledKernel(IReadOnlyList<Vector> rows, int columns, Budget budget)
    {
        this.rows = rows = Merged(rows);
        rowsOf = RowsByColumn(rows);
        var counts = Peel(columns);
        var pivots = peeled.Values.Select(row => row.Pivot).ToHashSet();
        var core = new ModularKernel([.. rows.Where((_, i) => !peeled.ContainsKey(i))], budget);
        var free = Enumerable.Range(0, columns).Where(column => counts[column] == 0 && !pivots.Contains(column));
        List<Vector> seeds = [.. core.Basis, .. free.Select(column => new Dictionary<int, Rational> { [column] = 1 })];
        Basis = [.. seeds.TakeWhile(_ => work < Allowance.LongLaws.Units).Select(seed => Extend(seed, budget))];
        IsComplete = core.IsComplete && Basis.Count == seeds.Count;
    }

    /// <summary>
    /// Independent vectors that every row annihilates, each with 1 in a column where the others have 0.
    /// </summary>
    public List<Vector> Basis { get; }

    /// <summary>False if some were too long, or had too large weights, to be written down.</summary>
    public bool IsComplete { get; }

    /// <summary>
    /// The same span. A column that is in just two rows is cancelled from one of them, unless that makes a row longer
    /// than both. So an enzyme and its complex are left to one row, and their law never depends on the core.
    /// </summary>
    private static List<Vector> Merged(IReadOnlyList<Vector> rows)
    {
        var (merged, isUsed) = (rows.ToList(), new bool[rows.Count]);
        var rowsOf = RowsByColumn(rows);
        foreach (var column in rowsOf)
        {
            if (column.Count() != 2 || column.Any(row => isUsed[row]))
            {
                continue;
            }

            var (first, second) = (rows[column.First()], rows[column.Last()]);
            var (sum, factor) = (second.ToDictionary(), second[column.Key] / first[column.Key]);
            foreach (var (other, entry) in first)
            {
                sum[other] = sum.GetValueOrDefault(other) - (factor * entry);
            }

            sum = sum.Where(entry => !entry.Value.IsZero).ToDictionary();
            if (sum.Count <= Math.Max(first.Count, second.Count))
            {
                (merged[column.Last()], isUsed[column.First()], isUsed[column.Last()]) = (sum, true, true);
            }
        }

        return merged;
    }

    private static ILookup<int, int> RowsByColumn(IReadOnlyList<Vector> rows) =>
        rows.Index()
            .SelectMany(row => row.Item.Keys, (row, column) => (row.Index, column))
            .ToLookup(one => one.column, one => one.Index);

    /// <summary>Gives the number of rows that each column has in the core.</summary>
    private int[] Peel(int columns)
    {
        var counts = Enumerable.Range(0, columns).Select(column => rowsOf[column].Count()).ToArray();
        var lonely = new Queue<int>(Enumerable.Range(0, columns).Where(column => counts[column] == 1));
        while (lonely.TryDequeue(out var pivot))
        {
            foreach (var row in rowsOf[pivot].Where(row => !peeled.ContainsKey(row)).ToList())
            {
                peeled[row] = (peeled.Count, pivot);
                foreach (var column in rows[row].Keys.Where(column => --counts[column] == 1))
                {
                    lonely.Enqueue(column);
                }
            }
        }

        return counts;
    }

    // Back through the peeled rows, the last first, and only through those that the vector reaches.
    private Dictionary<int, Rational> Extend(Vector seed, Budget budget)
    {
        var (law, due, reached) = (seed.ToDictionary(), new PriorityQueue<int, int>(), new HashSet<int>());
        void Reach(int column) =>
            due.EnqueueRange(
                rowsOf[column]
                    .Where(row => peeled.ContainsKey(row) && reached.Add(row))
                    .Select(row => (row, -peeled[row].Turn))
            );

        budget.Check();
        foreach (var column in seed.Keys)
        {
            Reach(column);
        }

        while (due.TryDequeue(out var row, out _))
        {
            var pivot = peeled[row].Pivot;
            var excess = rows[row]
                .Aggregate(
                    Rational.Zero,
                    (sum, one) => law.TryGetValue(one.Key, out var weight) ? sum + (weight * one.Value) : sum
                );
            work += rows[row].Count + (excess.Numerator.GetBitLength() + excess.Denominator.GetBitLength()) / 8;
            if (!excess.IsZero)
            {
                law[pivot] = -excess / rows[row][pivot];
                Reach(pivot);
            }
        }

        return law;
    }
}
