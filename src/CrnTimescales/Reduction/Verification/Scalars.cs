using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reduction.Verification;

/// <summary>The numbers in which the conjugacy equation is checked.</summary>
internal interface IScalar<T>
    where T : IScalar<T>
{
    bool IsNegligible { get; }

    /// <summary>For functions that are not rational, which only real numbers have.</summary>
    double Real { get; }

    static abstract T From(Rational value);

    static abstract T FromReal(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);
}

/// <summary>A residue modulo the prime 2^61 - 1.</summary>
internal readonly record struct Residue(ulong Value) : IScalar<Residue>
{
    public const ulong Prime = (1UL << 61) - 1;

    public bool IsNegligible => Value == 0;

    public double Real => throw new NotSupportedException("A residue has no real value.");

    public static Residue From(Rational value) => value.IsInteger ? Of(value.Numerator) : Of(value.Numerator) / Of(value.Denominator);

    public static Residue FromReal(double value) => From(Rational.FromDouble(value));

    public static Residue operator +(Residue a, Residue b) => new((a.Value + b.Value) % Prime);

    public static Residue operator -(Residue a, Residue b) => new((a.Value + Prime - b.Value) % Prime);

    public static Residue operator *(Residue a, Residue b)
    {
        var high = Math.BigMul(a.Value, b.Value, out var low);
        return new(((high << 3 | low >> 61) + (low & Prime)) % Prime);
    }

    public static Residue operator /(Residue a, Residue b) =>
        b.IsNegligible ? throw new DivideByZeroException() : a * new Residue((ulong)BigInteger.ModPow(b.Value, Prime - 2, Prime));

    private static Residue Of(BigInteger value) => new((ulong)((long)(value % Prime) + (long)Prime) % Prime);
}

/// <summary>A double, with the size of the terms that it came from: its rounding error is a small part of that.</summary>
internal readonly record struct Rounded(double Real, double Size) : IScalar<Rounded>
{
    public bool IsNegligible => Math.Abs(Real) <= 1e-11 * Size;

    public static Rounded From(Rational value) => FromReal(value.ToDouble());

    public static Rounded FromReal(double value) => double.IsFinite(value) ? new(value, Math.Abs(value)) : throw new DivideByZeroException();

    public static Rounded operator +(Rounded a, Rounded b) => new(a.Real + b.Real, a.Size + b.Size);

    public static Rounded operator -(Rounded a, Rounded b) => new(a.Real - b.Real, a.Size + b.Size);

    public static Rounded operator *(Rounded a, Rounded b) => new(a.Real * b.Real, Math.Abs(a.Real) * b.Size + a.Size * Math.Abs(b.Real) + 1e-15 * a.Size * b.Size);

    public static Rounded operator /(Rounded a, Rounded b) =>
        b.IsNegligible ? throw new DivideByZeroException() : a * new Rounded(1 / b.Real, b.Size / (b.Real * b.Real));
}
