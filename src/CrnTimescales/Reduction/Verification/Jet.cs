using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Verification;

/// <summary>A truncated Laurent series of numbers: eps^Start times the terms, with nothing known beyond them.</summary>
internal sealed class Jet<T>(int start, T[] terms)
    where T : struct, IScalar<T>
{
    private readonly int start = start;
    private readonly T[] terms = terms;

    public int End => start + terms.Length;

    public T this[int power] =>
        power >= start ? terms[power - start]
        : terms[0].IsDefined ? default
        : terms[0];

    public static Jet<T> Of(int length, Func<int, T> term, int start = 0) =>
        new(start, [.. Enumerable.Range(0, length).Select(term)]);

    public static Jet<T> Constant(int length, T value, int start = 0) =>
        Of(length, i => i == 0 ? value : default, start);

    public static Jet<T> operator +(Jet<T> a, Jet<T> b)
    {
        var from = Math.Min(a.start, b.start);
        return Of(Math.Min(a.End, b.End) - from, i => a[from + i] + b[from + i], from);
    }

    public static Jet<T> operator *(Jet<T> a, Jet<T> b) =>
        Of(Math.Min(a.terms.Length, b.terms.Length), i => Convolve(a.terms, b.terms, i, 0), a.start + b.start);

    /// <summary>
    /// Evaluates an expression on series. It is written for this check alone, and shares nothing with the recursion.
    /// </summary>
    public static ImmutableArray<Jet<T>> Evaluate(
        IReadOnlyList<Expr> expressions,
        int length,
        Func<string, Jet<T>> valueOf
    ) =>
        expressions.Fold<Jet<T>>(
            (node, operands) =>
                node.Kind switch
                {
                    ExprKind.Number => Constant(length, T.From(node.Value)),
                    ExprKind.Symbol => valueOf(node.Name),
                    ExprKind.Eps => Constant(length, T.From(1), 1),
                    ExprKind.Sum => operands.Aggregate((a, b) => a + b),
                    ExprKind.Product => operands.Aggregate((a, b) => a * b),
                    ExprKind.Power when node.Arguments[1].IsNumber => operands[0].Power(node.Arguments[1].Value),
                    ExprKind.Power => (operands[1] * operands[0].Call(Function.Log)).Call(Function.Exp),
                    _ => node.Function == Function.Pi
                        ? Constant(length, T.FromReal(Math.PI))
                        : operands[0].Call(node.Function),
                }
        );

    public Jet<T> Shifted(int powers) => new(start + powers, terms);

    public Jet<T> Times(Rational factor) => new(start, [.. terms.Select(term => T.From(factor) * term)]);

    private static T Convolve(T[] a, T[] b, int order, int from)
    {
        var sum = default(T);
        for (var j = from; j <= order; j++)
        {
            sum += a[j] * b[order - j];
        }

        return sum;
    }

    private Jet<T> Power(Rational exponent)
    {
        if (exponent.IsInteger && exponent.Sign > 0)
        {
            var half = exponent.IsOne ? this : Power(exponent.Numerator / 2);
            return exponent.IsOne ? this
                : exponent.Numerator.IsEven ? half * half
                : half * half * this;
        }

        var zeros = Array.FindIndex(terms, term => !term.IsNegligible);
        if (zeros < 0 || !terms[zeros].IsDefined)
        {
            return Of(terms.Length, _ => T.From(1) / default(T));
        }

        var u = terms[zeros..];
        if (!exponent.IsInteger)
        {
            var root = new Jet<T>(0, u).Call(Function.Log).Times(exponent).Call(Function.Exp);
            return root.Shifted((int)(exponent * (start + zeros)).Numerator);
        }

        var inverse = new T[u.Length];
        inverse[0] = T.From(1) / u[0];
        for (var i = 1; i < u.Length; i++)
        {
            inverse[i] = default(T) - Convolve(u, inverse, i, 1) * inverse[0];
        }

        return new Jet<T>(-start - zeros, inverse).Power(-exponent);
    }

    private Jet<T> Call(Function function)
    {
        var x = this[0].Real;
        static double Factorial(int k) => k == 0 ? 1 : k * Factorial(k - 1);
        return function switch
        {
            Function.Exp => Taylor(k => Math.Exp(x) / Factorial(k)),
            Function.Log => Taylor(k => k == 0 ? Math.Log(x) : -Math.Pow(-1 / x, k) / k),
            Function.Sin => Taylor(k => Math.Sin(x + k * Math.PI / 2) / Factorial(k)),
            Function.Cos => Taylor(k => Math.Cos(x + k * Math.PI / 2) / Factorial(k)),
            Function.Arctan => Taylor(k =>
                k == 0 ? Math.Atan(x) : -Math.Pow(-1 / Math.Sqrt(1 + x * x), k) * Math.Sin(k * Math.Atan2(1, x)) / k
            ),
            Function.Sinh => Taylor(k => (k % 2 == 0 ? Math.Sinh(x) : Math.Cosh(x)) / Factorial(k)),
            Function.Cosh => Taylor(k => (k % 2 == 0 ? Math.Cosh(x) : Math.Sinh(x)) / Factorial(k)),
            Function.Tan => Call(Function.Sin) * Call(Function.Cos).Power(-1),
            Function.Tanh => Call(Function.Sinh) * Call(Function.Cosh).Power(-1),
            _ => Times(Array.Find(terms, term => !term.IsNegligible).Real < 0 ? -1 : 1),
        };
    }

    /// <summary>A function of this series, from its Taylor coefficients at the constant term.</summary>
    private Jet<T> Taylor(Func<int, double> coefficient)
    {
        var step = Of(End, i => i == 0 ? default : this[i]);
        T Coefficient(int k) => T.FromFunction(coefficient(k), (k + 1) * coefficient(k + 1), this[0]);
        return Enumerable
            .Range(0, End)
            .Reverse()
            .Aggregate(Constant(End, default), (sum, k) => sum * step + Constant(End, Coefficient(k)));
    }
}
