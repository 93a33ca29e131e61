using System.Diagnostics.CodeAnalysis;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>
/// The full model through the initial layer and those that follow events, and the reduced one elsewhere. Reading beyond the point at which the
/// reduction stops being valid throws a <see cref="NoReductionException"/>, and a failure of the solver a
/// <see cref="LimitException"/>.
/// </summary>
internal sealed class ReducedRun : IRun
{
    private const double NotableJump = 0.2;
    private const int MostSlowNewtonAttempts = 8;
    private const int Bisections = 16;

    // A concentration that is negative by less than this share of its size has only met the solver's error.
    private const double Rounding = 1e-12;

    private readonly Tolerances tolerances;
    private readonly double until;
    private readonly double[] sizes;
    private readonly int[] absent;
    private IRun layer;
    private Integrator integrator;
    private GapWatch watch;
    private SeriesWatch? series;
    private HeldLaws laws;
    private EventRun? events;
    private EventRun? eventsBeforeStep;
    private (double Time, double Gap)? earlierNarrowest;

    // When the reduced model last took over. It is infinite if the full model runs to the end.
    private double since;
    private bool needsChart;
    private long earlierAttempts;

    /// <param name="reduction">The reduced model.</param>
    /// <param name="until">The end of the run.</param>
    /// <param name="tolerances">For the solver.</param>
    /// <param name="changeAt">When to change over; null finds the end of the initial layer.</param>
    /// <param name="full">
    /// The full model's solution, if one is at hand that can be read at any time, in any order.
    /// </param>
    /// <param name="mayWait">Whether the initial layer may outlast a twentieth of the run.</param>
    /// <exception cref="NoReductionException">
    /// The state is not on an attracting part of the manifold in time.
    /// </exception>
    public ReducedRun(
        IReduction reduction,
        double until,
        Tolerances tolerances,
        double? changeAt = null,
        IRun? full = null,
        bool mayWait = false
    )
        : this(
            reduction,
            ChangeOver.First(
                reduction,
                full ??= new Trajectory(reduction.Model, until, tolerances),
                until,
                tolerances,
                changeAt,
                mayWait
            ),
            until,
            tolerances,
            full
        )
    { }

    /// <summary>From a change-over that is known, before which the layer gives the state.</summary>
    /// <remarks>The events stand as they do in the layer at that time, unless they are given.</remarks>
    public ReducedRun(
        IReduction reduction,
        ChangeOver start,
        double until,
        Tolerances tolerances,
        IRun layer,
        EventRun? events = null
    )
    {
        (Reduction, this.until, this.tolerances) = (
            reduction,
            until,
            tolerances with
            {
                Scale = reduction.Model.Scale,
            }
        );
        (this.layer, Start) = (layer, start);
        sizes = [.. Start.Sizes];
        var mayBeAbsent = Start.State.Any(value => Math.Abs(value) <= Rounding * Vectors.Largest(sizes));
        absent = mayBeAbsent ? [.. reduction.Model.Absent.Members.Select(reduction.Model.IndexOf)] : [];
        Enter(start, events ?? (layer as Trajectory)?.EventsAt(start.Time) ?? reduction.Model.NewEvents());
    }

    public IReduction Reduction { get; }

    public ChangeOver Start { get; }

    /// <summary>The reduced model in its present coordinates.</summary>
    public ReducedSystem System { get; private set; }

    /// <summary>Where the reduction stops being valid, once the run has come to it.</summary>
    public Breakdown? Breakdown
    {
        get;
        private set => field = value is null ? null : value with { TimeSuffix = TimeSuffix };
    }

    private Tolerances Remaining => tolerances with { MaxSteps = tolerances.MaxSteps - Attempts };

    private string TimeSuffix => Reduction.Model.Network.TimeSuffix();

    /// <summary>The steps tried since the change-over.</summary>
    public long Attempts => earlierAttempts + integrator.Attempts;

    /// <summary>The end of the last step.</summary>
    public double Reached => Math.Max(integrator.Time, Math.Min(since, until));

