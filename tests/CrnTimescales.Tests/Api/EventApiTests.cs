using System.Text.Json;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Api;

public class EventApiTests
{
    private const string Dosed = """
        A -> B @ k
        C <-> D @ 1, 1
        dose: every 0.1 from 0.1 until 0.5: A += Dose
        swap: when C > D, delay 1, priority 2: C = D, D = C
        stop: at 9: k = 0
        param k = 0, Dose = 1
        """;

    [Fact]
    public void ARunSaysWhatFiredAndARowAtAnEventIsAfterIt()
    {
        var network = ReactionNetwork.Parse(Dosed);
        var run = network.Simulate(new() { Until = 0.7, Steps = 7 });

        Assert.Equal(["dose", "swap", "stop"], network.Events);
        Assert.Equal([0, 1, 2, 3, 4, 5, 5, 5], run["A"]);
        Assert.Equal([0.1, 0.2, 0.3, 0.4, 0.5], run.Firings.Select(one => one.Time));
        Assert.Equal(
            ["the event 'dose' fired 5 times: at 0.1, 0.2, 0.3, … and 0.5", "the events 'swap', 'stop' did not fire"],
            run.Notices.Select(one => one.Message)
        );
    }

    [Theory]
    [InlineData("when A < 2", true)]
    [InlineData("when A > 0 and time < 5", true)]
    [InlineData("when A > 2", false)]
    [InlineData("when time > 0 and A > 2", false)]
    [InlineData("when A < 2, also at start", false)]
    [InlineData("when A > 0.9 or time > 0.5", false)]
    public void AnEventThatMissedTheStartIsExplained(string head, bool isExplained)
    {
        var run = ReactionNetwork.Parse($"A -> 0 @ 1\ninit A = 1\n{head}: A += 1").Simulate(new() { Until = 1 });

        Assert.Equal(isExplained, run.Notices.Any(one => one.Message.Contains("holds at time 0")));
    }

    [Theory]
    [InlineData("simulate")]
    [InlineData("timescales")]
    public void AnEventThatTakesTooMuchIsBlamed(string command) =>
        Assert.Matches(
            "(?s)A is negative after time 1 .*check the events that set A",
            Crn.Pipe("A -> B @ 1\ninit A = 1\nat 1: A -= 5", [command, "-", "--until", "3"]).Error
        );

    [Fact]
    public void OptionsSetWhatEventsUseAndCanLeaveThemOut()
    {
        string[] run = ["simulate", "-", "--until", "1", "--steps", "1", "--columns", "A_total,k"];
        Assert.EndsWith("\n1,15,2\n", Crn.Pipe(Dosed, [.. run, "--set", "Dose=3,k=2"]).Output);

        var without = Crn.Pipe(Dosed, [.. run, "--ignore-events"]);
        Assert.EndsWith("\n1,0,0\n", without.Output);
        Assert.Contains("CRN206: 3 events ignored", without.Error);
    }

    [Fact]
    public void OnlyATotalThatEventsMayChangeIsSaidToBe()
    {
        var changed = ReactionNetwork.Parse(Dosed).Check().ChangedByEvents;
        Assert.Equal(["dose"], changed["A_total"]);
        Assert.DoesNotContain("C_total", changed.Keys);

        // Values that have waited no longer add up to the total.
        var stale = ReactionNetwork.Parse(Dosed.Replace("priority 2", "values from trigger")).Check();
        Assert.Equal(["swap"], stale.ChangedByEvents["C_total"]);

        using var json = JsonDocument.Parse(Crn.Pipe(Dosed, "check", "-", "--format", "json").Output);
        Assert.Equal(
            "dose",
            json.RootElement.GetProperty("conservationLaws")[0].GetProperty("changedBy")[0].GetString()
        );
        Assert.Equal("1/10", json.RootElement.GetProperty("events")[0].GetProperty("every").GetString());
    }

    [Fact]
    public Task CheckListsTheEvents() => Verify(Crn.Pipe(Dosed, "check", "-").Output);
}
