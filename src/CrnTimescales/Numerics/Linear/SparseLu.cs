using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Numerics.Linear;

/// <summary>The real or complex factors of a matrix, by a given elimination.</summary>
internal sealed class SparseLu<T>(Elimination plan)
    where T : unmanaged, INumberBase<T>
{
    // A pivot is stored as its reciprocal.
    private readonly T[] factors = new T[plan.Steps.Length];
    private readonly T[] work = new T[plan.Rows.Length];

    public Elimination Plan => plan;

    public ReadOnlySpan<T> Factors => factors;

    /// <summary>Factorises the matrix with these entries, and says whether every pivot was usable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(ReadOnlySpan<T> entries)
    {
        var (starts, pivots, steps, places, lu, row) = (plan.Starts, plan.Pivots, plan.Steps, plan.Places, factors, work);
        Array.Clear(lu);
        for (var k = 0; k < entries.Length; k++)
        {
            lu[places[k]] = entries[k];
        }

        for (var step = 0; step < pivots.Length; step++)
        {
            var (start, pivot, end) = (starts[step], pivots[step], starts[step + 1]);
            if (pivot > start)
            {
                for (var k = start; k < end; k++)
                {
                    row[steps[k]] = lu[k];
                }

                for (var k = start; k < pivot; k++)
                {
                    var by = steps[k];
                    var factor = lu[k] = row[by] * lu[pivots[by]];
                    for (var j = pivots[by] + 1; j < starts[by + 1]; j++)
                    {
                        row[steps[j]] -= factor * lu[j];
                    }
                }

                for (var k = pivot; k < end; k++)
                {
                    lu[k] = row[steps[k]];
                }
            }

            if (!T.IsFinite(lu[pivot] = T.One / lu[pivot]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<T> vector)
    {
        var (rows, columns, starts, pivots, steps, lu, x) = (plan.Rows, plan.Columns, plan.Starts, plan.Pivots, plan.Steps, factors, work);
        for (var step = 0; step < rows.Length; step++)
        {
            var sum = vector[rows[step]];
            for (var k = starts[step]; k < pivots[step]; k++)
            {
                sum -= lu[k] * x[steps[k]];
            }

            x[step] = sum;
        }

        for (var step = rows.Length - 1; step >= 0; step--)
        {
            var sum = x[step];
            for (var k = pivots[step] + 1; k < starts[step + 1]; k++)
            {
                sum -= lu[k] * x[steps[k]];
            }

            vector[columns[step]] = x[step] = sum * lu[pivots[step]];
        }
    }
}
