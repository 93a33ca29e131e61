using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A run of a system from a start to an end. No step crosses a discontinuity: each is located, and the solver starts
/// again there. Nor does one cross an event: the step ends there, and the events are executed.
/// </summary>
internal sealed class Integrator
{
    // A system at rest says nothing about what its forcing will do next.
    private const int FewestForcedSteps = 50;

    // So many changes of one switch, each this soon after its last, mean that the solution slides along it.
    private const int Chatter = 12;
    private const double ChatterInterval = 1e-8;

    private readonly OdeSystem system;
    private readonly Tolerances tolerances;
    private readonly Budget budget;
    private readonly EventRun? events;
    private readonly double[] point;
    private readonly Dictionary<int, (double Time, int Count)> lastChanges = [];
    private RadauSolver? solver;
    private double[]? afterJump;
    private (long All, long SlowNewton) earlierAttempts;
    private double span;

    /// <summary>Events that are due at the start are executed at once.</summary>
    public Integrator(
        OdeSystem system,
        double start,
        double[] state,
        double end,
        Tolerances tolerances,
        Budget budget,
        EventRun? events = null
    )
    {
        (this.system, this.tolerances, this.budget, this.events) = (system, tolerances, budget, events);
        (Time, LastTime, End, span, point) = (start, start, end, end - start, [.. state]);
        system.HoldSwitches(start, state);
        ExecuteEvents();
        StartSolver(Jump is null ? state : AfterJump);
    }

    public double Time { get; private set; }

    /// <summary>Where the last step began.</summary>
    public double LastTime { get; private set; }

    public double End { get; private set; }

    /// <summary>Whether the last step ended where the equations change.</summary>
    public bool IsAtSwitch { get; private set; }

    /// <summary>What events did at <see cref="Time"/>, if any were executed there.</summary>
    public EventJump? Jump { get; private set; }

    public long Attempts => earlierAttempts.All + (solver?.Attempts ?? 0);

    /// <inheritdoc cref="RadauSolver.SlowNewtonAttempts"/>
    public long SlowNewtonAttempts => earlierAttempts.SlowNewton + (solver?.SlowNewtonAttempts ?? 0);

    /// <inheritdoc cref="RadauSolver.Iterates"/>
    public bool Iterates => solver?.Iterates == true;

    private double[] AfterJump => afterJump ??= system.StateOf(Time, Jump!.After);

    /// <summary>The error that a variable was allowed in the last step.</summary>
    public double AllowedError(int index) => 1 / solver!.Scale.Weights[index];

    public double Peak(int index) => solver!.Scale.Peaks[index];

    /// <summary>The state at a time no earlier than the start of the last step. At a jump, that after it.</summary>
    public double[] At(double time)
    {
        while (Time < Math.Min(time, End))
        {
            Step();
        }

        if (Jump is not null && time >= Time)
        {
            return [.. AfterJump];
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
        if (IsAtSwitch && Jump is not null)
        {
            StartSolver(AfterJump);
        }
        else if (IsAtSwitch)
        {
            solver?.Interpolate(Time, point);
            system.HoldSwitches(Time, point);
            solver?.Restart(Time, point);
        }

        var limit = system.IsForced
            ? Math.Min(End, Math.Max(Time + (span / FewestForcedSteps), Math.BitIncrement(Time)))
            : End;
        var (switches, ahead) = (system.Switches, (double?)null);
        var reach = Math.Min(limit, Time + (2 * (solver?.NextStep ?? span)));
        if (switches is { ReadTimeAlone: true })
        {
            var unread = new double[switches.InputCount];
            ahead = switches.FirstChange(Time, reach, _ => unread, ofState: false);
        }

        var due = events?.NextStop(Time, ahead ?? reach);
        (ahead, Jump, afterJump) = (due ?? ahead, null, null);

        if (solver is not null)
        {
            system.Step(solver, ahead ?? limit, longest);
        }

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

        if (events?.FirstCrossing(LastTime, Time, QuantitiesAt) is { } crossing)
        {
            (Time, due, IsAtSwitch) = (crossing, crossing, true);
        }

        if (Time >= due)
        {
            solver?.Interpolate(Time, point);
            ExecuteEvents();
        }
    }

    private void ExecuteEvents()
    {
        if (events is not null)
        {
            var before = system.Quantities(Time, [.. point]);
            events.End = End;
            Jump = events.Execute(Time, before, system.Settled) is { } after ? new(Time, before, after) : null;
        }
    }

    // After a jump the totals are new, and the last steps say nothing about the next. The variables' sizes still hold.
    private void StartSolver(double[] state)
    {
        var peaks = solver?.Scale.Peaks.ToArray();
        earlierAttempts = (Attempts, SlowNewtonAttempts);
        system.HoldSwitches(Time, state);
        var own = tolerances with { MaxSteps = tolerances.MaxSteps - earlierAttempts.All };
        solver = state.Length > 0 ? new(system, Time, state, span, own, budget) : null;
        if (peaks is not null)
        {
            solver!.Scale.Accept(peaks);
        }
    }

    private ReadOnlySpan<double> QuantitiesAt(double time)
    {
        solver?.Interpolate(time, point);
        return system.Quantities(time, point);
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
            ? Math.Clamp(10 * tolerances.Relative, 1e-9, 1e-4) * (reach > 1e-12 * size ? reach : size)
            : 0;
        if (!(width > 0) || !system.ReplaceByRamp(index, width))
        {
            var name = solver is null ? "the model" : system.Names[solver.Fastest];
            throw SolverFailures.Chatter(system.Moment(Time), name);
        }
    }
}
