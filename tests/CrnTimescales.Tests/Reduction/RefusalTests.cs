using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reduction.Verification;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reduction;

public class RefusalTests
{
    [Fact]
    public void ARefusalStandsWhenItsAdviceIsCutShort()
    {
        using var stop = new CancellationTokenSource();
        var found = Analyser.Analyse(
            CrnReader.Parse("E + S <-> C -> E + P"),
            new ReductionOptions(),
            new Budget(progress: _ => stop.Cancel(), cancellation: stop.Token)
        );
        Assert.Equal((Verdict.NoSmallParameter, true), (found.Verdict, found.Stop?.Kind == StopKind.Cancelled));
    }

    private const string Nilpotent = "2A -> B @ k1 fast\n0 -> A @ k2\nB -> 0 @ k3";
    private const string MichaelisMenten = "E + S <-> C @ k1, k-1\nC -> E + P @ k2";

    [Theory]
    [InlineData("x' = y\ny' = -x + z\nz' = -eps*z", "not-normally-hyperbolic", "purely imaginary")]
    [InlineData("x' = y\ny' = eps*x", "not-normally-hyperbolic", "runs along it")]
    [InlineData(Nilpotent, "not-normally-hyperbolic", "zero eigenvalue")]
    [InlineData("A -> 0 @ rate k*sqrt(A) fast\n0 -> A @ a\n0 -> B @ b", "not-normally-hyperbolic", "no derivative")]
    [InlineData(
        "0 <-> A @ k1, k-1 fast\nA -> B @ k2 fast\nB -> 0 @ k3 fast\nA + B -> 0 @ k4",
        "no-critical-manifold",
        "isolated points"
    )]
    [InlineData("0 -> A @ k1 fast\nA -> B @ k2", "no-critical-manifold", "never come to rest")]
    [InlineData(MichaelisMenten, "no-small-parameter", "same order")]
    public void ARefusalExitsWithThreeAndStillWritesWhy(string network, string verdict, string cause)
    {
        var run = Crn.Pipe(network, "analyse", "-", "--format", "json");
        using var report = JsonDocument.Parse(run.Output);
        Assert.Equal((3, verdict), (run.Code, report.RootElement.GetProperty("verdict").GetString()));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void HalfAnOrderIsMendedByDoublingTheOthers()
    {
        var found = Given.Text(Nilpotent);
        var advice = Assert.Single(found.Advice);
        Assert.Equal([0, 2, 2], advice.Orders.AsEnumerable());
        Assert.Equal(["A"], advice.Small(found.Network).AsEnumerable());
    }

    [Fact]
    public void MichaelisMentenHasItsFourClassicalSplits()
    {
        var network = CrnReader.Parse(MichaelisMenten);
        var result = SplitSearch.Run(network, new Budget());
        FoundSplit By(string options) =>
            Assert.Single(
                result.Splits,
                split => split.Gradings.Any(grading => SplitOptions.Of(network, grading) == options)
            );
        Assert.True(result.IsComplete);
        By("--small E,C").Findings.AssertRate("P", "k2*E_total*S/(S + (k-1 + k2)/k1)");
        By("--fast R1").Findings.AssertRate("P", "eps*k2*E_total*S/(S + k-1/k1)");
        By("--fast R1-,R2").Findings.AssertRate("P", "eps*k1*k2*E_total*S/(k-1 + k2)");

        // The reverse steady state: the enzyme binds all of the substrate, which then decays as the complex does.
        var reverse = By("--fast R1+ --branch 2").Findings;
        Assert.Equal(["S"], reverse.Names(reverse.Levels[0].Level.Choice.Branch.Eliminated));
        reverse.AssertRate("P", "eps*k2*C");
    }

    [Fact]
    public void GradingsWithTheSameFlowAreMergedAndEachOptionReproducesIt()
    {
        const string Consecutive = "A -> B @ k1\nB <-> C @ k2, k-2\nC -> D @ k3";
        using var report = JsonDocument.Parse(Crn.Pipe(Consecutive, "suggest", "-", "--format", "json").Output);
        var candidates = report.RootElement.GetProperty("candidates").EnumerateArray().ToList();
        Assert.Equal(
            candidates.Count,
            candidates.Select(candidate => candidate.GetProperty("rates").GetRawText()).Distinct().Count()
        );
        Assert.NotEmpty(candidates);
        foreach (var candidate in candidates)
        {
            using var analysis = JsonDocument.Parse(
                Crn.Pipe(
                    Consecutive,
                    ["analyse", "-", "--format", "json", .. candidate.GetProperty("options").GetString()!.Split(' ')]
                ).Output
            );
            Assert.Equal(
                candidate.GetProperty("rates").GetProperty("D").GetString(),
                analysis.RootElement.GetProperty("levels")[0].GetProperty("rates").GetProperty("D").GetString()
            );
        }
    }

    [Theory]
    [InlineData(MichaelisMenten)]
    [InlineData("A -> B @ k1 fast\nB -> C @ k2 order 2\nsmall B")]
    [InlineData("A -> B @ k1\nB -> 0 @ k2\nx' = B - x")]
    [InlineData("x' = -a*x + b*y\ny' = a*x - (b + c)*y")]
    [InlineData("x' = -a*x + b*y\ny' = a*x - (b + c)*y\nsmall b, y")]
    public void TheOptionsOfEachSplitGiveItsRateLaws(string text)
    {
        using var report = JsonDocument.Parse(Crn.Pipe(text, "suggest", "-", "--format", "json").Output);
        var candidates = report.RootElement.GetProperty("candidates").EnumerateArray().ToList();
        Assert.NotEmpty(candidates);
        static IEnumerable<string?> Rates(JsonElement owner) =>
            owner.GetProperty("rates").EnumerateObject().Select(rate => rate.Value.GetString());
        foreach (var candidate in candidates)
        {
            var options = candidate
                .GetProperty("options")
                .GetString()!
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
            using var analysis = JsonDocument.Parse(
                Crn.Pipe(text, ["analyse", "-", "--format", "json", "--depth", "2", .. options]).Output
            );
            Assert.Equal(Rates(candidate), Rates(analysis.RootElement.GetProperty("levels")[0]));
        }
    }

    [Theory]
    [InlineData("x' = -a*x\ny' = x - y*time", "Nothing was tried")]
    [InlineData("A -> B @ rate k1*min(A, 1)\nB -> C @ k2", "could not be decided")]
    public void ASearchThatSawOnlyPartSaysSo(string text, string words)
    {
        Assert.False(SplitSearch.Run(CrnReader.Parse(text), new Budget()).IsComplete);
        Assert.Contains(words, Crn.Pipe(text, "suggest", "-").Output.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Fact]
    public void AdviceNamesTheSizesThatMustGo()
    {
        var found = Given.Text("0 -> A @ k1\nA -> B @ k2\nB -> 0 @ k3\nsmall A, B");
        Assert.Contains(found.Advice, grading => grading.Scales.Contains(0));
        Assert.Contains("out of `small`", found.Report(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheSearchStopsAtItsBudget()
    {
        var result = SplitSearch.Run(
            CrnReader.Parse(MichaelisMenten),
            new Budget(),
            new SearchLimits(Tries: 2, Allowance.Series, int.MaxValue)
        );
        Assert.Equal((2, false), (result.Tried, result.IsComplete));
    }

    [Fact]
    public void AtTheSizeLimitTheFinishedOrdersAreStillWritten()
    {
        var run = Crn.Run(
            "analyse",
            Repository.PathOf("networks/paper/valorani.crn"),
            "--order",
            "40",
            "--levels",
            "1",
            "--max-terms",
            "150",
            "--format",
            "json"
        );
        using var report = JsonDocument.Parse(run.Output);
        Assert.Equal((4, false), (run.Code, report.RootElement.GetProperty("complete").GetBoolean()));
        Assert.InRange(
            report.RootElement.GetProperty("levels")[0].GetProperty("flow").GetProperty("X2").GetArrayLength(),
            3,
            39
        );
        Assert.Contains("--max-terms", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ACancellationKeepsWhatWasFinished()
    {
        using var stop = new CancellationTokenSource();
        var budget = new Budget(progress: StopAtTheFifthOrder, cancellation: stop.Token);
        void StopAtTheFifthOrder(string stage)
        {
            if (stage.StartsWith("order 5", StringComparison.Ordinal))
            {
                stop.Cancel();
            }
        }

        var found = Analyser.Analyse(
            CrnReader.Parse(Repository.Read("networks/paper/parabola.crn")),
            new ReductionOptions { Order = 1000 },
            budget
        );
        Assert.Equal(StopKind.Cancelled, found.Stop?.Kind);
        Assert.Equal((Verdict.Reduced, CheckMethod.Modular), (found.Verdict, found.Levels[0].Check));
        Assert.InRange(found.Levels[0].Series.Flow.Length, 5, 6);
    }

    [Theory]
    [InlineData("x' = -x + sin(time)\ny' = eps*x", "time")]
    [InlineData("x' = -x + floor(y/eps)\ny' = eps*x", "floor")]
    public void ALawThatCannotBeExpandedIsUndecided(string network, string cause)
    {
        var run = Crn.Pipe(network, "analyse", "-");
        Assert.Equal(4, run.Code);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ASmallSpeciesUnderARootNeedsAnEvenOrder()
    {
        const string Network = "0 -> A @ a order 2\nA -> 0 @ d fast\n0 -> B @ rate k*sqrt(A) fast\n";
        Assert.Contains(
            "order 2",
            Assert.Throws<InputException>(() => Given.Text(Network + "small A")).Remedy,
            StringComparison.Ordinal
        );
        Given.Text(Network + "small A order 2").AssertRate("B", "eps*k*sqrt(a/d)");
    }
}
