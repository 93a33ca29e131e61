using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Folds;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales;

/// <summary>A run of a model. One that stops early keeps the rows that it has reached.</summary>
public sealed class SimulationResult
{
    private readonly List<double> times = [];
    private readonly List<double[]> rows = [];

    /// <summary>With a stream, the rows go there and are not kept.</summary>
    internal SimulationResult(Network given, SimulateOptions options, Stream? csv, Job job)
    {
        given = options.Reduced is null or { TargetChoice.IsEmpty: false } ? given : job.Explicit(given);
        var simulation = Start(given, options, job);
        Columns = simulation.Columns;
        if (given.Units is not null)
        {
            job.Note(UnitPhrases.OfColumns(given, Columns));
        }
        else if (given.Descriptions.Time is { IsDefault: false } unit)
        {
            job.Note(unit.Clause);
        }

        if (simulation.Reduced is { Reduction: var reduction, Start.Time: var start })
        {
            var source = reduction.HasFormulas ? "its formulas" : "the pointwise expansion";
            job.Note(
                $"the reduced model takes over at time {Figures.Precise(start)}{given.TimeSuffix()} "
                    + $"(level {reduction.Level}, order {reduction.Order}, from {source})"
            );
            ChangeOver = start;
        }

        var stop = Outcome.Of(
            csv is null ? () => Keep(simulation) : () => Csv.Write(csv, simulation.Columns, simulation.Rows()),
            also: StopKind.Cancelled
        );
        WasCancelled = stop?.Kind == StopKind.Cancelled;
        Failure = stop?.ToException() as CrnException;
        Firings = [.. simulation.Fired.Select(one => new EventFiring(one.Label, one.Time))];
        if (stop is null)
        {
            TellEvents(given, job);
        }

        job.Warn(simulation.Full is { } full ? RunWarnings.Negative(full, given) : null);
        if (simulation.HandOvers is { } passed)
        {
            HandOvers = [.. passed.All.Select(one => new HandOverPoint(one, given))];
            ReducedShare = passed.ReducedShare;
            Tell(passed, given, job);
            Failure ??= stop is null && passed.IsMostlyFull ? MostlyFull() : null;
        }

        foreach (var warning in simulation.Warnings)
        {
            job.Warn(warning, "'crn compare' measures the error");
        }

        Notices = job.Notices;
    }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Times => times.AsReadOnly();

    /// <summary>The executions of events, in their order. A row at the time of one shows the state after it.</summary>
    public IReadOnlyList<EventFiring> Firings { get; }

    /// <summary>For a reduced run, when it left the full model.</summary>
    public double? ChangeOver { get; }

    /// <summary>For a reduced run, where it handed over to the full model after that.</summary>
    public IReadOnlyList<HandOverPoint> HandOvers { get; } = [];

    /// <summary>For a reduced run, the share of its time for which a reduced model gives the state.</summary>
    public double? ReducedShare { get; }

    /// <summary>
    /// Why the run could not go on to the end, or that it was mostly the full model and no reduction.
    /// </summary>
    public CrnException? Failure { get; }

    /// <summary>Whether a cancellation ended the run.</summary>
    public bool WasCancelled { get; }

    /// <summary>What the user should be told.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>A column's value at each of <see cref="Times"/>.</summary>
    /// <exception cref="KeyNotFoundException">It is none of <see cref="Columns"/>.</exception>
    public IReadOnlyList<double> this[string column] =>
        Columns.ToList().IndexOf(column) is >= 0 and var at
            ? rows.ConvertAll(row => row[at])
            : throw new KeyNotFoundException($"There is no column {column}.");

    private static void Tell(HandOvers passed, Network network, Job job)
    {
        foreach (
            var clause in passed.All.IsEmpty && passed.Layers.Count == 0
                ? []
                : passed.Clauses(network).Append(passed.Summary)
        )
        {
            job.Note(clause);
        }
    }

    private static NoReductionException MostlyFull() =>
        new(
            "the run is mostly the full model, and so is no reduction, though its rows are all there",
            "Stop earlier with --until, or run the full model."
        );

    private static Simulation Start(Network given, SimulateOptions options, Job job)
    {
        Require.Positive(options.Until);
        Require.Positive(options.RelativeTolerance);
        Require.Positive(options.AbsoluteTolerance);
        Require.FromOneTo(int.MaxValue, options.Steps);
        if (options.Reduced is { Auto: false, Vary.Count: > 0 })
        {
            throw new InputException("a run takes ranges only for the split that is searched for", "set Auto too");
        }

        if (options.Reduced is null)
        {
            job.WarnOfValues(given, options.Until, seeksNegative: false);
        }

        var reduced = options.Reduced?.Resolve(
            given,
            options.Until,
            ReducedOptions.DefaultOrder,
            runsLowerOrders: false,
            job
        );
        var run = new SimulationOptions(options.Until)
        {
            Steps = options.Steps,
            IsLogarithmic = options.Logarithmic,
            Columns = [.. given.SplitNames(options.Columns).Select(given.ResolveAny)],
            Tolerances = new(options.RelativeTolerance, options.AbsoluteTolerance),
            Reduced = reduced?.Options,
        };
        if (reduced?.Network.Pruning?.Losses.FirstOrDefault(loss => run.Columns.Contains(loss.Name)) is { } gone)
        {
            throw new InputException(
                $"'{gone.Name}' was dropped, and has no column",
                "leave it out, or add it to --targets"
            );
        }

        if (reduced?.Written is { } written)
        {
            var columns = run.Columns.IsEmpty ? [.. reduced.Network.Species.Select(one => one.Name)] : run.Columns;
            return new(written.Value, run with { Columns = columns }, job.Budget);
        }

        return new(reduced?.Network ?? given, run, job.Budget);
    }

    private void Keep(Simulation simulation)
    {
        foreach (var (time, values) in simulation.Rows())
        {
            times.Add(time);
            rows.Add(values);
        }
    }

    private void TellEvents(Network network, Job job)
    {
        var times = Firings.ToLookup(one => one.Label, one => one.Time);
        var held = RunWarnings.HoldsFromStart(network, network.Events.Where(one => !times.Contains(one.Label)));
        EventPhrases.OfRun(network, times).Append(held).OfType<string>().ToList().ForEach(job.Note);
    }
}
