using System.Globalization;
using System.Numerics;

namespace CrnTimescales.Foundation;

/// <summary>An exact fraction in lowest terms, with a positive denominator. The default value is zero.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Stored less one, so that default(Rational) is 0/1.
    private readonly BigInteger denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        if (!denominator.IsOne)
        {
            var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
            (numerator, denominator) = (numerator / divisor, denominator / divisor);
        }

        (Numerator, denominatorLessOne) = (numerator, denominator - 1);
    }

    public static Rational Zero => default;

    public static Rational One => 1;

    public BigInteger Numerator { get; }

    public BigInteger Denominator => denominatorLessOne + 1;

    public int Sign => Numerator.Sign;

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => Numerator.IsOne && IsInteger;

    public bool IsInteger => denominatorLessOne.IsZero;

    public static implicit operator Rational(long value) => new(value, BigInteger.One);

    public static implicit operator Rational(BigInteger value) => new(value, BigInteger.One);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator - b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <summary>The greatest number of which all are whole multiples. At least one is not zero.</summary>
    public static Rational Content(IEnumerable<Rational> numbers)
    {
        var (top, bottom) = (BigInteger.Zero, BigInteger.One);
        foreach (var number in numbers)
        {
            top = BigInteger.GreatestCommonDivisor(top, number.Numerator);
            bottom *= number.Denominator / BigInteger.GreatestCommonDivisor(bottom, number.Denominator);
        }

        return new(top, bottom);
    }

    /// <summary>
    /// Reads a decimal such as <c>-1.5e-3</c> exactly. The caller bounds the exponent of untrusted text.
    /// </summary>
    public static Rational Parse(string text)
    {
        var parts = text.Trim().Split('e', 'E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var point = parts[0].IndexOf('.');
        var digits = point < 0 ? parts[0] : parts[0].Remove(point, 1);
        var decimals = point < 0 ? 0 : digits.Length - point;
        return BigInteger.Parse(digits, CultureInfo.InvariantCulture) * ((Rational)10).Pow(exponent - decimals);
    }

    /// <summary>The shortest decimal that reads back as this finite double.</summary>
    public static Rational FromDouble(double value) => Parse(value.ToString("R", CultureInfo.InvariantCulture));

    public Rational Abs() => Sign < 0 ? -this : this;

    public Rational Pow(int exponent) =>
        exponent >= 0
            ? new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent))
            : new(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent));

    /// <summary>The nearest double, even where the numerator or the denominator alone would overflow.</summary>
    public double ToDouble()
    {
        var (top, bottom) = (BigInteger.Abs(Numerator), Denominator);
        if (top.GetBitLength() <= 53 && bottom.GetBitLength() <= 53)
        {
            return (double)Numerator / (double)bottom;
        }

        // A quotient of 62 or 63 bits, with the remainder folded into its last bit, rounds as the fraction does.
        var shift = (int)(62 - top.GetBitLength() + bottom.GetBitLength());
        var (quotient, remainder) =
            shift >= 0 ? BigInteger.DivRem(top << shift, bottom) : BigInteger.DivRem(top, bottom << -shift);
        return Sign * Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1L), -shift);
    }

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) =>
        Numerator == other.Numerator && denominatorLessOne == other.denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(Numerator, denominatorLessOne);

    public override string ToString() =>
        IsInteger
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");
}
