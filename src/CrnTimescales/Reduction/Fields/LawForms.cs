using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Fields;

/// <summary>What the form of a law shows of its smoothness, and of how it holds time and eps.</summary>
internal static class LawForms
{
    public static bool IsTruth(this Expr node) =>
        node
            is
        {
            Kind: ExprKind.Call,
            Function: >= Function.And and <= Function.Xor or >= Function.Eq and <= Function.Not
        };

    /// <summary>Whether it is a call that changes only by jumps.</summary>
    public static bool IsStep(this Expr node) =>
        node.IsTruth()
        || node
            is
        {
            Kind: ExprKind.Call,
            Function: Function.Floor or Function.Ceiling or Function.Factorial or Function.Quotient
        };

    public static bool IsNonSmooth(this Expr node) =>
        node.IsStep()
        || node
            is
        {
            Kind: ExprKind.Call,
            Function: Function.Piecewise or Function.Min or Function.Max or Function.Abs or Function.Rem
        };

    /// <summary>The operands of a call, but for the conditions of a piecewise.</summary>
    public static IEnumerable<T> Values<T>(this Expr node, IEnumerable<T> operands) =>
        operands.Where((_, i) => node.Function != Function.Piecewise || i % 2 == 0);

    /// <summary>Whether eps sets a formula's size. In eps·time and in a condition it does not.</summary>
    public static bool HasOrder(this Expr formula) =>
        formula.Fold<bool>(
            (node, operands) =>
                node.Kind switch
                {
                    ExprKind.Eps => true,
                    ExprKind.Product when node.Arguments.Contains(Expr.Time) => false,
                    ExprKind.Call when node.IsTruth() => false,
                    ExprKind.Call when !node.IsNonSmooth() && node.Nodes().Contains(Expr.Time) => false,
                    _ => node.Values(operands).Contains(true),
                }
        );

    /// <summary>The least j for which time stands as eps^j·time, or null if nothing changes smoothly with it.</summary>
    public static int? OrderOfTime(IReadOnlyList<Expr> laws) =>
        laws.Fold<(int? Whole, int? Bare, int? Called)>(
                (node, operands) =>
                {
                    var (whole, bare, called) = (
                        node.Values(operands).Min(one => one.Whole),
                        node.Values(operands).Min(one => one.Bare),
                        node.Values(operands).Min(one => one.Called)
                    );

                    // Outside a call, eps·(time - x) is a slow term, and no slow clock.
                    return node.Kind switch
                    {
                        ExprKind.Time => (0, 0, null),
                        ExprKind.Call when node.IsStep() => (null, null, null),
                        ExprKind.Call
                            when node.Function != Function.Piecewise && new[] { bare, called }.Min() is var least => (
                            least,
                            null,
                            least
                        ),
                        ExprKind.Product when PowerOfEps(node) is var power => (
                            node.Arguments.Contains(Expr.Time) ? new[] { power, called }.Min() : whole,
                            bare + power,
                            called
                        ),
                        _ => (whole, bare, called),
                    };
                }
            )
            .Min(law => law.Whole);

    /// <summary>A formula over eps^power, with the powers of eps in each of its terms gathered.</summary>
    public static Expr OverEps(this Expr formula, int power) =>
        Expr.Sum(
            formula.Terms.Select(term =>
                Expr.Product([
                    Expr.Power(Expr.Eps, PowerOfEps(term) - power),
                    .. term.Factors.Where(factor => PowerOfEps(factor) == 0),
                ])
            )
        );

    /// <summary>An inverse function through those that are atoms. Null for any other call.</summary>
    public static Expr? ThroughAtoms(Function function, Expr x)
    {
        var half = new Rational(1, 2);
        return function switch
        {
            Function.Arcsin => Expr.Call(Function.Arctan, x / Expr.Sqrt(1 - (x * x))),
            Function.Arccos => (half * Expr.Call(Function.Pi)) - ThroughAtoms(Function.Arcsin, x)!,
            Function.Arcsinh => Expr.Call(Function.Log, x + Expr.Sqrt((x * x) + 1)),
            Function.Arccosh => Expr.Call(Function.Log, x + Expr.Sqrt((x * x) - 1)),
            Function.Arctanh => half * Expr.Call(Function.Log, (1 + x) / (1 - x)),
            _ => null,
        };
    }

    private static int PowerOfEps(Expr product) =>
        product.Factors.Sum(factor =>
            factor switch
            {
                { Kind: ExprKind.Eps } => 1,
                { Kind: ExprKind.Power, Arguments: [var basis, { IsNumber: true, Value.IsInteger: true } n] }
                    when basis.Kind == ExprKind.Eps
                        || basis.Arguments is [{ Kind: ExprKind.Eps }, { IsNumber: true }] => PowerOfEps(basis)
                    * (int)n.Value.Numerator,
                _ => 0,
            }
        );
}
