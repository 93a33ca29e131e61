using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Phrases;

/// <summary>Numbers with their units. Where a network has none, each gives the number alone.</summary>
internal static class UnitPhrases
{
    private const int MostColumns = 10;

    /// <summary>"12 /mM/min": three digits, in concentration^a · time^b.</summary>
    public static string Measure(this UnitSystem? units, double value, Rational concentration, Rational time) =>
        Figures.Short(value) + units.Suffix(new(concentration, time));

    /// <summary>"0.25 s".</summary>
    public static string Duration(this UnitSystem? units, double time) => units.Measure(time, 0, 1);

    /// <summary>What follows a number: " mM/min", with its blank, or nothing.</summary>
    public static string Suffix(this UnitSystem? units, Dimension? dimension) =>
        dimension is { } known && units?.Spell(known) is { Length: > 0 } unit ? " " + unit : "";

    /// <summary>What follows the value of a species, a parameter or a definition.</summary>
    public static string SuffixOf(this UnitSystem? units, string name) => units.Suffix(units.DimensionOf(name));

    /// <summary>A time with six digits, which the user may type back.</summary>
    public static string Moment(this UnitSystem? units, double time) =>
        Figures.Precise(time) + units.Suffix(Dimension.OfTime);

    /// <summary>"concentrations are in mM, and times in min".</summary>
    public static string Describe(this UnitSystem units) =>
        $"concentrations are in {units.Concentration.Name}, and times in {units.Time.Name}";

    /// <summary>The same for the columns of a run, with each that is known to be in another unit.</summary>
    public static string OfColumns(Network network, IEnumerable<string> columns)
    {
        var units = network.Units!;
        var labels = network.Steps.SelectMany(step => new[] { step.Label, step.Reaction.Label }).ToHashSet();
        var hasRates = network.Species.All(species => species.Volume is null) && columns.Any(labels.Contains);
        var others = columns
            .Where(name => units.SuffixOf(name) != "" && units.Dimensions[name] != Dimension.OfConcentration)
            .Select(name => $"; {name} is in{units.SuffixOf(name)}");
        return units.Describe()
            + (hasRates ? $"; rates are in {units.Spell(Dimension.OfRate)}" : "")
            + string.Concat(others.Take(MostColumns));
    }

    /// <summary>The dimension of a name, or null if it is not known.</summary>
    public static Dimension? DimensionOf(this UnitSystem? units, string name) =>
        units is not null && units.Dimensions.TryGetValue(name, out var dimension) ? dimension : null;

    /// <summary>"time (min)", for an axis or a column.</summary>
    public static string Headed(this UnitSystem? units, string heading, Dimension? dimension) =>
        units.Suffix(dimension) is [_, .. var unit] ? $"{heading} ({(unit[0] == '/' ? "1" : "")}{unit})" : heading;
}