    /// <summary>As far as the run has gone.</summary>
    public CrossedLayers Layers { get; private set; }

    public IReadOnlyList<FiredEvent> Fired => double.IsFinite(since) ? events?.Fired ?? [] : layer.Fired;

    /// <summary>Whether the last step has ended in a jump, after which no reduced model has taken over.</summary>
    private bool HasJumped => integrator.Jump is not null;

    private (double Time, double Gap) Narrowest =>
        earlierNarrowest is { } earlier && earlier.Gap < watch.Narrowest.Gap ? earlier : watch.Narrowest;

    /// <summary>Whether the attraction is falling so steeply there that a breakdown may be near.</summary>
    public bool IsClosing =>
        !HasJumped && (watch.IsNarrow || Breakdown is not null) && LeadAt(Breakdown?.Time ?? Reached) < watch.SafeLead;

    /// <summary>The slowest fast rate there, over the fastest slow one.</summary>
    public double Gap =>
        HasJumped
            ? double.PositiveInfinity
            : System.FastRate(Reached, integrator.At(Reached)) / System.SlowRate(Reached, integrator.At(Reached));

    /// <summary>Reasons to distrust the run so far, as clauses.</summary>
    public IEnumerable<string> Warnings =>
        new[]
        {
            Start.Jump(floor: 1e-6) is (var species, > NotableJump and var share)
                ? $"the change to the reduced model moves {Reduction.Model.Names[species]} by "
                    + $"{Figures.Short(100 * share)}% of its size, "
                    + $"so the series is poor there"
                : null,
            Narrowest.Gap < 1
                ? $"there is no spectral gap at time {Figures.Precise(Narrowest.Time)}{TimeSuffix}: "
                    + $"the slow motion is {Figures.Short(1 / Narrowest.Gap)} times faster than a fast "
                    + $"mode decays"
                : null,
        }.OfType<string>();

    public double[] At(double time)
    {
        Advance(time);
        if (time < since)
        {
            return layer.At(time);
        }

        var coordinates = CoordinatesAt(time);
        if (System.Embed(time, coordinates) is not { } state)
        {
            Breakdown = new(time, BreakdownCause.Lost);
            throw Breakdown.ToException();
        }

        // Rounding, or a chart that the user gave, may have left a trace of what nothing makes.
        Array.ForEach(absent, i => state[i] = 0);

        // A truncated series may keep a law only to its own order. The largest member takes up the rest.
        laws.Review(Weights(state));
        laws.Restore(state);
        for (var i = 0; i < state.Length; i++)
        {
            state[i] =
                state[i] < 0 && -state[i] <= Rounding * sizes[i] && Reduction.Model.Network.Species[i].Equation is null
                    ? 0
                    : state[i];
        }

        return state;
    }

    /// <summary>The coordinates of <see cref="System"/>, from the change-over on.</summary>
    public double[] CoordinatesAt(double time)
    {
        Advance(time);
        return time > Breakdown?.Time ? throw Breakdown.ToException()
            : time < since ? throw new NoReductionException("the state is off the slow manifold after an event")
            : integrator.At(time);
    }

    /// <summary>The events as they stand at a time from the last step on, for a run that goes on from there.</summary>
    public EventRun? EventsAt(double time) =>
        time < since
            ? (layer as Trajectory)?.EventsAt(time)
            : (time < integrator.Time ? eventsBeforeStep : events)?.Copy();

    /// <summary>The last time within the last step at which the run was neither closing nor broken down.</summary>
    public double LastClearTime()
    {
        var (before, after) = (integrator.LastTime, Breakdown?.Time ?? Reached);
        if (!IsClosing)
        {
            return after;
        }

        return Bisection.Narrow(before, after, Bisections, time => LeadAt(time) < watch.SafeLead).Before;
    }

