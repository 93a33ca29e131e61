using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Implied;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>A solution that is worked out as it is read.</summary>
internal interface IRun
{
    /// <summary>The state, in a new array. Unless the run allows it, times must not fall from call to call.</summary>
    double[] At(double time);

    /// <summary>The executions of events, as far as the run has gone.</summary>
    IReadOnlyList<FiredEvent> Fired => [];
}

/// <summary>One run of the full model from its initial values. It can be read at any times, in any order.</summary>
/// <param name="model">What to run.</param>
/// <param name="until">The end. Without a finite one, the run goes on a decade at a time as it is read.</param>
/// <param name="tolerances">For the solver.</param>
internal sealed class Trajectory(NumericModel model, double until, Tolerances tolerances) : IRun
{
    private readonly List<double> ends = [];
    private readonly List<StepPolynomial> steps = [];
    private readonly List<double> breakpoints = [];
    private readonly OrderedDictionary<double, EventJump> jumps = [];

    // The events as they stood after each stop that is kept, and after the last two.
    private readonly List<(double Time, EventRun Events)> queues = [];
    private ImmutableArray<int> relativeOnly = [];
    private OdeSystem? solverSystem;
    private TapeSystem? readerSystem;
    private Integrator? integrator;
    private EventRun? events;
    private double[]? first;
    private RegrowthWatch? regrowth;
    private GrowthWatch? growth;
    private Modes? lastModes;
    private long earlierAttempts;
    private long bytes;

    /// <summary>
    /// The memory for steps, of which the earliest are kept. Going back to a time beyond them costs a new run.
    /// </summary>
    /// <remarks>Implied variables are worked out within the last step alone.</remarks>
    public long MostBytes { get; init; } = model.Implied.IsEmpty ? 64 << 20 : 0;

    /// <summary>Where it starts, if not from the initial values.</summary>
    public (double Time, ImmutableArray<double> State) Origin { get; init; } = (0, model.Initial);

    /// <summary>The events as they stand at the origin, if some may be pending there. The run takes a copy.</summary>
    public EventRun? Events { get; init; }

    public IReadOnlyList<FiredEvent> Fired => events?.Fired ?? [];

    /// <summary>What events did, at the origin and among the steps kept.</summary>
    public IReadOnlyList<EventJump> Jumps => jumps.Values;

    public long Attempts => earlierAttempts + (integrator?.Attempts ?? 0);

    /// <summary>Why the solver could go no further, once it has failed.</summary>
    public Stop? Stop { get; private set; }

    /// <summary>The times, among the steps kept, at which the state or a law jumps, or an input turns round.</summary>
    public IReadOnlyList<double> Breakpoints => breakpoints;

    /// <summary>
    /// The first species of reactions that has fallen clearly below zero, and a time by which it had.
    /// </summary>
    public (string Name, double Time)? Negative { get; private set; }

    /// <summary>A cheap rate that no mode at the start exceeds by much. It may be 0.</summary>
    public double FirstRate => JacobianAt(0, [.. Origin.State]).LargestOnDiagonal();

    /// <summary>Runs on to a time, and says whether it got there, within so many attempts at a step in all.</summary>
    public bool Reaches(double time, long attempts = long.MaxValue)
    {
        time = Math.Min(time, until);
        if (time <= Origin.Time || IsKept(time))
        {
            return true;
        }

        if (time < integrator?.LastTime)
        {
            StartAgain([]);
            (earlierAttempts, Stop) = (0, null);
        }

        if (Stop is null && !(integrator?.Time >= time))
        {
            Stop = Outcome.Of(() => Advance(time, attempts));
        }

        return integrator?.Time >= time;
    }

    /// <summary>The state just before a time, which differs from that at it only where events are executed.</summary>
    public double[] Before(double time)
    {
        var state = At(time);
        var jump = jumps.GetValueOrDefault(time) ?? integrator?.Jump;
        return jump?.Time == time ? [.. jump.Before] : state;
    }

    /// <summary>The state at a time, after any events that are executed there.</summary>
    /// <exception cref="LimitException">The solver fails before that time.</exception>
    public double[] At(double time)
    {
        if (time <= Origin.Time || model.Names.IsEmpty)
        {
            if (first is null && !model.Network.Events.IsEmpty && !model.Names.IsEmpty)
            {
                integrator = Start();
            }

            return first is null ? [.. Origin.State] : [.. first];
        }

        if (!Reaches(time))
        {
            throw Stop!.ToException();
        }

        var step = IsKept(time) ? steps[ends.BinarySearch(time) is var found && found < 0 ? ~found : found] : null;
        var state = jumps.GetValueOrDefault(time)?.After.ToArray() ?? step?.At(time) ?? integrator!.At(time);
        for (var i = 0; i < state.Length; i++)
        {
            var isNoise = state[i] < 0 && -state[i] <= (step?.AllowedError(i) ?? integrator!.AllowedError(i));
            state[i] = isNoise && model.Network.Species[i].Equation is null ? 0 : state[i];
        }

        return solverSystem is ImpliedSystem implied ? implied.Read(time, state) : state;
    }

