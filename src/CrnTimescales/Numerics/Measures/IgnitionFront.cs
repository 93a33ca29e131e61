using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Measures;

/// <summary>When a gas ignites, and how another run is held against that.</summary>
/// <param name="Target">What is asked.</param>
/// <param name="Delay">The time at which the temperature first reaches the threshold.</param>
/// <param name="Threshold">In K.</param>
internal sealed record IgnitionFront(IgnitionTarget Target, double Delay, double Threshold)
{
    /// <summary>A run that has not ignited after so many delays is read no further.</summary>
    public const double Latest = 4;

    /// <summary>A gas that has not ignited after so many seconds is taken never to.</summary>
    private const double Longest = 1e6;

    // Another run is read at least so often in one delay, and once in so many kelvins.
    private const int Readings = 100;
    private const double Stride = 10;

    /// <summary>A run without an end, from which <see cref="Of"/> can read.</summary>
    public static Trajectory OpenRun(NumericModel model, Tolerances tolerances) => new(model, Longest, tolerances);

    /// <exception cref="NoReductionException">The gas does not ignite.</exception>
    public static IgnitionFront Of(IgnitionTarget target, NumericModel model, Trajectory run)
    {
        var (place, last) = (model.IndexOf(target.Temperature), 0.0);
        var threshold = model.Initial[place] + IgnitionTarget.Rise;
        bool IsLit(double time) => run.At(time)[place] >= threshold;
        foreach (var time in run.StepEnds(0, Longest))
        {
            if (IsLit(time))
            {
                return new(target, Bisection.Narrow(last, time, 40, IsLit).After, threshold);
            }

            last = time;
        }

        throw run.Stop?.ToException()
            ?? new NoReductionException(
                $"the gas does not ignite: {target.Temperature} has not risen by {IgnitionTarget.Rise} K after "
                    + $"{Figures.Short(Longest)} s",
                "start it hotter or less dilute, or name other targets and give --until"
            );
    }

    /// <summary>
    /// Another run's delay over this one, and its values with time stretched by that ratio, so that both fronts fall
    /// together. The run is only read forwards.
    /// </summary>
    /// <param name="read">The run's values at a time.</param>
    /// <param name="column">The temperature's place in them.</param>
    /// <param name="bound">Reading stops once the delay is known to be longer by this share.</param>
    public (double Ratio, Func<double, double[]> At) LineUp(Func<double, double[]> read, int column, double bound)
    {
        List<(double Time, double[] Values)> seen = [(0, read(0))];
        var (end, step) = (Delay * Math.Min(Latest, 1 + bound), Delay / Readings);
        while (seen[^1] is var (time, values) && values[column] < Threshold)
        {
            if (time > end)
            {
                return (time / Delay, read);
            }

            seen.Add((time + step, read(time + step)));
            var rise = Math.Abs(seen[^1].Values[column] - values[column]);
            step = Math.Min(Delay / Readings, step * Math.Min(2, Stride / rise));
        }

        if (seen is not [.., var before, var after] || !double.IsFinite(after.Values[column]))
        {
            return (double.PositiveInfinity, read);
        }

        static double Between(double from, double to, double share) => from + (share * (to - from));
        var part = (Threshold - before.Values[column]) / (after.Values[column] - before.Values[column]);
        var ratio = Between(before.Time, after.Time, part) / Delay;
        double[] At(double time)
        {
            var next = seen.FindIndex(1, one => one.Time >= ratio * time);
            if (next < 0)
            {
                return read(ratio * time);
            }

            var share = ((ratio * time) - seen[next - 1].Time) / (seen[next].Time - seen[next - 1].Time);
            return [.. seen[next - 1].Values.Zip(seen[next].Values, (from, to) => Between(from, to, share))];
        }

        return (ratio, At);
    }
}
