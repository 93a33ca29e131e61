using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

/// <summary>
/// A reduced run that hands over to the full model where its reduction would break down, and goes on where that lands.
/// The series is poor well before a fold. So once the fast rate falls steeply, the run looks ahead, and if it does
/// break down, it is left where that fall began.
/// </summary>
internal sealed class HybridRun : IRun
{
    private const double PoorStart = 0.05;
    private const int MostWarnings = 2;

    // Other splits are offered if the run's own has not landed within this share of the run, nor within the length of
    // the last stretch. They were chosen for their gap, and so are left as soon as that narrows.
    private const double Patience = 0.05;
    private const double LeastGapOfOthers = 5;

    private readonly NumericModel model;
    private readonly double until;
    private readonly Tolerances tolerances;
    private readonly ImmutableArray<IReduction> own;
    private readonly Lazy<LevelSystem?> ownLimit;
    private readonly LocalSplits splits;
    private readonly Dictionary<FastSlowField, IReduction> others = [];
    private readonly List<HandOver> handOvers = [];
    private readonly List<string> warnings = [];
    private readonly double[] sizes;
    private readonly int dimension;
    private Trajectory full;
    private ReducedRun? run;
    private double entered;
    private double? leaving;
    private double clearUntil;
    private double lastRead;
    private long earlierAttempts;
    private CrossedLayers earlierLayers;

    /// <exception cref="NoReductionException">The state never comes to an attracting part of the manifold.</exception>
    public HybridRun(
        Reducer reducer,
        NumericModel model,
        int order,
        double until,
        Tolerances tolerances,
        double? changeAt = null
    )
    {
        (this.model, this.until, this.tolerances) = (model, until, tolerances);
        (full, splits) = (new(model, until, tolerances), new(model, until));
        var first = Outcome.Of(() => reducer.Run(model, order, until, tolerances, changeAt, full));
        run = first.Stop?.Kind == StopKind.NoReduction && changeAt is null ? null : first.OrThrow();
        own = [.. reducer.Reductions(model, order, run?.Reduction)];
        ownLimit = new(() => own[^1] is PointwiseReduction last ? new(last) : LevelSystem.Of(model, reducer.Level));
        sizes = [.. model.Initial.Select(Math.Abs)];

        // The round times at which a change-over is sought may all fall within jumps.
        if (
            changeAt is null
            && !(run?.Start.Jump(floor: 1e-2).Share <= PoorStart)
            && new Landing(model, sizes).Find(full, 0, run?.Start.Time ?? (until / 2), _ => own) is var (found, start)
        )
        {
            run = new(found, start, until, tolerances, full);
        }

        First = run ??= first.OrThrow();
        (entered, dimension) = (run.Start.Time, run.System.Dimension);
        Vectors.Raise(sizes, run.Start.Sizes);
    }

    /// <summary>
    /// A search gives up on a run, by a <see cref="NoReductionException"/>, once more of it is not saved.
    /// </summary>
    public double MostFullShare { get; init; } = 1;

    /// <summary>The first reduced stretch.</summary>
    public ReducedRun First { get; }

    /// <summary>As far as the run has been read.</summary>
    public HandOvers HandOvers =>
        new(First.Start.Time, lastRead, [.. handOvers]) { Layers = earlierLayers + (run?.Layers ?? default) };

    public IReadOnlyList<FiredEvent> Fired => run?.Fired ?? full.Fired;

    /// <summary>The steps tried since the first change-over, by the reduced models and the full one.</summary>
    public long Attempts => earlierAttempts + (run?.Attempts ?? 0);

    /// <summary>Reasons to distrust the run so far, as clauses.</summary>
    public IEnumerable<string> Warnings => warnings.Concat(run?.Warnings ?? []).Take(MostWarnings);

    private Tolerances Remaining => tolerances with { MaxSteps = tolerances.MaxSteps - earlierAttempts };

    public double[] At(double time)
    {
        while (true)
        {
            if ((run is null || time < run.Start.Time ? full.At(time) : Reduced(run, time)) is { } state)
            {
                lastRead = time;
                return state;
            }

            Leave(run!, leaving!.Value);
            leaving = null;
        }
    }

    /// <summary>Null if the time lies beyond <see cref="leaving"/>.</summary>
    private double[]? Reduced(ReducedRun stretch, double time)
    {
        while (leaving is null && stretch.Reached < Math.Min(time, until))
        {
            stretch.Step();
            if (
                stretch.Breakdown is not null
                || (stretch.Reached > clearUntil && stretch.IsClosing)
                || HasNarrowed(stretch)
            )
            {
                leaving = Math.Max(lastRead, stretch.LastClearTime());
            }
        }

        var state = time > leaving ? null : Outcome.Of(() => stretch.At(time)).Value;
        leaving = state is null ? Math.Min(time, leaving ?? time) : leaving;
        return state;
    }

