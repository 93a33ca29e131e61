using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A run of a system from a start to an end. No step crosses a discontinuity: each is located, and the solver starts
/// again there.
/// </summary>
internal sealed class Integrator
{
    // A system at rest says nothing about what its forcing will do next.
    private const int FewestForcedSteps = 50;

    // So many changes of one switch, each this soon after its last, mean that the solution slides along it.
    private const int Chatter = 12;
    private const double ChatterInterval = 1e-8;

    private readonly OdeSystem system;
    private readonly RadauSolver? solver;
    private readonly double relative;
    private readonly double[] point;
    private readonly Dictionary<int, (double Time, int Count)> lastChanges = [];
    private double span;

    public Integrator(OdeSystem system, double start, double[] state, double end, Tolerances tolerances, Budget budget)
    {
        (this.system, Time, LastTime, End, span, relative, point) = (
            system,
            start,
            start,
            end,
            end - start,
            tolerances.Relative,
            new double[state.Length]
        );
        system.HoldSwitches(start, state);
        solver = state.Length > 0 ? new(system, start, state, span, tolerances, budget) : null;
    }

    public double Time { get; private set; }

    /// <summary>Where the last step began.</summary>
    public double LastTime { get; private set; }

    public double End { get; private set; }

    /// <summary>Whether the last step ended where the equations change.</summary>
    public bool IsAtSwitch { get; private set; }

    public long Attempts => solver?.Attempts ?? 0;

    /// <inheritdoc cref="RadauSolver.SlowNewtonAttempts"/>
    public long SlowNewtonAttempts => solver?.SlowNewtonAttempts ?? 0;

    /// <inheritdoc cref="RadauSolver.Iterates"/>
    public bool Iterates => solver?.Iterates == true;

    /// <summary>The error that a variable was allowed in the last step.</summary>
    public double AllowedError(int index) => 1 / solver!.Scale.Weights[index];

    public double Peak(int index) => solver!.Scale.Peaks[index];

    /// <summary>The state at a time no earlier than the start of the last step.</summary>
    public double[] At(double time)
    {
        while (Time < Math.Min(time, End))
        {
            Step();
        }

        var state = new double[point.Length];
        solver?.Interpolate(time, state);
        return state;
    }

    /// <summary>A copy of the last step, which holds until <see cref="Time"/>.</summary>
    public StepPolynomial LastStep() => solver!.LastStep();

    public void ExtendTo(double end) => (span, End) = (span + (end - End), end);

    public void Step(double longest = double.PositiveInfinity)
    {
        if (IsAtSwitch)
        {
            solver?.Interpolate(Time, point);
            system.HoldSwitches(Time, point);
            solver?.Restart(Time, point);
        }

        var limit = system.IsForced
            ? Math.Min(End, Math.Max(Time + (span / FewestForcedSteps), Math.BitIncrement(Time)))
            : End;
        var (switches, ahead) = (system.Switches, (double?)null);
        if (switches is { ReadTimeAlone: true })
        {
            var unread = new double[switches.InputCount];
            ahead = switches.FirstChange(
                Time,
                Math.Min(limit, Time + (2 * (solver?.NextStep ?? span))),
                _ => unread,
                ofState: false
            );
        }

        solver?.Step(ahead ?? limit, longest);
        (LastTime, Time) = (Time, solver?.Time ?? ahead ?? limit);
        IsAtSwitch = Time >= ahead;
        if (
            switches is { ReadState: true }
            && switches.FirstChange(LastTime, Time, InputsAt, ofState: true) is { } change
        )
        {
            (Time, IsAtSwitch) = (change, true);
            WatchForChatter(switches, switches.Changed);
        }
    }

    private ReadOnlySpan<double> InputsAt(double time)
    {
        solver?.Interpolate(time, point);
        return system.SwitchInputs(time, point);
    }

    private void WatchForChatter(Switches switches, int index)
    {
        var (last, count) = lastChanges.GetValueOrDefault(index);
        lastChanges[index] = (
            Time,
            Time - last <= ChatterInterval * Math.Min(span, 1e3 * Math.Max(Time, solver?.NextStep ?? 0)) ? count + 1 : 0
        );
        if (count < Chatter || index < 0)
        {
            return;
        }

        // The limit of an ever steeper ramp is Filippov's sliding motion, and a stiff solver can follow a very steep
        // one.
        var size = solver is null ? 0 : Vectors.Largest(solver.Scale.Peaks);
        var width = switches.Reach(index) is { } reach
            ? Math.Clamp(10 * relative, 1e-9, 1e-4) * (reach > 1e-12 * size ? reach : size)
            : 0;
        if (!(width > 0) || !system.ReplaceByRamp(index, width))
        {
            var name = solver is null ? "the model" : system.Names[solver.Fastest];
            throw SolverFailures.Chatter(system.Moment(Time), name);
        }
    }
}
