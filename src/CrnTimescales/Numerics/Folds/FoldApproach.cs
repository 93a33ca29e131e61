using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

/// <summary>
/// Tells a fold from other losses of attraction. Before a fold the fast rate vanishes as the root of the time that is
/// left. At a Hopf point, or where branches cross, it vanishes in proportion to it.
/// </summary>
internal static class FoldApproach
{
    // Each stride is this share of the time in which the rate would vanish at its present slope.
    private const double Stride = 0.25;
    private const int Strides = 14;

    // That time goes as the rate to the power 2 at a fold, and to the power 1 elsewhere.
    private const double LeastPower = 1.4;

    /// <summary>Strides towards the point where the fast rate vanishes. The system is of no use afterwards.</summary>
    public static bool EndsInFold(ReducedState entry, double time)
    {
        var (system, state, slope) = (entry.System, entry.Coordinates.ToArray(), new double[entry.Coordinates.Length]);
        var rate = system.FastRate(time, state);
        var (left, power) = (1 / system.Fall(time, state, rate, 0.01 / rate), 0.0);
        for (var k = 0; k < Strides; k++)
        {
            if (!(left > 0 && double.IsFinite(left)) || !system.Evaluate(time, state, slope))
            {
                return false;
            }

            // Far from the fold the rate may fall faster than it has so far, and a stride may overshoot.
            var (step, ahead, next) = (2 * Stride * left, new double[state.Length], 0.0);
            for (var tries = 0; tries < 6 && !(next > rate / 2 && next < rate); tries++)
            {
                step /= 2;
                Vectors.Combine(ahead, state, [step], [slope]);
                next = system.FastRate(time + step, ahead);
            }

            (time, state) = (time + step, ahead);
            system.Accept(time, state);
            var then = 1 / system.Fall(time, state, next, 1e-3 * step);
            (power, rate, left) = (Math.Log(then / left) / Math.Log(next / rate), next, then);
        }

        return power > LeastPower && double.IsFinite(power);
    }
}
