using System.Globalization;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reports.Json;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Reduction;

/// <summary>The branch that is followed, against where the full run is.</summary>
public class LandingTests
{
    private const string Logistic =
        "A -> 2A @ 1 fast\n2A -> A @ 2 fast\nA -> A + B @ 1 slow\nB -> 0 @ 1 slow\ninit B = 1\n";
    private const string Titration = "A + B -> 0 @ 1 fast\n0 -> A @ 1 slow\n";
    private const string Control = "B + C -> 0 @ 1 fast\nC -> P @ 1 slow\ninit B = 1, C = 2\n";

    [Theory]
    [InlineData(Logistic, "direct", "")]
    [InlineData(Logistic + "B -> A @ 1 order 2", "seeded", "")]
    [InlineData(Logistic + "T -> 0 @ 1 fast\nT -> A @ 1 slow\ninit T = 1", "seeded", "")]
    [InlineData(Logistic + "B -> U @ 1 slow\nU -> A @ 1 slow", "seeded", "")]
    [InlineData(Logistic + "U -> A @ 1 slow", "direct", "")]
    [InlineData("x' = x - x^3 - eps\ny' = eps\ninit y = 1", "seeded", "")]
    [InlineData(Titration + "0 -> B @ 2 slow\ninit A = 1, B = 1", "through-crossing", "")]
    [InlineData(Titration + "0 -> B @ 0.5 slow", "through-crossing", "")]
    [InlineData(Titration + "0 -> B @ 1 slow\ninit A = 1, B = 1", "at-crossing", "")]
    [InlineData(Titration + "T -> B @ 1 fast\ninit A = 2, T = 2", "through-crossing", "")]
    [InlineData(Control + "C + D -> D @ 1 fast", "direct", "D")]
    [InlineData(Control + "C + D -> D @ 1 fast\nconst D\nparam D = 0", "direct", "D")]
    [InlineData(Control + "C -> 0 @ k fast\nparam k = 0", "direct", "k")]
    [InlineData(Control + "C -> 0 @ rate v fast\nlet v = C*D/(1 + D)\nD <-> F @ 1, 1 slow", "direct", "D F")]
    public void TheRunIsOnTheBranchThatIsFollowed(string text, string arrival, string absent)
    {
        var level = FirstLevel(text)!;
        Assert.Equal(arrival, level.Choice.Arrival.Kebab());
        Assert.Equal(absent, string.Join(' ', level.Graded.Network.Split.Absent));
        Assert.InRange(DistanceOfTheRun(level)!.Value, 0, 1e-3);
    }

    [Fact]
    public void SoItIsInRandomNetworksUnlessTheReportSaysOtherwise()
    {
        var compared = 0;
        for (var seed = 20; seed < 23; seed++)
        {
            Draws.ForEach(
                seed,
                WithZeros,
                (lines, _) =>
                {
                    if (
                        FirstLevel(string.Join('\n', lines))
                            is { Choice.Arrival: not (Arrival.Unsettled or Arrival.AtCrossing) } level
                        && level.Choice.Arrival != Arrival.NotFollowed
                        && DistanceOfTheRun(level) is { } distance
                    )
                    {
                        compared++;
                        Assert.True(
                            distance < 1e-3 != level.Choice.IsMissed,
                            $"{level.Choice.Arrival}, at a distance of {distance}"
                        );
                    }
                }
            );
        }

        Assert.InRange(compared, Draws.Count, 3 * Draws.Count);
    }

    [Fact]
    public void ASeedDecidesOnALowerLevelToo()
    {
        const string Text =
            "X <-> Y @ 1, 1 fast\nA -> 2A @ 1 slow\n2A -> A @ 2 slow\nX -> A @ 1 order 2\ninit X = 1\neps = 0.001";
        var found = Given.Text(Text);
        Assert.Equal(Arrival.Seeded, found.Levels[1].Level.Choice.Arrival);
        found.AssertEqual([found.Levels[1].Level.Species(0)[2]], "1/2");
    }

    [Fact]
    public void BelowAnIdleFastPairTheRunTakesTheSameBranch()
    {
        var compared = 0;
        Draws.ForEach(
            40,
            WithZeros,
            (lines, _) =>
            {
                var text = string.Join('\n', lines);
                var lowered = text.Replace("slow", "order 2", StringComparison.Ordinal)
                    .Replace("fast", "slow", StringComparison.Ordinal);
                if (
                    FirstLevel(text)
                        is { Choice: { Reason: ChoiceReason.Reached, Arrival: not Arrival.AtCrossing }, Order: 1 } level
                    && Levels(lowered + "\nX <-> Y @ 1, 1 fast\ninit X = 1", 2) is [_, var lower]
                )
                {
                    compared++;
                    Assert.Equal(
                        level.Species(0).Select(value => value.IsZero),
                        lower.Species(0).SkipLast(2).Select(value => value.IsZero)
                    );
                }
            }
        );
        Assert.InRange(compared, Draws.Count / 6, Draws.Count);
    }

    [Theory]
    [InlineData(Logistic + "B -> A @ 1 slow", "A", 0.5)]
    [InlineData(Control + "C + D -> D @ 1 fast", "C", 0.36788)]
    public void TheReducedRunAndTheExportFollowItToo(string text, string species, double expected)
    {
        text += "\neps = 0.001";
        string[] run = ["simulate", "-", "--until", "1000", "--steps", "1", "--columns", species];
        static double Last(ToolResult outcome) =>
            double.Parse(outcome.Output.Split(',')[^1], CultureInfo.InvariantCulture);
        Assert.Equal(expected, Last(Crn.Pipe(text, [.. run, "--reduced"])), 0.005);
        Assert.Equal(expected, Last(Crn.Pipe(Crn.Pipe(text, "reduce", "-", "--to", "crn").Output, run)), 0.005);
    }

