using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>A document for a terminal.</summary>
internal static class PlainText
{
    public const int Width = 100;

    private const string Indent = "  ";

    // A formula in a sentence moves whole to the next line, unless it is longer than this.
    private const int WidestUnbroken = 60;

    public static string Write(Document document)
    {
        var text = new StringBuilder();
        foreach (
            var lines in document
                .Blocks.Select(Lines)
                .Prepend(Underlined(document.Title, '='))
                .Where(lines => lines.Count > 0)
        )
        {
            text.Append(text.Length > 0 ? "\n" : "");
            lines.ForEach(line => text.Append(line.AsSpan().TrimEnd()).Append('\n'));
        }

        return text.ToString();
    }

    /// <summary>The prose on one line.</summary>
    public static string Write(Prose prose) => string.Concat(prose.Parts.Select(Write));

    private static string Write(Inline inline) =>
        inline switch
        {
            Plain plain => Printable.Line(plain.Text),
            Strong strong => Printable.Line(strong.Text),
            CodeSpan code => $"`{Printable.Line(code.Text)}`",
            Chemical chemical => Printable.Line(chemical.Name),
            Scheme scheme => PlainFormulas.Write(scheme),
            InlineFormula formula => PlainFormulas.Write(formula.Formula),
            _ => throw new ArgumentOutOfRangeException(nameof(inline)),
        };

    private static List<string> Lines(Block block) =>
        block switch
        {
            Heading heading => Underlined(heading.Text, heading.Depth == 1 ? '-' : '.'),
            Paragraph paragraph => Wrap(paragraph.Text, Width),
            Warning warning =>
            [
                .. PlainEquations.Indented("Warning: ", Indent, Wrap(warning.Text, Width - "Warning: ".Length)),
            ],
            Bullets bullets =>
            [
                .. bullets.Items.SelectMany(item => PlainEquations.Indented("- ", Indent, Wrap(item, Width - 2))),
            ],
            GridChart chart => Lines(chart.InCharacters()),
            CodeBlock listing => [.. Printable.Lines(listing.Text).Select(line => Indent + line)],
            Equations equations => PlainEquations
                .Write(equations, Width - Indent.Length)
                .ConvertAll(line => Indent + line),
            Table table =>
            [
                .. table.Parts().SelectMany(cells => TableLines(cells, table.HasHeader()).Prepend("")).Skip(1),
            ],
            _ => [],
        };

    private static List<string> Underlined(Prose title, char rule)
    {
        var lines = Wrap(title, Width);
        return lines is [""] ? [] : [.. lines, new string(rule, lines.Max(line => line.Length))];
    }

    private static List<string> Wrap(Prose prose, int width)
    {
        // Punctuation sticks to the word or formula before it, so a piece ends only at a space in the prose or a
        // operator in a formula.
        List<string> pieces = [""];
        foreach (var part in prose.Parts)
        {
            var text = Write(part);
            var cut =
                part is Plain or Strong || (part is CodeSpan && text.Length > width)
                    ? text.Split(' ').Select((word, i) => i == 0 ? word : " " + word).ToList()
                : part is CodeSpan ? [text]
                : [.. PlainWrapping.Pieces(text, Math.Min(width, WidestUnbroken))];
            pieces[^1] += cut[0];
            pieces.AddRange(cut.Skip(1));
        }

        return PlainWrapping.Fill(pieces, width);
    }

    private static IEnumerable<string> TableLines(List<ImmutableArray<Prose>> cells, bool hasHeader)
    {
        var columns = Enumerable.Range(0, cells[0].Length).ToArray();
        var shares = Columns.Share(
            [.. columns.Select(j => (double)cells.Max(row => Write(row[j]).Length))],
            Width - 2 * columns.Length
        );
        var wrapped = cells.ConvertAll(row => row.Select((cell, j) => Wrap(cell, (int)shares[j])).ToArray());
        var widths = Array.ConvertAll(columns, j => wrapped.Max(row => row[j].Max(line => line.Length)));
        if (hasHeader)
        {
            wrapped.Insert(1, Array.ConvertAll(widths, width => new List<string> { new('-', width) }));
        }

        return from row in wrapped
               from i in Enumerable.Range(0, row.Max(cell => cell.Count))
               select string.Concat(
                   columns.Select(j => Indent + (row[j].ElementAtOrDefault(i) ?? "").PadRight(widths[j]))
               );
    }
}
