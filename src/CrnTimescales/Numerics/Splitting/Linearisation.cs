using CrnTimescales.Numerics.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>The state, the field and the Jacobian at one time.</summary>
internal sealed record Sample(double Time, double[] State, double[] Slope, SparseMatrix Jacobian);

/// <summary>The run at a few times from the change-over on, over the species that move, each divided by its peak.</summary>
internal sealed class Linearisation
{
    public Linearisation(FullCourse course, Motion motion, int count)
    {
        var (system, species) = (FullRun.SystemOf(course.Model), motion.Species);
        var placeOf = species.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Units = [.. species.Select(i => course.Peak(i) * course.Model.VolumeOf(i))];
        Samples = [.. Spread(course, species, count).Select(point =>
        {
            var slope = new double[point.State.Length];
            system.HoldSwitches(point.Time, point.State);
            system.Evaluate(point.Time, point.State, slope);
            var jacobian = system.Jacobian(point.Time, point.State);
            var rows = species.Select(i => jacobian.Row(i).Where(entry => entry.Value != 0 && placeOf.ContainsKey(entry.Key))
                .Select(entry => KeyValuePair.Create(placeOf[entry.Key], entry.Value * course.Peak(entry.Key) / course.Peak(i))));
            return new Sample(point.Time, Scaled(point.State), Scaled(slope), SparseMatrix.FromRows(species.Length, rows));
        })];

        double[] Scaled(double[] values) => [.. species.Select(i => values[i] / course.Peak(i))];
    }

    public ImmutableArray<Sample> Samples { get; }

    /// <summary>The amount of each species that counts as 1.</summary>
    public ImmutableArray<double> Units { get; }

    public int Size => Units.Length;

    /// <summary>Points about evenly far apart along the curve, where time itself counts as some distance.</summary>
    private static IEnumerable<(double Time, double[] State)> Spread(FullCourse course, ImmutableArray<int> species, int count)
    {
        var points = course.Course;
        double[] moves = [.. points.Zip(points.Skip(1), (a, b) => species.Max(i => Math.Min(1, Math.Abs(b.State[i] - a.State[i]) / course.Peak(i))))];
        var (length, walked, taken) = (moves.Sum() + double.Epsilon, 0.0, 0);
        yield return points[0];
        for (var k = 1; k < points.Length; k++)
        {
            walked += (2 * moves[k - 1] / length / 3) + (1.0 / moves.Length / 3);
            if (k == 1 || k == points.Length - 1 || (int)(walked * count) > taken)
            {
                taken = (int)(walked * count);
                yield return points[k];
            }
        }
    }
}
