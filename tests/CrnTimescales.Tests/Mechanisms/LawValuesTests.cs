using System.Globalization;
using System.Text.RegularExpressions;

namespace CrnTimescales.Tests.Mechanisms;

/// <summary>A rate law's numbers, against mechanisms whose full solutions are known.</summary>
public class LawValuesTests
{
    private const string Enzyme = "intermediate ES\nE + S <-> ES @ k1, k-1\nES -> E + P @ k2\n";
    private const string Branching =
        "intermediate R\nA -> R @ ki\nR + A -> P + R @ kp\nR + B -> 2R @ kb\nR -> 0 @ kw\n";

    [Fact]
    public void TheStartOfAnEnzymeIsBriggsAndHaldanes()
    {
        var result = Find(
            Enzyme + "units mM, s\nparam k1 = 100 /mM/s, k-1 = 50 /s, k2 = 10 /s\ninit S = 2 mM, E = 1 uM"
        );
        var values = result.Values!;
        Close(10 * 1e-3 * 2 / 2.6, values.Rates["P"]);
        Close(1e-3 * 2 / 2.6, values.Intermediates["ES"]);
        Close(1 / 260.0, values.RelaxationTime);
        Close(10 * 1e-3 * 2 / 2.5, values.Laws[1].Rate);
        Assert.Equal(["steady-state", "pre-equilibrium"], values.Laws.Select(law => law.Assumption));
        Assert.True(values.IsGood);
        Assert.InRange(values.Laws[0].Error!.Value, 0, 1e-3);
        Assert.InRange(values.Laws[1].Error!.Value, 0.02, 0.06);
        Assert.Contains("d[P]/dt = 0.00769 mM/s", Text(result));
        Assert.Contains("time constant of 0.00385 s", Text(result));
        Assert.DoesNotContain("Warning", Text(result));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(1000)]
    public void ConsecutiveStepsAreMeasuredAsTheirSolutionHasIt(double k2)
    {
        var values = Find(Consecutive(k2)).Values!;

        // B over its steady value is k2/(k2 - 1)·(1 - exp(-(k2 - 1)t)).
        var end = -Math.Log(1 - (0.9 * (k2 - 1) / k2)) / (k2 - 1);
        Close(end, values.InductionPeriod, 1e-3);

        // The law never releases what B holds when it takes over.
        var held = (Math.Exp(-end) - Math.Exp(-k2 * end)) / (k2 - 1);
        Close(held, values.Laws.Single().Error, 0.02);
    }

    [Fact]
    public void AnIntermediateThatOnlyPassesThroughItsSteadyValueHasNotSettled()
    {
        var result = Find(Consecutive(2));
        Assert.Null(result.Values!.InductionPeriod);
        Assert.False(result.Values.IsGood);

        // B peaks at 1/4, and ln(10)/2 leaves 1/sqrt(10) of A.
        Assert.Contains("The steady state is poor", Text(result));
        Assert.Contains("hold up to 25% of the material of A", Text(result));
        Assert.Contains("68% of A is gone before", Text(result));
    }

    [Fact]
    public void RadicalsThatEndInPairsRiseAsATanh()
    {
        var result = Find(
            "intermediate R\nconst I\nI -> 2R @ ki\nR + A -> R + P @ kp\n2R -> 0 @ kt\n"
                + "param ki = 1e-4, kp = 1, kt = 100, I = 1\ninit A = 1"
        );

        // R' = 2·ki·I - 2·kt·R².
        var tau = 1 / (2 * Math.Sqrt(1e-4 * 100));
        Close(tau / 2, result.Values!.RelaxationTime);
        Close(tau * Math.Atanh(0.9), result.Values.InductionPeriod, 1e-3);
        Assert.Contains("tanh(t/tau) with tau = 5, and come within 10% of the steady state at t = 7.36", Text(result));
    }

    [Fact]
    public void ASlowExchangeBetweenRadicalsIsNoTanh()
    {
        var result = Find("intermediate X, Y\nA -> X @ 1e-5\nX -> Y @ 0.1\n2Y -> P @ 1e7\ninit A = 1");
        Close(10, result.Values!.RelaxationTime);
        Assert.DoesNotContain("tanh", Text(result));
    }

    [Fact]
    public void PastTheExplosionLimitThereIsNoRate()
    {
        const string Text = Branching + "param ki = 1e-3, kp = 1, kb = 5, kw = 1\ninit A = 1, B = 1";
        var result = Find(Text);
        Assert.False(result.Values!.ConditionsHold);
        Assert.Empty(result.Values.Rates);
        Assert.Contains("past the explosion limit", LawValuesTests.Text(result));
        Assert.Contains("a factor of e in each 0.25", LawValuesTests.Text(result));
        Assert.Empty(new LawReport(Text).Json["values"]!["rates"]!.AsObject());
    }

