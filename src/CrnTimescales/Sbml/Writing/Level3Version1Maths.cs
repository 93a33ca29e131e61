using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml.Writing;

/// <summary>Level 3 Version 1 lacks min, max, quotient and rem, and keeps truth values and numbers apart.</summary>
internal static class Level3Version1Maths
{
    public static Expr Rewrite(Expr formula) => AsNumber(Within(formula));

    /// <summary>Rewrites the operands, and leaves the whole a truth value if it is one.</summary>
    public static Expr Within(Expr formula) =>
        formula.Fold<Expr>(
            (node, operands) =>
                node switch
                {
                    { Kind: not ExprKind.Call } => node.With([.. operands.Select(AsNumber)]),
                    { Function: Function.And or Function.Or or Function.Xor or Function.Not } => node.With([
                        .. operands.Select(AsTruth),
                    ]),
                    { Function: Function.Piecewise } => node.With([
                        .. operands.Select((operand, i) => i % 2 == 1 ? AsTruth(operand) : AsNumber(operand)),
                    ]),
                    _ => OfNumbers(node.Function, [.. operands.Select(AsNumber)]),
                }
        );

    private static Expr OfNumbers(Function function, Expr[] operands) =>
        function switch
        {
            Function.Min or Function.Max => operands.Aggregate(
                (a, b) =>
                    Expr.Call(
                        Function.Piecewise,
                        a,
                        Expr.Call(function == Function.Min ? Function.Leq : Function.Geq, a, b),
                        b
                    )
            ),
            Function.Quotient => Truncated(operands[0] / operands[1]),
            Function.Rem => operands[0] - (operands[1] * Truncated(operands[0] / operands[1])),
            _ => Expr.Call(function, operands),
        };

    private static Expr Truncated(Expr value) =>
        Expr.Call(
            Function.Piecewise,
            Expr.Call(Function.Floor, value),
            Expr.Call(Function.Geq, value, Expr.Zero),
            Expr.Call(Function.Ceiling, value)
        );

    private static bool IsTruth(Expr node) =>
        node
            is
        {
            Kind: ExprKind.Call,
            Function: Function.And or Function.Or or Function.Xor or (>= Function.Eq and <= Function.Not)
        };

    private static Expr AsNumber(Expr node) =>
        IsTruth(node) ? Expr.Call(Function.Piecewise, Expr.One, node, Expr.Zero) : node;

    public static Expr AsTruth(Expr node) => IsTruth(node) ? node : Expr.Call(Function.Neq, node, Expr.Zero);
}
