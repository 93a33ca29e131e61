using CrnTimescales.Export;
using CrnTimescales.Expressions;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Starts;
using CrnTimescales.Numerics.Stepwise;
using static CrnTimescales.Tests.Export.Exports;

namespace CrnTimescales.Tests.Export;

public class ReadableModelTests
{
    public static TheoryData<string, double> Course =>
        new()
        {
            { "briggs-haldane", 600 },
            { "calcium-buffer", 500 },
            { "competitive-inhibition", 600 },
            { "consecutive", 300 },
            { "curtin-hammett", 300 },
            { "futile-cycle", 400 },
            { "short-latency", 500 },
        };

    [Theory]
    [InlineData("briggs-haldane", 1, "R2: S -> P @ rate k2*C\n")]
    [InlineData("briggs-haldane", 2, "R2: S -> P @ rate k2*E_total*S/(S + Km) - ")]
    [InlineData("futile-cycle", 1, "R4: P -> S @ rate k4*C2\n")]
    [InlineData("ordered-bi-bi", 1, "R4: A + B <-> P + Q @ ")]
    public void SmallSpeciesLeaveNetReactions(string name, int order, string line)
    {
        var export = Exports.Export(Example(name), order);

        Assert.Contains(line, export.Write(ExportFormat.Crn));
        Assert.DoesNotContain("rateRule", export.Write(ExportFormat.Sbml));
    }

    [Fact]
    public void ADefinedSpeciesInAReactionCountsOnlyInItsLaw()
    {
        var network = CrnReader.Parse("species C, P\nS + C -> P @ 3\nlet C = 2*S\nlet P = 1 - S\ninit S = 1");

        Assert.Equal([-24], At(network, network.RightHandSides(), 2));
    }

    [Theory]
    [InlineData(
        "L + R <-> C @ 2, 1 fast\n0 -> R @ 0.01 slow\nC -> 0 @ 1 slow\nL -> 0 @ 1 slow\nR -> 0 @ 1 slow\ninit L = 50, R = 1",
        "L + C",
        "R + C"
    )]
    [InlineData("2M <-> D @ 200, 1 fast\nD -> 0 @ rate max(D, 0) slow\ninit M = 5", "M + 2*D")]
    public void SumsHaveWholePositiveWeights(string text, params string[] sums)
    {
        var full = CrnReader.Parse(text + "\neps = 0.001");
        var directions = FastDirections.Of(full, new())!;
        var run = new ReferenceRun(new(new(full), 2000));
        var model = StepwiseModel.Explicit(directions, Gauge.Pools, 2, run).OrThrow()!;

        Assert.Equal(sums, model.Coordinates.Select(one => one!.ToString()).Order());
        foreach (var started in StartFormulas.Of(model, run))
        {
            Assert.InRange(Error(full, started.Network, 2000), 0, 0.005);
        }
    }

    [Theory]
    [InlineData("hydrogen-iodide", "HI", 2000)]
    [InlineData("hydrogen-bromide", "Br2", 200)]
    public void ARootOfASpeciesIsNoVariable(string name, string variable, double until)
    {
        var reduced = CrnReader.Parse(Exports.Export(Example(name)).Write(ExportFormat.Crn));

        Assert.Equal([variable], Names(reduced));
        Assert.InRange(Error(Example(name), reduced, until), 0, 0.05);
    }

    [Fact]
    public void ARateIsWrittenInSpeciesAndNotMultipliedOutInTotals()
    {
        var text = Exports.Export(Example("ozone-decomposition"), 1).Write(ExportFormat.Crn);

        Assert.Contains("k-1*O2_order0 + k2*O3", text);
        Assert.InRange(Exports.Export(Example("acetone-iodination")).Write(ExportFormat.Crn).Length, 0, 3000);
    }

    [Theory]
    [InlineData("ordered-bi-bi", 1, 500)]
    [InlineData("ternary-complex", 2, 500)]
    [InlineData("ping-pong", 2, 500)]
    [InlineData("hexa-uni-ping-pong", 1, 500)]
    public void AFileOfAnEnzymeWithSeveralSubstratesKeepsEveryLaw(string name, int order, double until)
    {
        var full = Example(name);
        var reduced = CrnReader.Parse(Exports.Export(full, order, until).Write(ExportFormat.Crn));
        var table = Table(reduced, until, Names(full));
        Expr[] laws = [.. full.ConservationLaws().Select(law => law.Expression)];

        Assert.Single(reduced.Species);
        Assert.All(table[0], value => Assert.True(value >= -1e-12));
        Assert.InRange(Error(full, table, until), 0, 0.02);
        Assert.All(
            table,
            row =>
                Assert.Equal(
                    laws.Select(new NumericModel(full).ValueOf),
                    At(full, laws, row),
                    (a, b) => Math.Abs(a - b) < 1e-12
                )
        );
    }

    [Fact]
    public void CodeKeepsTheVariablesThatItsStartIsGivenIn() =>
        Assert.Equal(["A", "B"], Names(Exports.Export(Example("ternary-complex"), isCode: true).Network));

