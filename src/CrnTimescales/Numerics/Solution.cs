using CrnTimescales.Numerics.Integration;

namespace CrnTimescales.Numerics;

/// <summary>The model's own solution, kept for many reduced runs to start from and be measured against. It can be read in any order.</summary>
internal sealed class Solution : IRun
{
    private readonly Dictionary<double, double[]> known = [];
    private readonly Func<IRun> start;
    private IRun? run;
    private double reached;

    public Solution(NumericModel model, double until, Tolerances tolerances) => start = () => FullRun.Of(model, until, tolerances);

    /// <summary>A time that was not asked for before, and is earlier than the last that was, costs a new run.</summary>
    public double[] At(double time)
    {
        if (!known.TryGetValue(time, out var state))
        {
            run = run is null || time < reached ? start() : run;
            (known[time], reached) = (state = run.At(time), time);
        }

        return [.. state];
    }
}
