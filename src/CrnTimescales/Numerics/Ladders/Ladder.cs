using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Ladders;

/// <summary>The timescales of a model along one run, from its numbers alone.</summary>
/// <param name="Network">The model.</param>
/// <param name="Until">The end of the run, or the last sample before <see cref="Stop"/>.</param>
/// <param name="Samples">The eigenvalues, by rising time. A large model has those of its snapshots alone.</param>
/// <param name="Snapshots">By rising time.</param>
internal sealed record Ladder(
    Network Network,
    double Until,
    ImmutableArray<Modes> Samples,
    ImmutableArray<Snapshot> Snapshots
)
{
    private const int MostSamples = 60;
    private const int FewSamples = 8;
    private const int MostPhases = 4;
    private const int MostDecades = 12;
    private const int MostJumpsFollowed = 4;
    private const int SamplesAfterAJump = 8;

    public bool IsUntilChosen { get; init; }

    /// <summary>What only events change is not counted, nor what is <see cref="Absent"/>. A gas's energy is.</summary>
    public int Laws { get; init; }

    /// <inheritdoc cref="StepRates.Absent"/>
    public ImmutableArray<string> Absent { get; init; } = [];

    /// <summary>Null unless the model is a gas.</summary>
    public Explosion? Explosion { get; init; }

    /// <summary>The times at which events are executed in the run.</summary>
    public ImmutableArray<double> Jumps { get; init; } = [];

    /// <inheritdoc cref="StepRates.InstantModes"/>
    public int InstantModes { get; init; }

    /// <summary>
    /// Null if the samples are too few to tell, the model has its split already, or it is a gas that heats itself.
    /// </summary>
    public ImmutableArray<LastingGap>? Gaps { get; init; }

    /// <summary>Why the run fell short of the end that it was given.</summary>
    public Stop? Stop { get; init; }

    /// <param name="model">What to run.</param>
    /// <param name="until">Null takes the last of the times, or else reads an end from the run.</param>
    /// <param name="times">
    /// Of the snapshots. With none, each phase has one, or they follow the ignition of a gas.
    /// </param>
    /// <exception cref="LimitException">
    /// The model is too large, or its run fails before a time that is needed.
    /// </exception>
    public static Ladder Of(NumericModel model, double? until, IReadOnlyList<double> times)
    {
        times = [.. times.Distinct().Order()];
        if (times is [.., var last] && last > until)
        {
            throw new InputException(
                $"the time {Figures.Precise(last)} is after the end of the run, {Figures.Precise(until.Value)}",
                "raise --until, or leave it out"
            );
        }

        var (rates, budget) = (new StepRates(model), model.Budget);
        var finder = new ModeFinder(rates);
        var cost = finder.Cost();
        budget.Report("running the model");
        until ??= times is [.., > 0 and var latest] ? latest : null;
        var ignition = until is < 1e-100 or > 1e100 ? null : IgnitionCourse.Of(model, until);
        var end = until ?? ignition?.End ?? Horizon.Of(model) ?? AtRest(finder.Sample(0, [.. model.Initial]));
        if (end is < 1e-100 or > 1e100)
        {
            throw new InputException(
                "the end of the run must lie between 1e-100 and 1e100",
                "choose another unit of time"
            );
        }

        var count = (int)
            Math.Clamp(
                Allowance.ManySamples.Units / cost,
                Math.Min(FewSamples, Allowance.FewSamples.Units / cost),
                MostSamples
            );
        var affordable = Allowance.LadderSnapshots.Units / (3 * cost);
        (times, var looks) =
            times.Count == 0 && ignition is not null
                ? ignition.Choose(end, (int)Math.Min(Allowance.FewSamples.Units / (2 * cost), MostSamples))
                : (times, []);
        var run = ignition?.Run ?? SingularLimitRun.OrTrajectory(model, end, new());
        List<double> front =
            rates.Temperature is { } place && run is Trajectory heated
                ? [.. new TemperatureRise(heated, place).Through(end, count / 2)]
                : [];
        var (grid, states, jumps, stop) = Run(rates, run, end, count - front.Count, times, front);
        budget.Report("finding the modes");
        ImmutableArray<Modes> samples =
            grid.Count < 2 ? [] : [.. grid.Select(time => finder.Sample(time, states[time]))];
        var phases =
            times.Count > 0 ? []
            : samples.IsEmpty ? [new(0, grid[0], grid[0])]
            : Phase.Of(samples, (int)Math.Clamp(affordable, 1, MostPhases));
        times = times.Count > 0 ? times : phases.ConvertAll(phase => phase.Time);
        // Several snapshots repeat much, and so get less together than one alone.
        var allowance = Allowance.ModeFormulas / ((3 * times.Count) - 2);
        ImmutableArray<Snapshot> snapshots =
        [
            .. times.Select(
                (time, k) => finder.At(time, states[time], allowance) with { Phase = phases.ElementAtOrDefault(k) }
            ),
        ];
        var reached = stop is null ? end : states.Keys.Max();
        Explosion? explosion = null;
        if (model.Network.Gas is not null)
        {
            var tracker = new ExplosionTracker(finder, run, ignition?.Delay, samples, snapshots);
            explosion = tracker.Follow(looks, count / 2, reached);
            samples = tracker.Samples;
        }

        return new(
            model.Network,
            reached,
            samples.IsEmpty ? [.. snapshots.Select(one => one.Spectrum)] : samples,
            snapshots
        )
        {
            IsUntilChosen = until is null,
            Laws = model.Network.BetweenEvents().Species.Length - rates.Dimension - rates.Absent.Length,
            Absent = rates.Absent,
            Explosion = explosion,
            Jumps = jumps,
            InstantModes = rates.InstantModes,
            Gaps =
                samples.Length < FewSamples - 1 || rates.InstantModes > 0 || rates.Temperature is not null
                    ? null
                    : LastingGap.Of(rates, samples, snapshots),
            Stop = stop,
        };
    }

    // Where nothing moves, the run lasts as long as a disturbance would.
    private static double AtRest(Modes modes) =>
        SampleTimes
            .Round(
                Horizon.Lifetimes
                    / modes.Values.Select((_, k) => modes.Rate(k)).LastOrDefault(rate => rate > 0, Horizon.Lifetimes)
            )
            .First();

    private static (
        List<double> Grid,
        Dictionary<double, double[]> States,
        ImmutableArray<double> Jumps,
        Stop? Stop
    ) Run(StepRates rates, IRun run, double end, int count, IReadOnlyList<double> needed, List<double> front)
    {
        double Fastest(double time) => rates.Jacobian(rates.SlopesAt(time, run.At(time))).LargestOnDiagonal();

        // A gas's radicals settle many decades before anything happens.
        var fastest = Math.Min(
            Math.Max(Fastest(0), Outcome.Of(() => Fastest(end / 1000)).Or(0)),
            front.Count > 0 ? 100 / front[0] : double.MaxValue
        );
        var grid = count < 3 ? [needed.Count > 0 ? needed[^1] : end] : Grid(fastest, end, count);
        grid = [.. grid.Union(front).Order()];
        ImmutableArray<double> jumps = [];
        if (!rates.Model.Network.Events.IsEmpty)
        {
            Outcome.Of(() => run.At(end));
            jumps = [.. run.Fired.Select(one => one.Time).Distinct()];

            // Each event starts the ladder afresh, as the start of the run does.
            var firsts = run
                .Fired.DistinctBy(one => one.Label)
                .Select(one => one.Time)
                .Distinct()
                .Where(time => time > 0 && time < end);
            IEnumerable<double> After(double time) =>
                Grid(Fastest(time), jumps.FirstOrDefault(next => next > time, end) - time, SamplesAfterAJump)
                    .SkipLast(1)
                    .Prepend(0)
                    .Select(wait => Instants.Rounded(time + wait));
            grid =
                count < 2 * FewSamples
                    ? grid
                    : [.. grid.Union(firsts.Take(MostJumpsFollowed).ToList().SelectMany(After)).Order()];
        }

        var states = new Dictionary<double, double[]>();
        var stop = Outcome.Of(() => grid.Union(needed).Order().ToList().ForEach(time => states[time] = run.At(time)));
        grid.RemoveAll(time => !states.ContainsKey(time));
        return stop is not null && (grid.Count == 0 || !needed.All(states.ContainsKey))
            ? throw stop.ToException()
            : (grid, states, jumps, stop);
    }

    // Times of two digits: most with a constant ratio, for the layers, and some evenly spaced, for oscillations.
    private static List<double> Grid(double fastest, double end, int count)
    {
        var first = Math.Clamp(0.1 / fastest, end * Math.Pow(10, -MostDecades), end / 100);
        var even = count < 2 * FewSamples ? 1 : count / 3;
        return
        [
            .. SampleTimes
                .Logarithmic(first, end, count - even + 1)
                .Concat(SampleTimes.Even(end, even))
                .Where(time => time > 0 && time < 0.98 * end)
                .Select(time => double.Parse(Figures.Write(time, 2), CultureInfo.InvariantCulture))
                .Where(time => time < end)
                .Append(end)
                .Distinct()
                .Order(),
        ];
    }
}
