using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Writers;

/// <summary>
/// A document for pdflatex, or a fragment of one. It uses only packages that every TeX distribution has.
/// </summary>
internal sealed partial class Latex
{
    // The text width that the preamble sets, in ems, which fits both A4 and letter paper.
    private const double PageWidth = 42.5;

    // That of the article class at any size, and what an equation's number takes of it.
    private const double FragmentWidth = 32.5;
    private const double NumberWidth = 3;
    private const double FragmentChartMillimetres = 94;

    // A fragment's tables do without longtable, which fails in two columns.
    private const int MostRowsInTabular = 20;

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

    private const string FragmentSettings = """
        % For \input. The preamble needs:
        %   \usepackage[T1]{fontenc}
        %   \usepackage{lmodern} % or any other font
        %   \usepackage{amsmath,amssymb,array,textcomp}
        \begingroup
        \allowdisplaybreaks
        \setlength{\emergencystretch}{12em}
        \ifnum\value{MaxMatrixCols}<40 \setcounter{MaxMatrixCols}{40}\fi
        """;

    private readonly Typesetter typesetter;

    // Only a fragment has them.
    private readonly EquationLabels? labels;

    private Latex(Document document, EquationLabels? labels = null) =>
        (typesetter, this.labels) = (new(document), labels);

    private double Width => labels is null ? PageWidth : FragmentWidth;

    public static string Write(Document document)
    {
        var (settings, size) = document.IsHandout ? (HandoutSettings, "large") : ("", "LARGE");
        var title = $@"{{\{size}\bfseries\raggedright {LatexText.Escape(document.Title)}\par}}\medskip";
        var body = Joined(document.Blocks.Select(new Latex(document).Block));
        return $"{Preamble}\n{settings}\n{title}{body}\n\n\\end{{document}}\n";
    }

    /// <summary>Without a preamble or a title, and with equations that the host numbers.</summary>
    public static string WriteFragment(Document document, string labelPrefix)
    {
        var labels = new EquationLabels(labelPrefix);
        var (writer, blocks) = (new Latex(document, labels), new List<string>());
        foreach (var block in document.Blocks)
        {
            labels.Enter(block);
            blocks.Add(writer.Block(block));
        }

        return $"% {LatexText.Escape(document.Title)}\n{FragmentSettings}{Joined(blocks)}\n\\par\\endgroup\n";
    }

    // A display that opens a paragraph of its own would leave an empty line above it.
    private static string Joined(IEnumerable<string> blocks) =>
        string.Concat(
            blocks
                .Where(block => block.Length > 0)
                .Select(block => (block.StartsWith(@"\begin{align", StringComparison.Ordinal) ? "\n" : "\n\n") + block)
        );

    // In escaped text, a bracket within a name follows a letter, a digit or a brace.
    [GeneratedRegex(@"(?<![\w}])\([0-9]+\)")]
    private static partial Regex Citation();

    private string Text(string text) =>
        labels is null
            ? LatexText.Escape(text)
            : Citation()
                .Replace(
                    LatexText.Escape(text),
                    tag => labels.Cited(tag.Value) is { } label ? $@"\eqref{{{label}}}" : tag.Value
                );

    private string Block(Block block) =>
        block switch
        {
            Heading heading =>
                $@"\{(labels is null ? "" : "sub")}{English.Agree(heading.Depth, "section", "subsection")}*{{\raggedright\boldmath {Prose(heading.Text, Width)}}}",
            Paragraph paragraph => Prose(paragraph.Text, Width, cites: true),
            Warning warning => Environment("quote", [$@"\textbf{{Warning.}} {Prose(warning.Text, Width - 6)}"]),
            Bullets { Items.IsEmpty: false } bullets => Environment(
                "itemize",
                bullets.Items.Select(item => $@"\item {Prose(item, Width - 3)}")
            ),
            CodeBlock listing => Environment(
                "quote",
                Printable.Lines(listing.Text).Select(Typed).Prepend(@"\ttfamily\small\raggedright\parskip=0pt")
            ),
            GridChart chart when labels is not null => @"\noindent" + LatexChart.Write(chart, FragmentChartMillimetres),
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

    private string Prose(Prose prose, double room, bool cites = false) =>
        string.Concat(
            prose.Parts.Select(part =>
                part switch
                {
                    Plain plain => cites ? Text(plain.Text) : LatexText.Escape(plain.Text),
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
        var (width, environment) = labels is null ? (Width, "align*") : (Width - NumberWidth, "align");
        var (rows, margin) = LineBreaker.Break(equations, typesetter, width);
        var lines = rows.Select(row =>
                LatexMath.Lines(row, width - margin, forMarkdown: false, labels?.Take(row.Source)).ToList()
            )
            .SelectMany(lines => lines.Count <= MostLinesKeptOnOnePage ? [string.Join(" \\\\*\n", lines)] : lines);
        return string.Join(
            '\n',
            lines.Chunk(MostLinesInAlignment).Select(chunk => Environment(environment, [string.Join(" \\\\\n", chunk)]))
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
                        + @" \\ \hline"
                        + (labels is null ? @" \endhead" : "")
                    : string.Join(" & ", row.Select((cell, j) => Prose(cell, widths[j])))
                        + (row.Any(IsTall) ? @" \\[2.4ex]" : @" \\")
        );
        string Set(string name, IEnumerable<string> rows) =>
            $"{{\\renewcommand{{\\arraystretch}}{{1.25}}\n{Environment(name, rows, $"{{{string.Concat(columns)}}}")}}}";
        var header = lines.Take(hasHeader ? 1 : 0).ToList();
        return labels is null
            ? Set("longtable", lines)
            : string.Join(
                "\n\n",
                lines
                    .Skip(header.Count)
                    .Chunk(MostRowsInTabular)
                    .Select(rows => $@"\medskip\noindent{Set("tabular", [.. header, .. rows])}\par\medskip")
            );
    }

    private bool IsTall(Prose cell) => cell.Parts.Any(part => typesetter.InSentence(part) is { IsTall: true });
}
