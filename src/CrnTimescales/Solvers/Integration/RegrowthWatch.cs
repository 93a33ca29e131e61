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
    private readonly List<int> sunk = [];
    private double growth;

    /// <summary>After a step, the further variables that need relative accuracy.</summary>
    public int[] Check(double[] state)
    {
        sunk.Clear();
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
        if (sunk.Count == 0)
        {
            return [];
        }

        underflowed.UnionWith(tolerances.RelativeOnly.Where(sunk.Contains));
        var jacobian = system.LinkedJacobian(run.Time, state);
        var (blocks, least) = (jacobian.Blocks(sunk), Notable / (run.End - run.LastTime));
        if (blocks.Exists(block => block.Length > LargestBlock))
        {
            return [];
        }

        var modes = blocks.SelectMany(block => jacobian.ModesUnlessBelow(block, least)).ToList();
        var among = modes.Count == 0 ? null : jacobian.Among(sunk);
        var rate = among is null ? 0 : modes.Max(value => value.Real) - (1e-12 * among.LargestOnDiagonal());
        if (!(rate > least))
        {
            return [];
        }

        int[] further = [.. sunk.Except(tolerances.RelativeOnly)];
        growth += further.Length == 0 ? rate * (run.Time - run.LastTime) : 0;
        double OwnRate(int i) => jacobian.Among([i]).Values.Sum();
        return growth < FromUnderflow
            ? further
            : throw SolverFailures.Underflow(system.Moment(run.Time), system.Names[sunk.MaxBy(OwnRate)]);
    }
}
