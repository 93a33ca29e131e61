using System.Text;

namespace CrnTimescales.Language.Text;

/// <summary>
/// Turns what word processors, PDFs and LaTeX make of a line into the few characters that the grammar knows.
/// </summary>
internal static class Typography
{
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼ";
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ";
    private const string Lowered = "0123456789+-aeoxhklmnpstiruvj";
    private const string Raised = "0123456789+-n";

    // Pairs of a LaTeX command and its character.
    private const string Commands =
        " to→ rightarrow→ longrightarrow→ leftarrow← longleftarrow← rightleftharpoons⇌ leftrightarrow⇌ rightleftarrows⇌"
        + " longleftrightarrow⇌ cdot· times× emptyset∅ varnothing∅ varepsilonε epsilonε alphaα betaβ gammaγ deltaδ "
        + "etaη thetaθ kappaκ lambdaλ"
        + " muμ nuν xiξ piπ rhoρ sigmaσ tauτ phiφ chiχ psiψ omegaω ";

    /// <summary>
    /// The plain text, without blanks at its ends. <paramref name="origins"/> receives the index that each character
    /// came from.
    /// </summary>
    public static string Simplify(string typed, List<int>? origins = null)
    {
        var plain = new StringBuilder(typed.Length);
        for (var i = 0; i < typed.Length;)
        {
            var (start, letter) = (i, typed[i]);
            if (char.IsWhiteSpace(letter))
            {
                plain.Append(plain.Length == 0 || plain[^1] == ' ' ? "" : " ");
                i++;
            }
            else if (letter < 127 && letter != '\\')
            {
                plain.Append(
                    letter == '(' && plain.Length > 0 && plain[^1] != ' ' && IsSpeed(typed.AsSpan(i)) ? " " : ""
                );
                plain.Append(letter is 'x' or 'X' && IsTimesTen(plain, typed, i) ? '×' : letter);
                i++;
            }
            else
            {
                Compose(plain.Append(Replace(typed, ref i)));
            }

            origins?.AddRange(Enumerable.Repeat(start, plain.Length - origins.Count));
        }

        return plain.ToString().TrimEnd(' ');
    }

