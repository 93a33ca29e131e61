using CrnTimescales.Reports.Writers;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reports.Writers;

public class LatexReportTests
{
    private const string OddNames = """
        title α → β, with NO(g) & 100% "odd" names_{1}
        bind: α + H+ <-> αH+ @ lambda, k-1 fast
        αH+ + NO(g) -> β + H+ @ kcat slow
        """;

    [TheoryWith("pdflatex")]
    [InlineData("paper/iffl")]
    [InlineData("paper/feliu", "--full")]
    [InlineData("paper/valorani", "--order", "3", "--full")]
    [InlineData("course/nested-steady-states")]
    [InlineData("course/competitive-inhibition")]
    [InlineData("course/elliptic")]
    public void ADerivationStaysOnThePage(string network, params string[] options)
    {
        var latex = Crn.Run([
            "analyse",
            Repository.PathOf($"networks/{network}.crn"),
            "--explain",
            "--format",
            "latex",
            .. options,
        ]).Output;

        Assert.DoesNotContain("Overfull", PdfLatex.Compile(latex).Log);
    }

    [FactWith("pdflatex", "pdftotext")]
    public void NamesAreSetAsAChemistWould()
    {
        var latex = Crn.Pipe(OddNames, "analyse", "-", "--explain", "--format", "latex").Output;

        var (log, text) = PdfLatex.Compile(latex, readBack: true);

        Assert.DoesNotContain("Overfull", log);
        Assert.All(
            [@"\mathrm{H}^{+}", @"k_{-1}", @"k_{\mathrm{cat}}", @"\lambda", @"\rightleftharpoons"],
            name => Assert.Contains(name, latex)
        );
        Assert.All(
            ["NO(g)&100%\"odd\"names_{1}", "λ[α][H+]"],
            words => Assert.Contains(words, string.Concat(text.Split()))
        );
    }

    [FactWith("pdflatex", "pdftotext")]
    public void TitlesLabelsAndNamesStayTextInAWholeReport()
    {
        const string Name = @"\end{document}$%#&~";

        var printed = PdfLatex
            .Compile(
                DocumentWriter.Write(Samples.ReportNaming(Name, hasPictures: false), DocumentFormat.Latex),
                readBack: true
            )
            .Text;

        Assert.StartsWith(Name, printed);
        Assert.Contains("Askwhetherafurthertimescalecanhide", string.Concat(printed.Split()));
    }
}
