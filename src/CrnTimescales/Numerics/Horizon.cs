using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics;

/// <summary>The times that a user does not give, all read from the model's <see cref="NumericModel.Pilot"/>.</summary>
internal static class Horizon
{
    /// <summary>How many of its lifetimes a mode takes to die away, unless more are asked for.</summary>
    public const double Lifetimes = 5;

    private const int Decades = 16;

    // What is being used up must come to an end, and is followed for longer: the radicals of a chain can be that fast.
    private const int DecadesWhileUsedUp = 26;
    private const int LooksBetweenRoundTimes = 16;
    private const int MostLooksAtALayer = 12;

    // A run has settled when no species moves by more than this share of its peak while the time doubles, or about.
    private const double Settled = 0.02;

    // A flow pauses when no species moves by more than this share of its way so far while the time doubles.
    private const double Paused = 0.07;
    private const long MostStepsToAPause = 2000;

    // Events that go on have shown themselves after so many jumps.
    private const int RepeatedJumps = 5;

    // An oscillation has shown itself when a species has covered its range this many times.
    private const double Swings = 6;

    /// <summary>
    /// The round time after which nothing more happens for a long while, or by which an oscillation has gone round a
    /// few times. Where something grows without end, the time by which the rest has settled. Null if nothing moves.
    /// With events, that time comes after the last jump, or after a few if they go on.
    /// </summary>
    /// <exception cref="LimitException">The solver fails at once.</exception>
    public static double? Of(NumericModel model)
    {
        if (!model.Network.Events.IsEmpty && EventCourse.Jumps(model) is [_, ..] jumps)
        {
            return AcrossJumps(model, jumps);
        }

        var stretches = Stretches(model).ToList();
        if (stretches.Count < 3 * Decades || stretches[^1].SwungAt is not null)
        {
            return stretches.Count > 0 ? stretches[^1].End : throw model.Pilot.Stop!.ToException();
        }

        var isEndless = Array.ConvertAll(stretches[^1].Ways, way => way > Settled);
        return stretches.FindLast(one => one.Ways.Where((way, i) => way > Settled && !isEndless[i]).Any())?.End
            ?? (stretches.Exists(one => one.Ways.Any(way => way > 0)) ? stretches[3 * 3].End : null);
    }

    /// <summary>When an oscillation has gone round a few times, or the given time if that comes first.</summary>
    public static double OfFewCycles(NumericModel model, double latest) =>
        Math.Min(
            latest,
            Stretches(model).FirstOrDefault(one => one.SwungAt is not null || one.End >= latest)?.SwungAt ?? latest
        );

    /// <summary>
    /// The first round time, of those that are tried, by which a mode has lived so many lifetimes. The rates change as
    /// the run goes on, so each is taken at that time. If none will do, the last that was tried.
    /// </summary>
    /// <param name="model">What is run.</param>
    /// <param name="rateAt">The rate of the slowest mode of the initial layer, at a time. It may be 0.</param>
    /// <param name="lifetimes">How many.</param>
    /// <param name="after">The first time to try.</param>
    /// <param name="latest">No time beyond it is tried.</param>
    public static (double Time, bool IsOver) OfLayer(
        NumericModel model,
        Func<double, double> rateAt,
        double lifetimes = Lifetimes,
        double after = 0,
        double latest = double.PositiveInfinity
    )
    {
        var (time, rate) = (after, rateAt(after));
        for (var looks = 0; looks < MostLooksAtALayer && !(time * rate >= lifetimes) && time < latest; looks++)
        {
            var soon = time > 0 ? 100 * time : 1e-3 * FirstMotion(model);
            time = Math.Min(latest, SampleTimes.Round(Math.Min(lifetimes / rate, soon)).First(round => round > time));
            rate = rateAt(time);
        }

        return (time, time * rate >= lifetimes);
    }

    /// <summary>
    /// The first round time from the earliest to the latest at which the flow that follows a layer pauses, as it does
    /// before a slower one takes over. For a run that never does, the earliest.
    /// </summary>
    public static double OfSlowFlow(NumericModel model, double layerEnd, double earliest, double latest)
    {
        double[] times =
        [
            .. SampleTimes.Round(earliest).Take(Decades).TakeWhile((time, k) => k == 0 || time <= latest),
        ];
        var (moved, first) = (new double[model.Names.Length], Math.Min(layerEnd, times[0] / 2));
        var start = StatesAt(model.Pilot, [first], MostStepsToAPause)?[0];
        foreach (var time in times)
        {
            if (
                start is null
                || StatesAt(model.Pilot, [time / 2, 0.8 * time, time], MostStepsToAPause) is not { } states
            )
            {
                break;
            }

            Array.ForEach(states, state => Vectors.Raise(moved, [.. state.Zip(start, (now, then) => now - then)]));
            bool IsFar(double value, int i) =>
                !(Math.Abs(value - states[^1][i]) <= (Paused * moved[i]) + (1e-3 * Math.Abs(value)));
            if (!states.Any(state => state.Where(IsFar).Any()))
            {
                return time;
            }
        }

        return times[0];
    }

