using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Writing;

/// <summary>Writes an event as a line of a .crn file.</summary>
internal sealed class EventLines(Func<Expr, string> formula)
{
    public string Write(Event one, int index) =>
        (one.Label == Event.DefaultLabel(index) ? "" : NameSpeller.Label(one.Label) + ": ")
        + $"{Head(one)}: {Body(one)}";

    /// <summary>What it sets.</summary>
    public string Body(Event one) =>
        one.Assignments.IsEmpty ? "nothing" : string.Join(", ", one.Assignments.Select(Change));

    /// <summary>When it does.</summary>
    public string Head(Event one)
    {
        string?[] head =
        [
            Timing(one),
            one is { FiresAtStart: true, Schedule: null, At: null } ? "also at start" : null,
            one.Delay is null ? null : "delay " + formula(one.Delay),
            one.Priority is null ? null : "priority " + formula(one.Priority),
            one is { IsPersistent: false, At: null } ? "if still true" : null,
            one.UsesTriggerValues ? "values from trigger" : null,
        ];
        return string.Join(", ", head.OfType<string>());
    }

    private string Timing(Event one) =>
        one.Schedule is var (period, from, until)
            ? $"every {formula(period)} from {formula(from)}" + (until is null ? "" : " until " + formula(until))
        : one.At is { } time ? "at " + formula(time)
        : "when " + Joined(one.Trigger, Function.Or, " or ", part => Joined(part, Function.And, " and ", Test));

    private static string Joined(Expr condition, Function function, string word, Func<Expr, string> write) =>
        condition is { Kind: ExprKind.Call, Arguments.Length: > 1 } && condition.Function == function
            ? string.Join(word, condition.Arguments.Select(write))
            : write(condition);

    private string Test(Expr test) =>
        test is { Kind: ExprKind.Call, Function: >= Function.Eq and <= Function.Geq, Arguments: [var left, var right] }
            ? $"{formula(left)} {((string[])["==", "!=", "<", "<=", ">", ">="])[test.Function - Function.Eq]} {formula(right)}"
            : formula(test);

    private string Change(EventAssignment set) =>
        formula(Expr.Symbol(set.Target))
        + set.Increment switch
        {
            null => " = " + formula(set.Result),
            { Coefficient.Sign: < 0 } loss => " -= " + formula(-loss),
            var gain => " += " + formula(gain),
        };
}
