using System.Globalization;
using System.Text.Json;
using CrnTimescales.Foundation;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Api;

/// <summary>Networks whose marks were put into their numbers must get those marks back.</summary>
public class FoundOrdersTests
{
    // Each step is its reactants, its products and its order.
    private const string Bromine =
        "Br2 > Br + Br : 2; Br + H2 > HBr + H : 1; H + Br2 > HBr + Br : 0; H + HBr > H2 + Br : 0; Br + Br > Br2 : 0";
    private const string Loop =
        "X3 > 0 : 0; 0 > X3 : 1; X3 > X3 + X1 : 1; X1 + X2 > X2 : 1; X3 > X3 + X2 : 1; X2 > 0 : 1";
    private const string Forcing = "X3 + X3 > X3 + X3 + X1 : 0; X3 > 0 : 0; X2 > 0 : 1; 0 > X3 : 1";
    private const string Proofreading = "E + S > C1 : 1; C1 > E + S : 0; C1 > C2 : 1; C2 > E + S : 0; C2 > E + P : 0";
    private const string Enzyme = "E + S > C : 0; C > E + S : 0; C > E + P : 0";

    private const string LoopInNumbers = """
        X3 -> 0 @ d = 1
        0 -> X3 @ s = 0.001
        X3 -> X3 + X1 @ a1 = 0.002
        X1 + X2 -> X2 @ a2 = 0.001
        X3 -> X3 + X2 @ a3 = 0.001
        X2 -> 0 @ a4 = 0.001
        init X1 = 1, X2 = 1, X3 = 1
        """;

    [Theory]
    [InlineData(Bromine, "Br:1 H:2", "0 1 2", 1e-3)]
    [InlineData(Loop, "", "0 1 2h", 1e-2)]
    [InlineData(Loop, "", "0 1 2h", 1e-4)]
    [InlineData(Forcing, "", "0 1 2h", 1e-4)]
    [InlineData(Proofreading, "", "0 2h", 1e-3)]
    [InlineData(Enzyme, "E:1 C:1", "0 1", 1e-3)]
    public void TheMarksAreFoundInAnyUnits(string scheme, string small, string timescales, double eps)
    {
        var scales = small
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .ToDictionary(s => s[..^2], s => s[^1] - '0');
        var steps = scheme.Split("; ").Select(step => step.Split([" > ", " : "], StringSplitOptions.None)).ToList();
        static string[] Side(string side) => side == "0" ? [] : side.Split(" + ");
        var species = steps.SelectMany(step => Side(step[0]).Concat(Side(step[1]))).Distinct().ToList();
        for (var seed = 0; seed < 3; seed++)
        {
            var random = new Random(seed);
            var (unit, second) = (Math.Pow(10, random.Next(-6, 3)), Math.Pow(10, random.Next(-3, 4)));
            string Near(double size) =>
                ((0.7 + (0.7 * random.NextDouble())) * size).ToString("G6", CultureInfo.InvariantCulture);
            double Constant(string[] step) =>
                Math.Pow(eps, step[2][0] - '0') * Math.Pow(unit, 1 - Side(step[0]).Length) / second;
            var lines = steps
                .Select((step, i) => $"{step[0]} -> {step[1]} @ c{i} = {Near(Constant(step))}")
                .Concat(
                    species.Select(name =>
                        $"init {name} = {Near(unit * Math.Pow(eps, scales.GetValueOrDefault(name)))}"
                    )
                );
            var until = 3 * second / Math.Pow(eps, timescales.TrimEnd('h')[^1] - '0');
            var network = ReactionNetwork
                .Parse(string.Join('\n', lines))
                .WithAuto(new() { Until = seed == 0 ? null : until });
            var orders = network.Orders!;
            Assert.Equal(steps.Select(step => step[2][0] - '0'), steps.Select((_, i) => orders.Steps[$"R{i + 1}"]));
            Assert.All(species, name => Assert.Equal(scales.GetValueOrDefault(name), orders.Species[name]));
            Assert.InRange(orders.Eps, eps / 3, eps * 3);
            Assert.Equal(timescales, Timescales(network));
        }
    }

