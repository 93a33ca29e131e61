using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

/// <summary>
/// Rewrites formulas so that steep powers and exponentials cancel before they can overflow, as in S^n/(K^n + S^n).
/// Each part becomes a mantissa times exp(scale), and a sum takes the largest scale of its terms.
/// </summary>
/// <param name="isSteep">Which of the nodes that <see cref="CanBeSteep"/> are to be taken apart.</param>
/// <param name="definition">What a name stands for, or null to leave it alone.</param>
/// <param name="share">Gives what stands for a formula that is used several times.</param>
internal sealed class OverflowScaling(Func<Expr, bool> isSteep, Func<string, Expr?> definition, Func<Expr, Expr> share)
{
    // A lower power stays in range for every value from 1e-28 to 1e28.
    public const int LowestSteepPower = 12;

    // A power of two numbers is worked out as it is read, and may be beyond any double.
    private const int MostPlainBits = 500;

    private static readonly Expr Tiny = Rational.Parse("1e-150");

    private readonly Dictionary<Expr, (Expr Mantissa, Expr Scale)> parts = [];

    public static bool CanBeSteep(Expr node) =>
        node
            is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: false }] }
                or { Kind: ExprKind.Call, Function: Function.Exp or Function.Sinh or Function.Cosh }
        || (node.Kind == ExprKind.Power && node.Arguments[1].Value.Abs() >= LowestSteepPower)
        || (node.IsNumber && Math.Abs(Bits(node.Value)) > MostPlainBits);

    /// <summary>A formula of the same value.</summary>
    public Expr Rewrite(Expr formula) => Value(PartsOf(formula));

    private static int Bits(Rational value) => (int)(value.Numerator.GetBitLength() - value.Denominator.GetBitLength());

    private static Expr Exp(Expr scale) => scale.IsZero ? Expr.One : Expr.Call(Function.Exp, scale);

    private static Expr Value((Expr Mantissa, Expr Scale) part) => part.Mantissa * Exp(part.Scale);

    private (Expr Mantissa, Expr Scale) PartsOf(Expr root)
    {
        if (!parts.ContainsKey(root))
        {
            foreach (var node in root.Nodes().Where(node => !parts.ContainsKey(node)))
            {
                parts[node] = Split(node, [.. node.Arguments.Select(argument => parts[argument])]);
            }
        }

        return parts[root];
    }

    private (Expr Mantissa, Expr Scale) Split(Expr node, (Expr Mantissa, Expr Scale)[] u)
    {
        if (node.Kind == ExprKind.Symbol && definition(node.Name) is { } value && PartsOf(value) is var part)
        {
            return part.Scale.IsZero && part.Mantissa.Equals(value)
                ? (node, Expr.Zero)
                : (share(part.Mantissa), share(part.Scale));
        }

        if (CanBeSteep(node) && isSteep(node))
        {
            return node.Kind switch
            {
                ExprKind.Number => (
                    node.Value / ((Rational)2).Pow(Bits(node.Value)),
                    Bits(node.Value) * Expr.Call(Function.Log, 2)
                ),
                ExprKind.Power => SteepPower(u[0], Value(u[1])),
                _ => SteepCall(node.Function, share(Value(u[0]))),
            };
        }

        if (Array.TrueForAll(u, operand => operand.Scale.IsZero))
        {
            return (node.With([.. u.Select(operand => operand.Mantissa)]), Expr.Zero);
        }

        return node switch
        {
            { Kind: ExprKind.Sum } => Sum(u),
            { Kind: ExprKind.Product } => (
                Expr.Product(u.Select(one => one.Mantissa)),
                Expr.Sum(u.Select(one => one.Scale))
            ),
            { Kind: ExprKind.Power } => (Expr.Power(u[0].Mantissa, Value(u[1])), u[0].Scale * Value(u[1])),
            { Function: Function.Log } => (Expr.Call(Function.Log, u[0].Mantissa) + u[0].Scale, Expr.Zero),
            _ => (node.With([.. u.Select(Value)]), Expr.Zero),
        };
    }

    private (Expr, Expr) SteepPower((Expr Mantissa, Expr Scale) basis, Expr power)
    {
        var size = share(Expr.Call(Function.Max, Expr.Call(Function.Abs, basis.Mantissa), Tiny));
        return (Expr.Power(basis.Mantissa / size, power), share(power * (Expr.Call(Function.Log, size) + basis.Scale)));
    }

    private static (Expr, Expr) SteepCall(Function function, Expr argument)
    {
        var size = Expr.Call(Function.Abs, argument);
        var cosh = (1 + Exp(-2 * size)) / 2;
        return function switch
        {
            Function.Exp => (Expr.One, argument),
            Function.Cosh => (cosh, size),
            _ => (cosh * Expr.Call(Function.Tanh, argument), size),
        };
    }

    private (Expr, Expr) Sum((Expr Mantissa, Expr Scale)[] terms)
    {
        Expr[] scales = [.. terms.Select(term => term.Scale).Distinct()];
        var largest = share(scales is [var only] ? only : Expr.Call(Function.Max, scales));
        return (
            Expr.Sum(terms.Select(term => term.Mantissa * (scales.Length == 1 ? 1 : Exp(term.Scale - largest)))),
            largest
        );
    }
}