    [Fact]
    public void BelowTheExplosionLimitTheConditionsHold()
    {
        var json = new LawReport(Branching + "param ki = 1e-3, kp = 1, kb = 1, kw = 3\ninit A = 1, B = 1").Json[
            "values"
        ]!;
        Assert.True((bool)json["conditionsHold"]!);
        Close(1e-3 / 2, (double)json["rates"]!["P"]!);
        Close(0.5, (double)json["relaxationTime"]!);
        Assert.Equal("good", (string)json["fit"]!);
    }

    [Fact]
    public void TheFilesEpsIsInTheNumbers()
    {
        var values = Find(
            "intermediate I\n2A <-> I @ k1, k-1 fast\nI + B -> P @ k2 slow\n"
                + "param k1 = 1, k-1 = 100, k2 = 3\ninit A = 1, B = 1\neps = 0.1"
        ).Values!;
        Assert.Equal(["pre-equilibrium", "steady-state"], values.Laws.Select(law => law.Assumption));
        Close(0.3 / 100, values.Laws[0].Rate);
        Close(0.3 / 100.3, values.Laws[1].Rate);
    }

    [Fact]
    public void TheFilesEpsIsInALongChainsNumbers()
    {
        var values = Find(
            "intermediate R\nA -> R @ ki order 2\nR + A -> R + P @ kp fast\n2R -> Q @ kt fast\n"
                + "param ki = 2, kp = 50, kt = 100\ninit A = 1\neps = 0.01",
            new() { LongChain = true, Of = "P" }
        ).Values!;
        Close(50 * Math.Sqrt(2e-4 / 200), values.Rates["P"]);
    }

    [Fact]
    public void ALawWithConstraintsIsSolvedAndRun()
    {
        var result = Find(
            "intermediate X, Y\nA -> X @ k1\n2X -> Y @ k2\nX + Y -> P @ k3\nY -> Q @ k4\nX -> R @ k5\n"
                + "param k1 = 1e-3, k2 = 1e4, k3 = 1e4, k4 = 5, k5 = 3\ninit A = 1"
        );
        var (x, y) = (result.Values!.Intermediates["X"], result.Values.Intermediates["Y"]);
        Assert.NotEmpty(result.Constraints);
        Close(1e-3, (2e4 * x * x) + (1e4 * x * y) + (3 * x));
        Close(1e4 * x * x, (1e4 * x * y) + (5 * y));
        Assert.InRange(result.Values.Laws[0].Error!.Value, 0, 2e-3);
    }

    [Fact]
    public void MuchEnzymeIsWarnedOf()
    {
        var result = Find(Enzyme + "param k1 = 1000, k-1 = 1, k2 = 1e-3\ninit S = 1, E = 0.5");
        Assert.False(result.Values!.IsGood);
        Assert.Contains("hold up to 50% of the material of S", Text(result));
    }

    [Fact]
    public void UntilEndsTheRun()
    {
        Assert.Equal(0.5, (double)new LawReport(Consecutive(100), "--until", "0.5").Json["values"]!["until"]!);
        Assert.Null(Find(Consecutive(100), new() { Until = 0.001 }).Values!.InductionPeriod);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("param k1 = 1, k-1 = 2", "No numbers are given: k2 has no value.")]
    [InlineData("param k1 = 1, k-1 = 2, k2 = 3", "No numbers are given: no species has an initial value.")]
    public void MissingValuesAreNamed(string values, string? line)
    {
        var result = Find(Enzyme + values);
        Assert.Null(result.Values);
        Assert.Equal(line is not null, Text(result).Contains(line ?? "file's values", StringComparison.Ordinal));
    }

    internal static string Text(RateLawResult result) => Regex.Replace(result.Report.ToString(), @"\s+", " ");

    internal static void Close(double expected, double? actual, double share = 1e-5) =>
        Assert.Equal(expected, actual!.Value, share * Math.Abs(expected));

    private static string Consecutive(double k2) =>
        string.Create(CultureInfo.InvariantCulture, $"intermediate B\nA -> B @ 1\nB -> C @ {k2}\ninit A = 1");

    private static RateLawResult Find(string text, RateLawOptions? options = null) =>
        ReactionNetwork.Parse(text).FindRateLaw(options);
}
