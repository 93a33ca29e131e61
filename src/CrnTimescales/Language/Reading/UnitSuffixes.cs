using System.Text.RegularExpressions;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>
/// Tells units from arithmetic, once all of a file's names are known. A suffix such as <c>/M/s</c> is both: it is a
/// quotient if its names are all the file's own, or if nothing in the file is certainly a unit.
/// </summary>
internal static partial class UnitSuffixes
{
    /// <summary>Those of the suffixes that were read as units, and are none.</summary>
    public static List<Place> Mistaken(FileContents file)
    {
        bool IsOwn(string name) =>
            file.IsDeclared(name) || file.Species.ContainsKey(name) || file.Uses.ContainsKey(name);
        var mistaken = file
            .Units.Suffixes.Where(suffix => IsArithmetic(suffix) || LacksTimesSign(suffix))
            .Where(suffix => Names(suffix).All(IsOwn))
            .ToList();
        var rest = file.Units.Suffixes.Except(mistaken).ToList();
        var hasUnits =
            file.Units.Line is not null
            || rest.Exists(suffix => !IsArithmetic(suffix) || (IsUsual(suffix) && !IsOwn(Names(suffix).First())));
        return hasUnits ? mistaken : file.Units.Suffixes;
    }

    /// <summary>The suffix with the blank before it, if any: all that decides whether it is a unit.</summary>
    public static string Spelling(Place suffix) => (IsApart(suffix) ? " " : "") + suffix.Text;

    /// <summary>Warns of quotients that are spaced as units are, unless a unitless file declares them.</summary>
    public static void Warn(FileContents file, List<Place> mistaken)
    {
        foreach (var suffix in mistaken.Where(suffix => IsApart(suffix) && suffix.Text is ['/', not ' ', ..]))
        {
            var undeclared = Names(suffix).Any(name => !file.IsDeclared(name) && !file.Species.ContainsKey(name));
            if ((file.Units.AreGiven || undeclared) && UnitText.Read(suffix.Text) is { } unit)
            {
                var powers = unit.Factors.Select(one => UnitSystem.Raised(one.Word, one.Power));
                file.Report(
                    suffix,
                    Problem.OrdinaryName,
                    $"{suffix.Quoted} divides by names of this file, and is no unit",
                    $"for the unit, {suffix.Write(string.Join(' ', powers))}  or else remove the blank before it"
                );
            }
        }
    }

    private static bool IsApart(Place suffix) => suffix.Line.Text[suffix.Start - 1] == ' ';

    private static IEnumerable<string> Names(Place suffix) => Name().Matches(suffix.Text).Select(match => match.Value);

    // Whether the line would follow the grammar with the suffix as part of its formula.
    private static bool IsArithmetic(Place suffix) =>
        suffix.Text[0] == '/' ? !SideBySide().IsMatch(suffix.Text) : Concentration().IsMatch(suffix.Text);

    // In 2K or 2 g, with a parameter of that name, a product is likelier than the unit.
    private static bool LacksTimesSign(Place suffix) =>
        suffix.Text.All(char.IsLetterOrDigit) && !ExpressionAdvice.IsUnit(suffix.Text) && Spelling(suffix) != " K";

    // 5/s and 5 [mM]: a plain number, and then one of the commonest units.
    private static bool IsUsual(Place suffix) =>
        ExpressionAdvice.IsUnit(Names(suffix).First())
        && (
            suffix.Text[0] == '['
                ? suffix.Line.Text.AsSpan(0, suffix.Start) is [.., >= '0' and <= '9', ' ']
                : suffix.Text[1..].TrimStart()[0] != '('
                    && ExpressionAdvice.EndsInNumber(suffix.Line.Text.AsSpan(0, suffix.Start))
        );

    [GeneratedRegex(@"\p{L}[\p{L}\d]*")]
    private static partial Regex Name();

    [GeneratedRegex(@"[\p{L}\d)\]}] [\p{L}\d(]|[\p{L})]\.|[)}][\p{L}\d(]|(?<![\p{L}\d.])[\d.]+\p{L}|\d\.\p{L}")]
    private static partial Regex SideBySide();

    [GeneratedRegex(@"^\[ ?\p{L}[\p{L}\d-]* ?\]")]
    private static partial Regex Concentration();
}
