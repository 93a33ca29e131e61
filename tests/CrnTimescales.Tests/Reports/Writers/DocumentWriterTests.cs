using System.Xml.Linq;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Writers;
using Markdig;
using Markdig.Extensions.Mathematics;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using static CrnTimescales.Tests.Reports.Samples;

namespace CrnTimescales.Tests.Reports.Writers;

public class DocumentWriterTests
{
    public static TheoryData<int> AwkwardTexts => [.. Enumerable.Range(0, Awkward.Length)];

    [Theory]
    [InlineData("Text")]
    [InlineData("Markdown")]
    [InlineData("Latex")]
    public Task EveryBlockIsWritten(string format) =>
        Verify(DocumentWriter.Write(Ordinary(), Enum.Parse<DocumentFormat>(format))).UseParameters(format);

    [Fact]
    public void TextWrapsALongFormulaAndLosesNothingOfIt()
    {
        var formula = S("a") * LongSum(30) * Expr.Power(LongSum(12), 2) / (S("b") * LongSum(20)) - LongSum(9);
        var text = DocumentWriter.Write(new("", [new Equations([new(S("y"), formula)])]), DocumentFormat.Text);

        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, PlainText.Width));
        Assert.Equal($"y={formula}".Replace(" ", "").Replace("H+", "[H+]"), text.Replace(" ", "").Replace("\n", ""));
    }

    [Theory]
    [InlineData("·", "a*(b - c)")]
    [InlineData("-", "a - (b - c)")]
    [InlineData("/", "a/(b - c)")]
    [InlineData("+", "a + b - c")]
    public void ASumBesideASignIsBracketedWhereItMustBe(string sign, string expected) =>
        Assert.Equal(expected, PlainFormulas.Write(new Sequence([S("a"), new Sign(sign), S("b") - S("c")])));

    [Theory]
    [MemberData(nameof(AwkwardTexts))]
    public void TextHoldsNoControlCharacter(int which) =>
        Assert.DoesNotContain(
            DocumentWriter.Write(Holding(Awkward[which]), DocumentFormat.Text),
            c => char.IsControl(c) && c != '\n'
        );

    [Theory]
    [MemberData(nameof(AwkwardTexts))]
    public void UsersTextStaysTextInHtml(int which)
    {
        static XElement Main(string text)
        {
            var html = DocumentWriter.Write(Holding(text), DocumentFormat.Html).Replace("<wbr>", "");
            return XElement.Parse(
                html[
                    html.IndexOf("<main>", StringComparison.Ordinal)..(
                        html.IndexOf("</main>", StringComparison.Ordinal) + 7
                    )
                ]
            );
        }

        static IEnumerable<string> Tags(XElement main) =>
            main.Descendants()
                .Select(element => element.Name.LocalName)
                .Where(tag => tag[0] != 'm' && tag is not ("span" or "div"));

        var main = Main(Awkward[which]);

        Assert.Equal(Tags(Main("plain")), Tags(main));
        Assert.Equal(Printable.Line(Awkward[which]), main.Element("h1")!.Value);
        Assert.Equal(Printable.Line(Awkward[which]), main.Element("p")!.Value);
    }

    [Theory]
    [MemberData(nameof(AwkwardTexts))]
    public void UsersTextStaysTextInMarkdown(int which)
    {
        var markdown = DocumentWriter.Write(Holding(Awkward[which]), DocumentFormat.Markdown);
        static MarkdownPipelineBuilder Reader() => new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks();

        // A reader that knows no mathematics must find no markup in it either.
        var withoutMathematics = Markdig.Markdown.Parse(markdown, Reader().Build());
        var read = Markdig.Markdown.Parse(markdown, Reader().UseMathematics().Build());

        Assert.DoesNotContain(
            withoutMathematics.Descendants(),
            node => node is HtmlInline or HtmlBlock or LinkInline or AutolinkInline
        );
        Assert.Single(withoutMathematics.Descendants<EmphasisInline>().Skip(1));
        Assert.Equal(
            [
                "HeadingBlock",
                "HeadingBlock",
                "ParagraphBlock",
                "ParagraphBlock",
                "QuoteBlock",
                "ListBlock",
                "FencedCodeBlock",
                "Table",
                nameof(MathBlock),
            ],
            read.Where(block => block is not LinkReferenceDefinitionGroup).Select(block => block.GetType().Name)
        );
        Assert.All(read.Descendants<TableRow>(), row => Assert.Equal(2, row.Count));
        Assert.Equal(
            Printable.Line(Awkward[which]),
            Markdig.Markdown.ToPlainText(markdown.Split("\n\n")[2]).TrimEnd('\n')
        );
    }

    [FactWith("pdflatex")]
    public void LatexKeepsLongFormulasAndWideMatricesOnThePage() =>
        Assert.DoesNotContain("Overfull", PdfLatex.Compile(DocumentWriter.Write(Ordinary(), DocumentFormat.Latex)).Log);

    [FactWith("pdflatex", "pdftotext")]
    public void LatexPrintsAnyTextAndObeysNone()
    {
        var everyCharacter = Enumerable
            .Range(1, 0x400)
            .Concat(Enumerable.Range(0x2000, 0x300))
            .Append(0x4E2D)
            .Append(0x1F600)
            .Select(char.ConvertFromUtf32)
            .Chunk(12)
            .Select(chunk => string.Concat(chunk));
        var names = everyCharacter.Select(name => new Paragraph(
            Prose.Of($"{name} {new CodeSpan(name)} {S(name)} {new Chemical(name)}")
        ));
        var document = new Document(Awkward[2], [.. Awkward.SelectMany(text => Holding(text).Blocks), .. names]);

        var printed = string.Concat(
            PdfLatex.Compile(DocumentWriter.Write(document, DocumentFormat.Latex), readBack: true).Text.Split()
        );

        Assert.Contains(@"\input{nothing}\end{document}$x$100%#1a_b^^5c~}{\\", printed);
        Assert.Contains("</script><script>window.obeyed=1</script><!--", printed);
        Assert.Contains("[U+4E2D]", printed);
    }
}
