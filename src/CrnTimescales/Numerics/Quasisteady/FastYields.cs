using CrnTimescales.Numerics.Measures;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Quasisteady;

/// <summary>
/// What each species of a gas turns into as it is used up: the slope -J[k,q]/J[q,q] of its fast fibre, averaged along
/// some runs with the weight of its concentration.
/// </summary>
internal sealed class FastYields
{
    private const int StatesOfARun = 24;

    private readonly ImmutableArray<string> names;
    private readonly Dictionary<(int From, int Into), double> sums = [];
    private readonly double[] weights;

    /// <param name="runs">Of the whole mechanism.</param>
    public FastYields(IReadOnlyList<ErrorMeasure> runs)
    {
        (names, weights) = (runs[0].Model.Names, new double[runs[0].Model.Names.Length]);
        foreach (var run in runs)
        {
            var (system, states) = (run.Model.NewSystem(), run.CrowdedStates(StatesOfARun));
            double[] peaks = [.. weights.Select((_, i) => states.Max(one => one.State[i]))];
            foreach (var (time, state) in states)
            {
                system.HoldSwitches(time, state);
                Add(system.Jacobian(time, state), [.. state.Zip(peaks, (value, peak) => peak > 0 ? value / peak : 0)]);
            }
        }
    }

    /// <summary>The moles of one species that a mole of another gives.</summary>
    public double Of(string from, string into) =>
        names.IndexOf(from) is var place && weights[place] > 0
            ? sums.GetValueOrDefault((place, names.IndexOf(into))) / weights[place]
            : 0;

    private void Add(SparseMatrix jacobian, double[] shares)
    {
        IEnumerable<(int Row, int Column, double Value)> entries =
            from row in Enumerable.Range(0, shares.Length)
            from k in Enumerable.Range(jacobian.Starts[row], jacobian.Starts[row + 1] - jacobian.Starts[row])
            select (row, jacobian.Columns[k], jacobian.Values[k]);
        var decay = new double[shares.Length];
        foreach (var (row, _, value) in entries.Where(one => one.Row == one.Column && one.Value < 0))
        {
            (decay[row], weights[row]) = (-value, weights[row] + shares[row]);
        }

        foreach (var (row, column, value) in entries.Where(one => decay[one.Column] > 0))
        {
            sums[(column, row)] = sums.GetValueOrDefault((column, row)) + (shares[column] * value / decay[column]);
        }
    }
}
