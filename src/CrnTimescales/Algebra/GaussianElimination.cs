namespace CrnTimescales.Algebra;

/// <summary>
/// Gaussian elimination over rational functions. Every pivot gets factored and spreads into other rows, so pivots are
/// chosen small.
/// </summary>
internal sealed class GaussianElimination
{
    private readonly Ring ring;
    private readonly RationalFunction[][] rows;
    private readonly Func<RationalFunction, bool>? isZero;
    private readonly List<int> freeRows = [];
    private readonly List<int> freeColumns = [];

    private GaussianElimination(Matrix matrix, bool withIdentity, Func<RationalFunction, bool>? isZero)
    {
        (ring, rows, this.isZero) = (matrix.Ring, new RationalFunction[matrix.RowCount][], isZero);
        var identity = withIdentity ? Matrix.Identity(ring, rows.Length) : null;
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = [.. matrix.Row(i), .. identity?.Row(i) ?? []];
            freeRows.Add(i);
        }

        freeColumns.AddRange(Enumerable.Range(0, matrix.ColumnCount));
    }

    public static ImmutableArray<int> IndependentColumns(Matrix matrix, Func<RationalFunction, bool>? isZero)
    {
        var (elimination, independent) = (
            new GaussianElimination(matrix, withIdentity: false, isZero),
            new List<int>()
        );
        for (var column = 0; column < matrix.ColumnCount && independent.Count < matrix.RowCount; column++)
        {
            if (elimination.TakePivot([column], out var row, out _))
            {
                independent.Add(column);
                elimination.Clear(row, column, elimination.freeRows);
            }

            // A dependent column is never looked at again, so it need not be kept up to date.
            // No lambda here: .NET 10's profile-guided JIT would inline it where Array.ForEach is given arrays of
            // doubles, and crash.
            foreach (var entries in elimination.rows)
            {
                entries[column] = matrix.Ring.Zero;
            }
        }

        return [.. independent];
    }

    public static Matrix? Inverse(Matrix matrix, Func<RationalFunction, bool>? isZero)
    {
        var (elimination, size) = (new GaussianElimination(matrix, withIdentity: true, isZero), matrix.RowCount);
        var (pivotRows, all) = (new int[size], new List<int>(elimination.freeRows));
        for (var step = 0; step < size; step++)
        {
            if (!elimination.TakePivot(elimination.freeColumns, out var row, out var column))
            {
                return null;
            }

            pivotRows[column] = row;
            elimination.Clear(row, column, all);
        }

        return new Matrix(
            matrix.Ring,
            size,
            size,
            (i, j) => elimination.rows[pivotRows[i]][size + j] / elimination.rows[pivotRows[i]][i]
        );
    }

    public static RationalFunction Determinant(Matrix matrix)
    {
        var (elimination, determinant) = (new GaussianElimination(matrix, withIdentity: false, null), matrix.Ring.One);
        while (elimination.freeRows.Count > 0)
        {
            if (!elimination.TakePivot(elimination.freeColumns, out var row, out var column))
            {
                return matrix.Ring.Zero;
            }

            var passed =
                elimination.freeRows.FindAll(other => other < row).Count
                + elimination.freeColumns.FindAll(other => other < column).Count;
            determinant *= passed % 2 == 0 ? elimination.rows[row][column] : -elimination.rows[row][column];
            elimination.Clear(row, column, elimination.freeRows);
        }

        return determinant;
    }

    /// <summary>
    /// Takes the free entry in these columns that costs least: its size, times the entries that it will change, after
    /// Markowitz.
    /// </summary>
    private bool TakePivot(List<int> columns, out int row, out int column)
    {
        ring.Budget.Spend((long)freeRows.Count * freeColumns.Count / 4);
        var inRow = freeRows.ConvertAll(i => freeColumns.FindAll(j => !rows[i][j].IsZero).Count);
        var least = long.MaxValue;
        (row, column) = (-1, -1);
        foreach (var j in columns)
        {
            var inColumn = freeRows.FindAll(i => !rows[i][j].IsZero).Count;
            for (var place = 0; place < freeRows.Count; place++)
            {
                var entry = rows[freeRows[place]][j];
                var cost = (entry.Size + entry.Variables.Length) * (1 + (inRow[place] - 1L) * (inColumn - 1L));
                if (!entry.IsZero && cost < least && isZero?.Invoke(entry) != true)
                {
                    (least, row, column) = (cost, freeRows[place], j);
                }
            }
        }

        return freeRows.Remove(row) && freeColumns.Remove(column);
    }

    /// <summary>Subtracts multiples of the pivot's row from the targets.</summary>
    private void Clear(int row, int column, List<int> targets)
    {
        var source = rows[row];
        foreach (var i in targets)
        {
            var target = rows[i];
            if (i == row || target[column].IsZero)
            {
                continue;
            }

            RationalFunction? multiple = null;
            for (var j = 0; j < target.Length; j++)
            {
                if (j != column && !source[j].IsZero)
                {
                    target[j] -= (multiple ??= target[column] / source[column]) * source[j];
                }
            }

            target[column] = ring.Zero;
        }
    }
}
