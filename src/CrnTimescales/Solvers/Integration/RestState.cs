using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>Where the flow of an autonomous system comes to rest.</summary>
/// <param name="State">What has died out is exactly zero in it, so that the rank of the Jacobian is plain.</param>
/// <param name="Peaks">Each variable's largest size on the way.</param>
internal sealed record RestState(double[] State, double[] Peaks)
{
    // In units of the fastest time, long enough for the slowest mode that double precision can tell from none.
    private const double Forever = 1e13;
    private const double Vanished = 1e-11;
    private const double Still = 1e-14;

    /// <summary>
    /// Null if the flow from the start does not come to rest within the steps that the tolerances allow.
    /// </summary>
    public static RestState? Of(OdeSystem system, double[] start, Tolerances tolerances, Budget budget)
    {
        var slope = new double[start.Length];

        // Going on from here would only let rounding errors carry the state along a manifold of equilibria.
        bool IsAtRest(double[] state)
        {
            var jacobian = system.Jacobian(0, state);
            return system.Evaluate(0, state, slope)
                && slope.Index().All(rate => Math.Abs(rate.Item) <= Still * jacobian.RowMagnitude(rate.Index, state));
        }

        RestState Follow()
        {
            var fastest = system.Jacobian(0, start).LargestOnDiagonal() is > 0 and var rate
                ? rate
                : Vectors.Largest(slope) / (Vectors.Largest(start) is > 0 and var size ? size : 1);
            var run = new Integrator(system, 0, start, Forever / fastest, tolerances with { Depth = 1e-6 }, budget);
            double Cleared(double value, int i) =>
                Math.Abs(value) < (Vanished * run.Peak(i)) + run.AllowedError(i) ? 0 : value;
            double[] state;
            do
            {
                run.Step();
                state = [.. run.At(run.Time).Select(Cleared)];
            } while (run.Time < run.End && !IsAtRest(state));

            return new(state, [.. state.Select((_, i) => run.Peak(i))]);
        }

        return IsAtRest(start) ? new(start, Array.ConvertAll(start, Math.Abs))
            : Array.TrueForAll(slope, double.IsFinite) ? Outcome.Of(Follow).Value
            : null;
    }
}
