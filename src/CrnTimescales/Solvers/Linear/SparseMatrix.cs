using System.Runtime.CompilerServices;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// A matrix by compressed rows: row i is the entries Starts[i] to Starts[i + 1], with no column twice.
/// The pattern is fixed, and its owner may overwrite the values.
/// </summary>
internal sealed class SparseMatrix(int columnCount, int[] starts, int[] columns, double[]? values = null)
{
    public int RowCount => starts.Length - 1;

    public int ColumnCount => columnCount;

    public int[] Starts => starts;

    public int[] Columns => columns;

    public double[] Values { get; } = values ?? new double[columns.Length];

    public static SparseMatrix FromRows(int columnCount, IEnumerable<IEnumerable<KeyValuePair<int, double>>> rows)
    {
        List<int> starts = [0],
            columns = [];
        List<double> values = [];
        foreach (var row in rows)
        {
            foreach (var (column, value) in row)
            {
                columns.Add(column);
                values.Add(value);
            }

            starts.Add(columns.Count);
        }

        return new(columnCount, [.. starts], [.. columns], [.. values]);
    }

    /// <summary>A square matrix of zeros in which every entry has a place.</summary>
    public static SparseMatrix Full(int size) =>
        new(
            size,
            [.. Enumerable.Range(0, size + 1).Select(i => i * size)],
            [.. Enumerable.Range(0, size * size).Select(k => k % size)]
        );

    public ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(starts[row]..starts[row + 1]);

    public IEnumerable<KeyValuePair<int, double>> Row(int row)
    {
        for (var k = starts[row]; k < starts[row + 1]; k++)
        {
            yield return new(columns[k], Values[k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RowTimes(int row, ReadOnlySpan<double> vector)
    {
        var (places, entries, sum) = (columns, Values, 0.0);
        for (int k = starts[row], end = starts[row + 1]; k < end; k++)
        {
            sum += entries[k] * vector[places[k]];
        }

        return sum;
    }

    /// <summary>The sum of the sizes of the terms in <see cref="RowTimes"/>.</summary>
    public double RowMagnitude(int row, ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var k = starts[row]; k < starts[row + 1]; k++)
        {
            sum += Math.Abs(Values[k] * vector[columns[k]]);
        }

        return sum;
    }

    /// <summary>Adds a multiple of this matrix times a vector to the target.</summary>
    public void AddProduct(double factor, ReadOnlySpan<double> vector, Span<double> target)
    {
        for (var row = 0; row < RowCount; row++)
        {
            target[row] += factor * RowTimes(row, vector);
        }
    }

    /// <summary>
    /// The largest size on the diagonal. For a Jacobian it is a cheap rate that no mode exceeds by much.
    /// </summary>
    public double LargestOnDiagonal()
    {
        var largest = 0.0;
        for (var row = 0; row < RowCount; row++)
        {
            largest = ColumnsOf(row).IndexOf(row) is >= 0 and var k
                ? Math.Max(largest, Math.Abs(Values[starts[row] + k]))
                : largest;
        }

        return largest;
    }

    /// <summary>The given rows and the same columns, in that order.</summary>
    public SparseMatrix Among(IReadOnlyList<int> indices)
    {
        var (places, ends) = (new int[columnCount], new int[indices.Count + 1]);
        for (var i = 0; i < indices.Count; i++)
        {
            places[indices[i]] = i + 1;
        }

        var (kept, entries) = (new List<int>(), new List<double>());
        for (var i = 0; i < indices.Count; ends[++i] = kept.Count)
        {
            for (int k = starts[indices[i]], end = starts[indices[i] + 1]; k < end; k++)
            {
                if (places[columns[k]] > 0)
                {
                    kept.Add(places[columns[k]] - 1);
                    entries.Add(Values[k]);
                }
            }
        }

        return new(indices.Count, ends, [.. kept], [.. entries]);
    }

    public SparseMatrix Transpose()
    {
        var ends = new int[columnCount + 2];
        foreach (var column in columns)
        {
            ends[column + 2]++;
        }

        for (var i = 2; i < ends.Length; i++)
        {
            ends[i] += ends[i - 1];
        }

        var (rows, entries) = (new int[columns.Length], new double[columns.Length]);
        for (var row = 0; row < RowCount; row++)
        {
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                var place = ends[columns[k] + 1]++;
                (rows[place], entries[place]) = (row, Values[k]);
            }
        }

        return new(RowCount, ends[..^1], rows, entries);
    }

    public double[,] ToDense()
    {
        var dense = new double[RowCount, columnCount];
        for (var row = 0; row < RowCount; row++)
        {
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                dense[row, columns[k]] = Values[k];
            }
        }

        return dense;
    }
}
