namespace CrnTimescales.Numerics.Ladders;

/// <summary>Follows the mode of a gas that grows fastest, through its peak to its end.</summary>
/// <param name="finder">For the gas.</param>
/// <param name="run">Its run.</param>
/// <param name="delay">Of its ignition, if it has one.</param>
/// <param name="samples">The eigenvalues that are known.</param>
/// <param name="snapshots">The modes that are known.</param>
internal sealed class ExplosionTracker(
    ModeFinder finder,
    IRun run,
    double? delay,
    ImmutableArray<Modes> samples,
    ImmutableArray<Snapshot> snapshots
)
{
    // In a gas that ignites, a mode is explosive if it would grow by this share within the delay.
    private const double LeastGrowth = 0.01;

    // The peak gets a look of its own if it is so many times faster than the mode is at any other.
    private const double DistinctPeak = 1.5;
    private const int MostHalvings = 24;

    private readonly List<Snapshot> looks = [.. snapshots];

    /// <summary>Those that were known, and those of each look, by rising time.</summary>
    public ImmutableArray<Modes> Samples =>
        [.. looks.Select(one => one.Spectrum).UnionBy(samples, one => one.Time).OrderBy(one => one.Time)];

    /// <param name="times">Further ones at which to take the mode apart. With any, its peak may be added.</param>
    /// <param name="spare">How many samples may be taken to find its end.</param>
    /// <param name="until">The end of the run.</param>
    public Explosion Follow(IReadOnlyList<double> times, int spare, double until)
    {
        looks.AddRange(times.Select(Look));
        var seen = looks.Max(one => RateOf(one.Spectrum)) ?? 0;
        if (times.Count > 0 && samples.MaxBy(RateOf) is { } best && RateOf(best) > DistinctPeak * seen)
        {
            looks.Add(Look(best.Time));
        }

        var found = new Explosion(
            delay,
            Moment(until),
            [
                .. from one in looks
                orderby one.Time
                select (
                    new GasMoment(one.Time, one.Temperature!.Value),
                    RateOf(one.Spectrum) is null ? null : one.Explosive
                ),
            ]
        );
        var all = Samples;
        var rates = all.Select(RateOf).ToList();
        if (rates.Max() is not { } fastest)
        {
            return found;
        }

        var peak = rates.IndexOf(fastest);
        return found with
        {
            Peak = (Moment(all[peak].Time), fastest),
            Pause =
                rates.IndexOf(null, rates.FindIndex(rate => rate is not null)) is > 0 and var lull && lull < peak
                    ? Moment(all[lull].Time)
                    : null,
            End = rates.IndexOf(null, peak) is > 0 and var over
                ? Narrow(all[over - 1].Time, all[over].Time, spare)
                : null,
        };
    }

    private Snapshot Look(double time) => finder.At(time, run.At(time), null);

    private GasMoment Moment(double time) => new(time, finder.TemperatureIn(run.At(time))!.Value);

    private double? RateOf(Modes modes) =>
        modes.GrowthAmong(..) is { Rate: var rate } && (delay is null || rate * delay > LeastGrowth) ? rate : null;

    private (GasMoment After, GasMoment By) Narrow(double from, double to, int spare)
    {
        var (after, by) = (Moment(from), Moment(to));
        for (var k = 0; k < Math.Min(spare, MostHalvings) && !Explosion.AreClose(after, by); k++)
        {
            var middle = Moment((after.Time + by.Time) / 2);
            var grows = RateOf(finder.Sample(middle.Time, run.At(middle.Time))) is not null;
            (after, by) = grows ? (middle, by) : (after, middle);
        }

        return (after, by);
    }
}
