namespace CrnTimescales.Tests.Api;

public class OutlineTests
{
    [Fact]
    public void ListsWhatCanBeChosenWithItsValuesAndMarks()
    {
        var network = ReactionNetwork.Parse(
            "bind: E + S <-> C @ k1, k-1\nC -> E + P @ k2\nparam k1 = 2 /mM/s, k2 = 3 /s\ninit S = 5 mM\nunits mM, s"
        );
        var plain = network.Outline();
        Assert.Equal(
            [new("k1", 2, "/mM/s"), new("k-1", null, "/s"), new OutlinedConstant("k2", 3, "/s")],
            plain.Constants.OrderBy(one => one.Name != "k1").ThenBy(one => one.Name, StringComparer.Ordinal)
        );
        Assert.Equal(new("S", 5, "mM", false), plain.Species[1]);
        Assert.Equal(["E + S <-> C", "C -> E + P"], plain.Steps.Select(step => step.Equation));
        Assert.DoesNotContain(plain.Steps, step => step.IsFast);
        Assert.Null(plain.Eps);

        var bind = network.Change(new() { Fast = ["bind+"] }).Outline().Steps[0];
        Assert.False(bind.IsFast);
        Assert.Equal([("bind+", true), ("bind-", false)], bind.Directions.Select(step => (step.Name, step.IsFast)));

        var steady = network.Change(new() { Intermediates = ["C"] }).Outline();
        Assert.Equal(["C"], steady.Species.Where(one => one.IsIntermediate).Select(one => one.Name));
        Assert.DoesNotContain(steady.Steps, step => step.IsFast);
    }

    [Fact]
    public void ARunEndsAfterAFewLifetimes() =>
        Assert.InRange(ReactionNetwork.Parse("A -> B @ 0.01\ninit A = 1").FindEndOfRun(), 300, 2000);

    [Fact]
    public void AFragmentIsTheContentOfThePageWithoutScripts()
    {
        var analysis = ReactionNetwork
            .Parse("title \"<script>\"\nA <-> B @ 9, 9 fast\nB -> C @ 1 slow\ninit A = 1")
            .Analyse();
        Assert.Contains(
            $"<main>\n{analysis.CreateReport().ToHtmlFragment()}\n</main>",
            analysis.CreateReport().ToString(ReportFormat.Html)
        );
        var pictured = analysis.CreateReport(new() { Pictures = true }).ToHtmlFragment();
        Assert.Contains("<svg", pictured);
        Assert.DoesNotContain("<script", pictured);
    }
}
