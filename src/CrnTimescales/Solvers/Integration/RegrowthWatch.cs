using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A variable that has sunk below its absolute tolerance is noise, which is harmless until it starts to multiply, as an
/// infection does between outbreaks. This finds such variables, so that the run can be repeated with their relative
/// accuracy kept.
/// </summary>
internal sealed class RegrowthWatch(OdeSystem system, Integrator run, Tolerances tolerances)
{
    private const double Fallen = 1e-3;
    private const double Uncontrolled = 100;
    private const int LargestBlock = 50;

    // In e-foldings: growth that is worth a new run, and growth that would bring an underflow back into sight.
    private const double Notable = 1;
    private const double FromUnderflow = 300;
    private const double Invisible = 1e-100;

    // Variables that have sunk although they had no floor. Until a source lifts them well clear, their values mean
    // nothing.
    private readonly HashSet<int> underflowed = [];
    private double growth;

    /// <summary>After a step, the further variables that need relative accuracy.</summary>
    public int[] Check(double[] state)
    {
        var sunk = new List<int>();
        for (var i = 0; i < state.Length; i++)
        {
            var size = Math.Abs(state[i]);
            if (
                (size < Invisible && underflowed.Contains(i))
                || (
                    size < Fallen * run.Peak(i)
                    && run.AllowedError(i) > Math.Min(Uncontrolled * tolerances.Relative, 1) * size
                )
            )
            {
                sunk.Add(i);
            }
        }

        underflowed.Clear();
        underflowed.UnionWith(tolerances.RelativeOnly.Where(sunk.Contains));
        if (sunk.Count == 0)
        {
            return [];
        }

        var jacobian = system.Jacobian(run.Time, state);
        var among = jacobian.Among(sunk);
        var rate =
            Spectrum.Of(among, LargestBlock)?.Max(value => value.Real - (1e-12 * among.LargestOnDiagonal())) ?? 0;
        if (!(rate * (run.End - run.LastTime) > Notable))
        {
            return [];
        }

        int[] further = [.. sunk.Except(tolerances.RelativeOnly)];
        growth += further.Length == 0 ? rate * (run.Time - run.LastTime) : 0;
        double OwnRate(int i) => jacobian.Row(i).Sum(entry => entry.Key == i ? entry.Value : 0);
        return growth < FromUnderflow
            ? further
            : throw SolverFailures.Underflow(system.Moment(run.Time), system.Names[sunk.MaxBy(OwnRate)]);
    }
}
