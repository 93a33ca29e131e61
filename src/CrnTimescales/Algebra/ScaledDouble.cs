using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// A double times a power of two. High powers of rate constants overflow a plain double long before their quotient
/// does.
/// </summary>
internal readonly struct ScaledDouble
{
    private const int Beyond = 4096;

    // Short polynomials whose terms span no more binary places than this need no scaling, and searches evaluate them
    // millions of times.
    private const int PlainTerms = 256;
    private const int PlainPlaces = 900;

    private readonly double fraction;
    private readonly long exponent;

    private ScaledDouble(double value, long exponent)
    {
        var own = value == 0 || !double.IsFinite(value) ? 0 : Math.ILogB(value);
        (fraction, this.exponent) = (Math.ScaleB(value, -own), exponent + own);
    }

    public static ScaledDouble operator *(ScaledDouble a, ScaledDouble b) =>
        new(a.fraction * b.fraction, a.exponent + b.exponent);

    public static ScaledDouble operator /(ScaledDouble a, ScaledDouble b) =>
        new(a.fraction / b.fraction, a.exponent - b.exponent);

    public static ScaledDouble operator +(ScaledDouble a, ScaledDouble b)
    {
        var common =
            a.fraction == 0 ? b.exponent
            : b.fraction == 0 ? a.exponent
            : Math.Max(a.exponent, b.exponent);
        return new ScaledDouble(a.Over(common) + b.Over(common), common);
    }

    public static ScaledDouble Of(Rational value) => Of(value.Numerator) / Of(value.Denominator);

    public static ScaledDouble Evaluate(Polynomial polynomial, Func<int, double> value)
    {
        polynomial.Ring.Budget.SpendOnEvaluation(10L * (3 + polynomial.TermCount));
        if (InPlainDoubles(polynomial, value) is { } plain)
        {
            return new ScaledDouble(plain, 0);
        }

        var terms = new ScaledDouble[polynomial.TermCount];
        for (var term = 0; term < terms.Length; term++)
        {
            terms[term] = Of(polynomial.Coefficient(term));
        }

        foreach (var variable in polynomial.Variables)
        {
            var (number, exponents) = (new ScaledDouble(value(variable), 0), polynomial.Exponents(variable));
            for (var term = 0; term < terms.Length; term++)
            {
                terms[term] = exponents[term] == 0 ? terms[term] : terms[term] * number.Pow(exponents[term]);
            }
        }

        ScaledDouble sum = default;
        foreach (var term in terms)
        {
            sum += term;
        }

        return sum;
    }

    public ScaledDouble Pow(int power) =>
        power <= 512
            ? new ScaledDouble(Math.Pow(fraction, power), exponent * power)
            : Pow(power / 2).Pow(2) * Pow(power % 2);

    public double ToDouble() => Over(0);

    private static double? InPlainDoubles(Polynomial polynomial, Func<int, double> value)
    {
        if (polynomial.LimbCount > 1 || polynomial.TermCount > PlainTerms)
        {
            return null;
        }

        var (layout, places, sum) = (polynomial.Layout, 0L, 0.0);
        Span<double> terms = stackalloc double[polynomial.TermCount];
        for (var term = 0; term < terms.Length; term++)
        {
            terms[term] = (long)polynomial.Digits[term];
        }

        foreach (var variable in polynomial.Variables)
        {
            var (x, field) = (value(variable), layout.Field(variable));
            var (word, shift, size) = (
                layout.Word(field),
                layout.Shift(field),
                x == 0 ? 0 : Math.Abs((long)Math.ILogB(x)) + 1
            );
            for (var term = 0; term < terms.Length; term++)
            {
                var power = (int)(polynomial.Monomials[term * layout.Words + word] >> shift) & layout.MaxDegree;
                terms[term] *= power switch
                {
                    0 => 1,
                    1 => x,
                    2 => x * x,
                    _ => Math.Pow(x, power),
                };
            }

            if ((places += size * polynomial.Degree(variable)) > PlainPlaces)
            {
                return null;
            }
        }

        foreach (var term in terms)
        {
            sum += term;
        }

        return sum;
    }

    private static ScaledDouble Of(BigInteger value)
    {
        var dropped = (int)Math.Max(0, value.GetBitLength() - 63);
        return new ScaledDouble((long)(value >> dropped), dropped);
    }

    private double Over(long power) => Math.ScaleB(fraction, (int)Math.Clamp(exponent - power, -Beyond, Beyond));
}
