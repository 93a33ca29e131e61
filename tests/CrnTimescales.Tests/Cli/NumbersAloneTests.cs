namespace CrnTimescales.Tests.Cli;

/// <summary>What reports may claim where splits, inputs and changes of scale meet.</summary>
public class NumbersAloneTests
{
    [Fact]
    public void AutoSplitsAForcedModelAndGivesItsFormulas()
    {
        var model = "x' = k*(1 + sin(w*time)) - x\ny' = 200*(x^2 - y)\nparam k = 1, w = 1\ninit x = 1";
        var report = Said(model, "analyse", "-", "--auto");

        Assert.Contains("u1 = sin(w*time)", report);
        Assert.Contains("y ≈ x^2", report);
    }

    [Theory]
    [InlineData("sin(100*time)", true)]
    [InlineData("1", false)]
    public void AGapSaysThatItLeavesOutTheInputs(string input, bool isSaid)
    {
        var report = Said($"x' = 100*({input} - x)\ny' = x^2 - y\ninit x = 0", "timescales", "-", "--until", "2");

        Assert.Contains("--fast x", report);
        Assert.Equal(isSaid, report.Contains("The gaps leave out the inputs", StringComparison.Ordinal));
    }

    [Fact]
    public void TheHandMethodIsNotSaidToEliminateASpeciesThatWasNamedSlow()
    {
        var report = Said("A -> B @ k1\n2B -> B + C @ k2\nB + C -> A + C @ k3", "analyse", "-", "--fast", "B");

        Assert.Contains("The whole equation of B is taken as fast", report);
        Assert.DoesNotContain("The classical recipe puts A", report);
    }

    /// <summary>The model itself has two steady states, at y = ±0.02.</summary>
    [Fact]
    public void SteadyStatesSayWhichFlowTheyBelongTo() =>
        Assert.Contains(
            "the last flow before the change of scale has exactly one steady state",
            Said("x' = y^2 - x\ny' = eps^3*a - eps*y^2\nparam a = 4\ninit y = 1\neps = 0.01", "analyse", "-")
        );

    private static string Said(string model, params string[] arguments) =>
        string.Join(' ', Crn.Pipe(model, arguments).Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
}
