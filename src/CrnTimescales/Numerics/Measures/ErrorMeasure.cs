using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Measures;

/// <summary>One reduced run against the full one.</summary>
/// <param name="Error">As <see cref="ErrorMeasure"/> defines it. NaN if the run failed.</param>
/// <param name="Species">The species that deviates most.</param>
/// <param name="Failure">Why there is no error to give.</param>
internal sealed record Deviation(double Error, string? Species, Stop? Failure = null)
{
    /// <summary>Errors below this may be the solver's.</summary>
    public const double Resolution = 1e-10;

    /// <summary>The same for this run, which is coarser if the solver could not hold the tightest tolerance.</summary>
    public double Floor { get; init; } = Resolution;

    public bool IsResolved => Error > Floor;

    public bool HasFormulas { get; init; }

    /// <summary>When the reduced model took over.</summary>
    public double? ChangeOver { get; init; }

    /// <summary>If ignition is a target, the full model's delay, and this run's over that.</summary>
    public (double Full, double Ratio)? Delays { get; init; }

    /// <summary>Null without events.</summary>
    public EventTiming? Timing { get; init; }

    /// <summary>A species that a written model starts below 0.</summary>
    public string? Negative { get; init; }

    /// <summary>What a measurement gave, or else why it gave nothing.</summary>
    public static Deviation Of(Outcome<Deviation> measured) =>
        measured.IsFinished ? measured.Value : new(double.NaN, null, measured.Stop);
}

/// <summary>
/// The full model's run to a time T, against which every reduced one is measured. The error is a species' largest
/// deviation at the times 5T/100, 6T/100, …, T, over its largest size at the times 0, T/20, …, T: a spike within the
/// initial layer must not excuse a later error. Events change these times by their <see cref="JumpMargins"/>.
/// </summary>
internal sealed class ErrorMeasure
{
    // Errors this close are equal, as those of two products of one step are, and rounding must not choose between them.
    private const double Tie = 1e-6;

    /// <summary>At how many even times an error is taken.</summary>
    public const int MeasuredTimes = MeasuredSteps - (MeasuredSteps / PeakSteps) + 1;

    private const int PeakSteps = 20;
    private const int MeasuredSteps = 100;
    private const int FineSteps = 400;
    private const int LayerSteps = 24;
    private const int MostStepsToIgnite = 20_000;

    // A species this far below the largest is within the solver's own error.
    private const double Negligible = 1e-12;

    private readonly Tape observe;
    private readonly double[] peaks;
    private readonly double[] scales;
    private readonly ErrorMeasure? original;
    private readonly (double Time, double[] Values)[] measured;

    /// <param name="model">The full model.</param>
    /// <param name="until">T.</param>
    /// <param name="full">Its solution, to be read in any order. By default, that which <c>simulate</c> gives.</param>
    /// <param name="targets">The names whose errors count. By default, every species.</param>
    /// <param name="original">The same for the model that this one is a part of. Its values are then the right ones.</param>
    /// <exception cref="LimitException">The full model cannot be run so far.</exception>
    public ErrorMeasure(
        NumericModel model,
        double until,
        IRun? full = null,
        ImmutableArray<string> targets = default,
        ErrorMeasure? original = null
    )
    {
        (Model, Until, Start) = (model, until, until * ChangeOver.LatestShare);
        Full = full ?? SingularLimitRun.OrTrajectory(model, until, new());
        Margins = model.Network.Events.IsEmpty ? null : new(Full, until);
        Start = Margins?.IsClear(Start) == false ? Margins.Around([Start, until])[0] : Start;
        var assigned = model.Network.Graded.Definitions.Where(one => one.IsSpecies).Select(one => one.Name);
        Names = [.. model.Names.Concat(assigned).Union(targets.IsDefault ? [] : targets)];
        Judged = targets.IsDefaultOrEmpty ? Names : targets;
        observe = model.Compile([.. Names.Select(Expr.Symbol)]);
        measured = [.. FromStart(MeasuredSteps).Select(time => (time, observe.Evaluate(time, Full.At(time))))];
        Steps = (Full as Trajectory)?.Attempts ?? FineSteps;
        peaks = Array.ConvertAll(observe.Evaluate(0, model.Initial.AsSpan()), Math.Abs);
        var even = SampleTimes.Even(until, MeasuredSteps).Where((_, k) => k % (MeasuredSteps / PeakSteps) == 0);
        HashSet<double> peakTimes = [Start, .. even, .. Margins?.Around([Start, until]) ?? []];
        foreach (var point in measured.Where(point => peakTimes.Contains(point.Time)))
        {
            Vectors.Raise(peaks, point.Values);
        }

        // Equations' variables are often no concentrations, and must not make the concentrations look negligible.
        var reacting = model
            .Network.Species.Zip(peaks)
            .Where(one => one.First.Equation is null)
            .Select(one => one.Second);
        var floor =
            Negligible
            * reacting.DefaultIfEmpty(Negligible * Vectors.Largest(peaks.AsSpan(0, model.Names.Length))).Max();
        (scales, this.original) = (original?.scales ?? [.. peaks], original);
        peaks = Array.ConvertAll(peaks, peak => Math.Max(peak, Math.Max(floor, 1e-280)));
        if (targets.IsDefaultOrEmpty)
        {
            scales = peaks;
        }
        else if (original is null)
        {
            // A target that stays far below the others is wanted none the less, unless it is no more than rounding.
            int[] places = [.. Judged.Select(name => Names.IndexOf(name))];
            floor = Math.Max(Math.Max(Negligible * places.Max(i => scales[i]), floor / 1000), 1e-280);
            scales = [.. places.Select(i => Math.Max(scales[i], floor))];
            measured = [.. measured.Select(point => (point.Time, Array.ConvertAll(places, i => point.Values[i])))];
        }

        measured = original?.measured ?? measured;
        observe = targets.IsDefaultOrEmpty ? observe : model.Compile([.. Judged.Select(Expr.Symbol)]);
    }

