using CrnTimescales.Algebra;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Verification;

/// <summary>The numbers in which the conjugacy equation is checked.</summary>
internal interface IScalar<T>
    where T : IScalar<T>
{
    /// <summary>
    /// False after a division by zero or an overflow, and for all that is computed from such a number.
    /// </summary>
    bool IsDefined { get; }

    bool IsNegligible { get; }

    /// <summary>For functions that are not rational, which only real numbers have.</summary>
    double Real { get; }

    static abstract T From(Rational value);

    static abstract T FromReal(double value);

    /// <summary>The value of a function at an argument, where it has this slope.</summary>
    static abstract T FromFunction(double value, double slope, T argument);

    /// <summary>The value of each term.</summary>
    static abstract T[] Terms(Polynomial polynomial, Func<int, T> valueOf);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);
}

/// <summary>A residue modulo the prime 2^61 - 1.</summary>
internal readonly record struct Residue(ulong Value) : IScalar<Residue>
{
    public const ulong Prime = (1UL << 61) - 1;

    private static readonly Modulus Field = new(Prime);

    private static Residue Undefined => new(ulong.MaxValue);

    public bool IsDefined => Value < Prime;

    public bool IsNegligible => Value == 0;

    public double Real => throw new NotSupportedException("A residue has no real value.");

    public static Residue From(Rational value) =>
        new Residue(Field.Reduce(value.Numerator)) / new Residue(Field.Reduce(value.Denominator));

    public static Residue FromReal(double value) => From(Rational.FromDouble(value));

    public static Residue FromFunction(double value, double slope, Residue argument) => FromReal(value);

    public static Residue[] Terms(Polynomial polynomial, Func<int, Residue> valueOf) =>
        Array.ConvertAll(
            TermValues.Of(polynomial, Field, variable => valueOf(variable).Value),
            value => new Residue(value)
        );

    public static Residue operator +(Residue a, Residue b) =>
        AreDefined(a, b) ? Difference(a.Value, Prime - b.Value) : Undefined;

    public static Residue operator -(Residue a, Residue b) =>
        AreDefined(a, b) ? Difference(a.Value, b.Value) : Undefined;

    public static Residue operator *(Residue a, Residue b) =>
        AreDefined(a, b) ? new(Field.Multiply(a.Value, b.Value)) : Undefined;

    public static Residue operator /(Residue a, Residue b) =>
        b is { IsDefined: true, IsNegligible: false } ? a * new Residue(Field.Inverse(b.Value)) : Undefined;

    private static bool AreDefined(Residue a, Residue b) => (long)(a.Value | b.Value) >= 0;

    private static Residue Difference(ulong a, ulong b) => new(a - b + (Prime & (ulong)((long)(a - b) >> 63)));
}

/// <summary>
/// A double, with the size of the terms that it came from: its rounding error is a small part of that.
/// </summary>
internal readonly record struct Rounded(double Real, double Size) : IScalar<Rounded>
{
    public bool IsDefined => double.IsFinite(Size);

    public bool IsNegligible => IsDefined && Math.Abs(Real) <= 1e-11 * Size;

    public static Rounded From(Rational value) => FromReal(value.ToDouble());

    public static Rounded FromReal(double value) => new(value, Math.Abs(value));

    /// <summary>Near a zero of the function, nearly all of the error is the argument's.</summary>
    public static Rounded FromFunction(double value, double slope, Rounded argument) =>
        FromReal(value) with
        {
            Size = Math.Abs(value) + (Math.Abs(slope) * argument.Size),
        };

    public static Rounded[] Terms(Polynomial polynomial, Func<int, Rounded> valueOf)
    {
        var terms = new Rounded[polynomial.TermCount];
        for (var term = 0; term < terms.Length; term++)
        {
            terms[term] = From(polynomial.Coefficient(term));
        }

        foreach (var variable in polynomial.Variables)
        {
            var (exponents, powers) = (polynomial.Exponents(variable), new Rounded[polynomial.Degree(variable) + 1]);
            for (var i = 1; i < powers.Length; i++)
            {
                powers[i] = i == 1 ? valueOf(variable) : powers[i - 1] * powers[1];
            }

            for (var term = 0; term < terms.Length; term++)
            {
                terms[term] = exponents[term] == 0 ? terms[term] : terms[term] * powers[exponents[term]];
            }
        }

        return terms;
    }

    public static Rounded operator +(Rounded a, Rounded b) => new(a.Real + b.Real, a.Size + b.Size);

    public static Rounded operator -(Rounded a, Rounded b) => new(a.Real - b.Real, a.Size + b.Size);

    public static Rounded operator *(Rounded a, Rounded b) =>
        new(a.Real * b.Real, Math.Abs(a.Real) * b.Size + a.Size * Math.Abs(b.Real) + 1e-15 * a.Size * b.Size);

    public static Rounded operator /(Rounded a, Rounded b) =>
        b.IsNegligible || !b.IsDefined ? FromReal(double.NaN) : a * new Rounded(1 / b.Real, b.Size / (b.Real * b.Real));
}
