using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales;

/// <summary>Reads temperatures and pressures as people type them.</summary>
public static class GasUnits
{
    private const double Freezing = 273.15;

    // Longer names come first, since one may end in another.
    private static readonly (string Name, double Size, double Zero)[] Temperatures =
    [
        ("°C", 1, Freezing),
        ("C", 1, Freezing),
        ("K", 1, 0),
    ];

    private static readonly (string Name, double Size, double Zero)[] Pressures =
    [
        ("Torr", GasMechanism.Atmosphere / 760, 0),
        ("torr", GasMechanism.Atmosphere / 760, 0),
        ("mbar", 100, 0),
        ("bar", 1e5, 0),
        ("atm", GasMechanism.Atmosphere, 0),
        ("hPa", 100, 0),
        ("kPa", 1e3, 0),
        ("MPa", 1e6, 0),
        ("Pa", 1, 0),
    ];

    /// <summary>A number of kelvins, or one with the unit K or °C, in K.</summary>
    /// <exception cref="InputException">It is none, or is not above absolute zero.</exception>
    public static double Kelvins(string text) => Read(text, Temperatures, "temperature", "1200 or \"900 °C\"");

    /// <summary>A number of pascals, or one with the unit Pa, hPa, kPa, MPa, mbar, bar, atm or Torr, in Pa.</summary>
    /// <exception cref="InputException">It is none, or is not positive.</exception>
    public static double Pascals(string text) =>
        Read(text, Pressures, "pressure", "101325 in Pa, or 1atm, 20bar, 2MPa or 50Torr");

    /// <summary>The unit of either kind in which a text ends, or null.</summary>
    internal static string? UnitOf(string text) => Ending(text, [.. Temperatures, .. Pressures]).Name;

    private static (string? Name, double Size, double Zero) Ending(
        string text,
        (string Name, double, double)[] units
    ) => units.FirstOrDefault(unit => text.TrimEnd().EndsWith(unit.Name, StringComparison.Ordinal), (null!, 1, 0));

    private static double Read(string text, (string, double, double)[] units, string kind, string example)
    {
        ArgumentNullException.ThrowIfNull(text);
        var (name, size, zero) = Ending(text, units);
        var digits = text.TrimEnd()[..^(name?.Length ?? 0)];
        return
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && (number * size) + zero is > 0 and < double.PositiveInfinity and var value
            ? value
            : throw new InputException($"'{text}' is no positive {kind}", $"write it as in {example}");
    }
}
