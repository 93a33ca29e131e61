using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>The functions that an expression may call, in any letter case.</summary>
internal static class BuiltInFunctions
{
    private static IEnumerable<string> Names =>
        ["sqrt", "pow", "ln", "log10", "log2", .. Enum.GetNames<Function>().Select(name => name.ToLowerInvariant())];

    public static bool Exists(string name) =>
        name.ToLowerInvariant() is "sqrt" or "pow" or "power" or "log10" or "log2" || Find(name.ToLowerInvariant()) is not null;

    /// <summary>The call, or null if there is no such function.</summary>
    public static Expr? Call(string name, List<Expr> arguments, Place place, NumberReader numbers)
    {
        void Require(int least, int most)
        {
            if (arguments.Count < least || arguments.Count > most)
            {
                var count =
                    (least == most ? "" : "at least ")
                    + least switch
                    {
                        0 => "no arguments",
                        1 => "one argument",
                        _ => "two arguments",
                    };
                throw place.Refuse(Problem.ArgumentCount, $"{name} takes {count}", "a comma separates arguments, and a decimal takes a point");
            }
        }

        switch (name.ToLowerInvariant())
        {
            case "sqrt":
                Require(1, 1);
                return Expr.Sqrt(arguments[0]);
            case "pow" or "power":
                Require(2, 2);
                return numbers.Power(arguments[0], arguments[1], place);
            case "log10" or "log2":
                Require(1, 1);
                return Expr.Call(Function.Log, arguments) / Expr.Call(Function.Log, name[^1] == '2' ? 2 : 10);
            case var known when Find(known) is { } function:
                var (least, most) = Arity(function);
                Require(least, most);
                return Expr.Call(function, arguments);
            default:
                return null;
        }
    }

    public static Diagnostic Unknown(Place call)
    {
        var name = call with { End = call.Start + call.Text.AsSpan().IndexOfAny(" ([{") };
        return name.Text.Length > 2 && Spelling.Nearest(name.Text, Names) is { } meant
            ? name.Report(
                Problem.UnknownFunction,
                $"{name.Quoted} is no function; did you mean '{meant}'?",
                name.Fix(meant)
            )
            : name.Report(
                Problem.UnknownFunction,
                $"{name.Quoted} is no function",
                "for a product, " + name.Write(name.Text + "*")
            );
    }

    public static Expr Compare(string relation, Expr left, Expr right) =>
        Expr.Call(
            relation switch
            {
                "<" => Function.Lt,
                ">" => Function.Gt,
                "<=" or "≤" => Function.Leq,
                ">=" or "≥" => Function.Geq,
                "==" => Function.Eq,
                _ => Function.Neq,
            },
            left,
            right
        );

    private static Function? Find(string name) =>
        name switch
        {
            "ln" => Function.Log,
            "ceil" => Function.Ceiling,
            "asin" or "acos" or "atan" or "asinh" or "acosh" or "atanh" => Find("arc" + name[1..]),
            _ => char.IsAsciiLetter(name[0]) && Enum.TryParse<Function>(name, ignoreCase: true, out var function) ? function : null,
        };

    private static (int Least, int Most) Arity(Function function) =>
        function switch
        {
            Function.Pi or Function.Infinity or Function.NaN => (0, 0),
            Function.And or Function.Or or Function.Xor => (0, int.MaxValue),
            Function.Min or Function.Max or Function.Piecewise => (1, int.MaxValue),
            Function.Quotient or Function.Rem or Function.Eq or Function.Neq or Function.Lt or Function.Leq or Function.Gt or Function.Geq => (2, 2),
            _ => (1, 1),
        };
}
