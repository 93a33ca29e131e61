using CrnTimescales.Foundation;
using CrnTimescales.Numerics;

namespace CrnTimescales.Results.Plots;

/// <summary>States of a run at rising times. They end where the run fails, and then the failure says why.</summary>
internal sealed record SampledRun(double[] Times, double[][] States, Stop? Failure)
{
    private const int Candidates = 2400;
    private const int FewestPoints = 110;

    public double[] Peaks { get; } = PeaksOf(States);

    /// <summary>
    /// Points that are even on a logarithmic axis, and closer wherever a species would otherwise move by much more than
    /// the stride, as a share of its peak.
    /// </summary>
    /// <exception cref="LimitException">The run fails at once.</exception>
    public static SampledRun Of(IRun run, Interval shown, double stride)
    {
        var candidates = SampleTimes
            .Logarithmic(shown.Min, shown.Max, Candidates / 4)
            .Union(SampleTimes.Even(shown.Max, Candidates));
        double[] times = [.. candidates.Where(time => time >= shown.Min).Order()];
        var recorded = new RecordedRun(run, times);
        var failure = Outcome.Of(() => recorded.At(shown.Max)).Stop;
        var states = recorded.States.Count > 0 ? recorded.States : throw failure!.ToException();
        var (peaks, longest) = (PeaksOf(states), Math.Pow(shown.Max / shown.Min, 1.0 / FewestPoints));
        List<int> kept = [0];
        for (var k = 1; k < states.Count; k++)
        {
            var hasMoved = states[k]
                .Where((value, i) => Math.Abs(value - states[kept[^1]][i]) > stride * peaks[i])
                .Any();
            kept.AddRange(hasMoved || k == states.Count - 1 || times[k] > longest * times[kept[^1]] ? [k] : []);
        }

        return new([.. kept.Select(k => times[k])], [.. kept.Select(k => states[k])], failure);
    }

    private static double[] PeaksOf(IReadOnlyList<double[]> states) =>
        [.. states[0].Select((_, i) => states.Max(state => Math.Abs(state[i])))];
}

/// <summary>
/// A run that keeps its states at the given times as it is read past them, since it cannot be read twice.
/// </summary>
internal sealed class RecordedRun(IRun run, double[] times) : IRun
{
    public List<double[]> States { get; } = [];

    public double[] At(double time)
    {
        while (States.Count < times.Length && times[States.Count] <= time)
        {
            States.Add(run.At(times[States.Count]));
        }

        return run.At(time);
    }
}