    private static double AcrossJumps(NumericModel model, IReadOnlyList<EventJump> jumps)
    {
        if (jumps.Count > EventCourse.MostJumps || (model.Pilot.Stop is not null && jumps.Count > RepeatedJumps))
        {
            // Each event that the pilot has met comes at least once.
            var newest = model.Pilot.Fired.DistinctBy(one => one.Label).Max(one => one.Time);
            var next = jumps.Skip(RepeatedJumps).FirstOrDefault(jump => jump.Time > newest, jumps[^1]);
            return SampleTimes.Round(next.Time).First();
        }

        var rest = Outcome.Of(() => Of(new(EventCourse.After(model, jumps[^1]), model.Budget))).Value ?? 0;
        var end = Math.Max(jumps[^1].Time + rest, 1.2 * jumps[^1].Time);
        return end > 0 ? SampleTimes.Round(end).First() : 1;
    }

    /// <summary>
    /// Null if the run falls short. It is read as it goes, since a large one does not keep every step.
    /// </summary>
    private static double[][]? StatesAt(Trajectory run, double[] times, long attempts = long.MaxValue)
    {
        double[][] states = [.. times.TakeWhile(time => run.Reaches(time, attempts)).Select(run.At)];
        return states.Length == times.Length ? states : null;
    }

    /// <summary>About the time in which the fastest thing at the start happens.</summary>
    private static double FirstMotion(NumericModel model)
    {
        if ((model.Pilot.ModesAt(0)?.Rate(0) ?? model.Pilot.FirstRate) is > 0 and var rate)
        {
            return 1 / rate;
        }

        var speed = Vectors.Largest(model.FirstSlope());
        return speed > 0 ? 1e-3 * Math.Max(Vectors.Largest(model.Initial.AsSpan()), 1e-6) / speed : 1e-3;
    }

    /// <summary>From one round time to the next, until the solver fails or an oscillation has shown itself.</summary>
    private static IEnumerable<Stretch> Stretches(NumericModel model)
    {
        var (run, last, from) = (model.Pilot, model.Initial.ToArray(), 0.0);
        var (peaks, paths) = (Array.ConvertAll(last, Math.Abs), new double[last.Length]);
        var (lows, highs) = (last.ToArray(), last.ToArray());
        var ends = SampleTimes.Round(0.9 * Math.Pow(10, SampleTimes.Decade(run.FirstRate) - 2));
        foreach (var (count, end) in ends.Take(3 * DecadesWhileUsedUp).Index())
        {
            double[] times =
            [
                .. SampleTimes.Even(end - from, LooksBetweenRoundTimes).Skip(1).Select(time => from + time),
            ];
            if (StatesAt(run, times) is not { } states)
            {
                yield break;
            }

            var (before, first, swungAt) = (paths.ToArray(), last, (double?)null);
            foreach (var (time, state) in times.Zip(states))
            {
                var hasSwung = false;
                Vectors.Raise(peaks, state);
                for (var i = 0; i < state.Length; i++)
                {
                    paths[i] += Math.Abs(state[i] - last[i]);
                    (lows[i], highs[i]) = (Math.Min(lows[i], state[i]), Math.Max(highs[i], state[i]));
                    hasSwung |= paths[i] > Swings * Math.Max(highs[i] - lows[i], Settled * peaks[i]);
                }

                (last, swungAt) = (state, hasSwung ? swungAt ?? time : null);
            }

            yield return new(
                end,
                [.. paths.Select((path, i) => path > before[i] ? (path - before[i]) / peaks[i] : 0)],
                swungAt
            );
            var isUsedUp = first.Where((value, i) => Math.Abs(value) - Math.Abs(last[i]) > Settled * peaks[i]).Any();
            if (swungAt is not null || (count + 1 >= 3 * Decades && !isUsedUp))
            {
                yield break;
            }

            from = end;
        }
    }

    /// <param name="End">A round time.</param>
    /// <param name="Ways">How far each species has travelled since the one before, over its peak.</param>
    /// <param name="SwungAt">When an oscillation showed itself, if it has.</param>
    private sealed record Stretch(double End, double[] Ways, double? SwungAt);
}
