using System.Text.Json;

namespace CrnTimescales.Tests.Cli;

public sealed class TimescalesTests
{
    private const string Enzyme =
        "bind: E + S <-> C @ k1 = 10, k2 = 5\ncat: C -> E + P @ k3 = 1\ninit E = 0.01, S = 2\n";

    [Fact]
    public void ConservationLawsGiveNoModeAndAPairIsListedOnce()
    {
        // A ring of three with unit constants has the eigenvalues 0 and -3/2 ± i·√3/2.
        var mode = Assert.Single(Modes("A -> B @ 1\nB -> C @ 1\nC -> A @ 1\ninit A = 1"));

        Assert.Equal(1.5, mode.Rate, 9);
        Assert.Equal(Math.Sqrt(3) / 2, mode.Frequency, 9);
        Assert.All(mode.Causes.Values, share => Assert.Equal(1.0 / 3, share, 9));
        Assert.False(mode.Oscillates);
    }

    [Fact]
    public void GrowthAndOscillationAreMarked()
    {
        // At its steady state the Brusselator has the trace b - 1 - a² = 1 and the determinant a² = 1.
        const string Text = "param a = 1, b = 3\nx' = a - (b + 1)*x + x^2*y\ny' = b*x - x^2*y\ninit x = 1, y = 3";
        var mode = Assert.Single(Modes(Text));

        Assert.Equal(-0.5, mode.Rate, 9);
        Assert.True(mode.Grows && mode.Oscillates);
        Assert.Contains("grows, period 7.26", Crn.Pipe(Text, "timescales", "-", "--at", "0").Output);
    }

    [Fact]
    public void ACriticallyDampedPairIsTwoDefectiveModes()
    {
        var modes = Json("x' = y\ny' = -x - 2*y\ninit x = 1", "--at", "1")
            .GetProperty("snapshots")[0]
            .GetProperty("modes");

        Assert.Equal(2, modes.GetArrayLength());
        Assert.All(
            modes.EnumerateArray(),
            mode =>
                Assert.Equal(
                    (1, true),
                    (mode.GetProperty("rate").GetDouble(), mode.GetProperty("defective").GetBoolean())
                )
        );
    }

    [Fact]
    public void WhatOnlyAccumulatesHasNoTime()
    {
        var modes = Modes("0 -> A @ 1\nA -> P @ k = 2");

        Assert.Equal([0.5, double.PositiveInfinity], modes.Select(mode => mode.Time));
        Assert.Contains("no mode with a time", Crn.Pipe("0 -> A @ 1", "timescales", "-").Output);
    }

    [Fact]
    public void PhasesCoverTheRunAndFollowASwitch()
    {
        const string Text = "param a = 1, b = 100\nx' = 1 - piecewise(a, time < 5, b)*x\ninit x = 3";
        var snapshots = ReactionNetwork.Parse(Text).FindTimescales(new() { Until = 10 }).Snapshots;

        Assert.Equal(["a", "b"], snapshots.Select(snapshot => snapshot.Modes[0].Formula));
        Assert.Equal((0, 5, 5, 10), (snapshots[0].From, snapshots[0].To, snapshots[1].From, snapshots[1].To));
    }

    [Fact]
    public void ARelaxationOscillatorHasASnapshotInItsJump()
    {
        // Van der Pol's trace is mu·(1 - x²), which is positive only during a jump.
        const string Text = "param mu = 5\nx' = mu*(x - x^3/3 - y)\ny' = x/mu\ninit x = 2";
        var snapshots = ReactionNetwork.Parse(Text).FindTimescales(new() { Until = 40 }).Snapshots;

        Assert.InRange(snapshots.Count, 2, 4);
        Assert.Contains(snapshots, snapshot => snapshot.Modes[0].Grows);
        Assert.Contains(snapshots, snapshot => !snapshot.Modes[0].Grows);
    }

    [Fact]
    public void JsonHasTheValuesOfWhatFormulasUse()
    {
        var snapshot = Json("param k = 3\nx' = -0.37*k*time*x\ninit x = 1", "--at", "2").GetProperty("snapshots")[0];

        Assert.Equal("0.37*k*time", snapshot.GetProperty("modes")[0].GetProperty("formula").GetString());
        Assert.Equal(
            [("k", 3), ("time", 2.0)],
            snapshot.GetProperty("values").EnumerateObject().Select(one => (one.Name, one.Value.GetDouble()))
        );
    }

    [Fact]
    public void TimesHaveTheModelsUnits()
    {
        var report = Crn.Pipe(
            "units mM, min\nA -> B @ k = 0.5 /s\ninit A = 1 mM",
            "timescales",
            "-",
            "--at",
            "6 s"
        ).Output;

        Assert.Contains("0.033 min", report);
        Assert.Contains("At time 0.1 min", report);
    }

