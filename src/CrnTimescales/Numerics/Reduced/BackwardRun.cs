using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>
/// The reduced model before the change-over: the solution on the slow manifold that the full one joins.
/// </summary>
internal static class BackwardRun
{
    private const int MostSteps = 2000;

    // Backwards, a stiff slow mode grows from any small error. A state that has left the run's own range is that, and
    // no solution.
    private const double MostGrowth = 3;

    /// <summary>
    /// The states at rising times up to the change-over. Those before the solution leaves the attracting manifold are
    /// null.
    /// </summary>
    public static double[]?[] Before(this ReducedRun run, IReadOnlyList<double> times)
    {
        var (model, start, states) = (run.Reduction.Model, run.Start, new double[]?[times.Count]);
        if (run.Reduction.Enter(start.Time, start.State, start.Sizes) is not var (system, coordinates))
        {
            return states;
        }

        var largest = Vectors.Largest(start.Sizes);
        bool IsPlausible(double value, int i) =>
            Math.Abs(value) <= MostGrowth * Math.Max(start.Sizes[i], largest / 100);
        var tolerances = new Tolerances(1e-9) { Depth = 1e-3, MaxSteps = MostSteps };
        var back = new Integrator(
            system.Reversed(start.Time, coordinates),
            0,
            coordinates,
            start.Time,
            tolerances,
            model.Budget
        );
        for (var k = times.Count - 1; k >= 0; k--)
        {
            if (
                Outcome.Of(() => back.At(start.Time - times[k])).Value is not { } here
                || system.FastRate(times[k], here) <= 0
                || system.Embed(times[k], here) is not { } state
                || !state.Select(IsPlausible).All(holds => holds)
            )
            {
                break;
            }

            states[k] = state;
        }

        return states;
    }
}
