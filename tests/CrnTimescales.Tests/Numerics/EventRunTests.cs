using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Solvers.Integration;
using static CrnTimescales.Tests.Numerics.Models;

namespace CrnTimescales.Tests.Numerics;

/// <summary>The expected values are worked out by hand, from the rules of SBML Level 3.</summary>
public class EventRunTests
{
    [Theory]
    [InlineData("at 0", 1)]
    [InlineData("at 10", 1)]
    [InlineData("at 10.000001", 0)]
    [InlineData("when time >= 0", 0)]
    [InlineData("when time >= 0, also at start", 1)]
    [InlineData("when time > 0", 1)]
    [InlineData("when time == 5", 1)]
    [InlineData("when 3*time == 1", 1)]
    [InlineData("when time^2 == 2", 1)]
    [InlineData("when time != 5", 1)]
    [InlineData("when floor(time) == 2.5", 0)]
    [InlineData("when floor(time) == 2", 1)]
    [InlineData("when rem(time, 0.7) == 0", 14)]
    [InlineData("when time > 5 and time < 5.000000001", 1)]
    [InlineData("when time >= 5 and time <= 5", 1)]
    [InlineData("when abs(time - 7) < 1e-9", 1)]
    [InlineData("when exp(-1e12*(time - 3)^2) > 0.5", 1)]
    [InlineData("when sin(20*pi()*time) > 0.999999", 100)]
    [InlineData("when x == pi()", 1)]
    [InlineData("when x > 5 and x < 5.000000001", 1)]
    [InlineData("when sin(20*pi()*x) > 0.999999", 100)]
    [InlineData("when time >= n + 0.5", 10)]
    [InlineData("every 0.1", 101)]
    [InlineData("every 0.1 from 0.2 until 0.7", 6)]
    [InlineData("every 3, delay 2", 3)]
    [InlineData("when x > 1 and x < 2, delay 3", 1)]
    [InlineData("when x > 1 and x < 2, delay 3, if still true", 0)]
    [InlineData("when x > 1 and x < 5, delay 3, if still true", 1)]
    public void AnEventFiresAsOftenAsItsConditionTurnsTrue(string timing, int count) =>
        Assert.Equal(count, End($"n' = 0\nx' = 1\n{timing}: n += 1", 10)[0]);

    [Theory]
    [InlineData("at 1, delay 2: n = x", 3)]
    [InlineData("at 1, delay 2, values from trigger: n = x", 1)]
    [InlineData("at 2, delay x: n = x", 4)]
    [InlineData("at 1: n = x, x = n + 7", 1)]
    [InlineData("every 1 from 1 until 3, delay 5, values from trigger: n = x", 3)]
    [InlineData("at 1, priority 1: n = 10*n + 1\nat 1, priority 2: n = 10*n + 2", 21)]
    [InlineData("at 1, priority 1: n = 10*n + 1\nwhen time > 1, priority 2: n = 10*n + 2", 21)]
    [InlineData("at 0.3, priority 1: n = 10*n + 1\nat 0.1, delay 0.2, priority 2: n = 10*n + 2", 21)]
    [InlineData("at 1, priority 9: n = 1\nat 1, priority 2: n = 10*n + 2\nat 1, priority 3*n: n = 10*n + 3", 132)]
    [InlineData("at 1, priority 9: n = 1\nat 1, priority 1: n = 10*n + 2\nwhen n > 0, priority 5: n = 10*n + 3", 132)]
    [InlineData("at 1, priority 2: n = 1\nwhen time >= 1 and n < 1, priority 1, if still true: n = 5", 1)]
    [InlineData("at 1, priority 2: n = 1\nwhen time >= 1 and n < 1, priority 1: n = 5", 5)]
    [InlineData("at 1, priority 2: n += 1\nat 1, priority 1, values from trigger: n += 1", 1)]
    [InlineData("at 1: x = 50\nwhen x == 20: n = 1", 0)]
    [InlineData("when x > 5 and n < 1000: n += 1, x = 0\nwhen x < 1: x = 6", 1000)]
    public void ExecutionsFollowTheirDelaysAndPriorities(string events, double expected) =>
        Assert.Equal(expected, End($"n' = 0\nx' = 1\n{events}", 10)[0], 1e-9);

    [Fact]
    public void EqualPrioritiesAreDrawnFairlyAndAlikeInEachRun()
    {
        const string Race = "a' = 0\nb' = 0\nc' = 0\nlast' = 0\n";
        var text =
            Race
            + string.Concat(
                "abc".Select(name => $"when time > last + 1, priority 1, if still true: last += 1, {name} += 1\n")
            );
        var wins = End(text, 900.5)[..3];

        // Three and a half standard deviations.
        Assert.Equal(900, wins.Sum());
        Assert.All(wins, count => Assert.InRange(count, 250, 350));
        Assert.Equal(wins, End(text, 900.5)[..3]);
    }

