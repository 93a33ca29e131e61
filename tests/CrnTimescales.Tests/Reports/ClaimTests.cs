using System.Text.Json;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Reports;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Results;

namespace CrnTimescales.Tests.Reports;

/// <summary>A report claims no more than was found.</summary>
public partial class ClaimTests
{
    private const string Buffer = "A <-> B @ 3, 1 fast\nB -> 0 @ 1 slow\ninit A = 4\neps = 0.001";

    [Fact]
    public void WideGapsWithoutAnErrorAreNoAgreement()
    {
        // Infinitely fast reactions leave no full run to measure against.
        var network = CrnReader.Parse(Buffer) with
        {
            IsSingularLimit = true,
        };
        var analysis = WholeAnalysis.Of(network, new(), new Budget());

        Assert.Equal(["agrees", "unmeasured"], new[] { Analyse(Buffer), analysis }.Select(Verdict));
        Assert.Contains("The gaps are wide, but whether the declared split holds is unknown.", Text(analysis));
        Assert.Contains("The error of the leading flow was not measured", Text(analysis));
        Assert.DoesNotContain("crn compare", Text(analysis));
    }

    [Fact]
    public void AFailureOfTheSolverIsNotCalledTheLackOfAReduction()
    {
        var failed = new WholeAnalysis(Analyse(Buffer).Findings)
        {
            WhyNoNumbers = new(StopKind.Limit, "it took too long"),
        };

        Assert.Contains("Nothing could be measured with the file's values: it took too long.", Text(failed));
    }

    [Fact]
    public void ALongTableOfBranchesSaysWhatItLeavesOut()
    {
        // Each of four variables rests at 0 or 1, which makes 16 branches. Only the one with all at 1 attracts.
        var logistic = string.Concat("abcd".Select(x => $"{x}' = {x}*(1 - {x})\n"));
        var table = AnalysisDocument
            .Of(Analyse(logistic + "z' = -eps*z"), new(""))
            .Blocks.OfType<Table>()
            .Single(one => PlainText.Write(one.Header[0]) == "Branch");
        var rows = table.Rows.Select(row => string.Join(' ', row.Select(PlainText.Write))).ToList();

        Assert.Single(rows, row => row.EndsWith("attracting followed", StringComparison.Ordinal));
        Assert.Contains($"and {16 - (rows.Count - 1)} more", rows[^1]);
    }

    [Fact]
    public void TheDerivationNamesWhereAProvedStabilityFails()
    {
        var derivation = Text(Analyse("x' = -eps*x\ny' = -(x - 1)^2*y")).Split("step by step")[1];

        Assert.Matches("The exception is where (x = 1|1 = x)|What follows fails where it is zero", derivation);
    }

    [Fact]
    public void OnlyLiteralTextIsReadAsMarkup()
    {
        const string Typed = "$F_0$ `a` *b*";

        var prose = Prose.Of($"$r_{2} = Q·eps^{3}$ `--order {3}` *bold* {Typed}");

        Assert.Equal(
            [typeof(InlineFormula), typeof(CodeSpan), typeof(Strong)],
            prose.Parts.Where(part => part is not Plain).Select(part => part.GetType())
        );
        Assert.Equal("r2 = Q*eps^3 `--order 3` bold " + Typed, PlainText.Write(prose));
    }

    private static WholeAnalysis Analyse(string text) => WholeAnalysis.Of(CrnReader.Parse(text), new(), new Budget());

    private static string Text(WholeAnalysis analysis) =>
        Spaces().Replace(PlainText.Write(AnalysisDocument.Of(analysis, new("") { HasDerivation = true })), " ");

    private static string? Verdict(WholeAnalysis analysis)
    {
        using var bytes = new MemoryStream();
        AnalysisJson.Write(bytes, analysis);
        return JsonElement.Parse(bytes.ToArray()).GetProperty("numericTimescales").GetProperty("split").GetString();
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
