using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>Markdown with pipe tables and dollar mathematics, as GitHub, Jupyter and Pandoc read it.</summary>
internal sealed class Markdown
{
    private const double Width = 40;

    private readonly Typesetter typesetter;

    private Markdown(Document document) => typesetter = new(document);

    public static string Write(Document document)
    {
        var blocks = document.Blocks.Select(new Markdown(document).Block).Prepend($"# {Escape(document.Title)}");
        return string.Join("\n\n", blocks.Where(block => block.Length > 0)) + "\n";
    }

    /// <summary>Whether this character is the one that would make a bare address into a link.</summary>
    public static bool StartsLink(string text, int at) =>
        text.AsSpan(at) is [':', '/', ..]
        || (text[at] == '.' && text.AsSpan(0, at).EndsWith("www", StringComparison.OrdinalIgnoreCase));

    private string Block(Block block) =>
        block switch
        {
            Heading heading => $"{new string('#', heading.Depth + 1)} {Prose(heading.Text)}",
            Paragraph paragraph => Opening(paragraph.Text),
            Warning warning => $"> **Warning.** {Prose(warning.Text)}",
            Bullets bullets => string.Join('\n', bullets.Items.Select(item => $"- {Opening(item)}")),
            GridChart chart => Block(chart.InCharacters()),
            CodeBlock listing =>
                $"{Fence(listing.Text, 3)}\n{string.Join('\n', Printable.Lines(listing.Text))}\n{Fence(listing.Text, 3)}",
            Equations { Rows.IsEmpty: false } equations => Aligned(equations),
            PageBreak => "---",
            Table table => Pipes(table),
            _ => "",
        };

    private string Aligned(Equations equations)
    {
        var (rows, margin) = LineBreaker.Break(equations, typesetter, Width);
        var lines = rows.SelectMany(row => LatexMath.Lines(row, Width - margin, forMarkdown: true));
        return $"$$\n\\begin{{aligned}}\n{string.Join(" \\\\\n", lines)}\n\\end{{aligned}}\n$$";
    }

    private string Pipes(Table table)
    {
        // Text has its bars escaped already; only those in code are left.
        var rows = table.Cells().ConvertAll(row => row.Select(cell => Prose(cell, inTable: true)).ToList());
        if (rows.Count > 0)
        {
            rows.InsertRange(0, table.HasHeader() ? [] : [rows[0].ConvertAll(_ => "")]);
            rows.Insert(1, rows[0].ConvertAll(_ => "---"));
        }

        return string.Join('\n', rows.Select(row => $"| {string.Join(" | ", row)} |"));
    }

    // At the start of a line, a few more characters would open a list, a rule or a block of code.
    private string Opening(Prose prose)
    {
        var text = Prose(prose).TrimStart();
        var digits = text.TakeWhile(char.IsAsciiDigit).Count();
        return text.AsSpan(digits) is ['.' or ')', ..] && digits > 0 ? text.Insert(digits, @"\")
            : text is ['-' or '+' or '=', ..] ? @"\" + text
            : text;
    }

    private string Prose(Prose prose, bool inTable = false) =>
        string.Concat(
            prose.Parts.Select(part =>
                part switch
                {
                    Plain plain => Escape(plain.Text),
                    Strong strong => string.IsNullOrWhiteSpace(strong.Text)
                        ? " "
                        : $"**{Escape(strong.Text).Trim()}**{(strong.Text.EndsWith(' ') ? " " : "")}",
                    CodeSpan code => Span(
                        Printable.Line(code.Text).Replace("|", inTable ? @"\|" : "|", StringComparison.Ordinal)
                    ),
                    _ => string.Join(
                        ' ',
                        LineBreaker
                            .Lines(LineBreaker.Pieces(typesetter.InSentence(part)!, Width), Width)
                            .Select(line => $"${LatexMath.Write(line, forMarkdown: true)}$")
                    ),
                }
            )
        );

    private static string Span(string code)
    {
        var padding = code is [] or ['`', ..] or [.., '`'] ? " " : "";
        return $"{Fence(code, 1)}{padding}{code}{padding}{Fence(code, 1)}";
    }

    private static string Fence(string code, int shortest)
    {
        var fence = new string('`', shortest);
        while (code.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        return fence;
    }

    private static string Escape(string text)
    {
        text = Printable.Line(text);
        var escaped = new StringBuilder();
        foreach (var (i, c) in text.Index())
        {
            escaped.Append(
                c switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '\\' or '`' or '*' or '_' or '[' or ']' or '#' or '|' or '~' or '$' or '^' or '@' or '{' or '}' =>
                        @"\" + c,
                    _ => StartsLink(text, i) ? @"\" + c : c.ToString(),
                }
            );
        }

        return escaped.ToString();
    }
}