    /// <summary>
    /// Goes on until the run breaks down, ends, or is well clear again. A truncated series may stall before a fold, so
    /// a fall that has stopped is not enough.
    /// </summary>
    public void RunWhileClosing()
    {
        var (firstRate, wasOpen) = (double.NaN, false);
        for (; Breakdown is null && !HasJumped; Step())
        {
            var state = integrator.At(Reached);
            var (rate, lead) = (System.FastRate(Reached, state), System.Lead(Reached, state));
            var gap = Math.Min(lead, Gap);
            (firstRate, wasOpen) = (double.IsNaN(firstRate) ? rate : firstRate, wasOpen || gap >= 2);
            Breakdown = wasOpen && gap < 1 && rate < firstRate ? new(Reached, BreakdownCause.GapCloses) : null;
            if (Breakdown is not null || Reached >= until || (rate > firstRate ? lead : gap) > 2 * watch.SafeLead)
            {
                return;
            }
        }
    }

    private double LeadAt(double time) => System.Lead(time, integrator.At(time));

    private static double[] Weights(double[] state) => Array.ConvertAll(state, value => 1 / (Math.Abs(value) + 1e-200));

    private void Advance(double time)
    {
        while (Breakdown is null && time >= since && (Reached < Math.Min(time, until) || time >= integrator.Jump?.Time))
        {
            Step();
        }
    }

    [MemberNotNull(nameof(System), nameof(integrator), nameof(watch), nameof(laws))]
    private void Enter(ChangeOver start, EventRun? pending)
    {
        var (model, entry) = (Reduction.Model, start.Entry);
        (since, events, eventsBeforeStep, needsChart) = (start.Time, pending, null, false);
        laws = new(model.Laws, pending is null ? [.. model.Initial] : start.State, Weights(start.State));
        watch = new(start.Time, start.FastRate, entry.System.SlowRate(start.Time, entry.Coordinates), Reduction.Order);
        series = model.Network.Graded.IsSingularLimit ? null : new(model, start.Sizes, until);
        Restart(entry, start.Time);
    }

    [MemberNotNull(nameof(System), nameof(integrator))]
    private void Restart(ReducedState entry, double time)
    {
        earlierAttempts += integrator?.Attempts ?? 0;
        var rest = tolerances with { MaxSteps = tolerances.MaxSteps - earlierAttempts };
        (System, entry.System.TimeSuffix) = (entry.System, TimeSuffix);
        integrator = new(System, time, entry.Coordinates, until, rest, Reduction.Model.Budget, events);
    }

    private void Cross(EventJump jump)
    {
        var (full, end, crossed) = JumpLayer.Cross(Reduction, jump, events, until, Remaining, sizes);
        Layers += crossed;
        (layer, since, earlierNarrowest) = (full, double.PositiveInfinity, Narrowest);
        earlierAttempts += full.Attempts;
        if (end is not null)
        {
            Enter(end, full.EventsAt(end.Time));
        }
    }

    /// <summary>Takes one step, and looks at it. After a jump, that step is the whole of its layer.</summary>
    public void Step()
    {
        if (integrator.Jump is { } jump)
        {
            Cross(jump);
            return;
        }

        if (needsChart && System.Embed(integrator.Time, integrator.At(integrator.Time)) is { } state)
        {
            Vectors.Raise(sizes, state);
            if (
                Reduction.Enter(integrator.Time, state, sizes) is { } entry
                && entry.Coordinates.Length == System.Names.Count
            )
            {
                Restart(entry, integrator.Time);
            }
        }
        else if (integrator.SlowNewtonAttempts > MostSlowNewtonAttempts && System.RefineJacobian())
        {
            Restart(new(System, integrator.At(integrator.Time)), integrator.Time);
        }

        if (HasJumped)
        {
            return;
        }

        eventsBeforeStep = events?.Copy();
        if (Outcome.Of(() => integrator.Step(watch.LongestStep)) is { } failure)
        {
            Breakdown =
                watch.Explain(System, integrator)
                ?? throw new LimitException("in the reduced model, " + failure.Message, failure.Remedy);
            return;
        }

        if (!HasJumped)
        {
            needsChart = !System.Accept(integrator.Time, integrator.At(integrator.Time));
            Breakdown = watch.Check(System, integrator) ?? series?.Check(System, integrator, watch.FastRate);
        }
    }
}
