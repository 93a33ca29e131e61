using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Integration;

/// <summary>Stops a run whose events would never let it reach its end, and names them.</summary>
internal sealed class EndlessEvents(EventCode code)
{
    public const int MostAtOneTime = 100_000;
    public const int MostInRun = 2_000_000;

    // An interval is negligible below these shares of the time so far, or of the whole run.
    private const double OfTime = 1e-10;
    private const double OfRun = 1e-13;
    private const int ShrinkingIntervals = 3;
    private const int NegligibleIntervals = 100;
    private const int MostNamed = 5;

    private readonly Dictionary<int, (double Time, double Interval, int Shrinking, int Negligible)> histories = [];
    private (double Time, int Count) instant;

    /// <summary>Notes the latest execution, which is that of this event.</summary>
    public void Check(int index, IReadOnlyList<FiredEvent> fired, double end)
    {
        var (time, rule) = (fired[^1].Time, code.Rules[index]);
        instant = (time, time == instant.Time ? instant.Count + 1 : 1);
        if (instant.Count > MostAtOneTime)
        {
            throw new LimitException(
                $"at time {Moment(time)}, a cascade of {Named(fired.TakeLast(MostAtOneTime / 2))} "
                    + $"has not ended after {Figures.Count(MostAtOneTime)} executions",
                "What they set triggers them again. Change a condition, or give one of them a delay."
            );
        }

        var toCome = rule.Times is var (_, period, until) ? (Math.Min(until, end) - time) / period : 0;
        if (toCome > MostInRun || fired.Count > MostInRun)
        {
            throw new LimitException(
                $"from time {Moment(time)}, {Named(fired.TakeLast(toCome > MostInRun ? 1 : MostAtOneTime))} would take "
                    + $"the run past its limit of {Figures.Count(MostInRun)} executions",
                "Stop earlier with --until, or replace such frequent jumps by a steady rate."
            );
        }

        if (rule.Times is null && Accumulates(index, time, end) is { } interval)
        {
            throw new LimitException(
                $"at time {Moment(time)}, executions of {Named(fired.Where(one => one.Time >= time - interval))} "
                    + "pile up without end (Zeno behaviour)",
                "Stop earlier with --until, or keep them apart by a delay or by a gap between their thresholds."
            );
        }
    }

    private static string Named(IEnumerable<FiredEvent> fired)
    {
        var labels = fired.Select(one => $"'{one.Label}'").Distinct().Order(StringComparer.Ordinal).ToList();
        return (labels.Count == 1 ? "the event " : "the events ")
            + string.Join(", ", labels.Take(MostNamed))
            + (labels.Count > MostNamed ? $" and {Figures.Count(labels.Count - MostNamed)} more" : "");
    }

    /// <summary>The event's last interval, if its intervals have shrunk to nothing, or have long been nothing.</summary>
    private double? Accumulates(int index, double time, double end)
    {
        var last = histories.GetValueOrDefault(index, (double.NegativeInfinity, 0, 0, 0));
        var interval = time - last.Time;
        if (interval == 0)
        {
            return null;
        }

        var now = histories[index] = (
            time,
            interval,
            interval < last.Interval ? last.Shrinking + 1 : 0,
            interval < Math.Max(OfTime * time, OfRun * end) ? last.Negligible + 1 : 0
        );
        var hasShrunk = now.Shrinking > ShrinkingIntervals && interval < OfTime * time;
        return hasShrunk || now.Negligible > NegligibleIntervals ? interval : null;
    }

    private string Moment(double time) => Figures.Precise(time) + code.TimeSuffix;
}
