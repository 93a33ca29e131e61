using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.GasFiles;

/// <summary>Numbers as Fortran and YAML spell them.</summary>
internal static class GasNumbers
{
    private const int Longest = 64;

    /// <summary>A finite number. Its exponent may start with D, and have a space for its plus sign.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        (value, var length) = (0, (text = text.Trim()).Length);
        if (length is 0 or > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[length];
        for (var i = 0; i < length; i++)
        {
            plain[i] = text[i] switch
            {
                'D' or 'd' or 'e' => 'E',
                '\u2212' or '\u2013' => '-',
                ' ' or '\u00A0' when plain[i - 1] == 'E' => '+',
                var other => other,
            };
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    public static double Parse(Stretch text) =>
        TryParse(text.Chars, out var value) ? value : throw text.Refuse(GasProblems.NotANumber(text.Text));

    /// <summary>A coefficient or a count of atoms, as the decimal that was written.</summary>
    public static Rational Count(double value, Stretch at) =>
        Math.Abs(value) is > GasLimits.Count or (> 0 and < 1e-30)
            ? throw at.Refuse(
                GasProblems.BadValue(
                    FormattableString.Invariant(
                        $"{value} is out of range for a coefficient, an order or a count of atoms"
                    ),
                    FormattableString.Invariant($"write a number from 1e-30 to {GasLimits.Count}")
                )
            )
        : double.IsInteger(value) ? (long)value
        : Rational.FromDouble(value);

    /// <summary>The shortest spelling that reads back the same, and that YAML 1.1 too takes for a number.</summary>
    public static string Exact(double value)
    {
        var size = Math.Abs(value);
        if (size is 0 or (>= 1e-3 and < 1e6))
        {
            var plain = (value + 0.0).ToString("R", CultureInfo.InvariantCulture);
            return plain.Contains('.') ? plain : plain + ".0";
        }

        for (var decimals = 1; ; decimals++)
        {
            var text = Scientific(value, decimals);
            if (decimals == 16 || double.Parse(text, CultureInfo.InvariantCulture) == value)
            {
                return text;
            }
        }
    }

    /// <summary>To 14 digits, which hides the rounding of a change of units.</summary>
    public static string Rounded(double value) =>
        Math.Abs(value) < 1e308
            ? Exact(double.Parse(Scientific(value, 13), CultureInfo.InvariantCulture))
            : throw new InputException(
                "a rate coefficient is too large to be written in cm and mol",
                "check its exponent and its orders"
            );

    /// <summary>With an exponent of at least two digits: 1.50E+13.</summary>
    public static string Scientific(double value, int decimals)
    {
        var text = (value + 0.0).ToString(FormattableString.Invariant($"E{decimals}"), CultureInfo.InvariantCulture);
        return text[^3] == '0' ? text.Remove(text.Length - 3, 1) : text;
    }
}
