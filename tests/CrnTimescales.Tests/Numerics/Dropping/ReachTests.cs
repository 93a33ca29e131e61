using CrnTimescales.Networks;
using CrnTimescales.Numerics.Dropping;

namespace CrnTimescales.Tests.Numerics.Dropping;

/// <summary>What is dropped as proved must leave the targets' runs as they are.</summary>
public class ReachTests
{
    private const string Decay = "A -> B @ 1\nB -> C @ 0.5\ninit A = 1\n";

    public static TheoryData<string, string, string> Cases =>
        new()
        {
            { Decay, "B", "A B" },
            { Decay + "C -> A @ 0.1", "B", "A B C" },
            { "A <-> B @ 1, 2\nB -> C @ 1\ninit A = 1", "A", "A B" },
            { Decay + "let sum = A + C", "sum", "A B C" },
            { Decay + "let twice = 2*A\nlet other = C", "twice", "A" },
            { Decay + "refill: when C > 0.3: A += 1", "A", "A B C" },
            { Decay + "refill: at 1: A += 1, C = B", "A", "A" },
            { Decay + "wash: when A < 0.5: C = 0", "A", "A" },
            { Decay + "X -> 0 @ k\nparam k = 2*A\ninit X = 3*A + sum\nlet sum = A + B + 1", "X", "X" },
            { "x' = -x\ny' = x - y\nz' = y\ninit x = 1", "y", "x y" },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void OnlyWhatCanReachTheTargetStays(string text, string target, string kept)
    {
        var whole = ReactionNetwork.Parse(text);
        var left = whole.ForTargets(new() { Targets = [target] });

        Assert.Equal(kept.Split(' '), left.Species);
        Assert.All(left.Dropped, part => Assert.Equal(DropReason.Unreachable, part.Reason));
        AssertSameRun(whole, ReactionNetwork.Parse(left.Convert(ModelFormat.Crn)), target);
    }

    [Fact]
    public void RandomNetworksKeepTheirTargetsRuns()
    {
        var (random, smaller) = (new Random(18), 0);
        for (var trial = 0; trial < 25; trial++)
        {
            string Any() => $"S{random.Next(9)}";
            var steps = Enumerable
                .Range(0, 9)
                .Select(i =>
                    (i % 3) switch
                    {
                        0 => $"S{i} -> S{(i + 1 + random.Next(8)) % 9} @ {1 + random.Next(3)}",
                        1 => $"S{i} + {Any()} -> 0 @ 0.5",
                        _ => $"S{i} -> S{i} + S{(i + 1 + random.Next(8)) % 9} @ 0.1",
                    }
                );
            var starts = Enumerable.Range(0, 9).Select(i => $"init S{i} = {1 + random.Next(3)}");
            var whole = ReactionNetwork.Parse(string.Join('\n', [.. steps, .. starts, $"at 1: {Any()} += {Any()}"]));
            var left = whole.ForTargets(new() { Targets = ["S0"] });

            smaller += left.Species.Count < 9 ? 1 : 0;
            AssertSameRun(whole, left, "S0");
        }

        Assert.InRange(smaller, 10, 25);
    }

    [Fact]
    public void ADirectionThatIsLeftAloneKeepsItsSpeed()
    {
        var network = ReactionNetwork
            .Parse("swap: A <-> B @ 1, 50\nC -> B @ 1\ninit C = 1")
            .Change(new() { Fast = ["swap-"] })
            .Model;
        var left = new Skeletons(network, ["A"], []).With([new(CutKind.Step, "swap+")]);

        Assert.Equal([("B", 0), ("C", 1)], left.Graded.Steps.Select(step => (step.From[0].Name, step.Order)));
        Assert.Equal([new(PartKind.Step, "swap+", Fate.Dropped)], left.Pruning!.Losses.AsEnumerable());
    }

    [Fact]
    public void ADelayThatTheTargetsDoNotNeedIsNoObstacle()
    {
        var network = ReactionNetwork.Parse(Decay + "y' = delay(B, 1) - y");

        Assert.Equal(["A", "B"], network.Reduce(new() { Targets = ["B"] }).Variables);
    }

    private static void AssertSameRun(ReactionNetwork whole, ReactionNetwork left, string target)
    {
        var options = new SimulateOptions
        {
            Until = 3,
            Steps = 7,
            Columns = [target],
            RelativeTolerance = 1e-9,
        };
        Assert.Equal(whole.Simulate(options)[target], left.Simulate(options)[target], (a, b) => Math.Abs(a - b) < 1e-6);
    }
}
