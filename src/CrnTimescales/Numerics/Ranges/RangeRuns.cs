using System.Collections.Concurrent;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Pointwise;

namespace CrnTimescales.Numerics.Ranges;

/// <summary>
/// Runs a model at one point against the full model's run there, and charges the budget. Several points are judged at
/// once, so it must share no working space.
/// </summary>
internal delegate Deviation PointJudge(RangePoint point, ErrorMeasure measure, Budget budget);

/// <summary>
/// The full model's runs at points of the ranges, from code that is compiled once, and the search for the point at
/// which another model deviates most from them.
/// </summary>
internal sealed class RangeRuns
{
    private const long BytesOfARun = 1 << 19;
    private const long MostSteps = 100_000;
    private const int Climbs = 3;

    private static readonly double[] ClimbingSteps = [0.25, 0.1, 0.04];

    // A point is only ever in one job at a time.
    private readonly ConcurrentDictionary<RangePoint, Outcome<ErrorMeasure>> measures = [];
    private readonly HashSet<RangePoint> used = [];
    private readonly CompiledModel compiled;
    private readonly RangeRuns? original;
    private ulong draws;

    public RangeRuns(NumericModel model, double until, Coverage coverage)
    {
        (Model, Until, Coverage) = (model, until, coverage);
        Account = new(model.Budget.MaxTerms, model.Budget.Report, model.Budget.Cancellation);
        var network = model.Network;
        var plain =
            network.Split is { FastSpecies.IsEmpty: false, Eps: var eps } && eps == network.Eps
                ? new(network.WithoutChosenSpeeds(), model.Budget)
                : model;
        compiled = coverage.Varies ? new(plain, coverage.NamesIn(network)) : model.Compiled;
        original = coverage.Original is { } whole
            ? new(new(whole, model.Budget), until, coverage with { Original = null })
            : null;

        // The points at which the dropping was confirmed are fresh no more.
        draws = original is null ? 0UL : 1 << 16;
        (var ranges, Centre) = (coverage.Ranges, coverage.CentreOf(network));
        Corners =
        [
            .. PointDesign.Corners(ranges.Length).OrderBy(corner => SplitMix.At(Bits(corner))).Select(coverage.PointAt),
        ];
        var filling = PointDesign.Filling(ranges.Length, Count / 2, seed: 0).Select(coverage.PointAt);
        Design = [.. Corners.Concat(filling).Prepend(Centre).Distinct()];

        static ulong Bits(double[] corner) => corner.Aggregate(0UL, (bits, end) => (2 * bits) + (ulong)end);
    }

    public NumericModel Model { get; }

    public double Until { get; }

    public Coverage Coverage { get; }

    /// <summary>It holds the work of all that is judged here, and nothing else.</summary>
    public Budget Account { get; }

    /// <inheritdoc cref="Coverage.CentreOf"/>
    public RangePoint Centre { get; }

    /// <summary>In a mixed order, so that the first few differ in every range.</summary>
    public ImmutableArray<RangePoint> Corners { get; }

    /// <summary>The centre, the corners, and points that fill the space between. Without ranges there is one.</summary>
    public ImmutableArray<RangePoint> Design { get; }

    // How many fresh points confirm a model.
    private int Count => 16 + (8 * Math.Min(Coverage.Ranges.Length, 6));

    /// <summary>The full model's run at a point, with all its steps kept, for work that reads it often.</summary>
    public Outcome<ErrorMeasure> At(RangePoint point) => Outcome.Of(() => Measure(point, Model.Budget, isKept: true));

    /// <summary>The full model's runs at those of some points where it can be run.</summary>
    public IEnumerable<(RangePoint Point, ErrorMeasure Measure)> At(IEnumerable<RangePoint> points) =>
        from sample in Judge(points, (_, _, _) => new(0, null)).ToList()
        select (sample.Point, measures[sample.Point].Value!);

    /// <summary>
    /// The errors at some points, in their order, worked out on every core as they are read. A point at which the full
    /// model cannot be run is left out.
    /// </summary>
    public IEnumerable<PointError> Judge(IEnumerable<RangePoint> points, PointJudge judge) =>
        Account.InOrder([.. points.Distinct()], (point, own) => Judge(point, judge, own)).OfType<PointError>();