    // Some systems store é as e and an accent. string.Normalize would do nothing in the tool, which runs without ICU.
    private static void Compose(StringBuilder plain)
    {
        var (letters, composed) = (plain.Length > 1 ? plain[^1] : ' ') switch
        {
            '\u0300' => ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
            '\u0301' => ("AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
            '\u0302' => ("AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
            '\u0303' => ("ANOano", "ÃÑÕãñõ"),
            '\u0308' => ("AEIOUaeiouy", "ÄËÏÖÜäëïöüÿ"),
            '\u030A' => ("Aa", "Åå"),
            '\u0327' => ("Cc", "Çç"),
            _ => ("", ""),
        };
        if (letters.Length > 0 && letters.IndexOf(plain[^2]) is >= 0 and var index)
        {
            plain.Remove(plain.Length - 2, 2).Append(composed[index]);
        }
    }

    // In B(fast), the brackets are no part of the name.
    private static bool IsSpeed(ReadOnlySpan<char> text) =>
        text.StartsWith("(fast)", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("(slow)", StringComparison.OrdinalIgnoreCase);

    // The letter x of 2 x 10^3.
    private static bool IsTimesTen(StringBuilder before, string typed, int at)
    {
        if (
            typed.AsSpan(at + 1).TrimStart() is not ['1', '0', .. { IsEmpty: false } power]
            || !(power is ['^', ..] or ['*', '*', ..] || Superscripts.Contains(power[0]))
        )
        {
            return false;
        }

        var end = before.Length > 0 && before[^1] == ' ' ? before.Length - 1 : before.Length;
        var start = end;
        while (start > 0 && end - start < 32 && (char.IsAsciiDigit(before[start - 1]) || before[start - 1] == '.'))
        {
            start--;
        }

        return start < end && start > 0 && before[start - 1] is ' ' or '=' or '@' or '(' or ',';
    }

    private static string Replace(string typed, ref int at)
    {
        if (Script(typed, ref at, Subscripts, Lowered) is { } index)
        {
            return index.AsSpan().ContainsAny('+', '-') ? "_{" + index + "}" : index;
        }

        if (Script(typed, ref at, Superscripts, Raised) is { } exponent)
        {
            return "^{" + exponent + "}";
        }

        if (typed[at] == '\\')
        {
            return Command(typed, ref at);
        }

        Rune.DecodeFromUtf16(typed.AsSpan(at), out var rune, out var length);
        at += length;
        return Character(rune.Value) ?? rune.ToString();
    }

    private static string? Script(string typed, ref int at, string scripts, string plain)
    {
        var start = at;
        while (at < typed.Length && scripts.Contains(typed[at]))
        {
            at++;
        }

        return at == start ? null : string.Concat(typed[start..at].Select(letter => plain[scripts.IndexOf(letter)]));
    }

    private static string Command(string typed, ref int at)
    {
        var end = ++at;
        while (end < typed.Length && char.IsAsciiLetter(typed[end]))
        {
            end++;
        }

        var found = Commands.IndexOf(" " + typed[at..end], StringComparison.Ordinal);
        if (end == at || found < 0 || char.IsAscii(Commands[found + 1 + end - at]))
        {
            return "\\";
        }

        (var meaning, at) = (Commands[found + 1 + end - at], end);
        return meaning.ToString();
    }

    private static string? Character(int code) =>
        code switch
        {
            '\u00AD' or (>= '\u200B' and <= '\u200F') or '\u2060' or '\u2061' or '\uFEFF' or '\uFE0E' or '\uFE0F' => "",
            (>= '\u2010' and <= '\u2015') or '−' or '\uFE63' or '\u2500' => "-",

            // Word keeps the arrows of its Wingdings and Symbol fonts in the private use area.
            '⟶'
            or '⇒'
            or '⟹'
            or '➔'
            or '➜'
            or '➝'
            or '➞'
            or '➡'
            or '↦'
            or '⇾'
            or '⭢'
            or '⇀'
            or 0x1F852
            or '\uF0E0'
            or '\uF0AE' => "→",
            '⟵' or '⇐' or '⟸' or '⭠' or '⬅' or '\uF0DF' or '\uF0AC' => "←",
            '⇋' or '↔' or '⟷' or '⇄' or '⇆' or '⇔' or '⟺' or '⥂' or '⥄' or '⥨' or '⥦' or '\uF0F3' or '\uF0AB' => "⇌",
            '⌀' => "∅",
            '⋅' or '∙' => "·",
            '∗' or '⁎' => "*",
            '✕' or '⨯' => "×",
            '÷' or '∕' or '⁄' => "/",
            '′' or '’' or '‘' or '´' or 'ʹ' or 'ʼ' => "'",
            '″' => "''",
            '“' or '”' => "\"",
            '√' => "sqrt ",
            '½' => "(1/2)",
            '⅓' => "(1/3)",
            '⅔' => "(2/3)",
            '¼' => "(1/4)",
            '¾' => "(3/4)",
            'ﬀ' => "ff",
            'ﬁ' => "fi",
            'ﬂ' => "fl",
            '\u00B5' => "μ",
            '\u2126' => "Ω",
            '\u212A' => "K",
            '∆' => "Δ",
            'ϵ' or 'ɛ' or 0x1D716 => "ε",
            'ϕ' => "φ",
            'ℎ' => "h",

            // Full-width forms, and the bold and italic letters of equation editors.
            >= 0xFF01 and <= 0xFF5E => char.ConvertFromUtf32(code - 0xFF01 + '!'),
            >= 0x1D400 and <= 0x1D6A3 => char.ConvertFromUtf32(
                (code - 0x1D400) % 26 + ((code - 0x1D400) % 52 < 26 ? 'A' : 'a')
            ),
            >= 0x1D6FC and <= 0x1D714 => char.ConvertFromUtf32(code - 0x1D6FC + 'α'),
            _ => null,
        };
}