    public NumericModel Model { get; }

    public double Until { get; }

    /// <summary>Where measuring starts, and by when a reduced run has taken over.</summary>
    public double Start { get; }

    /// <summary>The state variables, and then the species that are given by formulas.</summary>
    public ImmutableArray<string> Names { get; }

    /// <summary>Those whose errors count.</summary>
    public ImmutableArray<string> Judged { get; }

    public IRun Full { get; }

    /// <summary>Null without events.</summary>
    public JumpMargins? Margins { get; }

    /// <summary>States before <see cref="Start"/>.</summary>
    public (double Time, double[] State)[] Layer =>
        field ??= States(SampleTimes.Logarithmic(1e-8 * Start, Start, LayerSteps).SkipLast(1));

    /// <summary>States at many even times from <see cref="Start"/> to the end.</summary>
    public (double Time, double[] State)[] Points => field ??= States(FromStart(FineSteps));

    /// <summary>The solver's steps, as a measure of how hard the run is.</summary>
    public long Steps { get; }

    /// <summary>Null unless ignition is a target. A run's error is then also that of its delay, as a share.</summary>
    public IgnitionFront? Front { get; private init; }

    /// <summary>How far another run may be read. One that ignites late is read beyond <see cref="Until"/>.</summary>
    public double LatestEnd => Front is null ? Until : IgnitionFront.Latest * Math.Max(Until, 2 * Front.Delay);

    /// <summary>The measure of a gas that ignites. The arguments are the constructor's.</summary>
    /// <exception cref="NoReductionException">It does not.</exception>
    public static ErrorMeasure OfIgnition(
        NumericModel model,
        double until,
        ImmutableArray<string> targets,
        IgnitionTarget ignition,
        ErrorMeasure? original = null
    )
    {
        var run = IgnitionFront.OpenRun(model, new() { MaxSteps = MostStepsToIgnite });
        var front = original?.Front ?? IgnitionFront.Of(ignition, model, run);
        return new(model, ignition.SetsEnd ? IgnitionTarget.Delays * front.Delay : until, run, targets, original)
        {
            Front = front,
        };
    }

    /// <summary>About so many states at the solver's steps, which crowd where most happens, as at a front.</summary>
    public List<(double Time, double[] State)> CrowdedStates(int count)
    {
        List<double> times = [.. (Full as Trajectory)?.StepEnds(0, Until) ?? Points.Select(point => point.Time)];
        return [.. States(times.Where((_, k) => k % (1 + (times.Count / count)) == 0))];
    }

    /// <summary>The measure of a model's targets, if it was pruned for some, against a whole model if one is given.</summary>
    public static ErrorMeasure OfTargets(NumericModel model, double until, IRun full, Network? whole)
    {
        var targets = model.Network.Pruning?.Targets ?? [];
        var original = whole is null ? null : new ErrorMeasure(new(whole, model.Budget), until, null, targets);
        return new(model, until, full, targets, original);
    }