    [Fact]
    public void InRandomNetworksNoCommandGoesAnotherWayInSilence()
    {
        var compared = 0;
        Draws.ForEach(
            30,
            WithZeros,
            (lines, _) =>
            {
                var text = string.Join('\n', lines) + "\neps = 1e-7";
                var species = string.Join(',', CrnReader.Parse(text).Species.Select(one => one.Name));
                string[] run = ["simulate", "-", "--until", "2e5", "--steps", "1", "--columns", species];
                static double[] End(ToolResult outcome) =>
                    [
                        .. outcome
                            .Output.TrimEnd()
                            .Split('\n')[^1]
                            .Split(',')
                            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
                    ];
                var (full, export) = (Crn.Pipe(text, run), Crn.Pipe(text, "reduce", "-", "--to", "crn"));
                ToolResult[] reduced =
                [
                    Crn.Pipe(text, [.. run, "--reduced"]),
                    export.Code == 0 && !export.Error.Contains("warning", StringComparison.Ordinal)
                        ? Crn.Pipe(export.Output, run)
                        : export with
                        {
                            Code = 3,
                        },
                ];
                foreach (var outcome in reduced.Where(outcome => outcome.Code == 0))
                {
                    compared++;
                    Assert.Equal(End(full), End(outcome), (a, b) => Math.Abs(a - b) < 0.01);
                }
            },
            oneIn: 3
        );
        Assert.InRange(compared, Draws.Count / 6, Draws.Count);
    }

    [Theory]
    [InlineData("C + D -> D @ 1 fast\nC -> P @ 1 slow\ninit C = 1", "comes to rest off manifold 1")]
    [InlineData(Titration + "0 -> B @ 1 slow\ninit A = 1, B = 1", "do not hold at a crossing")]
    [InlineData("A + B -> 0 @ 1 fast\n0 -> A @ a slow\n0 -> B @ b slow\ninit A = 1, B = 1", "depends on the constants")]
    [InlineData("A + B -> 0 @ 1 fast\n0 -> A @ a slow\n0 -> B @ b slow", "Give `init`")]
    public void TheReportSaysWhatKeepsItFromKnowing(string text, string words)
    {
        var report = Given.Text(text).Report();
        Assert.Contains(words, report, StringComparison.Ordinal);
        Assert.Equal(
            !text.Contains("init", StringComparison.Ordinal),
            report.Contains("Give `init`", StringComparison.Ordinal)
        );
    }

    private static string[] WithZeros(Random random)
    {
        char Any() => "ABCD"[random.Next(4)];
        string Fast() =>
            (Any(), Any()) is var (x, y) && x == y
                ? $"{x} <-> 2{x} @ 1, 2"
                : new[]
                {
                    $"{x} + {y} -> 0",
                    $"{x} + {y} -> 2{y}",
                    $"{x} + {y} -> {y}",
                    $"{x} -> {y}",
                    $"{x} + {y} -> P",
                }[random.Next(5)] + " @ 1";
        string Slow() =>
            (Any(), Any()) is var (x, y) && x == y ? $"0 -> {x}"
            : random.Next(3) == 0 ? $"{x} -> 0"
            : $"{x} -> {y}";
        string[] steps =
        [
            .. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Fast() + " fast").Distinct(),
            .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Slow() + " @ " + "235"[random.Next(3)] + " slow"),
        ];
        var species = "ABCD".Where(name => steps.Any(step => step.Contains(name, StringComparison.Ordinal)));
        return [.. steps, .. species.Select(name => $"init {name} = {"00112"[random.Next(5)]}")];
    }

    private static Level? FirstLevel(string text) => Levels(text, 1).FirstOrDefault();

    private static ImmutableArray<Level> Levels(string text, int count) =>
        ChainBuilder
            .Build(
                new GradedField(CrnReader.Parse(text + "\neps = 1e-8"), new Budget()),
                new ReductionOptions { Levels = count, Depth = count + 1 }
            )
            .Levels;

    /// <summary>
    /// After the fast flow, and a hundredth of the slow time. Null for a branch that is no graph there.
    /// </summary>
    private static double? DistanceOfTheRun(Level level)
    {
        const double Time = 1e6;
        var (graded, model) = (level.Graded, new NumericModel(level.Graded.Network));
        var state = SingularLimitRun.OrTrajectory(model, Time, new()).At(Time);
        var constants = graded.Network.Parameters.Select(one => graded.Variables.Find(one.Name)!.Value);
        var point = new Point(
            graded.Variables,
            constants.Select(v => KeyValuePair.Create(v, graded.ValueOf(v)!.Value))
        );
        point = point.With(graded.Species.Zip(state));
        var branch = level.Choice.Branch;
        var distance = branch
            .Solved.Select(pair => point[pair.Variable] - point.Of(pair.Value))
            .Concat(branch.Piece.Space.Constraints.Select(constraint => point.Of(constraint.Equation)))
            .Sum(Math.Abs);
        return double.IsNaN(distance) ? null : distance;
    }
}
