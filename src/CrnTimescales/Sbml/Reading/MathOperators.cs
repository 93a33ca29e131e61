using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml.Reading;

/// <summary>MathML's operators and constants, written through the functions of an <see cref="Expr"/>.</summary>
internal static class MathOperators
{
    private static readonly Dictionary<string, Function> Unary = Enum.GetValues<Function>()
        .Where(function => function.Arity() == (1, 1))
        .ToDictionary(SbmlVocabulary.ElementOf);

    public static Expr? Constant(string name) =>
        name switch
        {
            "true" => Expr.One,
            "false" => Expr.Zero,
            "pi" => Expr.Call(Function.Pi),
            "exponentiale" => Expr.Call(Function.Exp, Expr.One),
            "infinity" => Expr.Call(Function.Infinity),
            "notanumber" => Expr.Call(Function.NaN),
            _ => null,
        };

    /// <summary>
    /// Null if no such operator takes these operands. The qualifier is a root's degree or a logarithm's base.
    /// </summary>
    public static Expr? Apply(string name, Expr[] operands, Expr? qualifier) =>
        (name, operands) switch
        {
            ("plus", _) => Expr.Sum(operands),
            ("times", _) => Expr.Product(operands),
            ("minus", [var a]) => -a,
            ("minus", [var a, var b]) => a - b,
            ("divide", [var a, var b]) => a / b,
            ("power", [{ Kind: ExprKind.Call, Function: Function.Exp, Arguments: [{ IsOne: true }] }, var b]) =>
                Expr.Call(Function.Exp, b),
            ("power", [var a, var b]) => Expr.Power(a, b),
            ("root", [var a]) => OddRoots.Root(a, qualifier ?? 2),
            ("log", [var a]) => Expr.Call(Function.Log, a) / Expr.Call(Function.Log, qualifier ?? 10),
            ("and", []) => Expr.One,
            ("or" or "xor", []) => Expr.Zero,
            ("and" or "or" or "xor", [var a]) => Expr.Call(Function.Neq, a, Expr.Zero),
            ("min" or "max", [var a]) => a,
            ("and" or "or" or "xor" or "min" or "max", [_, _, ..]) or ("quotient" or "rem" or "neq", [_, _]) =>
                Expr.Call(Named(name), operands),
            ("implies", [var a, var b]) => Expr.Call(Function.Or, Expr.Call(Function.Not, a), b),
            ("eq" or "lt" or "leq" or "gt" or "geq", _) => Chain(Named(name), operands),
            (_, [var a]) when Unary.TryGetValue(name, out var function) => Expr.Call(function, a),
            (_, [var a]) when Reciprocal(name) is { } function => Expr.One / Expr.Call(function, a),
            (['a', 'r', 'c', .. var rest], [var a]) when Reciprocal(rest) is { } function => Expr.Call(
                Named("arc" + function),
                Expr.One / a
            ),
            _ => null,
        };

    private static Function Named(string name) => Enum.Parse<Function>(name, ignoreCase: true);

    private static Function? Reciprocal(string name) =>
        name switch
        {
            "sec" => Function.Cos,
            "csc" => Function.Sin,
            "cot" => Function.Tan,
            "sech" => Function.Cosh,
            "csch" => Function.Sinh,
            "coth" => Function.Tanh,
            _ => null,
        };

    /// <summary>a &lt; b &lt; c means a &lt; b and b &lt; c.</summary>
    private static Expr Chain(Function relation, Expr[] operands) =>
        operands.Length switch
        {
            < 2 => Expr.One,
            2 => Expr.Call(relation, operands),
            _ => Expr.Call(Function.And, operands.Zip(operands.Skip(1), (a, b) => Expr.Call(relation, a, b))),
        };
}
