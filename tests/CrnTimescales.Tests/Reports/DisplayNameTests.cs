using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;
using static CrnTimescales.Tests.Sbml.DescriptionTests;

namespace CrnTimescales.Tests.Reports;

/// <summary>Display names and the model's unit of time, in reports and in options.</summary>
public class DisplayNameTests
{
    private const string Enzyme = """
        r1: s1 + s2 <-> s3 @ k1, k2
        r2: s3 -> s1 + s4 @ k3
        param k1 = 100, k2 = 100, k3 = 1
        init s1 = 0.01, s2 = 1
        name s1 "hexokinase"
        name s2 "glucose"
        name s3 "E:S"
        name s4 "glucose 6-phosphate"
        name r1 "binding"
        name r2 "catalysis"
        """;

    private static readonly ReactionNetwork Model = ReactionNetwork.Parse(Described);

    [Theory]
    [InlineData("check", "r1+ (binding)")]
    [InlineData("rate-law --intermediates E:S", "s2 (glucose)")]
    [InlineData("timescales", "s3 (E:S)")]
    [InlineData("analyse --fast binding", "glucose 6-phosphate")]
    [InlineData("suggest --until 100", "(E:S)")]
    [InlineData("compare --fast binding --until 100 --order 1", "s3 (E:S)")]
    [InlineData("regimes", "hexokinase")]
    public void EveryReportShowsTheNames(string line, string expected) =>
        Assert.Contains(expected, Run(Enzyme, line).Output.ReplaceLineEndings(" "));

    [Fact]
    public void AStepWithoutANameIsShownAsItsEquation()
    {
        var report = Model.FindTimescales(new() { Until = 2, Full = true }).Report.ToString();

        Assert.Contains("r3 (s4 -> s5)", report);
        Assert.Contains("Time (min)", report);
    }

    [Fact]
    public void ANameLikeItsIdIsNotRepeated()
    {
        Assert.Equal("nadh", Model.DisplayNames["NADH"]);
        Assert.DoesNotContain("nadh", Model.Check().Report.ToString());
    }

    [Theory]
    [InlineData(ReportFormat.Html, "<img", "&lt;img")]
    [InlineData(ReportFormat.Markdown, "[b](c)", @"\[b\]")]
    [InlineData(ReportFormat.Latex, @"\input{a}", "input")]
    public void ANameIsText(ReportFormat format, string markup, string text)
    {
        var report = Model.Check().Report.ToString(format);

        Assert.DoesNotContain(markup, report);
        Assert.DoesNotContain("alert(1)", report);
        Assert.Contains(text, report);
    }

    [Fact]
    public void PicturesHaveTheNames()
    {
        var analysis = ReactionNetwork.Parse(Enzyme.Replace("hexo", "<b>")).Change(new() { Fast = ["r1"] }).Analyse();
        var pictures = analysis
            .CreateReport(new() { Pictures = true })
            .Pictures.ToDictionary(one => one.Name, one => one.Svg);

        Assert.Contains("glucose", pictures["time-course"]);
        Assert.Contains("&lt;b&gt;kinase", pictures["network"]);
    }

    [Fact]
    public void JsonHasThemInFieldsOfTheirOwn()
    {
        using var json = JsonDocument.Parse(Model.Check().Report.ToString(ReportFormat.Json));
        var (root, first) = (json.RootElement, json.RootElement.GetProperty("displayNames")[0]);

        Assert.Equal("s1 symbol glucose", string.Join(' ', first.EnumerateObject().Select(field => field.Value)));
        Assert.Equal("s1", root.GetProperty("species")[0].GetProperty("name").GetString());
        Assert.Equal(60, root.GetProperty("timeUnit").GetProperty("seconds").GetDouble());
        Assert.False(root.TryGetProperty("units", out _));
    }

