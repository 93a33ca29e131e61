namespace CrnTimescales.Sbml.Reading;

/// <summary>What one file may ask of the reader. docs/sbml.md states each.</summary>
internal static class SbmlLimits
{
    public const int Nesting = 400;
    public const int Attributes = 200;
    public const int Digits = 1000;
    public const int DecimalExponent = 1000;
    public const int NumberBits = 1 << 15;
    public const int Stoichiometry = 1_000_000;

    /// <summary>Submodels within submodels.</summary>
    public const int Submodels = 50;

    /// <summary>All submodels of a model, written out.</summary>
    public const int FlatElements = 1_000_000;
    public const int FlatCharacters = 40_000_000;

    /// <summary>Errors shown for one file.</summary>
    public const int Diagnostics = 20;
    public const int WarningsOfAKind = 5;

    /// <summary>The nodes of one formula, with its function definitions written out.</summary>
    public const int FormulaSize = 1_000_000;

    /// <summary>The operands handled in building all formulas, where a long number counts as many.</summary>
    public const long Work = 10_000_000;
}
