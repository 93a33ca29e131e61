using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>Turns expressions into rational functions of a table's variables and atoms.</summary>
/// <param name="variables">Where atoms are made.</param>
/// <param name="valueOf">What a name stands for, or null if it has no value.</param>
/// <param name="constantRoot">Takes the root of a constant, where the caller has a better way than an atom.</param>
internal sealed class ExprTranslator(
    VariableTable variables,
    Func<string, RationalFunction?> valueOf,
    Func<RationalFunction, int, RationalFunction>? constantRoot = null
)
{
    private readonly Ring ring = variables.Ring;

    public RationalFunction Of(Expr expression) =>
        TryOf(expression)
        ?? throw new InputException(
            $"{Brief(expression)} divides by zero or takes the logarithm of zero",
            "correct the law, or the values in it"
        );

    /// <summary>Null if it divides by zero, or takes the logarithm of zero.</summary>
    public RationalFunction? TryOf(Expr expression) =>
        expression.Fold<RationalFunction?>(
            (node, operands) => Array.Exists(operands, f => f is null) ? null : Combine(node, operands!)
        )
            is { } value
            ? variables.TryReduceRoots(value)
            : null;

    private static string Brief(Expr expression) => expression.Size < 60 ? expression.ToString() : "a rate law";

    private RationalFunction? Combine(Expr node, RationalFunction[] operands) =>
        node.Kind switch
        {
            ExprKind.Number => ring.Constant(node.Value),
            ExprKind.Symbol => valueOf(node.Name),
            ExprKind.Eps => ring.Variable(variables.Eps),
            ExprKind.Sum => RationalFunction.Sum(ring, operands),
            ExprKind.Product => operands.Aggregate((a, b) => a * b),
            ExprKind.Power => Power(operands[0], operands[1]),
            ExprKind.Call => Call(node.Function, operands),
            _ => throw new UndecidedException(
                "a law depends on time, and the method needs an autonomous system",
                "`crn analyse` carries inputs as symbols, and `crn simulate --reduced` needs no formulas"
            ),
        };

    private RationalFunction? Power(RationalFunction basis, RationalFunction exponent) =>
        constantRoot is not null
        && exponent is { IsConstant: true, Coefficient: { IsInteger: false } power }
        && power.Denominator < 100
        && variables.IsConstant(basis)
        && variables.ManifestSign(basis) > 0
            ? variables.Power(constantRoot(basis, (int)power.Denominator), (Rational)power.Numerator)
            : variables.TryPower(basis, exponent);

    private RationalFunction? Call(Function function, RationalFunction[] operands)
    {
        var x = operands.FirstOrDefault() ?? ring.One;
        var half = new Rational(1, 2);
        return function switch
        {
            Function.Exp => variables.Exp(x),
            Function.Log => variables.Log(x),
            Function.Sin => variables.Circular(AtomKind.Sin, x),
            Function.Cos => variables.Circular(AtomKind.Cos, x),
            Function.Tan => variables.Circular(AtomKind.Sin, x) / variables.Circular(AtomKind.Cos, x),
            Function.Arctan => variables.Circular(AtomKind.Arctan, x),
            Function.Pi => (Rational)4 * variables.Circular(AtomKind.Arctan, ring.One),
            Function.Sinh => half * (variables.Exp(x) - variables.Exp(-x)),
            Function.Cosh => half * (variables.Exp(x) + variables.Exp(-x)),
            Function.Tanh => (variables.Exp(x) - variables.Exp(-x)) / (variables.Exp(x) + variables.Exp(-x)),
            Function.Abs when x.IsZero || variables.ManifestSign(x) != 0 => (Rational)variables.ManifestSign(x) * x,
            _ => throw new UndecidedException(
                $"a law uses {function.ToString().ToLowerInvariant()}, which the exact method cannot expand",
                "write the law for the regime of interest, or use `crn simulate --reduced`, which needs no formulas"
            ),
        };
    }
}
