namespace CrnTimescales.Tests.Numerics;

public class EventCourseTests
{
    private const string Enzyme = """
        S + E <-> C @ k1, km
        C -> E + P @ k2
        intermediate C
        param k1 = 2, km = 1, k2 = 0
        init S = 2
        add: at 50: E += 0.01
        warm: at 80: k2 = 1
        """;

    [Theory]
    [InlineData("at 1000: A += 1", 1004, 2000)]
    [InlineData("every 24: A += 1", 72, 240)]
    [InlineData("at 0: A += 1", 3, 20)]
    public void TheEndOfARunComesAfterItsEvents(string line, double least, double most) =>
        Assert.InRange(ReactionNetwork.Parse("A -> 0 @ 1\n" + line).FindEndOfRun(), least, most);

    [Fact]
    public void AStepInAParameterStartsAPhase()
    {
        var network = ReactionNetwork.Parse("0 -> A @ 1\nA -> 0 @ k\nparam k = 1\nat 37: k = 50");
        var phases = network.FindTimescales(new() { Until = 100 }).Snapshots;

        Assert.Equal(
            [(0, 1), (37, 50)],
            phases.Select(one => (one.From!.Value, Math.Round(one.Modes.Single().Rate, 6)))
        );
    }

    [Fact]
    public void ARateLawIsThatOfTheFlowOnceItsEnzymeAndItsConstantAreThere()
    {
        var found = ReactionNetwork.Parse(Enzyme).FindRateLaw();
        var text = found.Report.ToString(ReportFormat.Markdown).ReplaceLineEndings(" ");

        Assert.Equal("k2*E_total*S/(Km + S)", found.Rates["P"]);
        Assert.Contains("the flow between events", text, StringComparison.Ordinal);
        Assert.Contains("just after the jump at time 80", text, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAnalysisTakesNothingThatIsDosedForAbsent()
    {
        var found = ReactionNetwork.Parse(Enzyme).Analyse();

        Assert.Equal(AnalysisVerdict.Reduced, found.Verdict);
        Assert.Empty(found.Notices);
    }
}
