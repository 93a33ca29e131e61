using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics;

internal static class FallsBelowZero
{
    // So many tolerances below zero are no error of the solver's.
    private const double TolerancesBelowZero = 5;
    private const int Bisections = 30;

    /// <summary>The first species that a step has left clearly below zero, and a time by which it was.</summary>
    public static (string, double)? First(NumericModel model, Tolerances tolerances, double[] state, Integrator run)
    {
        for (var i = 0; i < state.Length; i++)
        {
            if (state[i] >= 0 || model.Initial[i] < 0 || !model.Network.Species[i].IsNonNegative)
            {
                continue;
            }

            var bound =
                -(Math.Max(TapeSystem.UndershootShare, tolerances.Relative) * run.Peak(i))
                - (TolerancesBelowZero * run.AllowedError(i));
            if (state[i] < bound)
            {
                var (_, after) = Bisection.Narrow(run.LastTime, run.Time, Bisections, time => run.At(time)[i] < 0);
                return (model.Names[i], after);
            }
        }

        return null;
    }
}
