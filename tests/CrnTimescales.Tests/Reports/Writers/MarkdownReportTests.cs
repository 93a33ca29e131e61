using System.IO.Compression;
using System.Text.RegularExpressions;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Tests.Cli;
using Markdig;
using Markdig.Extensions.Mathematics;
using Markdig.Syntax;

namespace CrnTimescales.Tests.Reports.Writers;

/// <summary>Markdown where it is read: on GitHub, and in Word by way of Pandoc.</summary>
public partial class MarkdownReportTests
{
    private const string OddNames = """
        title α → β, with NO(g) & 100% "odd" names_{1}
        bind: α + H+ <-> αH+ @ lambda, k_off_rate fast
        αH+ + NO(g) -> my_product_2 + H+ @ kcat slow
        """;

    private static readonly Lazy<string[]> Reports = new(() =>
        [
            DocumentWriter.Write(Samples.Ordinary(), DocumentFormat.Markdown),
            .. Samples.Awkward.Select(text => DocumentWriter.Write(Samples.Holding(text), DocumentFormat.Markdown)),
            Crn.Pipe(OddNames, "analyse", "-", "--explain", "--format", "markdown").Output,
            .. Directory.GetFiles(Repository.PathOf("networks/paper")).Select(file => Report(file, "--explain")),
            .. Directory
                .GetFiles(Repository.PathOf("networks/course"))
                .Order(StringComparer.Ordinal)
                .Chunk(3)
                .Select(files => Report(files[0])),
        ]
    );

    [Fact]
    public void GitHubFindsNoEscapeToRemoveInAFormula() =>
        Assert.All(
            Reports.Value.SelectMany(Formulas),
            formula => Assert.DoesNotMatch(Escape(), formula.Replace("\\\\\n", ""))
        );

    [TheoryWith("pandoc")]
    [InlineData("markdown")]
    [InlineData("gfm+tex_math_dollars")]
    public void PandocMakesEachFormulaOneOfWords(string reader)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("report.md"), string.Join('\n', Reports.Value));

        Tools.Run(
            "pandoc",
            folder.Path,
            "--from",
            reader,
            "--fail-if-warnings",
            "report.md",
            "--output",
            "report.docx"
        );

        using var word = ZipFile.OpenRead(folder.PathOf("report.docx"));
        using var text = new StreamReader(word.GetEntry("word/document.xml")!.Open());
        var formulas = Reports.Value.SelectMany(Formulas).Count();
        Assert.InRange(formulas, 1000, int.MaxValue);
        Assert.Equal(formulas, text.ReadToEnd().AsSpan().Count("<m:oMath>"));
    }

    private static string Report(string file, params string[] options) =>
        Crn.Run(["analyse", file, "--format", "markdown", .. options]).Output;

    private static IEnumerable<string> Formulas(string markdown)
    {
        var read = Markdig.Markdown.Parse(
            markdown,
            new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().Build()
        );
        return read.Descendants<MathBlock>()
            .Select(block => block.Lines.ToString())
            .Concat(read.Descendants<MathInline>().Select(inline => inline.Content.ToString()));
    }

    // A backslash before ASCII punctuation.
    [GeneratedRegex(@"\\[!-/:-@\[-`{-~]")]
    private static partial Regex Escape();
}
