using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Folds;

/// <summary>A species passing a value in one direction. It dates a jump, or one turn of a cycle.</summary>
internal sealed record Crossing(int Species, double Value, bool IsRising, double Time)
{
    private const int Bisections = 40;

    /// <summary>
    /// Where the species that goes furthest between two times, for its size, is halfway there. Null if none moves.
    /// </summary>
    public static Crossing? OfJump(Trajectory run, double from, double to, double[] sizes)
    {
        var (first, species, way) = (run.At(from), 0, 0.0);
        foreach (var state in run.StepEnds(from, to).Select(run.At))
        {
            for (var i = 0; i < state.Length; i++)
            {
                var share = (state[i] - first[i]) / (sizes[i] + double.Epsilon);
                (species, way) = Math.Abs(share) > Math.Abs(way) ? (i, share) : (species, way);
            }
        }

        var mark = new Crossing(species, first[species] + (way * sizes[species] / 2), way > 0, from);
        return mark.TimesIn(run, from, to).Select(time => mark with { Time = time }).FirstOrDefault();
    }

    /// <summary>When a run makes this crossing, between two times.</summary>
    public IEnumerable<double> TimesIn(Trajectory run, double from, double to)
    {
        bool IsPast(double time) => run.At(time)[Species] >= Value == IsRising;
        var (last, wasPast) = (from, IsPast(from));
        foreach (var end in run.StepEnds(from, to))
        {
            var isPast = IsPast(end);
            if (isPast && !wasPast)
            {
                yield return Bisection.Narrow(last, end, Bisections, IsPast).After;
            }

            (last, wasPast) = (end, isPast);
        }
    }
}
