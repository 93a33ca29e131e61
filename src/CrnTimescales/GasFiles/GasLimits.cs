namespace CrnTimescales.GasFiles;

/// <summary>What a mechanism may hold. docs/limits.md states each of these.</summary>
internal static class GasLimits
{
    public const int Lines = 2_000_000;
    public const int Species = 20_000;
    public const int Reactions = 200_000;
    public const int NameLength = 100;
    public const int EquationLength = 1_000;
    public const int ElementsOfSpecies = 30;

    /// <summary>A coefficient, an order, or a count of atoms.</summary>
    public const int Count = 10_000;

    /// <summary>The reactions that have the same species on their two sides.</summary>
    public const int Alike = 100;

    /// <summary>
    /// The rates of one PLOG table, the coefficients of one Chebyshev fit, and one reaction's efficiencies.
    /// </summary>
    public const int NumbersOfReaction = 20_000;

    public const int TemperatureRanges = 20;
    public const int YamlDepth = 50;

    /// <summary>Scalars, lists and mappings, with each alias counted as all that it stands for.</summary>
    public const int YamlValues = 5_000_000;

    /// <summary>The sections that a phase draws on, each counted as often as it is named.</summary>
    public const int YamlSections = 100;

    public const int Errors = 100;
    public const int WarningsOfAKind = 3;
}
