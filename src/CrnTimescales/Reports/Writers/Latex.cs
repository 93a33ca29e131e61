using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>A whole document for pdflatex. It uses only packages that every TeX distribution has.</summary>
internal sealed class Latex
{
    // The text width that the preamble sets, in ems, which fits both A4 and letter paper.
    private const double Width = 42.5;

    // TeX holds a whole alignment in memory.
    private const int MostLinesInAlignment = 120;
    private const int MostLinesKeptOnOnePage = 4;

    private const string Preamble = """
        \documentclass[11pt]{article}
        \usepackage[T1]{fontenc}
        \usepackage[utf8]{inputenc}
        \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
        \usepackage{amsmath,amssymb,array,longtable,textcomp}
        \usepackage[a4paper,textwidth=168mm,vmargin=24mm]{geometry}
        \allowdisplaybreaks
        \setcounter{MaxMatrixCols}{40}
        \setcounter{secnumdepth}{0}
        \setlength{\parindent}{0pt}
        \setlength{\parskip}{0.6em}
        \setlength{\lineskip}{3pt}
        \setlength{\jot}{5pt}
        \setlength{\emergencystretch}{12em}
        \begin{document}
        """;

    private const string HandoutSettings = """
        \newgeometry{textwidth=180mm,vmargin=14mm}
        \pagestyle{empty}
        \footnotesize
        \setlength{\parskip}{0.25em}
        \setlength{\jot}{2pt}
        \setlength{\abovedisplayskip}{2pt}
        \setlength{\belowdisplayskip}{2pt}
        \setlength{\LTpre}{3pt}
        \setlength{\LTpost}{3pt}
        \makeatletter
        \renewcommand{\section}{\@startsection{section}{1}{0pt}{4pt}{1pt}{\small\bfseries}}
        \renewcommand{\@listi}{\leftmargin\leftmargini\topsep=0pt\parsep=0pt\itemsep=1pt}
        \makeatother

        """;

    private readonly Typesetter typesetter;

    private Latex(Document document) => typesetter = new(document);

    public static string Write(Document document)
    {
        var (settings, size) = document.IsHandout ? (HandoutSettings, "large") : ("", "LARGE");
        var title = $@"{{\{size}\bfseries\raggedright {LatexText.Escape(document.Title)}\par}}\medskip";
        var blocks = document.Blocks.Select(new Latex(document).Block).Where(block => block.Length > 0);

        // A display that opens a paragraph of its own would leave an empty line above it.
        var body = blocks.Select(block =>
            (block.StartsWith(@"\begin{align*}", StringComparison.Ordinal) ? "\n" : "\n\n") + block
        );
        return $"{Preamble}\n{settings}\n{title}{string.Concat(body)}\n\n\\end{{document}}\n";
    }

    private string Block(Block block) =>
        block switch
        {
            Heading heading =>
                $@"\{English.Agree(heading.Depth, "section", "subsection")}*{{\raggedright\boldmath {Prose(heading.Text)}}}",
            Paragraph paragraph => Prose(paragraph.Text),
            Warning warning => Environment("quote", [$@"\textbf{{Warning.}} {Prose(warning.Text, Width - 6)}"]),
            Bullets { Items.IsEmpty: false } bullets => Environment(
                "itemize",
                bullets.Items.Select(item => $@"\item {Prose(item, Width - 3)}")
            ),
            CodeBlock listing => Environment(
                "quote",
                Printable.Lines(listing.Text).Select(Typed).Prepend(@"\ttfamily\small\raggedright\parskip=0pt")
            ),
            GridChart chart => LatexChart.Write(chart),
            PageBreak => @"\newpage",
            Equations equations => Aligned(equations),
            Table table => string.Join("\n\n", table.Parts().Select(cells => Tabular(cells, table.HasHeader()))),
            _ => "",
        };

    private static string Environment(string name, IEnumerable<string> lines, string options = "") =>
        $"\\begin{{{name}}}{options}\n{string.Join('\n', lines)}\n\\end{{{name}}}";

    private static string Typed(string line) => $@"\mbox{{}}{Monospaced(line)}\par";

    private static string Monospaced(string text) =>
        LatexText
            .Escape(text)
            .Replace(" ", @"\ ", StringComparison.Ordinal)
            .Replace("'", @"\textquotesingle{}", StringComparison.Ordinal);

    private string Prose(Prose prose, double room = Width) =>
        string.Concat(
            prose.Parts.Select(part =>
                part switch
                {
                    Plain plain => LatexText.Escape(plain.Text),
                    Strong strong => $@"\textbf{{{LatexText.Escape(strong.Text)}}}",
                    CodeSpan code => $@"\texttt{{{Monospaced(code.Text)}}}",
                    _ => InSentence(LineBreaker.InSentence(typesetter.InSentence(part)!, room)),
                }
            )
        );

    // TeX breaks a line after any sign that is not within braces.
    private static string InSentence(List<MathNode> pieces) =>
        pieces is [MathRow whole] && whole.Items.Any(item => item is Glyphs { Face: Face.Operator })
            ? $@"\({{{LatexMath.Write(whole)}}}\)"
            : $@"\({string.Join(@"\allowbreak ", pieces.Select(piece => LatexMath.Write(piece)))}\)";

    private string Aligned(Equations equations)
    {
        var (rows, margin) = LineBreaker.Break(equations, typesetter, Width);
        var lines = rows.Select(row => LatexMath.Lines(row, Width - margin, forMarkdown: false).ToList())
            .SelectMany(lines => lines.Count <= MostLinesKeptOnOnePage ? [string.Join(" \\\\*\n", lines)] : lines);
        return string.Join(
            '\n',
            lines.Chunk(MostLinesInAlignment).Select(chunk => Environment("align*", [string.Join(" \\\\\n", chunk)]))
        );
    }

    private string Tabular(List<ImmutableArray<Prose>> cells, bool hasHeader)
    {
        double Measure(Prose cell) =>
            cell.Parts.Sum(part =>
                typesetter.InSentence(part)?.Width ?? Glyphs.Measure(PlainText.Write(new Prose([part])))
            );
        var natural = cells[0]
            .Select((_, j) => cells.Select((row, i) => 0.3 + Measure(row[j]) * (i == 0 && hasHeader ? 1.15 : 1)).Max())
            .ToArray();
        var widths = Columns.Share(natural, Width - 1.1 * natural.Length);
        var columns = widths.Select(width =>
            string.Create(CultureInfo.InvariantCulture, $@">{{\raggedright\arraybackslash}}p{{{width:0.0}em}}")
        );
        var lines = cells.Select(
            (row, i) =>
                i == 0 && hasHeader
                    ? string.Join(" & ", row.Select((cell, j) => $@"\textbf{{{Prose(cell, widths[j])}}}"))
                        + @" \\ \hline \endhead"
                    : string.Join(" & ", row.Select((cell, j) => Prose(cell, widths[j])))
                        + (row.Any(IsTall) ? @" \\[2.4ex]" : @" \\")
        );
        return $"{{\\renewcommand{{\\arraystretch}}{{1.25}}\n{Environment("longtable", lines, $"{{{string.Concat(columns)}}}")}}}";
    }

    private bool IsTall(Prose cell) => cell.Parts.Any(part => typesetter.InSentence(part) is { IsTall: true });
}