    [Fact]
    public void TheEvidenceHasTheRatesThatTheConstantsGive()
    {
        // d, then a4, and then a2 times the X2 = a3*s/(a4*d) that is left.
        double[] expected = [1, 1e-3, 1e-6];
        var found = Json(LoopInNumbers, "analyse").GetProperty("foundOrders").GetProperty("timescales");
        Assert.Equal(3, found.GetArrayLength());
        foreach (var (rate, timescale) in expected.Zip(found.EnumerateArray()))
        {
            Assert.Equal(1, timescale.GetProperty("predicted").GetDouble() / rate, 1e-9);
            Assert.Equal(1, timescale.GetProperty("measured").GetDouble() / rate, 1e-2);
        }

        var report = Crn.Pipe(LoopInNumbers, "analyse", "-", "--auto");
        Assert.Contains(
            "--auto chose fast R1; slow R2, R3, R4, R5, R6: three timescales, one of them hidden",
            report.Error
        );
        Assert.Contains("- Slow: R2, R3, R4, R5 and R6.", report.Output);
    }

    [Theory]
    [InlineData(LoopInNumbers, 1e6, "0 1 2h")]
    // The same loop as equations, each variable in a unit of its own.
    [InlineData(
        "x' = 70*z - 2e-5*x*y\ny' = 5*z - 0.001*y\nz' = 1e-5 - z\ninit x = 400, y = 50, z = 0.01",
        1e6,
        "0 1 2h"
    )]
    // With a law that saturates, and marks that are wrong.
    [InlineData(
        "Z -> 0 @ 100 slow\n0 -> Z @ 0.001 fast\nZ -> Z + X @ 0.2 slow\nX -> 0 @ rate 0.004*Y*X/(1 + X) fast\n"
            + "Z -> Z + Y @ 0.001 fast\nY -> 0 @ 0.1 slow\ninit X = 2, Y = 1, Z = 1\neps = 0.01",
        1e6,
        "0 1 2h"
    )]
    // Valorani's network, with a net law for one pair of steps.
    [InlineData(
        "A <-> 2B @ 1, 1\nA + B <-> C @ rate 0.001*(A*B - C)\nB + C <-> A @ 1e-6, 1e-6\ninit A = 1, B = 0.8, C = 1.2",
        1e6,
        "0 1 2"
    )]
    // An enzyme as equations: the terms that they share must keep E + C.
    [InlineData(
        "S' = -k*E*S + r*C\nE' = -k*E*S + (r + c)*C\nC' = k*S*E - r*C - c*C\nparam k = 1, r = 1, c = 1\ninit S = 1, E = 0.001",
        3e3,
        "0 1"
    )]
    // Valorani's network from far off, where the last flow's eigenvalue is not the full model's.
    [InlineData(
        "A <-> 2B @ 1, 1\nA + B <-> C @ 0.01, 0.01\nB + C <-> A @ 1e-4, 1e-4\ninit A = 0.2, B = 0.2, C = 0.2",
        1e5,
        "0 1 2"
    )]
    // A small species within a law that it saturates.
    [InlineData("A -> X @ 1e-3\nX -> B @ rate 0.003*X/(0.001 + X)\nB -> C @ 1e-6\ninit A = 1", 1e6, "0 1 2")]
    public void TheConvertedFileHasTheSameChainAndTheSameRun(string text, double until, string timescales)
    {
        var given = ReactionNetwork.Parse(text);
        var graded = given.WithOrders(new() { Until = until });
        Assert.Equal(timescales, Timescales(graded));
        var run = given.Simulate(new() { Until = until, Steps = 4 });
        foreach (var format in (ModelFormat[])[ModelFormat.Crn, ModelFormat.Sbml])
        {
            var read = ReactionNetwork.Parse(graded.Convert(format));
            Assert.Equal(timescales, Timescales(read));
            var again = read.Simulate(new() { Until = until, Steps = 4 });
            foreach (var name in given.Species)
            {
                Assert.All(
                    run[name].Zip(again[name]),
                    pair => Assert.Equal(pair.First, pair.Second, 1e-6 * run[name].Max())
                );
            }
        }
    }

    [Theory]
    [InlineData("A -> B @ 1\nB -> C @ 2\ninit A = 1")]
    // The constants are far apart, but the fast motion goes round and does not die away.
    [InlineData("x' = y\ny' = -x + z\nz' = -0.001*z\ninit x = 2, z = 1")]
    public void OrdersThatTheRunDoesNotBearOutAreRefused(string text) =>
        Assert.Throws<NoReductionException>(() => ReactionNetwork.Parse(text).WithOrders(new() { Until = 100 }));

