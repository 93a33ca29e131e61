using System.Globalization;
using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions;

internal static class Decimals
{
    private const int MostZeros = 5;

    /// <summary>The number as an exact decimal such as <c>0.04</c> or <c>3e-9</c>, or null if it has none.</summary>
    public static string? Exact(Rational value)
    {
        var places = (int)value.Denominator.GetBitLength();
        var (scaled, remainder) = BigInteger.DivRem(
            BigInteger.Abs(value.Numerator) * BigInteger.Pow(10, places),
            value.Denominator
        );
        if (!remainder.IsZero || value.IsZero)
        {
            return value.IsZero ? "0" : null;
        }

        var all = scaled.ToString(CultureInfo.InvariantCulture);
        var digits = all.TrimEnd('0');
        var point = all.Length - places;
        var text =
            point < -MostZeros + 2 || point > digits.Length + MostZeros
                ? string.Create(
                    CultureInfo.InvariantCulture,
                    $"{(digits.Length > 1 ? digits.Insert(1, ".") : digits)}e{point - 1}"
                )
            : point <= 0 ? "0." + new string('0', -point) + digits
            : point >= digits.Length ? digits.PadRight(point, '0')
            : digits.Insert(point, ".");
        return value.Sign < 0 ? "-" + text : text;
    }
}
