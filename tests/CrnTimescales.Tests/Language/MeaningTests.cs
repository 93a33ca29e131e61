using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Language;

/// <summary>Text whose meaning rests on the rest of the file.</summary>
public class MeaningTests
{
    private const string Enzyme = "E + S <-> C -> E + P @ k1, k-1, k2\n";

    [Theory]
    [InlineData("title <i>in vivo</i>", "<i>in vivo</i>")]
    [InlineData("Title << fast", "<< fast")]
    [InlineData("title -10 °C", "-10 °C")]
    [InlineData("title + and - feedback", "+ and - feedback")]
    [InlineData("title: 20 mM @ pH 7", "20 mM @ pH 7")]
    [InlineData("title runs/*.csv", "runs/*.csv")]
    [InlineData("title a /* b\n/* a comment */", "a /* b")]
    [InlineData("title a /* a comment */ b", "a                 b")]
    [InlineData("title a /* a comment\nthat goes on */", "a")]
    [InlineData("title <- X", null)]
    [InlineData("title: X -> Y @ q", null)]
    public void ATitleIsAnyTextThatIsNoOtherStatement(string line, string? title) =>
        Assert.Equal(title, CrnReader.Parse(line + "\nA -> B @ k").Title);

    [Theory]
    [InlineData("a*d*dx/dt", "a*d")]
    [InlineData("-a/b dx/dt", "-a/b")]
    [InlineData("a*(1 + b)^2*x'", "a*(1 + b)^2")]
    [InlineData("1e-3*exp(a)*d[x]/dt", "exp(a)/1000")]
    [InlineData("eps^-1·a×d/dt x", "a/eps")]
    public void FactorsBeforeADerivativeDivideTheRightSide(string left, string factor)
    {
        var expected = CrnReader.Parse($"x' = (1 - x)/({factor})").Species[0].Equation!;
        Arithmetic.AssertClose(
            Arithmetic.Of(expected),
            Arithmetic.Of(CrnReader.Parse($"{left} = 1 - x").Species[0].Equation!)
        );
    }

    [Fact]
    public void ANumberThatTouchesAVariableTakesNoExponentFromIt() =>
        Assert.Equal("E1", CrnReader.Parse("2E1' = 1").Species[0].Name);

    [Fact]
    public void ADefinitionMayUseAConservedTotal()
    {
        var network = CrnReader.Parse(
            Enzyme + "let free = E/all\nlet all = E_total\nspecies E, S, C, P in V\nlet V = 2*W"
        );
        Assert.Equal(["E_total", "S_total"], network.ConservationLaws().Select(law => law.Name));
        Assert.Equal(["k1", "k-1", "k2", "W"], network.Parameters.Select(parameter => parameter.Name));
        var written = CrnReader.Parse(Enzyme + "let all = 2*W*(E + C)").Definitions[0].Value;
        Arithmetic.AssertClose(Arithmetic.Of(written), Arithmetic.Of(network.ExpandedDefinitions()["all"]));
    }

    [Theory]
    [InlineData("let Vmax = k2*E_total\nparam E_total", false)]
    [InlineData("let Vmax = k2*E_total\nE_total = 2", false)]
    [InlineData("let Vmax = k2*E_total\nS -> P @ rate Vmax*S", true)]
    [InlineData("init E = E_total", true)]
    public void ATotalsNameThatTheModelDeclaresOrRestsOnIsAParameter(string lines, bool warns)
    {
        var (network, warnings) = CrnReader.Read(Enzyme + lines, "case.crn");
        Assert.Contains("E_total", network.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(warns, warnings.Any(warning => warning.Message.Contains("E_total_2")));
    }

    [Theory]
    [InlineData("k=-1", "k")]
    [InlineData("A=-sqrt(2)", "A")]
    [InlineData("k=3", "rest")]
    [InlineData("x=-1,spare=-1", null)]
    public void ANegativeValueDrawsTheSameWarningFromAnOptionAsFromTheFile(string settings, string? negative)
    {
        const string Model = "A -> B @ k*rest\nx' = -x\nparam rest = 2 - k\n";
        var values = new Dictionary<string, string>
        {
            ["k"] = "1",
            ["spare"] = "1",
            ["A"] = "1",
            ["x"] = "1",
        };
        string File() =>
            Model
            + string.Concat(
                values.Select(one => $"{(one.Key is "A" or "x" ? "init" : "param")} {one.Key} = {one.Value}\n")
            );
        var byOption = Crn.Pipe(File(), "check", "-", "--set", settings).Error;
        Array.ForEach(settings.Split(','), setting => values[setting.Split('=')[0]] = setting.Split('=')[1]);
        foreach (var said in new[] { byOption, Crn.Pipe(File(), "check", "-").Error })
        {
            Assert.Equal(
                negative is null ? [] : [negative],
                values.Keys.Append("rest").Where(name => said.Contains($"'{name}' is negative"))
            );
        }
    }

    [Theory]
    [InlineData("A + hv -> B @ k", "'hv' is a species that starts at 0 and is used up")]
    [InlineData("B <-> A + hν @ k, q", "'hν' is a species that starts at 0 and is used up")]
    [InlineData("A + light -> B + light @ k", "'light' is a species that starts at 0")]
    [InlineData("B -> A + photon @ k", null)]
    [InlineData("light' = 1 - light", null)]
    [InlineData("A -> B @ -x\nx' = -1", null)]
    [InlineData("A -> B @ rest\nparam a = 0.1, b = 0.2, c = 0.3, rest = c - a - b", null)]
    [InlineData(
        "A -> B @ rest\nparam a = 2, rest = 1 - exp(a)",
        "'rest' is negative, and the analysis takes it to be positive"
    )]
    [InlineData("12 C -> B @ k12C", null)]
    [InlineData("A <-> B @ k, q\nparam K = 2\nchart: B = K*A", null)]
    [InlineData("(k-1 + a)*dx/dt = 1", "before a derivative, 'k-1' is a difference")]
    public void AWarningIsGivenOnlyWhereItIsTrue(string text, string? warning) =>
        Assert.Equal(warning, CrnReader.Read(text, "case.crn").Warnings.SingleOrDefault()?.Message);
}
