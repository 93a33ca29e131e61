using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>One page that needs no other file and no network.</summary>
internal sealed class Html
{
    // The room for mathematics, in its own ems, on paper or a desktop and on a phone. The style sheet shows one of the
    // two settings.
    private const double Wide = 38;
    private const double Narrow = 20;

    private const int FewestSectionsForContents = 4;

    // The browser refuses every request. Plotly compiles its WebGL code with eval.
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

    private readonly Typesetter typesetter;

    private Html(Document document) => typesetter = new(document);

    public static string Write(Document document)
    {
        document = Flattened(document);
        var title = Markup.Escape(document.Title);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="color-scheme" content="light dark">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>
            {Markup.Asset("report.css")}</style>
            </head>
            <body{(document.IsHandout ? " class=\"handout\"" : "")}>
            <main>
            {Main(document)}
            </main>
            {Scripts([.. document.Blocks.OfType<Figure>()])}
            </body>
            </html>

            """;
    }

    /// <summary>The content alone. Its pictures are still, and so it has no script.</summary>
    public static string WriteFragment(Document document) =>
        Main(Flattened(document, block => block is Figure figure ? figure with { Data = null } : block));

    private static Document Flattened(Document document, Func<Block, Block>? change = null) =>
        document with
        {
            Blocks =
            [
                .. document
                    .Blocks.SelectMany(block => block is Gallery gallery ? gallery.Blocks : [block])
                    .Select(change ?? (block => block)),
            ],
        };

    private static string Main(Document document)
    {
        var writer = new Html(document);
        return $"""
            <h1>{Markup.Escape(document.Title)}</h1>
            {writer.Contents(document)}
            {string.Join('\n', document.Blocks.Select(writer.Block))}
            """;
    }

    private static string Scripts(List<Figure> figures) =>
        (
            figures.Exists(figure => figure.Data is not null)
                ? $"<script>\n{Markup.Asset("plotly.js.gz")}</script>\n"
                : ""
        ) + (figures.Count > 0 ? $"<script>\n{Markup.Asset("report.js")}</script>" : "");

    private static string Anchor(int place) => string.Create(CultureInfo.InvariantCulture, $"part{place}");

    private static string Each<T>(string tag, IEnumerable<T> items, Func<T, string> write) =>
        string.Concat(items.Select(item => $"<{tag}>{write(item)}</{tag}>"));

    private static string Responsive(string tag, string wide, string narrow) =>
        wide == narrow ? wide : $"<{tag} class=\"wide\">{wide}</{tag}><{tag} class=\"narrow\">{narrow}</{tag}>";

    private string Contents(Document document)
    {
        var sections = document.Blocks.Index().Where(block => block.Item is Heading { Depth: 1 }).ToList();
        return sections.Count < FewestSectionsForContents || document.IsHandout
            ? ""
            : $"<nav><ul>{Each("li", sections, section => $"<a href=\"#{Anchor(section.Index)}\">{Prose(((Heading)section.Item).Text)}</a>")}</ul></nav>";
    }

    private string Block(Block block, int place) =>
        block switch
        {
            Heading { Depth: 1 } heading => $"<h2 id=\"{Anchor(place)}\">{Prose(heading.Text)}</h2>",
            Heading heading => $"<h3>{Prose(heading.Text)}</h3>",
            Paragraph paragraph => $"<p>{Prose(paragraph.Text)}</p>",
            Warning warning => $"<p class=\"warning\"><strong>Warning.</strong> {Prose(warning.Text)}</p>",
            Bullets bullets => $"<ul>{Each("li", bullets.Items, Prose)}</ul>",
            CodeBlock listing =>
                $"<pre><code>{string.Join('\n', Printable.Lines(listing.Text).Select(Markup.Escape))}</code></pre>",
            Equations equations => Responsive("div", Aligned(equations, Wide), Aligned(equations, Narrow)),
            PageBreak => "<div class=\"page-break\"></div>",
            Table table => Tabular(table),
            Figure figure => $"""
                <figure id="{Markup.Escape(figure.Name)}">
                <div class="still">{Responsive("div", figure.Svg, figure.NarrowSvg)}</div>
                <figcaption>{Prose(figure.Caption)}</figcaption>
                {(figure.Data is null ? "" : $"<script type=\"application/json\">{figure.Data}</script>")}</figure>
                """,
            _ => "",
        };

    private string Prose(Prose prose)
    {
        // A browser may break a line straight after a formula, so the punctuation that follows one is tied to it.
        var parts = prose.Parts;
        string Punctuation(int i) =>
            i > 0 && parts[i - 1] is not (Plain or Strong or CodeSpan) && parts.ElementAtOrDefault(i) is Plain plain
                ? string.Concat(plain.Text.TakeWhile(",.:;)".Contains))
                : "";
        return string.Concat(
            parts.Select(
                (part, i) =>
                    part switch
                    {
                        Plain plain => Markup.Escape(plain.Text[Punctuation(i).Length..]),
                        Strong strong => $"<strong>{Markup.Escape(strong.Text)}</strong>",
                        CodeSpan code => $"<code>{Markup.Escape(code.Text)}</code>",
                        _ => InSentence(typesetter.InSentence(part)!, Punctuation(i + 1)),
                    }
            )
        );
    }

    private static string InSentence(MathNode node, string punctuation) =>
        Responsive(
            "span",
            MathMl.Write(LineBreaker.InSentence(node, Wide - 4), punctuation),
            MathMl.Write(LineBreaker.InSentence(node, Narrow - 2), punctuation)
        );

    private string Aligned(Equations equations, double width)
    {
        var (rows, margin) = LineBreaker.Break(equations, typesetter, width);
        if (width == Narrow && rows.Exists(row => margin + row.Pieces.Sum(piece => piece.Width) > width))
        {
            // A phone has no room for a column of left sides beside formulas that must wrap.
            rows = LineBreaker.Break(equations, typesetter, width, aligned: false).Rows;
        }

        var isNumbered = rows.Exists(row => row.Tag.Length > 0);
        string Cells(BrokenEquation row) =>
            (
                row.Left is null
                    ? $"<div class=\"whole\">{MathMl.Write(row.Pieces)}</div>"
                    : $"<div class=\"left\">{MathMl.Write([row.Left])}</div><div class=\"right\">{MathMl.Write(row.Pieces)}</div>"
            ) + (isNumbered ? $"<div class=\"tag\">{row.Tag}</div>" : "");
        return $"<div class=\"equations{(isNumbered ? " numbered" : "")}\">{string.Concat(rows.Select(Cells))}</div>";
    }

    private string Tabular(Table table)
    {
        var cells = table.Cells();
        var header = table.HasHeader() ? $"<thead><tr>{Each("th", cells[0], Prose)}</tr></thead>" : "";
        var body = Each("tr", cells.Skip(table.HasHeader() ? 1 : 0), row => Each("td", row, Prose));
        return $"<div class=\"scroll\"><table>{header}<tbody>{body}</tbody></table></div>";
    }
}
