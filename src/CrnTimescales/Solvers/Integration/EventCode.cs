using CrnTimescales.Expressions.Tapes;

namespace CrnTimescales.Solvers.Integration;

/// <summary>A model's events, compiled over its quantities. No run changes them.</summary>
/// <param name="Rules">One for each event.</param>
/// <param name="Triggers">Each event's condition, as 1 or 0.</param>
/// <param name="Switches">Those of the conditions, which cannot change unless one of these does.</param>
/// <param name="Names">The quantities.</param>
/// <param name="TimeSuffix">What follows a time in a message.</param>
internal sealed record EventCode(
    ImmutableArray<EventRule> Rules,
    Tape Triggers,
    Switches? Switches,
    IReadOnlyList<string> Names,
    string TimeSuffix
);

/// <summary>
/// One event. Each target becomes its value, which may date from the triggering, times its size at the execution.
/// </summary>
internal sealed record EventRule(string Label, ImmutableArray<int> Targets, Tape Values, Tape Sizes)
{
    public Tape? Delay { get; init; }

    public Tape? Priority { get; init; }

    public bool IsPersistent { get; init; }

    public bool FiresAtStart { get; init; }

    public bool UsesTriggerValues { get; init; }

    /// <summary>Where they are known beforehand, the times at which it is triggered, in place of a condition.</summary>
    public (double From, double Period, double Until)? Times { get; init; }
}

/// <summary>The quantities on both sides of a time at which events were executed.</summary>
internal sealed record EventJump(double Time, double[] Before, double[] After);

/// <summary>One execution of an event.</summary>
internal readonly record struct FiredEvent(double Time, string Label);
