namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// A square product A·B that stays sparse around hubs, such as an enzyme with hundreds of substrates. Each index that
/// would fill in a large block keeps an unknown u = (B·v)_hub of its own, and a last row that says so. The product is
/// the Schur complement of those rows and columns.
/// </summary>
internal sealed class BorderedProduct
{
    /// <summary>A hub joins more than this many rows to more than this many columns.</summary>
    public const int LargestFill = 100;

    private readonly SparseMatrix right;
    private readonly int[] hubs;

    // B, with each hub's row replaced by a 1 in that hub's own column.
    private readonly SparseMatrix thin;
    private readonly SparseProduct product;

    /// <summary>The product of the given rows of the left matrix, or of all, with the right one.</summary>
    public BorderedProduct(SparseMatrix left, SparseMatrix right, int[]? rows = null)
    {
        var (size, uses) = (right.ColumnCount, new int[Math.Max(left.ColumnCount, right.RowCount)]);
        for (var i = 0; i < size; i++)
        {
            foreach (var middle in left.ColumnsOf(rows?[i] ?? i))
            {
                uses[middle]++;
            }
        }

        int[] found =
        [
            .. Enumerable
                .Range(0, right.RowCount)
                .Where(i => uses[i] > LargestFill && right.ColumnsOf(i).Length > LargestFill),
        ];
        (this.right, hubs) = (right, found);
        thin =
            found.Length == 0
                ? right
                : SparseMatrix.FromRows(
                    size + found.Length,
                    Enumerable
                        .Range(0, right.RowCount)
                        .Select(i =>
                            Array.BinarySearch(found, i) is >= 0 and var hub ? [new(size + hub, 1)] : right.Row(i)
                        )
                );
        product = new(left, thin, rows);
        Result =
            found.Length == 0
                ? product.Result
                : SparseMatrix.FromRows(
                    size + found.Length,
                    Enumerable
                        .Range(0, size)
                        .Select(product.Result.Row)
                        .Concat(found.Select((i, hub) => right.Row(i).Append(new(size + hub, -1))))
                );
    }

    /// <summary>The number of rows, and of columns, beyond those of the product.</summary>
    public int Border => hubs.Length;

    public SparseMatrix Result { get; }

    /// <summary>Computes the result from the factors' present values, with the last rows times a weight.</summary>
    public SparseMatrix Update(double weight = 1)
    {
        if (Border == 0)
        {
            return product.Update();
        }

        for (int i = 0, hub = 0; i < right.RowCount; i++)
        {
            var values = right.Values.AsSpan(right.Starts[i]..right.Starts[i + 1]);
            if (hub == Border || hubs[hub] != i)
            {
                values.CopyTo(thin.Values.AsSpan(thin.Starts[i]));
                continue;
            }

            var row = Result.Values.AsSpan(Result.Starts[right.ColumnCount + hub++], values.Length + 1);
            row.Clear();
            Vectors.AddMultiple(row[..^1], weight, values);
            row[^1] = -weight;
        }

        product.Update().Values.CopyTo(Result.Values, 0);
        return Result;
    }
}
