using CrnTimescales.Export;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Numbers;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales;

/// <summary>The options of <c>crn compare</c>, with the same defaults.</summary>
public sealed class CompareOptions : WorkOptions
{
    /// <summary>
    /// The end of the run at the network's own eps. With the target <c>ignition</c>, 0 ends each run after three of its delays.
    /// </summary>
    public required double Until { get; init; }

    /// <summary>Its order is the highest that is measured, and 3 by default.</summary>
    public ReducedRunChoice Reduced { get; init; } = new();
}

/// <summary>The measured errors of the reduced model of one order.</summary>
public sealed class MeasuredOrder
{
    internal MeasuredOrder(OrderErrors measured) =>
        (Order, Slope, Errors, EventShift) = (
            measured.Order,
            measured.Slope,
            [.. measured.Errors.Select(run => run.Error)],
            measured.Errors[0].Timing is { Mismatch: null } timing ? timing.Shift : null
        );

    /// <summary>The orders of each species and process that it keeps.</summary>
    public int Order { get; }

    /// <summary>For each of <see cref="ComparisonResult.Eps"/>. NaN where the run failed.</summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>The power of eps by which the error falls, if the errors are clear of the solver's own.</summary>
    public double? Slope { get; }

    /// <summary>
    /// At the network's own eps, the most by which an event comes late, or early if negative. Null without events, and
    /// if the two runs do not execute the same ones.
    /// </summary>
    public double? EventShift { get; }
}

/// <summary>The measured error of a run that hands over to the full model, at one order.</summary>
public sealed class MeasuredWholeRun
{
    internal MeasuredWholeRun(WholeRun run, Network network)
    {
        (Order, Error, JumpShift, ReducedShare) = (
            run.Order,
            run.Deviation.Error,
            run.Shift,
            run.HandOvers?.ReducedShare
        );
        HandOvers = [.. run.HandOvers?.All.Select(one => new HandOverPoint(one, network)) ?? []];
    }

    /// <summary>The orders of each species and process that it keeps.</summary>
    public int Order { get; }

    /// <summary>At the network's own eps. NaN if the run failed.</summary>
    public double Error { get; }

    /// <summary>The most by which a jump comes late, or early if negative. Null without jumps.</summary>
    public double? JumpShift { get; }

    /// <summary>The share of the run's time for which a reduced model gives the state.</summary>
    public double? ReducedShare { get; }

    /// <summary>In the order of time.</summary>
    public IReadOnlyList<HandOverPoint> HandOvers { get; }
}

/// <summary>The reduced model's error against the full one, by order and by eps.</summary>
public sealed class ComparisonResult
{
    private const int DefaultOrders = 3;

    internal ComparisonResult(ReactionNetwork given, CompareOptions options, Job job)
    {
        var resolved = options.Reduced.Resolve(given.Model, options.Until, DefaultOrders, runsLowerOrders: true, job);
        var (network, coverage, reduced, stage) = resolved;
        (Dropped, DroppingError) = (
            DroppedPart.Of(network),
            stage?.Pruning.Steady.IsEmpty == true ? stage.Error : null
        );
        var title = given.Title ?? given.Name;
        if (reduced is null)
        {
            (Until, Eps, Orders, WholeRuns, Notices) = (resolved.Until ?? options.Until, [], [], [], job.Notices);
            var isGas = resolved.Until is not null && stage!.Errors is not null;
            (TargetError, OverRanges) = (
                stage!.Error,
                isGas && coverage.Varies ? [ErrorOverRanges.Of(stage.Errors, coverage)] : []
            );
            Report = new(
                () =>
                    (
                        isGas
                            ? GasComparisonReport.Of(stage, title, Until, options.Reduced.Tolerance)
                            : LossSection.Alone(stage, title, Until)
                    ).Named(given.Model),
                output => PruningJson.WriteAlone(output, stage, Until)
            );
            return;
        }

        var wanted = new ExportOptions
        {
            Order = reduced.Order,
            Level = reduced.Level,
            Until = options.Until,
            Tolerance = options.Reduced.Tolerance,
            Coverage = coverage,
            MayBeImplicit = true,
        };
        var ranges = coverage.Varies ? RangeExport.Compare(network, wanted, job.Budget) : null;
        OverRanges = [.. ranges?.Orders.Select(order => ErrorOverRanges.Of(order.Value, coverage)) ?? []];
        network = coverage.Centred(network);
        var whole = coverage.Original is { } original ? coverage.Centred(original) : null;
        var comparison = Comparison.Measure(network, options.Until, reduced, job.Budget, whole: whole);
        if (comparison.Breakdown is not null)
        {
            comparison = comparison with
            {
                WholeRuns = WholeRun.Measure(network, options.Until, reduced, job.Budget, whole),
            };
        }

        WholeRuns = [.. comparison.WholeRuns.Select(run => new MeasuredWholeRun(run, network))];
        (Until, Eps, BestOrder, Notices) = (comparison.Until, comparison.Eps, comparison.Best?.Order, job.Notices);
        Orders = [.. comparison.Orders.Select(order => new MeasuredOrder(order))];
        Report = new(
            () =>
                ComparisonReport
                    .Of(comparison, title, network, ranges, stage)
                    .Named(network.Pruning?.Original ?? network),
            output => ComparisonJson.Write(output, comparison, network, ranges)
        );
    }

    /// <summary>
    /// The end of the measured run: the one that was asked for, or well before the reduction breaks down.
    /// </summary>
    public double Until { get; }

    /// <summary>The network's own eps, and then smaller ones.</summary>
    public IReadOnlyList<double> Eps { get; }

    /// <summary>From order 1 up.</summary>
    public IReadOnlyList<MeasuredOrder> Orders { get; }

    /// <summary>
    /// From order 1 up, the errors of the written model over the ranges, or null where none can be written. Empty
    /// without ranges.
    /// </summary>
    public IReadOnlyList<ErrorOverRanges?> OverRanges { get; }

    /// <summary>If the reduction breaks down, each order's run on to the end that was asked for.</summary>
    public IReadOnlyList<MeasuredWholeRun> WholeRuns { get; }

    /// <summary>The order that serves best at the network's own eps. Null if none can be run there.</summary>
    public int? BestOrder { get; }

    /// <summary>Null if there is a <see cref="BestOrder"/> or a whole run, or if dropping alone gives the model.</summary>
    public CrnException? Failure =>
        BestOrder is null && Orders.Count > 0 && WholeRuns.All(run => run.ReducedShare is null)
            ? new NoReductionException(
                "no order gives a reduced run at the file's eps",
                "the report says why each fails"
            )
            : null;

    /// <summary>What went for the sake of the targets, and why.</summary>
    public IReadOnlyList<DroppedPart> Dropped { get; }

    /// <summary>The error of dropping alone, without a split. Null without targets, and for a gas with steady species.</summary>
    public double? DroppingError { get; }

    /// <summary>The error in the targets of a model that has no <see cref="Orders"/>: a gas, or one from dropping alone.</summary>
    public double? TargetError { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>What <c>crn compare</c> writes.</summary>
    public Report Report { get; }
}
