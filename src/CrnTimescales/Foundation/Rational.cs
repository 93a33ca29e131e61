using System.Globalization;
using System.Numerics;

namespace CrnTimescales.Foundation;

/// <summary>An exact fraction in lowest terms, with a positive denominator. The default value is zero.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    private static readonly BigInteger[] PowersOfFive = [.. Enumerable.Range(0, 40).Select(n => BigInteger.Pow(5, n))];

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

    /// <summary>For parts that are known to be in lowest terms, with the denominator positive.</summary>
    private Rational((BigInteger Numerator, BigInteger DenominatorLessOne) parts) =>
        (Numerator, denominatorLessOne) = parts;

    public static Rational Zero => default;

    public static Rational One => 1;

    public BigInteger Numerator { get; }

    public BigInteger Denominator => denominatorLessOne + 1;

    public int Sign => Numerator.Sign;

    public bool IsZero => Numerator.IsZero;

    public bool IsOne => Numerator.IsOne && IsInteger;

    public bool IsInteger => denominatorLessOne.IsZero;

    public static implicit operator Rational(long value) => new((value, default));

    public static implicit operator Rational(BigInteger value) => new((value, default));

    public static Rational operator -(Rational a) => new((-a.Numerator, a.denominatorLessOne));

    public static Rational operator +(Rational a, Rational b) =>
        a.IsInteger && b.IsInteger
            ? a.Numerator + b.Numerator
            : new Rational(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) =>
        a.IsInteger && b.IsInteger
            ? a.Numerator - b.Numerator
            : new Rational(a.Numerator * b.Denominator - b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        a.IsInteger && b.IsInteger ? a.Numerator * b.Numerator
        : a.IsOne ? b
        : b.IsOne ? a
        : (-a).IsOne ? -b
        : new Rational(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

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
        var number = text.AsSpan().Trim();
        var mark = number.IndexOfAny('e', 'E');
        var exponent = mark < 0 ? 0 : int.Parse(number[(mark + 1)..], CultureInfo.InvariantCulture);
        number = mark < 0 ? number : number[..mark];
        var point = number.IndexOf('.');
        var digits = point < 0 ? number : string.Concat(number[..point], number[(point + 1)..]);
        exponent -= point < 0 ? 0 : digits.Length - point;
        return long.TryParse(digits, CultureInfo.InvariantCulture, out var whole)
            ? OfDecimal(whole, exponent)
            : BigInteger.Parse(digits, CultureInfo.InvariantCulture) * ((Rational)10).Pow(exponent);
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

    public int CompareTo(Rational other) =>
        IsInteger && other.IsInteger
            ? Numerator.CompareTo(other.Numerator)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) =>
        Numerator == other.Numerator && denominatorLessOne == other.denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(Numerator, denominatorLessOne);

    public override string ToString() =>
        IsInteger
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    // Only twos and fives can cancel, which spares a mechanism's thousands of numbers their GCDs.
    private static Rational OfDecimal(long digits, int exponent)
    {
        static BigInteger Fives(int count) =>
            count < PowersOfFive.Length ? PowersOfFive[count] : BigInteger.Pow(5, count);
        if (digits == 0 || exponent >= 0)
        {
            return digits == 0 ? Zero : (digits * Fives(exponent)) << exponent;
        }

        var (shift, fives) = (Math.Min(-exponent, BitOperations.TrailingZeroCount(digits)), -exponent);
        for (digits >>= shift; fives > 0 && digits % 5 == 0; fives--)
        {
            digits /= 5;
        }

        return new((digits, (Fives(fives) << (-exponent - shift)) - 1));
    }
}
