using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// Conservation laws, each solved for its largest member in place of that member's differential equation.
/// A small species recovered as a difference of large ones would have no correct digit.
/// </summary>
internal sealed class HeldLaws
{
    // A law changes hands only when another member is this much larger, since each change costs a new ordering.
    private const double Slack = 16;

    private readonly ReducedBasis basis;
    private readonly double[] initial;
    private readonly double[] sizes;
    private double[] totals = [];

    public HeldLaws(SparseMatrix? laws, double[] initial, double[] weights)
    {
        (this.initial, sizes, basis) = (
            [.. initial],
            Array.ConvertAll(weights, weight => 1 / weight),
            new(initial.Length)
        );
        for (var i = 0; i < laws?.RowCount; i++)
        {
            basis.Add(laws.Row(i), sizes);
        }

        (Rows, Dependents) = Rebalance();
    }

    /// <summary>The laws, each 1 at its dependent variable and 0 at the others'.</summary>
    public SparseMatrix Rows { get; private set; }

    public int[] Dependents { get; private set; }

    /// <summary>
    /// Chooses the dependent variables again if one is no longer large, given the reciprocals of the allowed errors.
    /// </summary>
    public void Review(double[] weights)
    {
        var (starts, columns, values) = (Rows.Starts, Rows.Columns, Rows.Values);
        for (var law = 0; law < Dependents.Length; law++)
        {
            for (var k = starts[law]; k < starts[law + 1]; k++)
            {
                if (Math.Abs(values[k]) * weights[Dependents[law]] > Slack * weights[columns[k]])
                {
                    Array.ConvertAll(weights, weight => 1 / weight).CopyTo(sizes, 0);
                    (Rows, Dependents) = Rebalance();
                    return;
                }
            }
        }
    }

    /// <summary>Recomputes the dependent variables of a state.</summary>
    public void Restore(double[] state)
    {
        for (var law = 0; law < Dependents.Length; law++)
        {
            state[Dependents[law]] = 0;
            state[Dependents[law]] = totals[law] - Rows.RowTimes(law, state);
        }
    }

    /// <summary>Recomputes the dependent variables of changes of state.</summary>
    public void RestoreChange(Span<Lanes> changes)
    {
        var (starts, columns, values) = (Rows.Starts, Rows.Columns, Rows.Values);
        for (var law = 0; law < Dependents.Length; law++)
        {
            Lanes breach = default;
            for (int k = starts[law], end = starts[law + 1]; k < end; k++)
            {
                breach = Lanes.AddMultiple(breach, changes[columns[k]], values[k]);
            }

            changes[Dependents[law]] -= breach;
        }
    }

    private (SparseMatrix Rows, int[] Dependents) Rebalance()
    {
        basis.Rebalance(sizes, 2);
        var rows = basis.ToMatrix();

        // Totals come from the start itself, never from each other, so that one that is exactly zero stays so.
        totals = [.. Enumerable.Range(0, rows.RowCount).Select(law => rows.RowTimes(law, initial))];
        return (rows, [.. basis.Pivots]);
    }
}
