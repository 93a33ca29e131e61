namespace CrnTimescales.Numerics.Ladders;

/// <summary>A stretch of a run in which the modes stay much as they are, and a time that stands for it.</summary>
/// <param name="From">Its first sample, or 0.</param>
/// <param name="To">The next one's.</param>
/// <param name="Time">One of its samples.</param>
/// <param name="IsMixed">Whether it is several such stretches, joined because there were too many.</param>
internal sealed record Phase(double From, double To, double Time, bool IsMixed = false)
{
    // The change in a mode's time that starts a phase.
    private const double LeastChange = 3;

    // A mode does not count before the run has lasted this share of its time.
    private const double Onset = 0.3;

    // A sample with growth weighs as this many without, since growth is brief and decides what follows.
    private const int WeightOfGrowth = 4;

    /// <summary>At most so many phases, which cover the run from 0 to its last sample.</summary>
    public static List<Phase> Of(IReadOnlyList<Modes> samples, int most)
    {
        List<List<Modes>> runs =
        [
            [],
        ];
        foreach (var (k, sample) in samples.Index())
        {
            // The last sample alone is no stretch.
            if (k < samples.Count - 1 && runs[^1].Exists(earlier => Change(earlier, sample) > Math.Log(LeastChange)))
            {
                runs.Add([]);
            }

            runs[^1].Add(sample);
        }

        var parts = runs.ConvertAll(run => new Part(
            run[0].Time,
            run[2 * (run.Count - 1) / 3],
            run.Sum(one => Grows(one, one.Time) ? WeightOfGrowth : 1),
            false
        ));
        while (parts.Count > most)
        {
            // The neighbours between which least is lost become one, and the heavier stands for both.
            var k = Enumerable
                .Range(0, parts.Count - 1)
                .MinBy(i =>
                    Math.Min(parts[i].Weight, parts[i + 1].Weight) * Change(parts[i].Sample, parts[i + 1].Sample)
                );
            parts[k] = (parts[k].Weight > parts[k + 1].Weight ? parts[k] : parts[k + 1]) with
            {
                From = parts[k].From,
                IsMixed = true,
            };
            parts.RemoveAt(k + 1);
        }

        return
        [
            .. parts.Select(
                (part, k) =>
                    new Phase(
                        k == 0 ? 0 : part.From,
                        parts.ElementAtOrDefault(k + 1)?.From ?? samples[^1].Time,
                        part.Sample.Time,
                        part.IsMixed
                    )
            ),
        ];
    }

    private static bool Grows(Modes modes, double time) =>
        modes.Values.Any(value => value.Real > Onset / time && Modes.Grows(value, modes.Rate(0)));

    // The logarithm of the largest change in a mode's time. Growth that starts or stops counts as a wide gap.
    private static double Change(Modes earlier, Modes later)
    {
        var floor = Onset / later.Time;
        var change = Grows(earlier, later.Time) == Grows(later, later.Time) ? 0 : Math.Log(Modes.WideGap);
        for (var k = 0; k < later.Values.Length; k++)
        {
            change = Math.Max(
                change,
                Math.Abs(Math.Log(Math.Max(earlier.Rate(k), floor) / Math.Max(later.Rate(k), floor)))
            );
        }

        return change;
    }

    private sealed record Part(double From, Modes Sample, int Weight, bool IsMixed);
}
