using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Symbols;

/// <summary>Turns expressions into rational functions of an alphabet's variables and atoms.</summary>
/// <param name="alphabet">Where atoms are made.</param>
/// <param name="valueOf">What a name stands for.</param>
/// <param name="constantRoot">Takes the root of a constant, where the caller has a better way than an atom.</param>
internal sealed class Translation(
    Alphabet alphabet,
    Func<string, RationalFunction> valueOf,
    Func<RationalFunction, int, RationalFunction>? constantRoot = null
)
{
    private readonly Ring ring = alphabet.Ring;

    public RationalFunction Of(Expr expression)
    {
        try
        {
            return alphabet.ReduceRoots(expression.Fold<RationalFunction>(Combine));
        }
        catch (DivideByZeroException)
        {
            throw new InputException($"{Brief(expression)} divides by zero or takes the logarithm of zero", "correct the law, or the values in it");
        }
    }

    private static string Brief(Expr expression) => expression.Size < 60 ? expression.ToString() : "a rate law";

    private RationalFunction Combine(Expr node, RationalFunction[] operands) =>
        node.Kind switch
        {
            ExprKind.Number => ring.Constant(node.Value),
            ExprKind.Symbol => valueOf(node.Name),
            ExprKind.Eps => ring.Variable(alphabet.Eps),
            ExprKind.Sum => RationalFunction.Sum(ring, operands),
            ExprKind.Product => operands.Aggregate((a, b) => a * b),
            ExprKind.Power => Power(operands[0], operands[1]),
            ExprKind.Call => Call(node.Function, operands),
            _ => throw new UndecidedException(
                "a law depends on time, and the method needs an autonomous system",
                "make the clock a variable (t' = eps), or use `crn simulate --reduced`, which needs no formulas"
            ),
        };

    private RationalFunction Power(RationalFunction basis, RationalFunction exponent) =>
        constantRoot is not null
        && exponent is { IsConstant: true, Coefficient: { IsInteger: false } power }
        && power.Denominator < 100
        && alphabet.IsConstant(basis)
        && alphabet.ManifestSign(basis) > 0
            ? alphabet.Power(constantRoot(basis, (int)power.Denominator), (Rational)power.Numerator)
            : alphabet.Power(basis, exponent);

    private RationalFunction Call(Function function, RationalFunction[] operands)
    {
        var x = operands.FirstOrDefault() ?? ring.One;
        var half = new Rational(1, 2);
        return function switch
        {
            Function.Exp => alphabet.Exp(x),
            Function.Log => alphabet.Log(x),
            Function.Sin => alphabet.Circular(AtomKind.Sin, x),
            Function.Cos => alphabet.Circular(AtomKind.Cos, x),
            Function.Tan => alphabet.Circular(AtomKind.Sin, x) / alphabet.Circular(AtomKind.Cos, x),
            Function.Arctan => alphabet.Circular(AtomKind.Arctan, x),
            Function.Pi => (Rational)4 * alphabet.Circular(AtomKind.Arctan, ring.One),
            Function.Sinh => half * (alphabet.Exp(x) - alphabet.Exp(-x)),
            Function.Cosh => half * (alphabet.Exp(x) + alphabet.Exp(-x)),
            Function.Tanh => (alphabet.Exp(x) - alphabet.Exp(-x)) / (alphabet.Exp(x) + alphabet.Exp(-x)),
            Function.Abs when x.IsZero || alphabet.ManifestSign(x) != 0 => (Rational)alphabet.ManifestSign(x) * x,
            _ => throw new UndecidedException(
                $"a law uses {function.ToString().ToLowerInvariant()}, which the exact method cannot expand",
                "write the law for the regime of interest, or use `crn simulate --reduced`, which needs no formulas"
            ),
        };
    }
}
