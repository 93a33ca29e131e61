using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>The functions that an expression may call, in any letter case.</summary>
internal static class BuiltInFunctions
{
    public static IEnumerable<string> Names =>
        ["sqrt", "pow", "ln", "log10", "log2", .. Enum.GetNames<Function>().Select(name => name.ToLowerInvariant())];

    /// <summary>A species may be called delay, so delay(t) and delay(g) are no calls.</summary>
    public static bool Exists(string name) => !IsDelay(name) && Arity(name.ToLowerInvariant()) is not null;

    public static bool IsDelay(string name) => name.Equals("delay", StringComparison.OrdinalIgnoreCase);

    /// <summary>The call, or null if there is no such function.</summary>
    public static Expr? Call(string name, List<Expr> arguments, Place place, NumberReader numbers)
    {
        var known = name.ToLowerInvariant();
        if (Arity(known) is not var (least, most))
        {
            return null;
        }

        if (arguments.Count < least || arguments.Count > most)
        {
            string[] counts = ["no arguments", "one argument", "two arguments"];
            var cause = $"{name} takes {(least == most ? "" : "at least ")}{counts[least]}";
            var remedy = "a comma separates arguments, and a decimal takes a point";
            throw place.Refuse(Problem.ArgumentCount, cause, remedy);
        }

        return known switch
        {
            "sqrt" => Expr.Sqrt(arguments[0]),
            "pow" or "power" => numbers.Power(arguments[0], arguments[1], place),
            "log10" or "log2" => Expr.Call(Function.Log, arguments) / Expr.Call(Function.Log, known == "log2" ? 2 : 10),
            _ => Expr.Call(Find(known)!.Value, arguments),
        };
    }

    public static Diagnostic Unknown(Place call)
    {
        var name = call with { End = call.Start + call.Text.AsSpan().IndexOfAny(" ([{") };
        if (IsDelay(name.Text))
        {
            return call.Report(Problem.ArgumentCount, "delay takes two arguments", "write, say: delay(x, 2)");
        }

        var cause = $"{name.Quoted} is no function";
        return name.Text.Length > 2 && Spelling.Nearest(name.Text, Names) is { } meant
            ? name.Report(Problem.UnknownFunction, $"{cause}; did you mean '{meant}'?", name.Fix(meant))
            : name.Report(Problem.UnknownFunction, cause, "for a product, " + name.Write(name.Text + "*"));
    }

    public static Function Relation(string sign) =>
        sign switch
        {
            "<" => Function.Lt,
            ">" => Function.Gt,
            "<=" or "≤" => Function.Leq,
            ">=" or "≥" => Function.Geq,
            "==" => Function.Eq,
            _ => Function.Neq,
        };

    private static (int Least, int Most)? Arity(string name) =>
        name switch
        {
            "sqrt" or "log10" or "log2" => (1, 1),
            "pow" or "power" => (2, 2),
            _ => Find(name)?.Arity(),
        };

    private static Function? Find(string name) =>
        name switch
        {
            "ln" => Function.Log,
            "ceil" => Function.Ceiling,
            "asin" or "acos" or "atan" or "asinh" or "acosh" or "atanh" => Find("arc" + name[1..]),
            _ => char.IsAsciiLetter(name[0]) && Enum.TryParse<Function>(name, ignoreCase: true, out var function)
                ? function
                : null,
        };
}
