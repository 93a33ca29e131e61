using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

internal static class EventDimensions
{
    /// <summary>Each formula of an event that must have the dimension of another, with words for the two.</summary>
    public static IEnumerable<(string Called, Expr Value, string Asker, Expr Like)> Demands(Event one)
    {
        Expr?[] times = [one.At, one.Schedule?.Period, one.Schedule?.From, one.Schedule?.Until, one.Delay];
        foreach (var time in times.OfType<Expr>())
        {
            yield return (FormulaDimensions.Quoted(time), time, "a time", Expr.Time);
        }

        foreach (var test in one is { At: null, Schedule: null } ? one.Trigger.Nodes() : [])
        {
            if (
                test is { Kind: ExprKind.Call, Function: >= Function.Eq and <= Function.Geq, Arguments: [var a, var b] }
            )
            {
                (a, b) = a.IsNumber ? (b, a) : (a, b);
                yield return (FormulaDimensions.Quoted(b), b, FormulaDimensions.Quoted(a), a);
            }
        }

        foreach (var set in one.Assignments)
        {
            var value = set.Increment ?? set.Result;
            yield return (FormulaDimensions.Quoted(value), value, $"'{set.Target}'", Expr.Symbol(set.Target));
        }
    }
}
