using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml.Reading;

/// <summary>A root of odd degree is real for a negative number too, which a power is not.</summary>
internal static class OddRoots
{
    public static Expr Root(Expr radicand, Expr degree)
    {
        if (degree.IsNumber && (!degree.Value.IsInteger || degree.Value.Numerator.IsEven))
        {
            return Expr.Power(radicand, 1 / degree);
        }

        var (isNegative, remainder) = (Expr.Call(Function.Lt, radicand, 0), Expr.Call(Function.Rem, degree, 2));
        var isOdd = Expr.Call(Function.Eq, Expr.Call(Function.Abs, remainder), 1);
        var condition = degree.IsNumber ? isNegative : Expr.Call(Function.And, isNegative, isOdd);
        return Expr.Call(
            Function.Piecewise,
            -Expr.Power(-radicand, 1 / degree),
            condition,
            Expr.Power(radicand, 1 / degree)
        );
    }

    /// <summary>
    /// Leaves the plain power, which the exact analysis can work with, where the radicand is not negative.
    /// </summary>
    public static Expr Simplify(Expr formula, Func<string, bool> isNotNegative) =>
        formula.Fold<Expr>(
            (node, operands) =>
                node.Function == Function.Piecewise
                && operands is [_, _, { Kind: ExprKind.Power, Arguments: [var radicand, var power] } plain]
                && DegreeOf(power) is { } degree
                && Root(radicand, degree).Equals(node.With(operands))
                && radicand.IsNeverNegative(isNotNegative)
                    ? plain
                : node.Arguments.SequenceEqual(operands) ? node
                : node.With(operands)
        );

    private static Expr? DegreeOf(Expr power) =>
        power.IsNumber ? 1 / power
        : power.Kind == ExprKind.Power ? power.Arguments[0]
        : null;
}