    [Fact]
    public void RandomDosesAddUpAsInALinearModelTheyMust()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var doses = Enumerable.Range(0, 5).Select(_ => (At: random.Next(100), Size: random.Next(1, 999))).ToList();
            var lines = doses.Select(dose => $"at {dose.At}/10: A += {dose.Size}\n");
            var run = new Trajectory(Of("A -> B @ 1\n" + string.Concat(lines)), 10, new(1e-9));
            foreach (var time in Enumerable.Range(0, 101).Select(k => k / 10.0).OrderBy(_ => random.Next()))
            {
                var given = doses.FindAll(dose => dose.At / 10.0 <= time);
                Near(given.Sum(dose => dose.Size * Math.Exp((dose.At / 10.0) - time)), run.At(time)[0], 1e-7);
                Near(given.Sum(dose => dose.Size), run.At(time).Sum(), 1e-13);
            }
        }
    }

    [Fact]
    public void ARunHasBothSidesOfAJumpAndCanBeTakenUpBetweenTriggerAndExecution()
    {
        var model = Of("A -> 0 @ 1\ninit A = 1\nrefill: when A < 1/2, delay 1: A = 1");
        var run = new Trajectory(model, 4, new(1e-10));
        run.At(4);

        Assert.Equal(2, run.Jumps.Count);
        foreach (var (k, jump) in run.Jumps.Index())
        {
            Near((k + 1) * (1 + Math.Log(2)), jump.Time, 1e-8);
            Near(0.5 / Math.E, run.Before(jump.Time)[0], 1e-8);
            Near(0.5 / Math.E, run.At(Math.BitDecrement(jump.Time))[0], 1e-8);
            Assert.Equal(1, run.At(jump.Time)[0]);
            Assert.Equal(new(jump.Time, "refill"), run.Fired[k]);
            Assert.Contains(jump.Time, run.Breakpoints);
        }

        var rest = new Trajectory(model, 4, new(1e-10)) { Origin = (1, [.. run.At(1)]), Events = run.EventsAt(1) };
        Near(run.At(4)[0], rest.At(4)[0], 1e-8);
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(0.5)]
    [InlineData(0.05)]
    public void ABallBouncesUntilItsBouncesPileUpAndNeverFallsThrough(double share)
    {
        var ball = FormattableString.Invariant($"h' = v\nv' = -2\ninit h = 1\nbounce: when h < 0: v = -{share}*v");
        var run = new Trajectory(Of(ball), 100, new());

        Assert.Contains("'bounce' pile up", Assert.Throws<LimitException>(() => run.At(100)).Message);
        Near(1 + (2 * share), run.Fired[1].Time, 1e-9);
        Near((1 + share) / (1 - share), run.Fired[^1].Time, 1e-7);
    }

    [Theory]
    [InlineData("up: when n < 1, also at start: n = 2\ndown: when n > 1: n = 0", "cascade of the events 'down', 'up'")]
    [InlineData("up: when x > 1: n = -2\ndown: when x < 1: n = 0", "'down', 'up' pile up")]
    [InlineData("tick: every 1e-9: n += 1", "'tick' would take the run past its limit")]
    [InlineData("late: at 1, delay n - 1: n = 1", "the delay of the event 'late' is -1")]
    [InlineData("bad: at 1: x = 1/n", "the event 'bad' would set x to")]
    [InlineData("odd: at 1, priority log(n - 1): x = 1", "the priority of the event 'odd' is not a number")]
    public void EventsThatCannotGoOnAreNamed(string events, string cause) =>
        Assert.Contains(cause, Assert.Throws<LimitException>(() => End($"n' = 0\nx' = 1 + n\n{events}", 10)).Message);

    [Fact]
    public void InfinitelyFastReactionsSettleBetweenExecutions()
    {
        const string Limit = "A <-> B @ 1, 1 fast\nB -> 0 @ 2 slow\nn' = 0\nlimit eps -> 0\n";
        var end = End(Limit + "at 1, priority 2: A += 2\nat 1, priority 1: n = B", 2);
        Near(Math.Exp(-1), end[0], 1e-6);
        Near(1, end[2], 1e-9);

        // A crossing that leaves the state where it was is counted once.
        Assert.Equal(1, End(Limit + "init A = 2\nwhen A < 0.3: n += 1", 2)[2]);
    }

    [Fact]
    public void AnEventMaySwitchAFastReactionOn()
    {
        const string Switched =
            "A -> B @ k fast\nB -> 0 @ 1 slow\nlimit eps -> 0\ninit A = 1\nparam k = 0\nat 1: k = 1";
        Assert.Equal(1, End(Switched, 0.5)[0]);
        Near(Math.Exp(-1), End(Switched, 2)[1], 1e-6);
    }

    [Fact]
    public void ARunWithoutAnEndHasItsEventsToo() =>
        Near(Math.Exp(-1), Of("A -> 0 @ 1\nevery 100: A += 1").Pilot.At(201)[0], 1e-4);

    [Fact]
    public void ADoseOfASmallSpeciesFollowsEps()
    {
        var network = Of("E -> 0 @ 0\nsmall E\neps = 0.1\nat 1: E += 0.1").Network;
        Near(0.01, new Trajectory(network.At(0.01), 2, new Tolerances()).At(2)[0], 1e-12);
    }
}
