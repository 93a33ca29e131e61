namespace CrnTimescales.Solvers.Linear;

/// <summary>The product of two matrices with fixed patterns.</summary>
internal sealed class SparseProduct
{
    private readonly SparseMatrix left;
    private readonly SparseMatrix right;
    private readonly int[] rows;
    private readonly double[] work;

    /// <summary>The product of the given rows of the left matrix, or of all, with the right one.</summary>
    public SparseProduct(SparseMatrix left, SparseMatrix right, int[]? rows = null)
    {
        (this.left, this.right, work) = (left, right, new double[right.ColumnCount]);
        this.rows = rows ?? [.. Enumerable.Range(0, left.RowCount)];
        var (starts, columns, seen) = (new int[this.rows.Length + 1], new List<int>(), new int[right.ColumnCount]);
        for (var i = 0; i < this.rows.Length; i++)
        {
            foreach (var middle in left.ColumnsOf(this.rows[i]))
            {
                foreach (var column in right.ColumnsOf(middle))
                {
                    if (seen[column] != i + 1)
                    {
                        seen[column] = i + 1;
                        columns.Add(column);
                    }
                }
            }

            starts[i + 1] = columns.Count;
        }

        Result = new(right.ColumnCount, starts, [.. columns]);
    }

    public SparseMatrix Result { get; }

    /// <summary>Computes the result from the factors' present values.</summary>
    public SparseMatrix Update()
    {
        var (starts, columns, values) = (right.Starts, right.Columns, right.Values);
        for (var i = 0; i < rows.Length; i++)
        {
            for (var k = left.Starts[rows[i]]; k < left.Starts[rows[i] + 1]; k++)
            {
                var (middle, factor) = (left.Columns[k], left.Values[k]);
                for (var j = starts[middle]; j < starts[middle + 1]; j++)
                {
                    work[columns[j]] += factor * values[j];
                }
            }

            for (var k = Result.Starts[i]; k < Result.Starts[i + 1]; k++)
            {
                ref var sum = ref work[Result.Columns[k]];
                (Result.Values[k], sum) = (sum, 0);
            }
        }

        return Result;
    }
}
