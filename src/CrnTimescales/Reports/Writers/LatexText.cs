using System.Globalization;
using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>Any text, in a form that pdflatex prints and does not obey.</summary>
internal static class LatexText
{
    private const int LongestUnbrokenWord = 24;
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉₊₋";
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
    private const string Scripts = "0123456789+-";

    public static string Escape(string text)
    {
        var latex = new StringBuilder();
        var (run, before) = (0, 0);
        foreach (var rune in Printable.Line(text).EnumerateRunes())
        {
            run = rune.Value == ' ' ? 0 : run + 1;
            latex.Append(run >= LongestUnbrokenWord && run % 4 == 0 ? @"\allowbreak{}" : "");

            // Two hyphens or commas in a row would fuse into one sign.
            latex.Append(rune.Value == before && before is '-' or ',' or '\'' ? "{}" : "").Append(Escape(rune));
            before = rune.Value;
        }

        return latex.ToString();
    }

    /// <summary>The command for a mathematical sign or a Greek letter, or null.</summary>
    public static string? MathCommand(int character) =>
        character switch
        {
            '−' => "-",
            '·' or '⋅' => @"\cdot",
            '•' => @"\bullet",
            '×' => @"\times",
            '∗' or '*' => @"\ast",
            '≈' => @"\approx",
            '∼' => @"\sim",
            '≪' => @"\ll",
            '≫' => @"\gg",
            '≠' => @"\neq",
            '≤' => @"\leq",
            '≥' => @"\geq",
            '±' => @"\pm",
            '→' => @"\rightarrow",
            '←' => @"\leftarrow",
            '↔' => @"\leftrightarrow",
            '⇌' => @"\rightleftharpoons",
            '∅' => @"\varnothing",
            '∞' => @"\infty",
            '⟨' => @"\langle",
            '⟩' => @"\rangle",
            '′' => "'",
            '…' => @"\dots",
            '‡' => @"\ddagger",
            '|' => @"\vert",
            _ => Greek.Command(character),
        };

    private static string Escape(Rune rune) =>
        rune.Value switch
        {
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => @"\" + rune,
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '`' => @"\textasciigrave{}",
            '"' => @"\textquotedbl{}",
            '[' or ']' or '*' or '<' or '>' => $"{{{rune}}}",
            < 0x7F => rune.ToString(),
            _ when MathCommand(rune.Value) is { } command => $@"\ensuremath{{{command}}}",
            _ when Subscripts.IndexOf(rune.ToString(), StringComparison.Ordinal) is >= 0 and var at =>
                $@"\ensuremath{{{{}}_{Scripts[at]}}}",
            _ when Superscripts.IndexOf(rune.ToString(), StringComparison.Ordinal) is >= 0 and var at =>
                $@"\ensuremath{{{{}}^{Scripts[at]}}}",
            '–' or '—' or '‘' or '’' or '“' or '”' or '°' or '§' => rune.ToString(),

            // The accented letters of the T1 encoding. Any other character has no glyph there, so its number is
            // printed.
            >= 0xC0 and <= 0x17E and not ('Ħ' or 'ħ' or 'ĸ' or 'Ŀ' or 'ŀ' or 'ŉ' or 'Ŧ' or 'ŧ') => rune.ToString(),
            _ => string.Create(CultureInfo.InvariantCulture, $@"{{\scriptsize[U+{rune.Value:X4}]}}"),
        };
}
