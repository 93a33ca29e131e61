using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>
/// A jump of the state, with SBML's meaning: it is triggered when its condition turns from false to true, and executed
/// after its delay.
/// </summary>
internal sealed record Event(string Label, Expr Trigger, ImmutableArray<EventAssignment> Assignments)
{
    /// <summary>The time from triggering to execution, computed at the first.</summary>
    public Expr? Delay { get; init; }

    /// <summary>Of the events that are due at one time, the one for which this is highest goes first.</summary>
    public Expr? Priority { get; init; }

    /// <summary>Whether it is executed even if its condition has turned false in the meantime.</summary>
    public bool IsPersistent { get; init; } = true;

    /// <summary>Whether a condition that holds at time 0 triggers it.</summary>
    public bool FiresAtStart { get; init; }

    /// <summary>Whether the new values are computed when it is triggered, and not when it is executed.</summary>
    public bool UsesTriggerValues { get; init; }

    /// <summary>The times of a repeated event, which <see cref="Trigger"/> then spells as a condition.</summary>
    public Schedule? Schedule => FiresAtStart && IsPersistent ? Schedule.Of(Trigger) : null;

    /// <summary>The T of a condition <c>time >= T</c> that triggers it even if T is 0, and never cancels it.</summary>
    public Expr? At =>
        Schedule.StartOf(Trigger) is { } time
        && ((FiresAtStart && IsPersistent) || time is { IsNumber: true, Value.Sign: > 0 })
            ? time
            : null;

    public IEnumerable<Expr> Formulas =>
        new[] { Trigger, Delay, Priority }
            .Concat(Assignments.SelectMany(assignment => new[] { assignment.Value, assignment.Size }))
            .OfType<Expr>();

    /// <summary>The label of an event that was given none, from its place among all.</summary>
    public static string DefaultLabel(int index) => FormattableString.Invariant($"event{index + 1}");

    /// <summary>The event with each of its formulas rewritten. The targets stay.</summary>
    public Event Map(Func<Expr, Expr> rewrite)
    {
        Expr? Optional(Expr? formula) => formula is null ? null : rewrite(formula);
        return this with
        {
            Trigger = Schedule is { } times
                ? new Schedule(rewrite(times.Period), rewrite(times.From), Optional(times.Until)).Trigger
                : rewrite(Trigger),
            Delay = Optional(Delay),
            Priority = Optional(Priority),
            Assignments =
            [
                .. Assignments.Select(one => one with { Value = rewrite(one.Value), Size = Optional(one.Size) }),
            ],
        };
    }
}

/// <summary>A new value for a species. All of one event's are computed before any is assigned.</summary>
internal sealed record EventAssignment(string Target, Expr Value)
{
    /// <summary>
    /// Where the value is a concentration and the target an amount, the compartment's size just before the execution.
    /// </summary>
    public Expr? Size { get; init; }

    /// <summary>The target's new value, if it is computed at the execution.</summary>
    public Expr Result => Size is null ? Value : Value * Size;

    /// <summary>The d of a result that is written as the target plus d.</summary>
    public Expr? Increment =>
        Result.Terms is [{ Kind: ExprKind.Symbol } first, _, ..] terms && first.Name == Target
            ? Expr.Sum(terms.Skip(1))
            : null;
}

/// <summary>The times From, From + Period, …, up to and including Until.</summary>
internal sealed record Schedule(Expr Period, Expr From, Expr? Until)
{
    /// <summary>A condition that holds in the first half of each period.</summary>
    public Expr Trigger
    {
        get
        {
            var last = From + (Period * Expr.Call(Function.Floor, (Expr.Time - From) / Period));
            Expr[] parts = [Since(From), Expr.Call(Function.Lt, 2 * (Expr.Time - last), Period)];
            return Expr.Call(Function.And, Until is null ? parts : [.. parts, Expr.Call(Function.Leq, last, Until)]);
        }
    }

    public static Expr Since(Expr time) => Expr.Call(Function.Geq, Expr.Time, time);

    /// <summary>The T of <c>time >= T</c>.</summary>
    public static Expr? StartOf(Expr condition) =>
        condition is { Kind: ExprKind.Call, Function: Function.Geq, Arguments: [{ Kind: ExprKind.Time }, var start] }
        && !start.Nodes().Contains(Expr.Time)
            ? start
            : null;

    /// <summary>The schedule whose trigger this is, if there is one.</summary>
    public static Schedule? Of(Expr trigger) =>
        trigger is { Function: Function.And, Arguments: [var since, { Arguments: [_, var period] }, .. var rest] }
        && StartOf(since) is { } from
        && new Schedule(period, from, rest is [{ Arguments: [_, var until] }] ? until : null) is var schedule
        && schedule.Trigger.Equals(trigger)
            ? schedule
            : null;
}
