using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>
/// How far each step of a gas raises its temperature. With that as one more amount that the step changes, the Jacobian
/// is that of disturbances which keep the energy, and the energy gives an exact zero as a linear law does.
/// </summary>
internal sealed class StepHeats(NumericModel model, GasReactor gas)
{
    // Each species' energy, and in the temperature's place the heat capacity.
    private readonly Tape energies = model.Compile([
        .. model.Names.Select(name =>
            name == gas.Temperature ? gas.Capacity(model.Names) : Expr.Symbol(gas.Species[name].Energy!)
        ),
    ]);

    /// <summary>The temperature's place in the state.</summary>
    public int Place { get; } = model.IndexOf(gas.Temperature);

    /// <summary>Sets the last entry of each row, which is the temperature's, from the others.</summary>
    public void Fill(SparseMatrix changes, double[] state)
    {
        var values = energies.Evaluate(0, state);
        for (var step = 0; step < changes.RowCount; step++)
        {
            var last = changes.Starts[step + 1] - 1;
            changes.Values[last] = 0;
            changes.Values[last] = -changes.RowTimes(step, values) / values[Place];
        }
    }
}
