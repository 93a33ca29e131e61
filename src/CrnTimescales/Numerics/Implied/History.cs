using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Implied;

/// <summary>
/// The past of one run. Its breaks, at which the state or a low derivative may jump, part it into smooth segments.
/// Segment 0 is all before the start.
/// </summary>
/// <param name="initial">The state before the start.</param>
/// <param name="lagCount">How many earlier times are read.</param>
internal sealed class History(double[] initial, int lagCount)
{
    private const long MostBytes = 1L << 30;

    // A break comes back once for each lag, one derivative higher. Step control copes with the high ones.
    private readonly int highestOrder = (int)Math.Clamp(Math.Log(1000) / Math.Log(Math.Max(2, lagCount)), 1, 6);
    private readonly List<double> breaks = [];
    private readonly List<int> orders = [];
    private readonly List<double> ends = [];
    private readonly List<StepPolynomial> steps = [];
    private double[] latest = [];
    private long bytes;

    /// <summary>The time up to which it is known.</summary>
    public double Reached { get; private set; }

    /// <summary>The best guess of the step in progress: an attempt at it, the step before, or none.</summary>
    public StepPolynomial? Forecast { get; set; }

    /// <summary>The segment of a time. One that misses a break by a rounding error lies after it.</summary>
    public int SegmentOf(double time, double now) =>
        breaks.BinarySearch(time + (4e-16 * Math.Abs(now))) is var found && found < 0 ? ~found : found + 1;

    public (double Start, double End) Bounds(int segment) =>
        (
            segment > 0 ? breaks[segment - 1] : double.NegativeInfinity,
            segment < breaks.Count ? breaks[segment] : double.PositiveInfinity
        );

    /// <summary>The order of the break that a lag makes by passing from one segment to another.</summary>
    public int OrderOfCrossing(int from, int to) =>
        from == to ? int.MaxValue
        : Math.Abs(to - from) > 1 ? 0
        : orders[Math.Min(from, to)] + 1;

    public void Add(StepPolynomial step, double end)
    {
        if ((bytes += step.Bytes) > MostBytes)
        {
            throw new LimitException(
                $"at time {Figures.Precise(end)}, the history that the delays need has outgrown 1 GB",
                "Stop earlier with --until, or loosen --rtol."
            );
        }

        ends.Add(Reached = end);
        steps.Add(Forecast = step);
        latest = step.At(end);
    }

    /// <summary>The run goes on from this state, at a time within its last step.</summary>
    public void Restart(double time, double[] state, int order)
    {
        if (ends.Count > 0)
        {
            ends[^1] = time;
        }

        (Reached, latest, Forecast) = (time, state, null);
        if (breaks.Count > 0 && breaks[^1] == time)
        {
            orders[^1] = Math.Min(orders[^1], order);
        }
        else if (order <= highestOrder)
        {
            breaks.Add(time);
            orders.Add(order);
        }
    }

    /// <summary>The state at the time of a segment that is nearest to the given one.</summary>
    public double[] At(double time, int segment)
    {
        var (start, end) = Bounds(segment);
        time = Math.Clamp(time, start, end);
        if (segment == 0)
        {
            return initial;
        }

        if (time > Reached || start == Reached)
        {
            return Forecast?.At(time, extrapolates: true) ?? latest;
        }

        var found = ends.BinarySearch(time == start ? Math.BitIncrement(time) : time);
        return steps[Math.Min(found < 0 ? ~found : found, steps.Count - 1)].At(time);
    }
}
