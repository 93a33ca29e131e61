namespace CrnTimescales.Numerics.Ladders;

/// <summary>A stretch of a run in which the modes stay much as they are, and a time that stands for it.</summary>
internal sealed record Phase(double From, double To, double Time)
{
    // The change in a mode's time that starts a phase, unless that would give too many.
    private const double LeastChange = 3;

    // A mode does not count before the run has lasted this share of its time.
    private const double Onset = 0.3;

    /// <summary>At most so many phases, which cover the run from 0 to its last sample.</summary>
    public static List<Phase> Of(IReadOnlyList<Modes> samples, int most)
    {
        for (var least = Math.Log(LeastChange); ; least *= 1.2)
        {
            List<int> starts = [0];
            for (var (k, anchors) = (1, new List<Modes> { samples[0] }); k < samples.Count; k++)
            {
                // The last sample alone is no stretch.
                if (k < samples.Count - 1 && anchors.Exists(earlier => Change(earlier, samples[k]) > least))
                {
                    starts.Add(k);
                    anchors.Clear();
                }

                anchors.Add(samples[k]);
            }

            if (starts.Count <= most)
            {
                return
                [
                    .. starts.Zip(
                        starts.Skip(1).Append(samples.Count),
                        (first, next) =>
                            new Phase(
                                first == 0 ? 0 : samples[first].Time,
                                samples[Math.Min(next, samples.Count - 1)].Time,
                                samples[first + (2 * (next - first - 1) / 3)].Time
                            )
                    ),
                ];
            }
        }
    }

    // The logarithm of the largest change in a mode's time. A mode that starts or stops growing counts as a wide gap.
    private static double Change(Modes earlier, Modes later)
    {
        var floor = Onset / later.Time;
        int Growing(Modes modes) =>
            modes.Values.Count(value => value.Real > floor && Modes.Grows(value, modes.Rate(0)));
        var change = Growing(earlier) > 0 == Growing(later) > 0 ? 0 : Math.Log(Modes.WideGap);
        for (var k = 0; k < later.Values.Length; k++)
        {
            change = Math.Max(
                change,
                Math.Abs(Math.Log(Math.Max(earlier.Rate(k), floor) / Math.Max(later.Rate(k), floor)))
            );
        }

        return change;
    }
}
