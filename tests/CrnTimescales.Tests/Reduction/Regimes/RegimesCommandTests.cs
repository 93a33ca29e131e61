using System.Text.Json;
using CrnTimescales.Tests.Cli;
using static CrnTimescales.Tests.Reduction.Regimes.RegimeModels;

namespace CrnTimescales.Tests.Reduction.Regimes;

public class RegimesCommandTests
{
    private const string Divided =
        "let Km = km1 + k2\nx' = (y - x)/tau - a*x\ny' = x/Km - sqrt(p)*y - b*y\nparam z = 1";

    [Theory]
    [InlineData("network", Enzyme, "text")]
    [InlineData("equations", EnzymeEquations, "text")]
    [InlineData("equations", EnzymeEquations, "markdown")]
    public Task MichaelisMentenIsATable(string name, string text, string format) =>
        Verify(Crn.Pipe(text, "regimes", "-", "--format", format).Output).UseFileName($"{name}-{format}");

    [Theory]
    [InlineData("latex", "\\end{document}")]
    [InlineData("html", "</table>")]
    public void TheOtherFormatsHaveItToo(string format, string mark)
    {
        var run = Crn.Pipe(EnzymeEquations, "regimes", "-", "--format", format);
        Assert.Contains(mark, run.Output, StringComparison.Ordinal);
        Assert.Contains("Reverse steady state", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void TheJsonDefinesTheTotalsThatItUses()
    {
        using var report = JsonDocument.Parse(
            Crn.Pipe(Enzyme, "regimes", "-", "--among", "E_total", "--format", "json").Output
        );
        var regime = Assert.Single(report.RootElement.GetProperty("regimes").EnumerateArray());

        Assert.Equal("E + C", report.RootElement.GetProperty("definitions").GetProperty("E_total").GetString());
        Assert.True(report.RootElement.GetProperty("complete").GetBoolean());
        Assert.Equal("E_total", regime.GetProperty("small")[0].GetString());
        Assert.Equal(
            (3, "attracting"),
            (regime.GetProperty("dimension").GetInt32(), regime.GetProperty("stability").GetString())
        );
        Assert.Equal("k2*E_total*S/(S + Km)", regime.GetProperty("rates").GetProperty("P").GetString());
        Assert.Equal(JsonValueKind.Null, regime.GetProperty("sameFlow").ValueKind);
    }

    /// <summary>Each error is of the size of the ratio that the theory says is small.</summary>
    [Theory]
    [InlineData(Enzyme, "k1=1,km1=1,k2=1,S=10,E=0.01", RegimeName.StandardSteadyState, 0.01 / 12)]
    [InlineData(EnzymeEquations, "k1=1,km1=1,k2=1,S=10,e0=0.01", RegimeName.StandardSteadyState, 0.01 / 12)]
    [InlineData(Enzyme, "k1=1,km1=1,k2=0.001,S=2,E=2", RegimeName.RapidEquilibrium, 0.001)]
    [InlineData(Enzyme, "k1=1000,km1=1,k2=1,S=1,E=2", RegimeName.ReverseSteadyState, 0.002 / 2)]
    public void ValuesSayWhichRegimeHolds(string text, string values, RegimeName name, double ratio)
    {
        var current = ReactionNetwork.Parse(text).Change(new() { Set = [values] }).FindRegimes().Current!;

        Assert.Equal(name, current.Name);
        Assert.InRange(current.Error!.Value, ratio / 10, 10 * ratio);
    }

    [Theory]
    [InlineData(Enzyme, "--set k1=1,km1=1,k2=1,S=2,E=2", "the model is in none of them")]
    [InlineData(Enzyme, "--set k1=1,km1=1,k2=1,S=2,E=2 --until 1e6", "no species changes by a tenth")]
    [InlineData(Enzyme, "--set k1=1000,km1=1,k2=1,S=10,E=2", "terms are out of balance by")]
    [InlineData(Enzyme, "--at-most 1", "in 5 sets of at most one of")]
    [InlineData(Enzyme, "--small E_total --among k2", "Small in every regime: E and C")]
    [InlineData(
        "x' = y - x^3/3 + x\ny' = -a*x\nparam a = 0.001\ninit x = 2, y = 2/3",
        "--until 3000",
        "stops being valid at time 80"
    )]
    [InlineData(Divided, "", "Left out, since a rate divides by it: tau")]
    [InlineData(Divided, "", "Left out, since a rate is no power series in it: p")]
    [InlineData(Divided, "", "Left out, since no rate depends on it: z")]
    [InlineData(Divided, "", "every set that holds `--small km1,k2`")]
    [InlineData("x' = -x", "", "No regime")]
    [InlineData("x' = y\ny' = z*x\nz' = a", "", "attracts nowhere")]
    [InlineData("x' = 1 - cos(x)\ny' = -a*y", "", "1 set could not be decided")]
    public void TheReportSaysWhatItDidAndWhatItLeft(string text, string options, string words)
    {
        var run = Crn.Pipe(text, ["regimes", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(0, run.Code);
        Assert.Contains(words, run.Output.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Enzyme, "--among kmm1", "no parameter or conserved total is named 'kmm1'", "km1")]
    [InlineData(Enzyme, "--among E", "'E' is a species", "E_total")]
    [InlineData(Enzyme, "--among Km", "defined by a formula", "km1, k2, k1")]
    [InlineData(Enzyme, "--until 5", "k1", "param")]
    [InlineData(Enzyme, "--auto", "--auto chooses one split", "leave it out")]
    [InlineData(Divided, "--among a,tau", "a rate divides by 'tau'", "leave it out")]
    [InlineData(Divided, "--among p", "no power series in 'p'", "leave it out")]
    [InlineData(
        "x' = a + b + c + d + f + g + h + i + j + k + l + m - n*x",
        "",
        "13 names make 8,191 sets",
        "--at-most 6"
    )]
    public void BadInputGetsItsCauseAndARemedy(string text, string options, string cause, string remedy)
    {
        var run = Crn.Pipe(text, ["regimes", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Contains(remedy, run.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void SuggestTakesEquationsAndPointsHere()
    {
        var report = Crn.Pipe(EnzymeEquations + "positive S, C", "suggest", "-").Output;

        Assert.Contains("With `--small e0`", report, StringComparison.Ordinal);
        Assert.Contains("the same with `--small k1,e0`", report, StringComparison.Ordinal);
        Assert.Contains("`crn regimes`", report, StringComparison.Ordinal);
    }
}
