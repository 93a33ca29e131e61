namespace CrnTimescales.Language;

/// <summary>What a .crn file may hold. docs/limits.md states each of these.</summary>
internal static class Limits
{
    public const int FileLength = 5_000_000;

    /// <summary>The names, numbers and signs of the whole file.</summary>
    public const int Tokens = 1_500_000;
    public const int LineLength = 500_000;
    public const int NameLength = 500;
    public const int Nesting = 200;
    public const int Digits = 1_000;
    public const int PowerOfTen = 1_000;

    /// <summary>The numerator and denominator of a number that results from arithmetic, together.</summary>
    public const int Bits = 16_384;

    /// <summary>All the long numbers that the file's arithmetic passes through.</summary>
    public const int BitsOfFile = 30_000_000;

    /// <summary>A number as an exponent, and a reactant's coefficient under mass action.</summary>
    public const int Exponent = 1_000;

    /// <summary>The order of a speed or of a small species, and the level of a chart.</summary>
    public const int Order = 100;

    // With every definition and value put in.
    public const int ExpandedSize = 5_000_000;
    public const int ExpandedSizeOfFile = 20_000_000;
    public const int ExpandedDepth = 2_000;
    public const int Degree = 10_000;

    /// <summary>Errors, and warnings, shown for one file.</summary>
    public const int Diagnostics = 100;
}
