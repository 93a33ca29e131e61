using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Implied;

/// <summary>One lag in one run. Like a switch, it keeps to its segment of the history until a restart.</summary>
internal sealed class LagReader(Lag lag, NumericModel model, History history)
{
    // A length is negative only beyond this share of the time.
    private const double Rounding = 1e-9;

    // A step that is aimed at a break passes it by this share, so that the crossing is seen.
    private const double Overshoot = 1e-9;

    private readonly int segmentPlace = model.IndexOf(lag.Segment);
    private (double Now, double Then) last = (double.NaN, 0);
    private double pace = 1;
    private int held;

    /// <summary>The places of each species and of its delayed value.</summary>
    public ImmutableArray<(int Species, int Value)> Places { get; } =
    [.. lag.Values.Select(one => (model.IndexOf(one.Key), model.IndexOf(one.Value)))];

    /// <summary>The time that it read last.</summary>
    public double Then { get; private set; }

    /// <summary>Whether it has read the step in progress, as a delay that is shorter than the step does.</summary>
    public bool HasReadAhead { get; set; }

    public void Fill(double now, double then, double[] point, bool isHeld)
    {
        Then = then;
        var isMissing = double.IsNaN(then) || (lag.IsConditional && LiesAhead(now));
        then = isMissing ? now : Math.Min(then, now);
        var segment = isHeld ? held : history.SegmentOf(then, now);
        point[segmentPlace] = segment;
        var past = Places.IsEmpty || (!isHeld && then == now) ? point : history.At(then, segment);

        // The forecast is bent to meet the solver's own guess of the present, so that a short delay is implicit.
        var isAhead = isHeld && then > history.Reached && double.IsPositiveInfinity(history.Bounds(segment).End);
        var (present, share) = isAhead
            ? (history.At(now, segment), (then - history.Reached) / (now - history.Reached))
            : (point, 0);
        HasReadAhead |= isAhead;
        foreach (var (species, value) in Places)
        {
            point[value] = isMissing ? double.NaN : past[species] + (share * (point[species] - present[species]));
        }
    }

    /// <summary>The order of the break that it makes if it has left its segment.</summary>
    public int OrderOfCrossing(double[] point) => history.OrderOfCrossing(held, (int)point[segmentPlace]);

    public void Hold(double[] point) => held = (int)point[segmentPlace];

    /// <summary>At the start of a step, how long it will take to leave its segment.</summary>
    public double TimeToBreak(double now)
    {
        if (!(now - last.Now <= 1e-6 * Math.Abs(now)))
        {
            (pace, last) = (double.IsNaN(last.Now) ? 1 : (Then - last.Then) / (now - last.Now), (now, Then));
        }

        var (start, end) = history.Bounds(held);
        var time = ((pace > 0 ? end : start) - Then) / pace;
        return time > 0 ? (time * (1 + Overshoot)) + (1e-14 * Math.Abs(now)) : double.PositiveInfinity;
    }

    /// <summary>How far its last reading within a step is from that step's own, in allowed errors.</summary>
    public double Defect(StepPolynomial step, double now, double[] point)
    {
        if (!(Then > history.Reached) || !double.IsPositiveInfinity(history.Bounds(held).End))
        {
            return 0;
        }

        var own = step.At(Math.Min(Then, now));
        return Places
            .Select(one => Math.Abs(point[one.Value] - own[one.Species]) / step.AllowedError(one.Species))
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>Refuses its last reading if that was of the future.</summary>
    public void RequirePast(double now)
    {
        if (!lag.IsConditional && (LiesAhead(now) || double.IsNaN(Then)))
        {
            throw new LimitException(
                $"at time {Figures.Precise(now)}{model.Network.TimeSuffix()}, the length of "
                    + $"{FormulaDimensions.Quoted(lag.Delay)} is {(double.IsNaN(Then) ? "not a number" : "negative")}",
                "A delay can only look back: keep its length at 0 or above."
            );
        }
    }

    private bool LiesAhead(double now) => Then - now > Rounding * Math.Abs(now);
}
