using System.Text;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Reports;
using CrnTimescales.Tests.Reports.Pages;
using PuppeteerSharp.Media;
using static CrnTimescales.Tests.Mechanisms.Derivations.DerivationCases;

namespace CrnTimescales.Tests.Mechanisms.Derivations;

public partial class ExerciseTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Theory]
    [InlineData(Enzyme)]
    [InlineData(Bromine)]
    [InlineData(Catalyst)]
    [InlineData(Nucleation)]
    public void EachPartIsAnsweredAndNoneIsGivenAway(string text)
    {
        var exercise = Solve(text).Exercise!;
        var (question, solution) = (exercise.Question.ToString(), exercise.Solution.ToString());
        static List<string> Letters(string sheet) => [.. PartLetter().Matches(sheet).Select(match => match.Value)];
        Assert.InRange(Letters(question).Count, 2, 8);
        Assert.Equal(Letters(question), Letters(solution));
        Assert.DoesNotContain(" = ", question, StringComparison.Ordinal);
        Assert.DoesNotContain("propagation", question, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Enzyme + "E + I <-> EI @ k3, k-3", "What kind of effect does I have", "competitive")]
    [InlineData(Bromine, "Which simpler forms", "rate-determining")]
    [InlineData(
        "intermediate R\nA -> R @ a\nR + A -> P + R @ p\nR + B -> 2R @ b\nR -> 0 @ w",
        "no steady state",
        "explodes"
    )]
    [InlineData("intermediate X\nA -> X @ a\nX -> P @ p\nX -> Q @ q", "In what ratio do P and Q form?", "p/q")]
    public void ItAsksWhatTheMechanismTeaches(string text, string asked, string answer)
    {
        var exercise = Solve(text).Exercise!;
        Assert.Contains(asked, Flowed(exercise.Question), StringComparison.Ordinal);
        Assert.DoesNotContain(answer, Flowed(exercise.Question), StringComparison.Ordinal);
        Assert.Contains(answer, Flowed(exercise.Solution), StringComparison.Ordinal);
    }

    [Fact]
    public void TheSolutionUsesNoValueThatTheQuestionLacks()
    {
        var result = Solve(Enzyme + "param k1 = 1, k-1 = 2, k2 = 3\ninit E = 0.01, S = 1000");
        Assert.Contains("file's", Flowed(result.Report), StringComparison.Ordinal);
        Assert.DoesNotContain("file's", Flowed(result.Exercise!.Solution), StringComparison.Ordinal);
    }

    [Fact]
    public void AnOutputBecomesTwoFiles()
    {
        using var folder = new ScratchFolder();
        var result = Crn.Pipe(Bromine, "rate-law", "-", "--exercise", "--output", folder.PathOf("hbr.tex"));
        Assert.Equal((0, ""), (result.Code, result.Output));
        Assert.Equal(
            ["hbr-question.tex", "hbr-solution.tex"],
            Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order()
        );
        Assert.DoesNotContain(@"\sqrt", File.ReadAllText(folder.PathOf("hbr-question.tex")), StringComparison.Ordinal);
        Assert.Contains(@"\sqrt", File.ReadAllText(folder.PathOf("hbr-solution.tex")), StringComparison.Ordinal);
    }

    [Fact]
    public void AFailureWritesNeitherFile()
    {
        using var folder = new ScratchFolder();
        Assert.Equal(
            2,
            Crn.Pipe(Enzyme, "rate-law", "-", "--exercise", "--of", "Z", "--output", folder.PathOf("e.md")).Code
        );
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void TheLibraryWritesOneOnlyIfAskedAndNeverAsJson()
    {
        Assert.Null(ReactionNetwork.Parse(Enzyme).FindRateLaw().Exercise);
        Assert.Throws<InputException>(() => Solve(Enzyme).Exercise!.Question.ToString(ReportFormat.Json));
    }

    [TheoryWith("pdflatex")]
    [InlineData(Bromine)]
    [InlineData(Enzyme + "E + I <-> EI @ k3, k-3")]
    public void TheTwoHandoutsAreTwoPagesInLatex(string text)
    {
        var (log, _) = PdfLatex.Compile(Crn.Pipe(text, "rate-law", "-", "--exercise", "--format", "latex").Output);
        Assert.Contains("(2 pages", log, StringComparison.Ordinal);
        Assert.DoesNotContain("Overfull", log, StringComparison.Ordinal);
    }

    [TheoryWith(Tools.Browser)]
    [InlineData(Bromine)]
    [InlineData(Enzyme + "E + I <-> EI @ k3, k-3")]
    public async Task TheTwoHandoutsAreTwoPagesFromABrowser(string text)
    {
        await using var tab = await chromium.Open(Solve(text).Exercise!.Both.ToString(ReportFormat.Html));
        var pdf = await tab.Page.PdfDataAsync(new() { Format = PaperFormat.A4 });
        Assert.Equal(2, PdfPage().Count(Encoding.Latin1.GetString(pdf)));
    }

    [GeneratedRegex(@"^\([a-z]\)", RegexOptions.Multiline)]
    private static partial Regex PartLetter();

    [GeneratedRegex(@"/Type /Page\b")]
    private static partial Regex PdfPage();
}
