using System.Globalization;
using System.Text;

namespace CrnTimescales.Networks;

/// <summary>
/// Names as ASCII identifiers. Two names may be spelt alike: <see cref="SymbolTable"/> keeps them apart.
/// </summary>
internal static class Identifiers
{
    private const string Greek =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
        + "varsigma sigma tau upsilon phi chi psi omega";

    public static bool IsIdentifier(string name) =>
        name.Length > 0
        && !char.IsAsciiDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    /// <summary>
    /// <c>k-1</c> is <c>k_m1</c>, <c>H+</c> is <c>H_p</c>, <c>NO(g)</c> is <c>NO_g</c> and <c>α</c> is <c>alpha</c>.
    /// </summary>
    public static string Spell(string name)
    {
        if (IsIdentifier(name))
        {
            return name;
        }

        var text = new StringBuilder();
        foreach (var letter in name.EnumerateRunes())
        {
            text.Append(
                letter.Value switch
                {
                    < 128 when Rune.IsLetterOrDigit(letter) => letter.ToString(),
                    '-' => "_m",
                    '+' => "_p",
                    '*' => "_star",
                    '\'' => "_prime",
                    '•' or '·' => "_rad",
                    '‡' => "_ts",
                    ')' or ']' or '}' or '^' => "",
                    < 128 => "_",
                    >= 'α' and <= 'ω' => Greek.Split(' ')[letter.Value - 'α'],
                    >= 'Α' and <= 'Ω' => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(
                        Greek.Split(' ')[letter.Value - 'Α']
                    ),
                    _ => string.Create(CultureInfo.InvariantCulture, $"_u{letter.Value:x4}"),
                }
            );
        }

        return text.Length == 0 || char.IsAsciiDigit(text[0]) ? "_" + text : text.ToString();
    }
}
