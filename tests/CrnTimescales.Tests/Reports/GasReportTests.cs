using CrnTimescales.Tests.Cli;
using CrnTimescales.Tests.Networks.Gas;

namespace CrnTimescales.Tests.Reports;

public class GasReportTests
{
    private const string Start = "--temperature 1000 --pressure 101325 --mixture H2:2,O2:1,N2:3.76";

    [Fact]
    public Task CheckDescribesTheMechanismAndItsStart() => Verify(Run($"check - {Start}"));

    [Fact]
    public void CheckSaysWhatTheStartLacksAndWhatCannotForm()
    {
        Assert.Contains("--pressure 101325", Run("check - --temperature 1000"), StringComparison.Ordinal);
        var text = Run("check - --temperature 100 --pressure 101325 --mixture O2:1").ReplaceLineEndings(" ");
        Assert.Contains("H2, H2O, H, OH, HO2, H2O2 and N2 cannot form", text, StringComparison.Ordinal);
        Assert.Contains("data of O2 and O do not reach this temperature", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("text", "H + O2 (+M) <=> HO2 (+M)")]
    [InlineData("markdown", @"\mathrm{M})")]
    [InlineData("latex", @"\mathrm{M})")]
    [InlineData("html", ">M</mi>")]
    public void OnlyADuplicateKeepsItsLabel(string format, string third)
    {
        var text = Run($"timescales - {Start} --at 2e-4 --format {format}");
        Assert.Contains(third, text, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\bR(\d|1[0-36-9])\b", text);
    }

    [Fact]
    public void AnExportListsTheDroppedStepsAsEquations() =>
        Assert.Contains(
            "H2 + M <=> 2 H + M",
            Run($"reduce - {Start} --targets ignition --drop R5 --to yaml"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(ModelFormat.Crn)]
    [InlineData(ModelFormat.Sbml)]
    public void AConvertedGasGivesItsUnitsAndRunsAsBefore(ModelFormat format)
    {
        var gas = Gases.Hydrogen(1200, 101325);
        var text = gas.Convert(format);
        Assert.Contains("Concentrations are in mol/m^3", text, StringComparison.Ordinal);
        string Last(string file, string start) =>
            Crn.Pipe(file, $"simulate - --until 5e-5 --steps 1 --columns T {start}".Trim().Split(' '))
                .Output.TrimEnd()
                .Split(',')[^1];
        Assert.Equal(
            Last(Gases.HydrogenText, Start.Replace("1000", "1200", StringComparison.Ordinal))[..7],
            Last(text, "")[..7]
        );
    }

    [Fact]
    public void YamlKeepsTheStart() =>
        Assert.Equal(Run($"check - {Start}"), Crn.Pipe(Run($"convert - {Start} --to yaml"), "check", "-").Output);

    [Fact]
    public void TheHydrogenMechanismIsAnExample()
    {
        Assert.Equal(Gases.HydrogenText.ReplaceLineEndings("\n"), Crn.Run("examples", "hydrogen.inp").Output);
        Assert.Matches(@"gas\n  hydrogen +Hydrogen in air", Crn.Run("examples").Output);
    }

    private static string Run(string command)
    {
        var run = Crn.Pipe(Gases.HydrogenText, command.Split(' '));
        Assert.True(run.Code == 0, run.Error);
        return run.Output;
    }
}
