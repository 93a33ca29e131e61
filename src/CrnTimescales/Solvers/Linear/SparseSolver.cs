namespace CrnTimescales.Solvers.Linear;

/// <summary>Solves with a square matrix whose values change. It keeps its pivots until one of them fails.</summary>
/// <param name="matrix">The matrix, which is read again at each factorisation.</param>
/// <param name="threshold">The smallest pivot to keep, relative to its row.</param>
/// <param name="rows">The order of elimination, if it is already known.</param>
internal sealed class SparseSolver(SparseMatrix matrix, double threshold, int[]? rows = null)
{
    // Pivots are chosen with this much to spare, so that they last.
    private const double Margin = 1e3;

    private readonly int[] order = rows ?? MinimumDegree.Order(matrix, long.MaxValue)!;
    private SparseLu<double>? lu;

    public Elimination Plan => lu!.Plan;

    /// <summary>Says whether the matrix is regular.</summary>
    public bool Factor()
    {
        if (lu is not null && lu.Factor(matrix.Values) && (threshold == 0 || IsStable(lu)))
        {
            return true;
        }

        if (Elimination.Of(matrix, order, threshold * Margin) is not { } plan)
        {
            return false;
        }

        lu = new(plan);
        return lu.Factor(matrix.Values);
    }

    public void Solve(Span<double> vector) => lu!.Solve(vector);

    /// <summary>The sign of the determinant.</summary>
    public int Sign()
    {
        var (sign, columnOf) = (1, new int[order.Length]);
        for (var step = 0; step < order.Length; step++)
        {
            sign = lu!.Factors[Plan.Pivots[step]] < 0 ? -sign : sign;
            columnOf[Plan.Rows[step]] = Plan.Columns[step];
        }

        for (var i = 0; i < columnOf.Length; i++)
        {
            for (var j = columnOf[i]; j != i; j = columnOf[i])
            {
                (columnOf[i], columnOf[j], sign) = (columnOf[j], j, -sign);
            }
        }

        return sign;
    }

    private bool IsStable(SparseLu<double> factored)
    {
        var (starts, pivots) = (factored.Plan.Starts, factored.Plan.Pivots);
        var factors = factored.Factors;
        for (var step = 0; step < pivots.Length; step++)
        {
            for (var k = pivots[step] + 1; k < starts[step + 1]; k++)
            {
                if (Math.Abs(factors[k] * factors[pivots[step]]) * threshold > 1)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
