using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Phrases;

/// <summary>Numbers with their units. Where a network has none, each gives the number alone.</summary>
internal static class UnitPhrases
{
    /// <summary>"12 /mM/min": three digits, in concentration^a · time^b.</summary>
    public static string Measure(this UnitSystem? units, double value, Rational concentration, Rational time) =>
        Figures.Short(value) + units.Suffix(new(concentration, time));

    /// <summary>"0.25 s".</summary>
    public static string Duration(this UnitSystem? units, double time) => units.Measure(time, 0, 1);

    /// <summary>What follows a number: " mM/min", with its blank, or nothing.</summary>
    public static string Suffix(this UnitSystem? units, Dimension? dimension) =>
        dimension is { } known && units?.Spell(known) is { Length: > 0 } unit ? " " + unit : "";

    /// <summary>What follows the value of a species, a parameter or a definition.</summary>
    public static string SuffixOf(this UnitSystem? units, string name) =>
        units is not null && units.Dimensions.TryGetValue(name, out var dimension) ? units.Suffix(dimension) : "";

    /// <summary>"time (min)", for an axis or a column.</summary>
    public static string Headed(this UnitSystem? units, string heading, Dimension? dimension) =>
        units.Suffix(dimension) is [_, .. var unit] ? $"{heading} ({(unit[0] == '/' ? "1" : "")}{unit})" : heading;
}
