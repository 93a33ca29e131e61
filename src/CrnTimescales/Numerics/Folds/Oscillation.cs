using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Folds;

/// <summary>What the full model does in the second half of a run.</summary>
/// <param name="Until">The end of that run.</param>
/// <param name="Species">The one that varies most, for its size.</param>
/// <param name="Range">By how much.</param>
/// <param name="Swings">Whether it keeps going up and down, and hardly less at the end.</param>
/// <param name="Period">Null unless those swings repeat.</param>
internal sealed record Oscillation(double Until, int Species, double Range, bool Swings, double? Period)
{
    private const long MostSteps = 30_000;
    private const double LeastRange = 1e-4;
    private const double Undamped = 0.95;
    private const double Repeats = 2e-3;
    private const int MostSwingsInAPeriod = 4;

    /// <summary>The run ends sooner if it takes many steps. Null if it fails.</summary>
    public static Oscillation? Of(NumericModel model, double until)
    {
        var run = new Trajectory(model, until, new(1e-8) { Depth = 1e-6 });
        var (times, sizes) = (new List<double>(), model.Initial.Select(Math.Abs).ToArray());
        times.AddRange(run.StepEnds(0, until).TakeWhile(_ => run.Attempts < MostSteps));
        if (run.Stop is not null || times.Count == 0)
        {
            return null;
        }

        var end = times[^1];
        times.ForEach(time => Vectors.Raise(sizes, run.At(time)));
        List<double[]> Within(double from, double to) =>
            [
                .. times
                    .Where(time => time > from * end && time < to * end)
                    .Append(from * end)
                    .Append(to * end)
                    .Select(run.At),
            ];
        static double RangeOf(List<double[]> states, int i) => states.Max(at => at[i]) - states.Min(at => at[i]);
        var (earlier, later) = (Within(0.5, 0.75), Within(0.75, 1));
        var species = SingularOrbit.Steering(model).MaxBy(i => RangeOf(later, i) / (sizes[i] + double.Epsilon));
        var range = RangeOf(later, species);
        var middle = new Crossing(species, later.Min(state => state[species]) + (range / 2), IsRising: true, 0);
        var passes = range > LeastRange * sizes[species] ? middle.TimesIn(run, end / 2, end).ToList() : [];
        var swings = passes.Count >= 2 && range > Undamped * RangeOf(earlier, species);
        return new(end, species, range, swings, swings ? PeriodOf(passes) : null);
    }

    private static double? PeriodOf(List<double> passes) =>
        (
            from count in Enumerable.Range(1, Math.Min(MostSwingsInAPeriod, (passes.Count - 1) / 2))
            let last = passes[^1] - passes[^(1 + count)]
            where Math.Abs(passes[^(1 + count)] - passes[^(1 + (2 * count))] - last) <= Repeats * last
            select (double?)last
        ).FirstOrDefault();
}
