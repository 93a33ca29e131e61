using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Starts;

/// <summary>
/// Finds initial values on the slow manifold. Each candidate is judged by a whole run of the reduced model from time 0.
/// </summary>
internal sealed class StartFinder(
    ReducedModel model,
    ReferenceRun reference,
    double tolerance,
    FormulaCode? code = null
)
{
    private const int Digits = 10;
    private const int FitIterations = 8;
    private const int MostStepsBack = 1000;
    private const double SolversError = 2e-5;

    // A species is negative if it is so by more than this share of its peak.
    private const double Rounding = 1e-9;

    // A start with this share of the tolerance is good enough to stop looking.
    private const double GoodEnough = 0.2;

    // No species starts beyond this many times its peak: backwards, a stiff slow mode grows from any small error.
    private const double MostGrowth = 3;

    // A fast species may have no time to reach its first steady state, if what makes it soon runs out.
    private const double MostOvershoot = 100;

    // How far a start is moved for a species that is below 0, as multiples of what that lacks.
    private static readonly Rational[] Margins = [new(11, 10), 2];

    private readonly FormulaReduction reduction = new(model, reference.Model, code);
    private readonly int size = model.Network.Species.Length;
    private readonly ErrorMeasure measure = reference.Measure;

    /// <summary>The solver's relative tolerance in its runs.</summary>
    public double Accuracy { get; init; } = TrialRun.Accuracy;

    /// <summary>Whether to give up early on a run that needs many more steps than the full model's.</summary>
    public bool IsImpatient { get; init; }

    private bool HasEvents => measure.Margins is not null;

    private double[] Typical => field ??= PointOf(measure.Start, measure.Points[0].State);

    /// <summary>
    /// The error of a run that takes over from the full model after the initial layer. No start can do much better.
    /// With events it is taken as 0, since some may be pending by then.
    /// </summary>
    public double ErrorFromChangeOver(double bound) =>
        HasEvents ? 0 : ErrorFrom(measure.Start, PointOf(measure.Start, measure.Points[0].State), bound).Error;

    /// <summary>
    /// Whether no species is so small a difference of variables that an ordinary solver's error in those would spoil
    /// it.
    /// </summary>
    public bool IsWellConditioned() =>
        reference.Points.All(at =>
        {
            var point = PointOf(at.Time, at.State);
            var species = reduction.Species(at.Time, point);
            return !Enumerable
                .Range(0, size)
                .Select(k =>
                    reduction.Species(
                        at.Time,
                        [.. point.Select((value, i) => i == k ? value * (1 + SolversError) : value)]
                    )
                )
                .Any(moved => Vectors.Largest(reference.Misfit(moved, species)) > tolerance);
        });

    /// <summary>One start that is a formula. Its run is ended once it misses the tolerance.</summary>
    public Start Judge(ReducedModel written) =>
        Judge(reduction.Solved(0, reduction.StartOf(written)), written.Start!.Value, 0, new([], default, 0, 0, ""));

    /// <summary>The shortest formula that is good enough, or else the best. Null if there is none.</summary>
    /// <param name="isExacting">Whether a longer formula is worth its length wherever it is clearly better.</param>
    public Start? FindFormula(bool isExacting = false)
    {
        Start? best = null;
        foreach (var written in StartFormulas.Of(model, reference))
        {
            if (Serves(best) && written.Start > StartKind.Corrected)
            {
                break;
            }

            best = Better(best, Judge(written, best), gain: 0.5);
            if (Serves(best) && !(isExacting && written.Start < StartKind.Corrected))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// A formula that meets the tolerance and starts nothing below 0, from one that fails only by its signs. It holds the
    /// manifold's formulas once more, and so is the last resort.
    /// </summary>
    public Start? FindLifted()
    {
        Start? best = null;
        var formulas = new StartFormulas(model, reference, reference.Budget);
        foreach (var written in formulas.All().TakeWhile(_ => !Serves(best)))
        {
            var start = Judge(written, best);
            var lifted = Margins
                .Where(_ => start.Error <= tolerance)
                .Select(margin => formulas.Lifted(written, start.Negative, margin))
                .OfType<ReducedModel>()
                .Select(one => Judge(one, best))
                .FirstOrDefault(one => one.Negative.IsEmpty);
            best = lifted?.Error <= tolerance ? Better(best, lifted, gain: 0.5) : best;
        }

        return best;
    }

    /// <summary>A formula that meets the tolerance, or else the best start that was found.</summary>
    /// <param name="mayFit">Whether the reference is the user's own run, and so worth fitting to.</param>
    /// <param name="isExacting">As for <see cref="FindFormula"/>.</param>
    public Start Find(bool mayFit, bool isExacting = false)
    {
        var formula = FindFormula(isExacting);
        if (formula?.Error <= tolerance)
        {
            return isExacting && mayFit && !HasEvents
                ? formula with
                {
                    ErrorFromChangeOver = ErrorFromChangeOver(tolerance),
                }
                : formula;
        }

        // A model that is to be written though it misses the tolerance gains little from numbers.
        var numbers = FindNumbers(mayFit);
        if (
            formula is null
            && numbers is { Kind: StartKind.Copied, Time: 0 }
            && numbers.Error > tolerance
            && model.AreVariablesSpecies
        )
        {
            // They are the full model's own values, which can stay its parameters.
            return numbers with { Written = StartFormulas.Unjudged(model, reference.Budget) };
        }

        return
            formula is null
            || numbers.Error <= tolerance
            || !double.IsFinite(formula.Error)
            || (mayFit && numbers.Error < formula.Error)
            ? numbers
            : formula;
    }

    private bool Serves(Start? start) => start is { Negative.IsEmpty: true } && start.Error <= GoodEnough * tolerance;

    private Start Judge(ReducedModel written, Start? rival) =>
        Judge(reduction.Solved(0, reduction.StartOf(written)), written.Start!.Value, 0, rival) with
        {
            Written = written,
        };

    /// <summary>The earlier start stands unless the later passes where it fails, or is clearly better.</summary>
    private Start Better(Start? earlier, Start later, double gain)
    {
        int Rank(Start one) =>
            !(one.Error <= tolerance) ? 2
            : one.Negative.IsEmpty ? 0
            : 1;
        return
            earlier is null
            || Rank(later) < Rank(earlier)
            || (Rank(later) == Rank(earlier) && later.Error < gain * earlier.Error)
            ? later
            : earlier;
    }

    /// <summary>The best start in numbers, from the full model's run.</summary>
    public Start FindNumbers(bool mayFit)
    {
        var (layer, late) = (reference.LayerEnd(model.FastModes), measure.Start);
        (StartKind Kind, double Time)[] ways =
        [
            (StartKind.Copied, 0),
            (StartKind.RunBack, layer),
            (StartKind.RunBack, layer / 4),
            (StartKind.RunBack, late),
            (StartKind.Copied, layer / 4),
            (StartKind.Copied, layer),
            (StartKind.Copied, late / 10),
            (StartKind.Copied, late),
        ];

        // No state after a jump leads back to the start.
        var jump = measure.Margins?.Fired is [var first, ..] ? first.Time : double.PositiveInfinity;
        ways = HasEvents ? [ways[0], .. ways.Where(way => way.Time < jump)] : ways;

        // The full model's own values are the plainest, and stand unless another start is clearly better.
        Start? best = null;
        foreach (
            var (kind, time) in ways.Distinct()
                .TakeWhile((_, k) => k < 2 || best!.Error > GoodEnough * tolerance || !best.Negative.IsEmpty)
        )
        {
            double[] state = time < jump ? measure.Full.At(time) : [.. reference.Model.Initial];
            var there = PointOf(time, state);
            var start = (kind == StartKind.RunBack ? RunBack(time, there) : there) is { } point
                ? Judge(Rounded(point), kind, time, best)
                : new([], kind, time, double.PositiveInfinity, "the reduced model cannot be run back to time 0");
            best = Better(best, start, gain: 0.8);
        }

        var before = reference.Budget.Work;
        if (
            !mayFit
            || best!.Error <= tolerance
            || !double.IsFinite(best.Error)
            || HasEvents
            || !(ErrorFromChangeOver(2 * tolerance) <= 2 * tolerance)
        )
        {
            return best!;
        }

        // An iteration takes a run for each variable, and each costs about as much as that last one.
        var workOfAnIteration = 1 + ((reference.Budget.Work - before) * (size + 2));
        var iterations = (int)
            Math.Min(FitIterations, reference.Budget.Units(Allowance.FittingAStart) / workOfAnIteration);
        return
            iterations > 0
            && Judge(Rounded(Fit(best.Point, iterations)), StartKind.Fitted, 0, best) is var fitted
            && fitted.Error < best.Error
            ? fitted
            : best;
    }

    private double[] PointOf(double time, double[] state) => reduction.PointOf(time, state, reference.Peaks);

    private TrialRun RunFrom(double time, double[] point) =>
        new(
            model,
            reduction.SystemNear(point),
            time,
            point[..size],
            measure.Until,
            IsImpatient ? 200 + (3 * measure.Steps) : 2000 + (20 * measure.Steps),
            reference.Budget,
            reduction.NewEvents(),
            Accuracy
        );

    /// <summary>
    /// The point at time 0 of the solution that passes through this one, if it can be followed so far.
    /// </summary>
    private double[]? RunBack(double time, double[] point)
    {
        var system = reduction.ReversedNear(point, time);
        return Outcome
            .Of(() =>
                new TrialRun(model, system, 0, point[..size], time, MostStepsBack, reference.Budget).PointAt(time)
            )
            .Value;
    }

    /// <summary>The run is from the very numbers that will be written.</summary>
    private double[] Rounded(double[] near) => [.. reduction.Solved(0, near).Select(Written)];

    private Start Judge(double[] point, StartKind kind, double time, Start? rival)
    {
        var bound = Math.Min(Math.Max(rival?.Error ?? double.MaxValue, tolerance), double.MaxValue);
        var species = reduction.Species(0, point);
        var most = kind is StartKind.Projected or StartKind.Corrected or StartKind.Followed
            ? MostOvershoot
            : MostGrowth;
        var wild = Enumerable.Range(0, species.Length).Where(i => !(Math.Abs(species[i]) <= most * Largest(i)));
        var (error, cause, timing) = wild.FirstOrDefault(-1) is >= 0 and var bad
            ? (
                double.PositiveInfinity,
                $"{measure.Names[bad]} has no sensible value on the slow manifold at time 0",
                null
            )
            : ErrorFrom(0, point, bound);
        var negative = Enumerable
            .Range(0, species.Length)
            .Where(i =>
                species[i] < -Rounding * Largest(i) / 100
                && species[i] < -Rounding * reference.Peaks[i]
                && reference.IsNonNegative(i)
            );
        return new(point, kind, time, error, cause)
        {
            Timing = timing,
            Negative = [.. negative.Select(i => reference.Model.Names[i])],
        };
    }

    /// <summary>
    /// A value in the digits that are written. What is negative by no more than the solver's error is 0.
    /// </summary>
    private double Written(double value, int place) =>
        !double.IsFinite(value) ? value
        : value < 0 && place < size && -value < 1e-7 * Math.Abs(Typical[place]) ? 0
        : Rational.Parse(Figures.Write(value, Digits)).ToDouble();

    private double Largest(int species) =>
        Math.Max(
            measure.Layer.Max(point => Math.Abs(point.State[species])),
            Math.Max(measure.Peak(species), reference.Peaks.Max() / 100)
        );

    private (double Error, string Species, EventTiming? Timing) ErrorFrom(double start, double[] point, double bound)
    {
        Deviation Measure()
        {
            var run = RunFrom(start, point);
            var shared = model.Network.Events.IntersectBy(
                reference.Model.Network.Events.Select(one => one.Label),
                one => one.Label
            );
            return measure.Error(run, bound) with { Timing = measure.Timing(run, shared) };
        }

        return Deviation.Of(Outcome.Of(Measure)) switch
        {
            { Failure: { } failure } => (double.PositiveInfinity, "in the reduced model, " + failure.Message, null),
            (var error, var species, _) found when double.IsFinite(error) => (error, species!, found.Timing),
            var (error, species, _) => (error, $"{species} has no value somewhere along the reduced model's run", null),
        };
    }

    private double[] Fit(double[] point, int iterations)
    {
        // The start matters most early on.
        var points = measure.Points.Where((_, k) => k % 20 == 0 || k is 4 or 8 or 12).ToList();
        var sizes = points
            .Select(one => PointOf(one.Time, one.State))
            .Aggregate(point[..size], (a, b) => [.. a.Zip(b, (x, y) => Math.Max(Math.Abs(x), Math.Abs(y)))]);
        double[] Misfit(TrialRun run) => [.. points.SelectMany(one => reference.Misfit(run.At(one.Time), one.State))];
        double[] failed = [.. points.SelectMany(one => one.State.Select(_ => double.NaN))];
        return LeastSquares.Fit(
            point,
            sizes,
            iterations,
            step: 1e-5,
            trial => Outcome.Of(() => Misfit(RunFrom(0, trial))).Or(failed)
        );
    }
}