    /// <summary>
    /// The most that a species changes from a time on, over its peak. Where that is within a tolerance, meeting it
    /// says little.
    /// </summary>
    public double ChangeFrom(double time)
    {
        var later = Array.FindAll(measured, point => point.Time >= time);
        return scales
            .Select((peak, i) => (later.Max(point => point.Values[i]) - later.Min(point => point.Values[i])) / peak)
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>The size by which a species' error is divided.</summary>
    public double Peak(int species) => peaks[species];

    /// <summary>The error of any run that gives the full model's state. Measuring stops beyond the bound.</summary>
    /// <exception cref="NoReductionException">The run is mostly the full model, in the layers after events.</exception>
    public Deviation Error(IRun run, double bound = double.PositiveInfinity)
    {
        var found = Worst(run, observe, measured, bound);
        return run is ReducedRun { Layers.Time: var unreduced } && unreduced > Until / 2
            ? throw new NoReductionException(
                "after the events, the state is off the slow manifold for most of the run",
                "Make fewer processes fast, or run the full model."
            )
            : found;
    }

    /// <summary>The error of a run of any model, whose state gives the <see cref="Judged"/> names by a tape.</summary>
    public Deviation Error(IRun run, Tape columns, double bound = double.PositiveInfinity) =>
        Worst(run, columns, measured, bound);

    /// <summary>How a run that has been measured to the end keeps the times of these events. Null without any.</summary>
    public EventTiming? Timing(IRun run, IEnumerable<Event> events) =>
        Margins is null
            ? null
            : EventTiming.Of(
                events.Select(one => one.Label),
                Margins.Fired,
                run.Fired,
                measured[^1].Time - Margins.Width
            );

    /// <summary>The signed deviations of which the error is the largest.</summary>
    public double[] Deviations(IRun run) =>
        [
            .. measured.SelectMany(point =>
                observe
                    .Evaluate(point.Time, run.At(point.Time))
                    .Select((value, i) => value.Equals(point.Values[i]) ? 0 : (value - point.Values[i]) / scales[i])
            ),
        ];

    /// <summary>The same, but also at times in a constant ratio from an earlier one to <see cref="Start"/>.</summary>
    public Deviation ErrorFrom(IRun run, double from)
    {
        var early = SampleTimes.Logarithmic(Math.Max(from, 1e-8 * Start), Start, MeasuredSteps);
        var added = early.Where(time => time > from && time < Start && Margins?.IsClear(time) != false);
        var right = original ?? this;
        return Worst(
            run,
            observe,
            [.. added.Select(time => (time, right.observe.Evaluate(time, right.Full.At(time)))), .. measured],
            double.PositiveInfinity
        );
    }

    private Deviation Worst(IRun run, Tape columns, (double Time, double[] Values)[] points, double bound)
    {
        var (worst, name, skipped, ratio) = (0.0, Judged[0], -1, 1.0);
        Func<double, double[]> read = time => columns.Evaluate(time, run.At(time));
        if (Front is { } front)
        {
            var column = Judged.IndexOf(front.Target.Temperature);
            (ratio, read) = front.LineUp(read, column, bound);
            (worst, name) = (Math.Abs(ratio - 1), IgnitionTarget.Name);
            skipped = front.Target.JudgesTemperature ? -1 : column;
            points = ratio < IgnitionFront.Latest ? points : [];
        }

        foreach (var (time, expected) in points.TakeWhile(_ => worst <= bound))
        {
            var values = read(time);
            for (var i = 0; i < values.Length; i++)
            {
                var error =
                    i == skipped || values[i].Equals(expected[i]) ? 0 : Math.Abs(values[i] - expected[i]) / scales[i];
                error = double.IsNaN(error) ? double.PositiveInfinity : error;
                (worst, name) = (Math.Max(worst, error), error > worst * (1 + Tie) ? Judged[i] : name);
            }
        }

        return new(worst, name) { Delays = Front is null ? null : (Front.Delay, ratio) };
    }

    private IEnumerable<double> FromStart(int steps)
    {
        var times = SampleTimes
            .Even(Until, steps)
            .Skip((steps / PeakSteps) + 1)
            .Where(time => time > Start)
            .Prepend(Start);
        return Margins?.Around(times) ?? times;
    }

    private (double Time, double[] State)[] States(IEnumerable<double> times) =>
        [.. times.Select(time => (time, Full.At(time)))];
}
