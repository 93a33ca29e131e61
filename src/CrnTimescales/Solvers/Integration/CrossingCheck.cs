namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A saturated enzyme consumes S at the same rate on both sides of a narrow layer about S = 0, so no error estimate
/// sees a step that jumps the layer. A step may cross a threshold only if the field on the threshold points across it.
/// </summary>
internal sealed class CrossingCheck
{
    // A speed on the threshold below this share of the step's is rounding error.
    private const double Standstill = 1e-6;

    // Near a threshold that has blocked a step, errors are kept below this share of the distance to it.
    private const double Resolution = 1e-3;

    private readonly OdeSystem system;
    private readonly Thresholds thresholds;
    private readonly double[] weights;
    private readonly double[] point;
    private readonly double[] slope;

    // The side on which each threshold was last known to be, as 1 or -1. The state may be beyond it by a tolerance.
    private readonly int[] sides;
    private readonly List<int> crossed = [];
    private readonly List<int> blocked = [];
    private readonly HashSet<int> everBlocked = [];

    public CrossingCheck(OdeSystem system, double[] state, double[] weights)
    {
        (this.system, thresholds, this.weights) = (system, system.Thresholds, weights);
        (point, slope, sides) = (new double[state.Length], new double[state.Length], new int[thresholds.Count]);
        crossed.AddRange(Enumerable.Range(0, sides.Length));
        GoBackTo(state);
    }

    /// <summary>
    /// The share of a step that lies before a threshold which it may not cross, or null if there is none.
    /// </summary>
    public double? ShareBeforeBlocked(double[] start, double[] end, double endTime, double step)
    {
        double? share = null;
        crossed.Clear();
        blocked.Clear();
        for (var k = 0; k < sides.Length; k++)
        {
            var after = sides[k] * thresholds.At(k, end);
            if (after >= 0 || -after <= Loosest(k).Error)
            {
                continue;
            }

            var before = Math.Max(0, sides[k] * thresholds.At(k, start));
            end.CopyTo(point, 0);
            Project(k, point);
            if (
                system.Evaluate(endTime, point, slope)
                && -sides[k] * thresholds.Rows.RowTimes(k, slope) * step <= Standstill * (before - after)
            )
            {
                blocked.Add(k);
                everBlocked.Add(k);
                share = Math.Min(share ?? 1, before / (before - after));
            }
            else
            {
                crossed.Add(k);
            }
        }

        if (share is not null)
        {
            crossed.Clear();
        }

        foreach (var k in crossed)
        {
            sides[k] = -sides[k];
        }

        return share;
    }

    /// <summary>
    /// Puts a state back on the thresholds that blocked the last step, where it had slipped beyond them.
    /// </summary>
    public bool PutBack(double[] state)
    {
        var moved = false;
        foreach (var k in blocked.Where(k => sides[k] * thresholds.At(k, state) < 0))
        {
            Project(k, state);
            moved = true;
        }

        return moved;
    }

    /// <summary>
    /// Makes the solver resolve the layers that it has met, however narrow, as the state comes near them.
    /// </summary>
    public void SetCeilings(double[] state, List<(int Index, double Error)> ceilings)
    {
        ceilings.Clear();
        foreach (var k in everBlocked)
        {
            for (var (rows, place) = (thresholds.Rows, thresholds.Rows.Starts[k]); place < rows.Starts[k + 1]; place++)
            {
                if (rows.Values[place] != 0)
                {
                    ceilings.Add(
                        (rows.Columns[place], Resolution * Math.Abs(thresholds.At(k, state) / rows.Values[place]))
                    );
                }
            }
        }
    }

    /// <summary>Forgets the crossings of the last step that come after this point of it.</summary>
    public void GoBackTo(double[] state)
    {
        foreach (var k in crossed)
        {
            sides[k] = thresholds.At(k, state) < 0 ? -1 : 1;
        }

        crossed.Clear();
    }

    private void Project(int index, double[] state)
    {
        var (rows, place) = (thresholds.Rows, Loosest(index).Place);
        state[rows.Columns[place]] = 0;
        state[rows.Columns[place]] -= thresholds.At(index, state) / rows.Values[place];
    }

    /// <summary>The entry of a threshold's row that may be furthest out, and by how much.</summary>
    private (int Place, double Error) Loosest(int index)
    {
        var (rows, loosest) = (thresholds.Rows, (Place: 0, Error: -1.0));
        for (var k = rows.Starts[index]; k < rows.Starts[index + 1]; k++)
        {
            var error = Math.Abs(rows.Values[k]) / weights[rows.Columns[k]];
            loosest = error > loosest.Error ? (k, error) : loosest;
        }

        return loosest;
    }
}
