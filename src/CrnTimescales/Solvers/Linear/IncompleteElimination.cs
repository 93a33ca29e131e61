using System.Runtime.InteropServices;
using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// The pattern of an incomplete LU: the matrix's own entries, and the fill that is above a threshold. It eliminates on
/// the diagonal, by minimum degree among the entries above the threshold. It needs the values for that, since most of
/// the fill of a fast reaction cancels.
/// </summary>
internal sealed class IncompleteElimination
{
    // The search for a threshold ends when it is known to this factor.
    private const double Resolution = 2;

    private readonly SparseMatrix matrix;
    private readonly double threshold;
    private readonly double[] diagonal;
    private readonly List<Link>[] links;
    private readonly List<int> order = [];

    // One more than each unknown's place among the links of the row in hand, or 0.
    private readonly int[] places;

    private IncompleteElimination(SparseMatrix matrix, SparseMatrix transposed, double threshold)
    {
        var size = matrix.RowCount;
        (this.matrix, this.threshold) = (matrix, threshold);
        (diagonal, links, places) = (new double[size], new List<Link>[size], new int[size]);
        for (var i = 0; i < size; i++)
        {
            var row = links[i] = [];
            for (var k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                Add(i, new(matrix.Columns[k], matrix.Values[k], 0), least: 0);
            }

            for (var k = transposed.Starts[i]; k < transposed.Starts[i + 1]; k++)
            {
                if (transposed.Columns[k] != i)
                {
                    Add(i, new(transposed.Columns[k], 0, transposed.Values[k]), least: 0);
                }
            }

            Close(row, without: i);
        }
    }

    /// <summary>
    /// The pattern for about the lowest threshold at which the fill takes no more than so many multiplications.
    /// </summary>
    /// <param name="matrix">With every diagonal entry, and scaled so that the sizes of its entries compare.</param>
    /// <param name="negligible">A threshold that is low enough.</param>
    /// <param name="mostWork">With 0, there is no fill.</param>
    /// <param name="budget">For cancellation.</param>
    public static Elimination Of(SparseMatrix matrix, double negligible, long mostWork, Budget budget)
    {
        var transposed = matrix.Transpose();
        IncompleteElimination? At(double threshold) =>
            new IncompleteElimination(matrix, transposed, threshold) is var trial && trial.Run(mostWork, budget)
                ? trial
                : null;

        var (low, high) = (negligible, Math.Min(2 * Vectors.Largest(matrix.Values), double.MaxValue));
        var best = mostWork > 0 ? At(low) : null;
        for (var isOpen = best is null && mostWork > 0 && low > 0; isOpen && high > Resolution * low;)
        {
            var middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high, best) = At(middle) is { } found ? (low, middle, found) : (middle, high, best);
        }

        return (best ?? At(double.NaN)!).Pattern();
    }

    /// <summary>Eliminates every unknown, unless that is too much work. Each keeps the links of its own turn.</summary>
    private bool Run(long mostWork, Budget budget)
    {
        var size = links.Length;

        // Among equals, short rows go first: their own entries cost the least.
        (int, int, int) Key(int i) => (links[i].Count, matrix.ColumnsOf(i).Length, i);
        var queue = new PriorityQueue<int, (int Degree, int, int)>(Enumerable.Range(0, size).Select(i => (i, Key(i))));
        var (gone, work) = (new bool[size], 0L);
        while (queue.TryDequeue(out var pivot, out var key))
        {
            if (gone[pivot] || key.Degree != links[pivot].Count)
            {
                continue;
            }

            if ((work += (long)key.Degree * key.Degree) > mostWork)
            {
                return false;
            }

            budget.Check();
            gone[pivot] = true;
            order.Add(pivot);
            foreach (var link in links[pivot])
            {
                var before = links[link.To].Count;
                Update(pivot, link);
                if (links[link.To].Count != before)
                {
                    queue.Enqueue(link.To, Key(link.To));
                }
            }
        }

        return true;
    }

    /// <summary>Takes the pivot out of a neighbour's row and column.</summary>
    private void Update(int pivot, Link neighbour)
    {
        var row = links[neighbour.To];
        for (var k = 0; k < row.Count; k++)
        {
            places[row[k].To] = k + 1;
        }

        // Both ends of a link multiply in the same order, and so agree on whether it stays.
        var scale = -1 / diagonal[pivot];
        foreach (var other in CollectionsMarshal.AsSpan(links[pivot]))
        {
            Add(
                neighbour.To,
                new(other.To, neighbour.Back * other.Forth * scale, other.Back * neighbour.Forth * scale),
                threshold
            );
        }

        Close(row, without: pivot);
    }

    private void Add(int node, Link link, double least)
    {
        if (link.To == node)
        {
            diagonal[node] += link.Forth;
        }
        else if (places[link.To] > 0)
        {
            ref var old = ref CollectionsMarshal.AsSpan(links[node])[places[link.To] - 1];
            old = new(link.To, old.Forth + link.Forth, old.Back + link.Back);
        }
        else if (link.Reaches(least))
        {
            links[node].Add(link);
            places[link.To] = links[node].Count;
        }
    }

    /// <summary>Ends the work on a row, and drops its weak links.</summary>
    private void Close(List<Link> row, int without)
    {
        var all = CollectionsMarshal.AsSpan(row);
        var kept = 0;
        foreach (var link in all)
        {
            places[link.To] = 0;
            if (link.To != without && link.Reaches(threshold))
            {
                all[kept++] = link;
            }
        }

        CollectionsMarshal.SetCount(row, kept);
    }

    private Elimination Pattern()
    {
        var size = links.Length;
        var (stepOf, rows) = (new int[size], new List<int>[size]);
        for (var step = 0; step < size; step++)
        {
            (stepOf[order[step]], rows[step]) = (step, []);
        }

        var (starts, pivots, steps) = (new int[size + 1], new int[size], new List<int>());
        var entryPlaces = new int[matrix.Columns.Length];
        for (var step = 0; step < size; step++)
        {
            var (node, row) = (order[step], rows[step]);
            foreach (var link in links[node])
            {
                row.Add(stepOf[link.To]);
                rows[stepOf[link.To]].Add(step);
            }

            foreach (var column in matrix.ColumnsOf(node))
            {
                row.Add(stepOf[column]);
            }

            row.Sort();
            for (var k = 0; k < row.Count; k++)
            {
                if (k == 0 || row[k] != row[k - 1])
                {
                    places[row[k]] = steps.Count;
                    steps.Add(row[k]);
                }
            }

            (pivots[step], starts[step + 1]) = (places[step], steps.Count);
            for (var k = matrix.Starts[node]; k < matrix.Starts[node + 1]; k++)
            {
                entryPlaces[k] = places[stepOf[matrix.Columns[k]]];
            }
        }

        return new([.. order], [.. order], starts, pivots, [.. steps], entryPlaces);
    }

    /// <summary>The entry in an unknown's row at another's column, and the one opposite.</summary>
    private readonly record struct Link(int To, double Forth, double Back)
    {
        public bool Reaches(double size) => Math.Abs(Forth) >= size || Math.Abs(Back) >= size;
    }
}