    /// <summary>The events as they stand at a time, after its executions, for a run that goes on from there.</summary>
    public EventRun? EventsAt(double time)
    {
        At(time);
        return queues.Count == 0
            ? null
            : queues[Math.Max(0, queues.FindLastIndex(one => one.Time <= time))].Events.Copy();
    }

    /// <summary>The ends of the solver's steps after one time, and then the other, as far as the run gets.</summary>
    public IEnumerable<double> StepEnds(double from, double to)
    {
        for (var time = from; time < Math.Min(to, until) && Reaches(time = Math.BitIncrement(time));)
        {
            var found = ends.BinarySearch(time);
            yield return time = Math.Min(to, IsKept(time) ? ends[found < 0 ? ~found : found] : integrator!.Time);
        }
    }

    /// <summary>The Jacobian, in a matrix of its own.</summary>
    public SparseMatrix JacobianAt(double time) => JacobianAt(time, At(time));

    private SparseMatrix JacobianAt(double time, double[] state)
    {
        (readerSystem ??= model.NewSystem()).HoldSwitches(time, state);
        var jacobian = readerSystem.Jacobian(time, state);
        return new(jacobian.ColumnCount, jacobian.Starts, jacobian.Columns, [.. jacobian.Values]);
    }

    /// <summary>Null if the model is too large for them.</summary>
    public Modes? ModesAt(double time) =>
        lastModes =
            lastModes?.Time == time
                ? lastModes
                : Modes.Of(JacobianAt(time), model.Names.Length - model.Laws.RowCount, time);

    private bool IsKept(double time) => ends.Count > 0 && time <= ends[^1];

    private void Advance(double time, long attempts)
    {
        while ((integrator ??= Start()).Time < time && Attempts < attempts)
        {
            if (integrator.Time >= integrator.End)
            {
                integrator.ExtendTo(10 * integrator.End);
            }

            integrator.Step(growth!.LongestStep);
            Keep(integrator);
            var state = integrator.At(integrator.Time);
            Negative ??= FallsBelowZero.First(model, tolerances, state, integrator);
            if (regrowth?.Check(state) is { Length: > 0 } sunk)
            {
                StartAgain(sunk);
            }
            else if (growth.Check(state) is { Length: > 0 } seeds)
            {
                StartAgain(seeds);
            }
        }
    }

    private void Keep(Integrator run)
    {
        if (bytes < MostBytes && !model.Names.IsEmpty && run.Time > run.LastTime)
        {
            ends.Add(run.Time);
            steps.Add(run.LastStep());
            breakpoints.AddRange(run.IsAtSwitch ? [run.Time] : []);
            bytes += steps[^1].Bytes;
            KeepJump(run);
        }

        if (run.IsAtSwitch)
        {
            KeepEvents(run.Time);
        }
    }

    private void KeepEvents(double time)
    {
        if (queues is [_, .., var older, _] && !IsKept(older.Time))
        {
            queues.RemoveAt(queues.Count - 2);
        }

        if (events is not null)
        {
            queues.Add((time, events.Copy()));
            bytes += events.Bytes;
        }
    }

    private void KeepJump(Integrator run)
    {
        if (run.Jump is { } jump)
        {
            jumps[jump.Time] = jump;
            bytes += 2L * sizeof(double) * jump.After.Length;
        }
    }

    private void StartAgain(int[] furtherRelativeOnly)
    {
        (earlierAttempts, integrator, bytes) = (Attempts, null, 0);
        relativeOnly = relativeOnly.AddRange(furtherRelativeOnly);
        ends.Clear();
        steps.Clear();
        breakpoints.Clear();
        jumps.Clear();
        queues.Clear();
    }

    private Integrator Start()
    {
        double Undershoot(int i) =>
            integrator is null ? 0 : (TapeSystem.UndershootShare * integrator.Peak(i)) + integrator.AllowedError(i);
        var own = tolerances with
        {
            Scale = model.Scale,
            RelativeOnly = relativeOnly,
            MaxSteps = tolerances.MaxSteps - earlierAttempts,
        };
        var end = double.IsFinite(until) ? until : Math.Pow(10, SampleTimes.Decade(FirstRate) + 1);
        solverSystem = model.Implied.IsEmpty
            ? solverSystem ?? model.NewSystem(Undershoot)
            : new ImpliedSystem(model, model.NewSystem(Undershoot));
        events = Events?.Copy() ?? model.NewEvents();
        var run = new Integrator(solverSystem, Origin.Time, [.. Origin.State], end, own, model.Budget, events);
        first = run.Jump?.After ?? [.. Origin.State];
        KeepJump(run);
        KeepEvents(run.Time);
        regrowth = tolerances.Absolute is null ? new(solverSystem, run, own) : null;
        growth = new(solverSystem, run, own);
        growth.Check([.. first]);
        return run;
    }
}
