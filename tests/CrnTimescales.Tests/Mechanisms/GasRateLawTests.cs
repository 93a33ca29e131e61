using System.Text.Json;
using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Networks.Gas;

namespace CrnTimescales.Tests.Mechanisms;

public class GasRateLawTests
{
    private const string Minor = "H2O2,R1-,R2-,R3-,R4,R5,R6,R7,R8,R9-,R10+,R11,R12,R13";

    public static TheoryData<string, string, string> Laws =>
        new()
        {
            { SmallGases.Lindemann, "--of P", "k1*k3*[A]*[M]/(k2*[M] + k3)" },
            { SmallGases.HydrogenBromide, "--of HBR", "2*k2*sqrt(k1/k5)*[H2]*sqrt([BR2])/(1 + k4*[HBR]/(k3*[BR2]))" },
            { SmallGases.Ozone, "--of O3", "d[O3]/dt = -2*k1*k2*[O3]^2*[M1]/(k-1*[O2]*[M1] + k2*[O3])" },
            {
                Gases.HydrogenText,
                $"--intermediates H,O,OH --targets H2O --drop {Minor} --of H2O",
                "2*k1*k-10*[H2]*[O2]/(k9 - 2*k1)"
            },
            { SmallGases.File("A:C1 B:C1", "A => B 1 0 0", "FORD/A 0.5/"), "--of B", "k1*sqrt([A])" },
        };

    [Theory]
    [MemberData(nameof(Laws))]
    public void TheLawIsTheTextbooks(string mechanism, string options, string law)
    {
        using var json = Json(mechanism, ["rate-law", .. options.Split(' '), "--check", law]);
        Assert.Equal("right", json.RootElement.GetProperty("check").GetString());
    }

    [Fact]
    public void LindemannsThirdBodyIsConservedAndGivesTheTwoLimits()
    {
        var text = Text(SmallGases.Lindemann, "rate-law");
        Assert.Contains("That is exact", text, StringComparison.Ordinal);
        Assert.Contains("The order in M goes from 1 at low [M] to 0 at high.", text, StringComparison.Ordinal);
        Assert.Matches(@"k2 +A\* \+ M => A \+ M", text);
    }

    [Fact]
    public void AnEfficiencyMakesAnIsomerisationChangeItsThirdBody()
    {
        var text = Text(
            SmallGases.Lindemann.Replace("1e12 0 0", "1e12 0 0\nP/2.5/", StringComparison.Ordinal),
            "rate-law"
        );
        Assert.Contains("That is not exact", text, StringComparison.Ordinal);
        Assert.Contains("[M2] = [A] + [A*] + 2.5*[P] + [AR]", text, StringComparison.Ordinal);
    }

    // One O3 and one O2 end as 2.5 O2, so the third body falls from 2.3 + 1 to 2.5.
    [Fact]
    public void AnAnalysisMeasuresHowFarTheThirdBodyMoves()
    {
        var options = "analyse --intermediates O --temperature 400 --pressure 1e5 --mixture O3:1,O2:1 --until 1e6";
        using var json = Json(SmallGases.Ozone, options.Split(' '));
        var gas = json.RootElement.GetProperty("gas");
        Assert.Equal("reduced", json.RootElement.GetProperty("verdict").GetString());
        Assert.Equal(
            ("M1", false),
            (gas.GetProperty("held")[0].GetString(), gas.GetProperty("heldExactly").GetBoolean())
        );
        Assert.Equal(1 - (2.5 / 3.3), gas.GetProperty("heldChange").GetDouble(), 1e-3);
        Assert.Contains(
            "Warning: This takes M1 as constant.",
            Text(SmallGases.Ozone, options),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheNumbersAreInMolesPerCubicMetre()
    {
        var text = Text(SmallGases.Lindemann, "rate-law --temperature 1000 --pressure 83144.626 --mixture A:1,AR:9");

        // [M] = 10 and [A] = 1, so k2·[M] = k3 and the rate is k1·[A]·[M]/2 = 5e4·exp(-10.064).
        Assert.Contains("d[P]/dt = 2.13 (mol/m^3)/s", text, StringComparison.Ordinal);
    }

    [Fact]
    public void RegimesFindLindemannsSteadyState() =>
        Assert.Contains(
            "dA/dt = -k1*k3*A*M/(k2*M + k3)",
            Text(SmallGases.Lindemann, "regimes --among k1,k3"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("rate-law -", 2, "add --isothermal")]
    [InlineData("analyse -", 2, "add --isothermal")]
    [InlineData("regimes -", 2, "add --isothermal")]
    [InlineData("rate-law - --isothermal", 2, "name them, as in --intermediates")]
    [InlineData("analyse - --isothermal --numeric", 2, "--temperature 1200")]
    public void ARefusalSaysWhatToAdd(string command, int code, string remedy)
    {
        var run = Crn.Pipe(Gases.HydrogenText, command.Split(' '));
        Assert.Equal(code, run.Code);
        Assert.Contains(remedy, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ALargeMechanismIsRefusedWithItsSize()
    {
        var text = SmallGases.File("A:C1 B:C1", [.. Enumerable.Repeat("A => B 1 0 0\nDUP", 61)]);
        var run = Crn.Pipe(text, "analyse", "-", "--isothermal");
        Assert.Equal(4, run.Code);
        Assert.Contains("at most 60 reactions, and this one has 61", run.Error, StringComparison.Ordinal);
    }

    private static string Text(string mechanism, string command) =>
        Output(mechanism, command.Split(' ')).ReplaceLineEndings(" ");

    private static JsonDocument Json(string mechanism, string[] command) =>
        JsonDocument.Parse(Output(mechanism, [.. command, "--format", "json"]));

    private static string Output(string mechanism, string[] command)
    {
        var run = Crn.Pipe(mechanism, [.. command, "-", "--isothermal"]);
        Assert.True(run.Code == 0, run.Error);
        return run.Output;
    }
}
