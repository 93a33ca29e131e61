namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// The pivots of a sparse LU factorisation and the pattern of its factors, to be reused while only the values change.
/// Step k takes row Rows[k] and column Columns[k]. Its entries are Starts[k] to Starts[k + 1]: those of L, the pivot at
/// Pivots[k], those of U.
/// </summary>
/// <param name="Rows">The row of each step.</param>
/// <param name="Columns">The column of each step.</param>
/// <param name="Starts">Where each step's entries begin.</param>
/// <param name="Pivots">Where each step's pivot is.</param>
/// <param name="Steps">For each entry, the step that eliminates its column.</param>
/// <param name="Places">For each entry of the matrix, its place among those of the factors.</param>
internal sealed record Elimination(int[] Rows, int[] Columns, int[] Starts, int[] Pivots, int[] Steps, int[] Places)
{
    /// <summary>
    /// Eliminates the rows in the given order, or returns null if the matrix is singular. A diagonal pivot is kept
    /// unless it is below the threshold times the largest in its row: it does not depend on the species' units, and so
    /// keeps small species accurate.
    /// </summary>
    public static Elimination? Of(SparseMatrix matrix, int[] rows, double threshold)
    {
        var size = rows.Length;
        var (columns, starts, pivots, stepOf) = (new int[size], new int[size + 1], new int[size], new int[size]);
        Array.Fill(stepOf, -1);
        var (places, room) = (new int[matrix.Columns.Length], matrix.Columns.Length + size);
        var (entries, values) = (new List<int>(room), new List<double>(room));
        var (work, seen, placeOf) = (new double[size], new int[size], new int[size]);
        var (earlier, later) = (new PriorityQueue<int, int>(), new List<int>());
        for (var step = 0; step < size; step++)
        {
            void Add(int column, double value)
            {
                if (seen[column] != step + 1)
                {
                    (seen[column], work[column]) = (step + 1, 0);
                    if (stepOf[column] >= 0)
                    {
                        earlier.Enqueue(column, stepOf[column]);
                    }
                    else
                    {
                        later.Add(column);
                    }
                }

                work[column] += value;
            }

            void Keep(int column)
            {
                placeOf[column] = entries.Count;
                entries.Add(column);
                values.Add(work[column]);
            }

            var row = rows[step];
            for (var k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                Add(matrix.Columns[k], matrix.Values[k]);
            }

            while (earlier.TryDequeue(out var column, out var by))
            {
                Keep(column);
                var factor = work[column] / values[pivots[by]];
                for (var k = pivots[by] + 1; k < starts[by + 1]; k++)
                {
                    Add(entries[k], -factor * values[k]);
                }
            }

            var pivot = Choose(later, work, row, threshold);
            if (pivot < 0)
            {
                return null;
            }

            (columns[step], stepOf[pivot], pivots[step]) = (pivot, step, entries.Count);
            Keep(pivot);
            later.Remove(pivot);
            foreach (var column in later)
            {
                Keep(column);
            }

            later.Clear();
            starts[step + 1] = entries.Count;
            for (var k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                places[k] = placeOf[matrix.Columns[k]];
            }
        }

        var steps = entries.ToArray();
        foreach (ref var entry in steps.AsSpan())
        {
            entry = stepOf[entry];
        }

        return new(rows, columns, starts, pivots, steps, places);
    }

    private static int Choose(List<int> candidates, double[] work, int diagonal, double threshold)
    {
        var (best, largest, onDiagonal) = (-1, 0.0, 0.0);
        foreach (var column in candidates)
        {
            var size = Math.Abs(work[column]);
            (best, largest) = size > largest ? (column, size) : (best, largest);
            onDiagonal = column == diagonal ? size : onDiagonal;
        }

        return !double.IsFinite(largest) ? -1
            : onDiagonal > threshold * largest ? diagonal
            : best;
    }
}