    [Theory]
    [InlineData("multiplier=\"60\"", "min", "Times are in min.")]
    [InlineData("multiplier=\"3.6\" scale=\"3\"", "h", "Times are in h.")]
    [InlineData("scale=\"-3\"", "ms", "Times are in ms.")]
    [InlineData("scale=\"2\"", null, "Times are in units of 100 s.")]
    [InlineData("exponent=\"2\"", null, null)]
    [InlineData("multiplier=\"many\"", null, null)]
    public void TheUnitOfTimeIsTheModels(string unit, string? name, string? sentence)
    {
        var model = ReactionNetwork.Parse(Described.Replace("\"second\" multiplier=\"60\"", "\"second\" " + unit));

        Assert.Equal(name, model.TimeUnit);
        Assert.Equal(
            sentence,
            model
                .Check()
                .Report.ToString()
                .Split('\n')
                .SingleOrDefault(line => line.StartsWith("Times", StringComparison.Ordinal))
        );
        Assert.Equal(Model.Check().Equations, model.Check().Equations);
    }

    [Fact]
    public void TheDefaultOfLevel2IsCalledADefault()
    {
        var silent = Described.Replace("id=\"time\"", "id=\"other\"");

        Assert.Matches("(?s)0 to 120 s.*by SBML's default", Run(silent, "timescales --until 2min").Output);
        Assert.Null(ReactionNetwork.Parse(Sbml.SbmlSamples.Assigning("<cn>1</cn>")).TimeUnit);
    }

    [Theory]
    [InlineData("--set glucose=2", "--set s1=2")]
    [InlineData("--set GLUCOSE=2,turnover=3", "--set s1=2,r2_k=3")]
    [InlineData("--set fructose~1,6-bisphosphate=2,forward=1", "--set s2=2,p1=1")]
    [InlineData("--fast isomerase", "--fast r1")]
    [InlineData("--fast isomerase+,r2", "--fast r1+,r2")]
    [InlineData("--fast isomerase:", "--fast r1")]
    [InlineData("--fast glucose:2*s2", "--fast s1:2*s2")]
    [InlineData("--fast s2:2*glucose", "--fast s2:2*s1")]
    [InlineData("--small turnover:2", "--small r2_k:2")]
    [InlineData("--intermediates fructose~1,6-bisphosphate", "--intermediates s2")]
    [InlineData("--positive clock", "--positive p3")]
    public void AnOptionTakesAName(string named, string plain) =>
        Assert.Equal(Run(Described, "convert --to crn " + plain), Run(Described, "convert --to crn " + named));

    [Fact]
    public void ColumnsAndTargetsTakeNames()
    {
        Assert.StartsWith("time,s1,r2\n", Run(Described, "simulate --until 1 --columns glucose,aldolase").Output);
        Assert.Equal("s2", ReactionNetwork.Parse(Enzyme).FindRateLaw(new() { Of = "glucose" }).Of);
    }

    [Fact]
    public void ATotalGoesByItsSpeciesName() =>
        Assert.Equal(Run(Enzyme, "check --small s1_total"), Run(Enzyme, "check --small hexokinase_total"));

    [Fact]
    public void AnAmbiguousNameIsRefusedWithTheIds()
    {
        Assert.Contains(
            "2 parts of the model: s3, s5",
            Assert.Throws<InputException>(() => Model.FindId("ATP")).Message
        );
        Assert.Contains(
            "p2, s6",
            Assert.Throws<InputException>(() => Model.Change(new() { Set = ["insulin=1"] })).Message
        );
        Assert.Equal(("r1", null), (Model.FindId("isomerase"), Model.FindId("nothing")));
    }

    [Fact]
    public void AnIdOutranksAName()
    {
        var crossed = ReactionNetwork.Parse("A -> B @ k\nB -> C @ K\nname A \"B\"\nname B \"A\"\nname C \"q\"");

        Assert.Equal(("A", "B", null), (crossed.FindId("A"), crossed.FindId("B"), crossed.FindId("Q")));
    }

    // A tilde stands for a blank within an argument.
    private static ToolResult Run(string file, string line)
    {
        var words = line.Split(' ').Select(word => word.Replace('~', ' ')).ToArray();
        var result = Crn.Pipe(file, [words[0], "-", .. words[1..]]);
        Assert.True(result.Code == 0, result.Error);
        return result;
    }
}