    private void Leave(ReducedRun stretch, double time)
    {
        var state = Outcome.Of(() => stretch.At(time)).Value;
        var events = stretch.EventsAt(time);
        earlierLayers += stretch.Layers;
        var hasNarrowed = state is not null && HasNarrowed(stretch);
        var wasClosing = hasNarrowed || (state is not null && stretch.IsClosing);
        warnings.AddRange(stretch.Warnings.Take(MostWarnings - warnings.Count));
        Vectors.Raise(sizes, state ?? sizes);
        var isClear = !hasNarrowed && Outcome.Of(stretch.RunWhileClosing) is null && stretch.Breakdown is null;
        (earlierAttempts, run) = (Attempts, null);
        if (isClear && state is not null && ChangeOver.At(stretch.Reduction, time, state, sizes) is { } again)
        {
            (run, clearUntil) = (new(stretch.Reduction, again, until, Remaining, full, events), stretch.Reached);
            return;
        }

        var end = Math.Max(time, stretch.Breakdown?.Time ?? stretch.Reached);
        var cause = stretch.Breakdown?.Cause ?? BreakdownCause.Fades;
        var isFold = wasClosing && EndsInFold(stretch.Reduction, time, state!);
        var passage = wasClosing
            ? new Trajectory(model, until, Remaining) { Origin = (time, [.. state!]), Events = events }
            : full;
        var landing = Land(passage, time, end);

        // A solution stays near a manifold that has come to repel for a time that depends on how near it had come.
        if (passage != full && !isFold && MeetsGrowth(passage, time, landing?.Start.Time ?? until))
        {
            landing = Land(passage = full, time, end);
        }

        var back = landing?.Start.Time ?? until;
        handOvers.Add(
            new(time, [.. passage.At(time)], cause, isFold)
            {
                IsRerun = passage == full,
                Jump = isFold ? Crossing.OfJump(passage, time, back, sizes) : null,
                Return = landing is var (to, at) ? new(back, [.. at.State], SplitOf(to), IsAsSmall(at)) : null,
            }
        );
        if (1 - new HandOvers(First.Start.Time, until, [.. handOvers]).SavedShare > MostFullShare)
        {
            throw new NoReductionException("too much of the run is the full model");
        }

        (earlierAttempts, full, entered) = (earlierAttempts + passage.Attempts, passage, back);
        run = landing is var (reduction, start) ? new(reduction, start, until, Remaining, passage) : null;
    }

    private bool HasNarrowed(ReducedRun stretch) =>
        !own.Contains(stretch.Reduction) && stretch.Breakdown is null && stretch.Gap < LeastGapOfOthers;

    private ImmutableArray<FastSpecies> SplitOf(IReduction reduction) =>
        own.Contains(reduction) ? [] : reduction.Model.Network.Split.FastSpecies;

    private bool IsAsSmall(ChangeOver start) => start.Entry.System.Dimension <= dimension;

    private bool EndsInFold(IReduction reduction, double time, double[] state)
    {
        if ((reduction is PointwiseReduction pointwise ? new(pointwise) : ownLimit.Value) is not { } limit)
        {
            return false;
        }

        var (here, peaks) = (limit.FromSpecies(time, state, sizes), limit.FromSpecies(time, sizes, sizes));
        return limit.Reduction.EnterLeading(time, here, Array.ConvertAll(peaks, Math.Abs)) is { } entry
            && FoldApproach.EndsInFold(entry, time);
    }

    private static bool MeetsGrowth(Trajectory passage, double from, double to) =>
        passage
            .StepEnds(from, to)
            .Where((_, k) => k < 64 || k % 16 == 0)
            .Any(time => passage.ModesAt(time) is not { } modes || modes.GrowthAmong(..) is not null);

    /// <summary>No landing counts before the end of the reduction that was left.</summary>
    private (IReduction Reduction, ChangeOver Start)? Land(Trajectory passage, double left, double end)
    {
        IEnumerable<IReduction> Others(double time) =>
            from split in splits.At(passage.JacobianAt(time), time, Modes.WideGap)
            let field = splits.FieldOf(split)
            where field is not null
            select others.GetValueOrDefault(field) ?? (others[field] = new PointwiseReduction(field, own[0].Order));
        var (landing, soon) = (new Landing(model, sizes), end + Math.Max(Patience * until, left - entered));
        return landing.Find(passage, end, Math.Min(soon, until), _ => own)
            ?? landing.Find(passage, end, until, time => own.Concat(Others(time)));
    }
}
