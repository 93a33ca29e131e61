using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Writers;

/// <summary>
/// The labels of a LaTeX fragment, such as enzyme:timescale-2:dS-dt. They name the section and the left side, so that
/// they stay the same when other equations come or go.
/// </summary>
internal sealed class EquationLabels(string prefix)
{
    private const int LongestSide = 30;

    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, string> byTag = [];
    private string section = "answer";
    private string subsection = "";

    /// <exception cref="InputException">LaTeX would not take it as part of a label.</exception>
    public static string Checked(string prefix) =>
        prefix.Length > 0 && prefix.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or ':' or '.')
            ? prefix
            : throw new InputException(
                $"'{Printable.Line(prefix)}' cannot start a label",
                "use the letters A to Z and a to z, digits, and - _ : ."
            );

    /// <summary>Any text in letters, digits and single hyphens.</summary>
    public static string Slug(string text) =>
        string.Join(
            '-',
            text.Split(' ')
                .SelectMany(word => Identifiers.Spell(word).Split('_', StringSplitOptions.RemoveEmptyEntries))
        );

    /// <summary>Call it with each block in turn.</summary>
    public void Enter(Block block)
    {
        static string Title(string text) =>
            Slug(text.Split(':')[0].Split(". ")[^1].Replace('-', ' ').Replace("'", "", StringComparison.Ordinal))
                .ToLowerInvariant();
        (section, subsection) = block switch
        {
            Heading { Depth: 1 } heading => (Title(PlainText.Write(heading.Text)), ""),
            Heading heading => (section, Title(PlainText.Write(heading.Text))),

            // The answer has no headings: its parts open with strong words.
            Paragraph { Text.Parts: [Strong opening, ..] } => (Title(opening.Text), ""),
            _ => (section, subsection),
        };
    }

    public string Take(Equation equation)
    {
        var side = Slug(Side(equation.Left));
        string[] parts = [prefix, section, subsection, side.Length is > 0 and <= LongestSide ? side : "equation"];
        var wanted = string.Join(':', parts.Where(part => part.Length > 0));
        var label = wanted;
        for (var n = 2; !taken.Add(label); n++)
        {
            label = string.Create(CultureInfo.InvariantCulture, $"{wanted}:{n}");
        }

        byTag[equation.Tag] = label;
        return label;
    }

    /// <summary>The label of the equation that the report cites as (3), or null.</summary>
    public string? Cited(string tag) => byTag.GetValueOrDefault(tag);

    /// <summary>Nothing, unless it is a name or a rate: a longer side would change with its formula.</summary>
    private static string Side(Formula left) =>
        left.Flat() switch
        {
            [TimeDerivative rate] => $"d{rate.Name} dt",
            [Scalar { Value.Name: var name }] => name,
            [Words words, Scalar { Value.Name: var name }] => $"{words.Text} {name}",
            [(Notation or Placeholder or Words) and var only] => PlainFormulas.Part(only),
            _ => "",
        };
}
