using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Text;

/// <summary>
/// Reads a unit from plain text: <c>L mol^-1 s^-1</c>, <c>/M/s</c>, <c>M-1 s-1</c>, <c>1/(M*s)</c>. As in textbooks,
/// <c>J/mol K</c> has both words below the line, while a negative power, as in <c>mol/L s-1</c>, means what it says.
/// </summary>
internal sealed partial class UnitText
{
    public const int Longest = 100;

    private const int HighestPower = 20;

    private readonly string text;
    private int at;
    private string? fault;

    private UnitText(string text) => this.text = text;

    private char Next => at < text.Length ? text[at] : '\n';

    /// <summary>The unit, or null if the text is none.</summary>
    public static Unit? Read(string text) => Read(text, out _);

    /// <summary>The same, with the reason where a word or a power is at fault.</summary>
    public static Unit? Read(string text, out string? fault)
    {
        var reader = new UnitText(text = text.Trim());
        var factors = text.Length <= Longest ? reader.Product() : null;
        fault = reader.fault;
        return factors is [_, ..] && reader.at == text.Length ? new(Tidy(text), [.. factors]) : null;
    }

    /// <summary>The scale of Celsius has another zero, so it is no unit that a number could be multiplied by.</summary>
    public static bool IsCelsius(string text) => text.Trim() is "°C" or "° C" or "ºC" or "℃" or "degC";

    // Superscripts were made plain as ^{-1}.
    private static string Tidy(string text) =>
        Braces().Replace(text is ['[', .. var inner, ']'] && !inner.Contains(']') ? inner.Trim() : text, "^$1");

    [GeneratedRegex(@"\^\{(-?\d+)\}")]
    private static partial Regex Braces();

    [GeneratedRegex(
        @"\G(?: ?(?<mark>\^|\*\*) ?(?<sign>[-+])?(?<open>[({])?)?(?<sign>[-+])?(?<top>[0-9]{1,2}(?:\.[0-9]{1,3})?)"
            + @"(?:/(?<bottom>[1-9]))?(?(open)[)}])"
    )]
    private static partial Regex Exponent();

    private void SkipBlank() => at += Next == ' ' ? 1 : 0;

    private List<UnitFactor>? Product()
    {
        var (factors, isBelow) = (new List<UnitFactor>(), false);
        for (SkipBlank(); Next is not ('\n' or ')' or ']'); SkipBlank())
        {
            at += text.AsSpan(at) is ['1', '/', ..] or ['1', ' ', '/', ..] ? 1 : 0;
            SkipBlank();
            var slash = text.AsSpan(at) switch
            {
                ['/', ..] => 1,
                ['p', 'e', 'r', ' ', ..] => 3,
                _ => 0,
            };
            at += slash == 0 && factors.Count > 0 && Next is '*' or '·' or '×' or '•' or '.' ? 1 : slash;
            SkipBlank();
            if (Base() is not [_, ..] basis || Power(basis) is not { } power)
            {
                return null;
            }

            isBelow |= slash > 0;
            power = slash > 0 || (isBelow && power.Sign > 0) ? -power : power;
            factors.AddRange(basis.Select(factor => factor with { Power = factor.Power * power }));
        }

        if (factors.Exists(factor => factor.Power.Abs() > HighestPower || factor.Power.Denominator > 1_000))
        {
            fault = $"a unit's powers are simple fractions from -{HighestPower} to {HighestPower}";
            return null;
        }

        return factors;
    }

    private List<UnitFactor>? Base()
    {
        var start = at;
        if (Next is '(' or '[')
        {
            at++;
            var inner = Product();
            return Next == (text[start] == '(' ? ')' : ']') && ++at > 0 ? inner : null;
        }

        while (char.IsLetter(Next))
        {
            at++;
        }

        var word = text[start..at];
        if (UnitWords.Find(word) is not { } found)
        {
            fault = word.Length == 0 ? null : $"'{word}' is no unit that is known";
            return null;
        }

        return Next == '(' ? null : [found];
    }

    private Rational? Power(List<UnitFactor> basis)
    {
        if (Exponent().Match(text, at) is not { Success: true, Groups: var parts } match)
        {
            return 1;
        }

        at += match.Length;
        var size = Rational.Parse(parts["top"].Value) / (parts["bottom"].Success ? parts["bottom"].Value[0] - '0' : 1);

        // M0 and K2 are names. Only a length has a positive power without a sign of it, as in cm3.
        var isPower =
            parts["mark"].Success || parts["sign"].Value == "-" || basis[0].Word is "m" or "dm" or "cm" or "M";
        return !isPower || size.IsZero || (size.IsOne && match.Length == 1) || parts["sign"].Captures.Count > 1 ? null
            : parts["sign"].Value == "-" ? -size
            : size;
    }
}