    [Fact]
    public void LettingTheLawsGiveVariablesKeepsTheOrder()
    {
        static double ErrorAt(string enzyme, double until)
        {
            var full = Example("ternary-complex").Adjust([$"E={enzyme}"], [], []);
            var level = LevelFinder.Find(full, 1, new());
            var kept = KeptLaws.Of(ExactModel.Of(level, 2))!;
            return new StartFinder(kept, new(new(new(full), until)), 1).ErrorFromChangeOver(1);
        }

        Assert.InRange(Math.Log2(ErrorAt("0.01", 400) / ErrorAt("0.005", 800)), 1.7, 2.5);
    }

    [Theory]
    [InlineData("nitramide")]
    [InlineData("nucleation")]
    [InlineData("hypochlorite-iodide")]
    public void AProductThatALawGivesDoesNotStartBelowZero(string name)
    {
        var export = Exports.Export(Example(name));
        var start = new NumericModel(CrnReader.Parse(export.Write(ExportFormat.Crn)));

        Assert.Empty(ExportNote.Warnings(export));
        Assert.All(Names(export.Full), species => Assert.True(start.ValueOf(Expr.Symbol(species)) >= -1e-14, species));
    }

    [Theory]
    [InlineData("consecutive")]
    [InlineData("mixed-inhibition")]
    [InlineData("e1cb")]
    public void TidyingChangesNoValueAndLeavesNoGapInTheNumbers(string name)
    {
        var flow = Exports.Export(Example(name)).Flow;
        var (before, after) = (flow.Network, flow.Tidied().Network);
        Expr[] species = [.. Names(Example(name)).Select(Expr.Symbol)];
        var parts = after.Definitions.Select(one => one.Name).Where(one => one[0] == 'w').ToList();

        Assert.Equal(
            At(before, species, 0.3),
            At(after, species, 0.3),
            (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a)
        );
        Assert.Equal(parts.Select((_, k) => FormattableString.Invariant($"w{k + 1}")), parts);
    }

    [Theory]
    [MemberData(nameof(Course))]
    public void ACourseModelHoldsAtOtherValues(string name, double until)
    {
        Holds(Example(name), 1, until, new(name.Length));
        Holds(Example(name), 2, until, new(name.Length));
    }

    [Fact]
    public void RandomModelsHoldAtOtherValues()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            Holds(CrnReader.Parse(RandomScheme(random, hasEnzymes: seed % 2 == 0)), 1 + (seed / 2 % 2), 1000, random);
        }
    }

    /// <summary>Conversions among three species, by rare enzymes or beside a fast binding.</summary>
    private static string RandomScheme(Random random, bool hasEnzymes)
    {
        string[] kinds = ["A", "B", "D"];
        var values = new List<string>();
        string Constant()
        {
            values.Add(FormattableString.Invariant($"k{values.Count} = {0.5 + (random.Next(16) / 10.0)}"));
            return FormattableString.Invariant($"k{values.Count - 1}");
        }

        random.Shuffle(kinds);
        var (x, y, z) = (kinds[0], kinds[1], kinds[2]);
        var steps = hasEnzymes
            ? $"small E, C\nE + {x} <-> C @ {Constant()}, {Constant()} fast\nC -> E + {random.Next(1, 3)}{y} @ {Constant()} fast\n{y} -> {z} @ {Constant()} slow\ninit E = 0.002"
            : $"{x} + {y} <-> C @ {Constant()}, {Constant()} fast\n{(random.Next(2) == 0 ? "C" : x)} -> {z} @ {Constant()} slow\n{z} -> {(random.Next(2) == 0 ? "0" : y)} @ {Constant()} slow\ninit {y} = 1";
        return $"{steps}\nparam first = 2, {string.Join(", ", values)}\ninit {x} = first\neps = 0.002";
    }

    /// <summary>With each value changed in turn, the file follows the full model, keeps its laws, and starts at 0 or above.</summary>
    private static void Holds(Network full, int order, double until, Random random)
    {
        var text = Exports.Export(full, order, until).Write(ExportFormat.Crn);
        var (reduced, own) = (CrnReader.Parse(text), new NumericModel(full));
        var unchanged = Table(reduced, until, Names(full));
        Assert.All(unchanged[0], value => Assert.True(value >= -1e-12, text));
        foreach (var name in Names(full).Concat(full.Parameters.Select(one => one.Name)))
        {
            // A species that starts at 0 gets a share of its own size.
            var size = own.ValueOf(Expr.Symbol(name)) is > 0 and var given
                ? given
                : unchanged.Max(row => row[own.IndexOf(name)]) / 2;
            string[] change =
            [
                FormattableString.Invariant($"{name}={size * (1.1 + (random.NextDouble() / 2)):0.000e0}"),
            ];
            var (other, table) = (
                full.Adjust(change, [], []),
                Table(reduced.Adjust(change, [], []), until, Names(full))
            );
            var message = $"{change[0]} in\n{text}";
            Assert.True(Error(other, table, until) < 0.05, message);
            Assert.True(table.Zip(unchanged).Any(rows => !rows.First.SequenceEqual(rows.Second)), message);
            foreach (var law in other.ConservationLaws())
            {
                var total = new NumericModel(other).ValueOf(law.Expression);
                Assert.All(
                    table,
                    row => Assert.True(Math.Abs(At(other, [law.Expression], row)[0] - total) < 1e-12, message)
                );
            }
        }
    }
}