    [Theory]
    [InlineData("text", "time of the run")]
    [InlineData("markdown", "time of the run")]
    [InlineData("latex", @"\begin{picture}")]
    [InlineData("html", "<figure id=\"timescales\">")]
    public void EveryFormatDrawsTheLadder(string format, string sign)
    {
        var report = Crn.Pipe(Enzyme + "P -> 0 @ 0.037", "timescales", "-", "--format", format).Output;

        Assert.Contains(sign, report);
        Assert.Contains("0.037", report);
        Assert.DoesNotContain(report, c => char.IsControl(c) && c != '\n');
    }

    [Theory]
    [InlineData(Enzyme, "bind")]
    [InlineData("A -> B @ 1\nB -> C @ 1000\nC -> 0 @ 0.5\ninit A = 1", "B")]
    public void WhatItSaysToTryGivesAReducedModelThatHolds(string text, string fast)
    {
        var report = Json(text);
        var network = ReactionNetwork.Parse(text).Change(new() { Fast = [fast] });
        var until = report.GetProperty("until").GetDouble() / 5;

        Assert.Equal(fast, report.GetProperty("gaps")[0].GetProperty("fast")[0].GetString());
        var (full, reduced) = (
            network.Simulate(new() { Until = until }),
            network.Simulate(new() { Until = until, Reduced = new() })
        );
        Assert.All(network.Species, name => Assert.Equal(full[name][^1], reduced[name][^1], 0.1 * full[name].Max()));
    }

    [Theory]
    [InlineData("--fast=bind")]
    [InlineData("--fast=C")]
    [InlineData("--small=E,C")]
    [InlineData("--intermediates=C")]
    public void ASplitChangesNoModeAndNoFormula(string option) =>
        Assert.Equal(
            Json(Enzyme, "--at", "1").GetProperty("snapshots").GetRawText(),
            Json(Enzyme, "--at", "1", option).GetProperty("snapshots").GetRawText()
        );

    [Fact]
    public void NoGapIsClaimedWhereThereIsNone() =>
        Assert.Empty(Json("A -> B @ 1\nB -> 0 @ 3\ninit A = 1").GetProperty("gaps").EnumerateArray());

    [Fact]
    public void InfinitelyFastReactionsLeaveTheSlowModeOfTheirLimit()
    {
        var network = ReactionNetwork.Parse("A <-> B @ k1 = 1, k2 = 2 fast\nB -> 0 @ k3 = 6 slow\neps = 1\ninit A = 1");
        var limit = network.With(network.Model with { IsSingularLimit = true });

        var mode = Assert.Single(limit.FindTimescales(new() { At = [0.5] }).Snapshots[0].Modes);
        Assert.Equal(6.0 / 3, mode.Rate, 5);
        Assert.Equal(6.0 / 3, mode.FormulaValue!.Value, 5);
    }

    [Fact]
    public void AnAnalysisWithoutMarksShowsTheModesAndKeepsItsExitCode()
    {
        var result = Crn.Pipe(Enzyme, "analyse", "-");

        Assert.Equal(3, result.Code);
        Assert.Contains("no reduction", result.Output);
        Assert.Contains("2 modes in 2 bands", result.Output);
        Assert.Contains("\"ladder\"", Crn.Pipe(Enzyme, "analyse", "-", "--format", "json").Output);
    }

    [Fact]
    public void AnAnalysisThatIsTooLargeForFormulasStillShowsTheModes()
    {
        var chain = string.Concat(Enumerable.Range(1, 70).Select(i => $"X{i} -> X{i + 1} @ {i}\n")) + "init X1 = 1";
        var result = Crn.Pipe(chain, "analyse", "-", "--until", "1");

        Assert.Equal(4, result.Code);
        Assert.Contains("70 modes", result.Output);
    }

    [Fact]
    public void ARunThatFailsKeepsTheModesBeforeIt()
    {
        var result = Crn.Pipe("x' = x^2\ninit x = 1", "timescales", "-", "--until", "2");

        Assert.Equal(4, result.Code);
        Assert.Contains("cut short", result.Output);
        Assert.Contains("2*x", result.Output);
    }

    [Theory]
    [InlineData(Enzyme, "--at=-1", "no time is negative")]
    [InlineData(Enzyme, "--at=soon", "--at takes times")]
    [InlineData(Enzyme, "--at=20", "after the end of the run")]
    [InlineData("A -> B @ k", "--full", "k")]
    public void BadInputIsNamed(string text, string option, string cause)
    {
        var result = Crn.Pipe(text, "timescales", "-", "--until", "10", option);

        Assert.Equal(2, result.Code);
        Assert.Contains(cause, result.Error);
    }

    private static IReadOnlyList<NetworkMode> Modes(string text) =>
        ReactionNetwork.Parse(text).FindTimescales(new() { At = [0], Until = 1 }).Snapshots[0].Modes;

    private static JsonElement Json(string text, params string[] options) =>
        JsonSerializer.Deserialize<JsonElement>(
            Crn.Pipe(text, ["timescales", "-", "--format", "json", .. options]).Output
        );
}
