using System.Globalization;

namespace CrnTimescales.Foundation;

/// <summary>Numbers as text, the same in every locale.</summary>
internal static class Figures
{
    /// <summary>Three significant digits, for a measured quantity.</summary>
    public static string Short(double value) => Write(value, 3);

    /// <summary>Six significant digits, for a time that the user may type back.</summary>
    public static string Precise(double value) => Write(value, 6);

    public static string Percent(double share) => Write(100 * share, 2) + "%";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>The number that <see cref="Write"/> gives, which a user can type back.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(Write(value, digits), CultureInfo.InvariantCulture);

    /// <summary>At most so many significant digits, as in <c>0.25</c>, <c>1200</c> or <c>3e-9</c>.</summary>
    public static string Write(double value, int digits)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0"
                : double.IsNaN(value) ? "NaN"
                : value > 0 ? "Inf"
                : "-Inf";
        }

        var text = value.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var at = text.IndexOf('E');
        if (at < 0)
        {
            return text;
        }

        var exponent = int.Parse(text.AsSpan(at + 1), CultureInfo.InvariantCulture);
        return exponent is > 0 and < 6
            ? double.Parse(text, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{text.AsSpan(0, at)}e{exponent}");
    }
}
