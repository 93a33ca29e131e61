using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

/// <summary>
/// Symbolic derivatives. Those of floors and comparisons are zero, which is right wherever they exist.
/// </summary>
internal static class Derivatives
{
    /// <summary>The derivative by a symbol, by <see cref="Expr.Eps"/> or by <see cref="Expr.Time"/>.</summary>
    public static Expr Derivative(this Expr root, Expr variable) => Derivative([root], variable)[0];

    public static ImmutableArray<Expr> Derivative(this IReadOnlyList<Expr> roots, Expr variable) =>
        roots.Fold<Expr>(
            (node, slopes) =>
                node.Equals(variable) ? Expr.One
                : slopes.All(slope => slope.IsZero) ? Expr.Zero
                : Chain(node, slopes)
        );

    /// <summary>The total derivative by time, given each name's.</summary>
    public static Expr RateOfChange(this Expr root, Func<string, Expr> rateOf) =>
        root.Fold<Expr>(
            (node, slopes) =>
                node.Kind == ExprKind.Symbol ? rateOf(node.Name)
                : node.Kind == ExprKind.Time ? Expr.One
                : slopes.All(slope => slope.IsZero) ? Expr.Zero
                : Chain(node, slopes)
        );

    /// <summary>f'(u), for a function of one argument.</summary>
    public static Expr Slope(Function function, Expr u) =>
        function switch
        {
            Function.Exp => Expr.Call(Function.Exp, u),
            Function.Log => 1 / u,
            Function.Abs => Expr.Call(Function.Piecewise, -1, Expr.Call(Function.Lt, u, 0), 1),
            Function.Sin => Expr.Call(Function.Cos, u),
            Function.Cos => -Expr.Call(Function.Sin, u),
            Function.Tan => 1 + Expr.Power(Expr.Call(Function.Tan, u), 2),
            Function.Sinh => Expr.Call(Function.Cosh, u),
            Function.Cosh => Expr.Call(Function.Sinh, u),
            Function.Tanh => 1 - Expr.Power(Expr.Call(Function.Tanh, u), 2),
            Function.Arcsin => InverseRoot(1 - Expr.Power(u, 2)),
            Function.Arccos => -InverseRoot(1 - Expr.Power(u, 2)),
            Function.Arctan => 1 / (1 + Expr.Power(u, 2)),
            Function.Arcsinh => InverseRoot(Expr.Power(u, 2) + 1),
            Function.Arccosh => InverseRoot(Expr.Power(u, 2) - 1),
            Function.Arctanh => 1 / (1 - Expr.Power(u, 2)),

            // A factorial is a function of whole numbers, so it too changes only by jumps.
            _ => Expr.Zero,
        };

    private static Expr InverseRoot(Expr radicand) => Expr.Power(radicand, new Rational(-1, 2));

    /// <summary>The derivative of a node, given those of its operands.</summary>
    public static Expr Chain(Expr node, Expr[] slopes)
    {
        var u = node.Arguments;
        return node.Kind switch
        {
            ExprKind.Sum => Expr.Sum(slopes),
            ExprKind.Product => Expr.Sum(
                Enumerable
                    .Range(0, u.Length)
                    .Where(i => !slopes[i].IsZero)
                    .Select(i => Expr.Product(u.SetItem(i, slopes[i])))
            ),
            ExprKind.Power => (u[1] * Expr.Power(u[0], u[1] - 1) * slopes[0])
                + (node * Expr.Call(Function.Log, u[0]) * slopes[1]),
            _ => node.Function switch
            {
                Function.Piecewise => Expr.Call(
                    Function.Piecewise,
                    u.Select((argument, i) => i % 2 == 0 ? slopes[i] : argument)
                ),
                Function.Min or Function.Max => Expr.Call(
                    Function.Piecewise,
                    [
                        .. u.SkipLast(1)
                            .SelectMany((argument, i) => new[] { slopes[i], Expr.Call(Function.Eq, argument, node) }),
                        slopes[^1],
                    ]
                ),
                Function.Delay => Expr.Call(Function.NaN),
                Function.Rem => slopes[0] - (Expr.Call(Function.Quotient, u) * slopes[1]),
                _ => Slope(node.Function, u[0]) * slopes[0],
            },
        };
    }
}
