using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A long implicit step damps a growing mode, and the error estimate objects only once the mode is larger than the
/// tolerance. This finds the modes that grow unseen: from a tiny seed, or from beside an unstable equilibrium.
/// </summary>
internal sealed class GrowthWatch(OdeSystem system, Integrator run, Tolerances tolerances)
{
    private const int LargestBlock = 50;

    // A variable is at rest if a step changes it by no more than this many tolerances.
    private const double Rest = 1e3;

    // A variable is a seed if its tolerance is this many times its relative one.
    private const double Uncontrolled = 100;

    // Below these shares of the terms that make them, a slope and an eigenvalue may be rounding errors.
    private const double SlopeNoise = 20 * 2.2e-16;
    private const double RateNoise = 1e-12;

    private readonly double[] slope = new double[system.Names.Count];
    private double nextLook;

    /// <summary>The longest step that follows every mode that grows from rest.</summary>
    public double LongestStep { get; private set; } = double.PositiveInfinity;

    /// <summary>Before the first step and after each, the further variables that need relative accuracy.</summary>
    public int[] Check(double[] state)
    {
        if (run.Time < nextLook && run.Time < run.End && double.IsInfinity(LongestStep))
        {
            return [];
        }

        (nextLook, LongestStep) = (run.Time + Math.Min(run.Time, run.End / 50), double.PositiveInfinity);
        var before = run.At(run.LastTime);
        var (isSeed, rests, any) = (new bool[state.Length], new bool[state.Length], false);
        for (var i = 0; i < state.Length; i++)
        {
            var (size, allowed) = (Math.Abs(state[i]), run.AllowedError(i));
            isSeed[i] = size > 0 && allowed > Math.Min(Uncontrolled * tolerances.Relative, 1) * run.Peak(i);
            rests[i] = Math.Abs(state[i] - before[i]) <= Rest * allowed;
            any |= size > 0 && (isSeed[i] || rests[i]);
        }

        if (!any || !system.Evaluate(run.Time, state, slope))
        {
            return [];
        }

        var jacobian = system.LinkedJacobian(run.Time, state);
        var seeds = new List<int>();
        if (isSeed.Contains(true))
        {
            // What a seed does to the others comes back to it only in proportion to its own size.
            int[] all = [.. Enumerable.Range(0, state.Length).Where(i => isSeed[i])];
            foreach (var block in jacobian.Blocks(all))
            {
                seeds.AddRange(Rate(jacobian, block) * (run.End - run.LastTime) > 1 ? block : []);
            }
        }

        var sizes = jacobian.Magnitudes(state);
        bool Moves(int i) => Math.Abs(slope[i]) > SlopeNoise * jacobian.Bordered.RowMagnitude(i, sizes);
        if (
            Vectors.Largest(jacobian.Bordered.Values) * (run.End - run.Time) > 1
            && Enumerable.Range(0, state.Length).Any(i => rests[i] && Moves(i))
        )
        {
            foreach (
                var block in jacobian
                    .Blocks([.. Enumerable.Range(0, state.Length)])
                    .Where(block => Array.TrueForAll(block, i => rests[i]) && Array.Exists(block, Moves))
            )
            {
                LongestStep = Math.Min(LongestStep, 1 / Rate(jacobian, block, orTurning: true));
            }
        }

        return [.. seeds.Except(tolerances.RelativeOnly)];
    }

    /// <summary>
    /// The fastest growth in a block, or 0. A step must also follow the turning of a spiral that grows.
    /// </summary>
    private double Rate(LinkedMatrix jacobian, int[] block, bool orTurning = false)
    {
        var modes = block.Length <= LargestBlock ? jacobian.ModesUnlessBelow(block, 1 / run.End) : [];
        if (modes.Length == 0)
        {
            return 0;
        }

        var least = Math.Max(RateNoise * modes.Max(mode => mode.Magnitude), 1 / run.End);
        return modes
            .Where(mode => mode.Real > least)
            .Select(mode => orTurning ? mode.Magnitude : mode.Real)
            .DefaultIfEmpty()
            .Max();
    }
}
