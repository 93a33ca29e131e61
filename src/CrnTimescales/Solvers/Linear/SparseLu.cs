using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// The real or complex factors of a matrix, by a given elimination. Fill that has no place in it is dropped.
/// A large run spends a third of its time here, and the plan's indices are in range by construction, so they go
/// unchecked.
/// </summary>
internal sealed class SparseLu<T>(Elimination plan)
    where T : unmanaged,
        IEquatable<T>,
        ISubtractionOperators<T, T, T>,
        IMultiplyOperators<T, T, T>,
        IDivisionOperators<T, T, T>,
        IMultiplicativeIdentity<T, T>
{
    // A pivot is stored as its reciprocal.
    private readonly Aligned<T> factors = new(plan.Steps.Length);
    private readonly Aligned<T> work = new(plan.Rows.Length);

    public Elimination Plan => plan;

    public Span<T> Factors => factors.Span;

    /// <summary>Factorises the matrix with these entries, and says whether every pivot was usable.</summary>
    public bool Factor(ReadOnlySpan<T> entries)
    {
        var places = plan.Places;
        var lu = Factors;
        lu.Clear();
        for (var k = 0; k < places.Length; k++)
        {
            lu[places[k]] = entries[k];
        }

        return FactorInPlace();
    }

    /// <summary>The same for entries that have been put at the plan's places in <see cref="Factors"/>.</summary>
    public unsafe bool FactorInPlace()
    {
        fixed (
            int* starts = plan.Starts,
                pivots = plan.Pivots,
                steps = plan.Steps
        )
        {
            fixed (
                T* lu = Factors,
                    row = work.Span
            )
            {
                for (nint step = 0, size = plan.Rows.Length; step < size; step++)
                {
                    nint start = starts[step],
                        pivot = pivots[step],
                        end = starts[step + 1];
                    for (var k = start; k < end && pivot > start; k++)
                    {
                        row[steps[k]] = lu[k];
                    }

                    for (var k = start; k < pivot; k++)
                    {
                        var by = steps[k];
                        var factor = lu[k] = row[by] * lu[pivots[by]];
                        for (nint j = pivots[by] + 1, last = starts[by + 1]; j < last; j++)
                        {
                            row[steps[j]] -= factor * lu[j];
                        }
                    }

                    for (var k = pivot; k < end && pivot > start; k++)
                    {
                        lu[k] = row[steps[k]];
                    }

                    // Only a finite number less itself is 0.
                    var reciprocal = lu[pivot] = T.MultiplicativeIdentity / lu[pivot];
                    if (!(reciprocal - reciprocal).Equals(default))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public unsafe void Solve(Span<T> vector)
    {
        var size = plan.Rows.Length;
        fixed (
            int* rows = plan.Rows,
                columns = plan.Columns,
                starts = plan.Starts,
                pivots = plan.Pivots,
                steps = plan.Steps
        )
        {
            fixed (
                T* lu = Factors,
                    x = work.Span,
                    values = vector[..size]
            )
            {
                for (nint step = 0; step < size; step++)
                {
                    var sum = values[rows[step]];
                    for (nint k = starts[step], end = pivots[step]; k < end; k++)
                    {
                        sum -= lu[k] * x[steps[k]];
                    }

                    x[step] = sum;
                }

                for (nint step = size - 1; step >= 0; step--)
                {
                    var sum = x[step];
                    for (nint k = pivots[step] + 1, end = starts[step + 1]; k < end; k++)
                    {
                        sum -= lu[k] * x[steps[k]];
                    }

                    values[columns[step]] = x[step] = sum * lu[pivots[step]];
                }
            }
        }
    }
}