    [Fact]
    public void AProductThatPilesUpMakesNothingSmall()
    {
        // B is made slowly and turns at once into D, which reaches 1/eps. So A is made at order eps^2.
        const string Text =
            "0 -> B @ 0.001\nB -> D @ 1\nB -> B + A @ 0.001\nC -> 0 @ 0.001\ninit A = 1, B = 1, C = 1, D = 1";
        var orders = ReactionNetwork.Parse(Text).WithOrders(new() { Until = 3e6 }).Orders!;
        Assert.All(orders.Species.Values, scale => Assert.Equal(0, scale));
        Assert.Equal(
            [1, 0, 1, 1],
            orders.Steps.OrderBy(step => step.Key, StringComparer.Ordinal).Select(step => step.Value)
        );
    }

    [Fact]
    public void ARunThatAllButSettlesInItsFirstLayerIsFollowedFurther()
    {
        const string Text =
            "A <-> 2B @ 1, 1\nA + B <-> C @ 1e-3, 1e-3\nB + C <-> A @ 1e-6, 1e-6\ninit A = 0.9, B = 1.2, C = 1.01";
        Assert.Equal([0, 1, 2], ReactionNetwork.Parse(Text).WithOrders().Orders!.Timescales.Select(one => one.Order));
    }

    [Fact]
    public void OnePlainLevelIsLeftToTheSearch()
    {
        var network = ReactionNetwork.Parse("A -> B @ 1\nB -> C @ 200\ninit A = 1");
        Assert.Equal(1, network.WithOrders().Orders!.Species["B"]);
        Assert.Null(network.WithAuto().Orders);
        Assert.Null(network.Suggest().Graded);
    }

    [Fact]
    public void TheSecondLevelIsRunComparedAndWritten()
    {
        var network = ReactionNetwork.Parse(LoopInNumbers);
        var choice = new ReducedRunChoice { Auto = true, Level = 2 };
        var full = network.Simulate(new() { Until = 2e6, Steps = 4 });
        var reduced = network.Simulate(
            new()
            {
                Until = 2e6,
                Steps = 4,
                Reduced = choice,
            }
        );
        Assert.All(full["X1"].Zip(reduced["X1"]), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
        Assert.NotNull(
            network
                .Compare(
                    new()
                    {
                        Until = 2e6,
                        Reduced = new()
                        {
                            Auto = true,
                            Level = 2,
                            Order = 1,
                        },
                    }
                )
                .BestOrder
        );
        var written = network.Reduce(
            new()
            {
                Auto = true,
                Level = 2,
                Until = 2e6,
            }
        );
        Assert.Equal(["X1"], written.Variables);
        Assert.InRange(written.Error!.Value, 0, 0.05);

        // Within so short a run, the second layer is not over.
        Assert.Throws<NoReductionException>(() => network.Simulate(new() { Until = 1e3, Reduced = choice }));
    }

    [Fact]
    public void SuggestNamesTheNestedLevels()
    {
        var found = ReactionNetwork.Parse(LoopInNumbers).Suggest(new() { Until = 2e6 });
        Assert.Equal([false, false, true], found.Graded!.Orders!.Timescales.Select(one => one.IsHidden));
        Assert.Contains("--auto --level 2", found.Report.ToString(ReportFormat.Markdown));
        Assert.Contains("\"foundOrders\"", found.Report.ToString(ReportFormat.Json));
    }

    [Fact]
    public void AnotherSplitTakesThePlaceOfTheOrders()
    {
        var given = ReactionNetwork.Parse(LoopInNumbers);
        var changes = new NetworkChanges { Fast = ["R1", "R2"] };
        var changed = given.WithOrders().Change(changes);
        Assert.Null(changed.Orders);
        Assert.Equal(given.Change(changes).Convert(ModelFormat.Crn), changed.Convert(ModelFormat.Crn));
    }

    private static string Timescales(ReactionNetwork network) =>
        string.Join(
            ' ',
            network
                .Analyse(new() { Order = 0, FibreOrder = 0 })
                .Timescales.Select(one => $"{one.Order}{(one.IsHidden ? "h" : "")}")
        );

    private static JsonElement Json(string text, string command) =>
        JsonDocument.Parse(Crn.Pipe(text, command, "-", "--auto", "--format", "json").Output).RootElement;
}