    /// <summary>Judges the design, then points not used before, and then climbs from the worst of them all.</summary>
    /// <param name="judge">The model's error at a point.</param>
    /// <param name="bound">The search ends at the first error beyond it.</param>
    /// <param name="known">Errors that have been measured already.</param>
    /// <exception cref="LimitException">The full model can be run nowhere.</exception>
    public RangeError Worst(
        PointJudge judge,
        double bound = double.PositiveInfinity,
        IEnumerable<PointError>? known = null
    )
    {
        List<PointError> samples = [.. known ?? []];
        var asked = samples.ConvertAll(sample => sample.Point);
        var isOver = false;
        void Add(IEnumerable<RangePoint> points, Meter? meter = null)
        {
            List<RangePoint> added = isOver || meter?.IsSpent == true ? [] : [.. points.Except(asked)];
            asked.AddRange(added);
            foreach (var sample in Judge(added, judge))
            {
                samples.Add(sample);
                isOver = sample.Error > bound;
                if (isOver || meter?.IsSpent == true)
                {
                    return;
                }
            }
        }

        used.UnionWith(Design.Concat(asked));
        Add(Design);
        if (samples.Count == 0)
        {
            throw measures[Centre].Stop!.ToException();
        }

        var dimension = Coverage.Ranges.Length;
        Add(PointDesign.Filling(dimension, Count / 2, ++draws << 32).Select(Coverage.PointAt));
        var climbing = Account.Start(Allowance.WorstPoint);
        Add(PointDesign.Outward(dimension, Count / 2, ++draws << 32).Select(Coverage.PointAt), climbing);
        foreach (var start in samples.OrderByDescending(sample => sample.Error).Take(Climbs).ToList())
        {
            var top = start;
            foreach (var step in ClimbingSteps.Where(_ => double.IsFinite(top.Error)))
            {
                for (PointError? last = null; last != top;)
                {
                    List<RangePoint> around =
                    [
                        .. PointDesign.Around(Coverage.SharesOf((last = top).Point), step).Select(Coverage.PointAt),
                    ];
                    Add(around, climbing);
                    top = samples.Where(one => around.Contains(one.Point)).Prepend(top).MaxBy(one => one.Error)!;
                }
            }
        }

        var found = new RangeError([.. samples])
        {
            Fresh = samples.Count(sample => !used.Contains(sample.Point)),
            Unrunnable = isOver ? [] : [.. asked.Take(asked.IndexOf(samples[^1].Point)).Where(CannotBeRun)],
        };
        used.UnionWith(samples.Select(sample => sample.Point));
        return found;
    }

    /// <summary>The error at one point, which is infinite if the run fails.</summary>
    public static PointError Judge(RangePoint point, ErrorMeasure measure, PointJudge judge, Budget budget)
    {
        var found = Deviation.Of(Outcome.Of(() => judge(point, measure, budget), also: StopKind.BadInput));
        return new(point, double.IsNaN(found.Error) ? found with { Error = double.PositiveInfinity } : found);
    }

    private bool CannotBeRun(RangePoint point) => measures.GetValueOrDefault(point)?.IsFinished == false;

    private PointError? Judge(RangePoint point, PointJudge judge, Budget budget)
    {
        // What another job has worked out ahead must not change the count of work, so the full run is not charged.
        var own = new Budget(budget.MaxTerms, null, budget.Cancellation);
        var full = measures.GetOrAdd(
            point,
            _ => own.Lend(lent => Outcome.Of(() => Measure(point, lent, isKept: false), also: StopKind.BadInput))
        );
        return full.Value is { } measure ? Judge(point, measure, judge, budget) : null;
    }

    private ErrorMeasure Measure(RangePoint point, Budget budget, bool isKept)
    {
        var model = new NumericModel(Coverage.At(Model.Network, point), budget) { Compiled = compiled };
        var whole = original?.Measure(point, budget, isKept);
        if (Coverage.Ignition is { } ignition)
        {
            return ErrorMeasure.OfIgnition(model, Until, Coverage.Targets, ignition, whole);
        }

        var run =
            isKept || model.Network.Graded.IsSingularLimit
                ? SingularLimitRun.OrTrajectory(model, Until, new())
                : new Trajectory(model, Until, new() { MaxSteps = MostSteps }) { MostBytes = BytesOfARun };
        return new(model, Until, run, Coverage.Targets, whole);
    }
}
