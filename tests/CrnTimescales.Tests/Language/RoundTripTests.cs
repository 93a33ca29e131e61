using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Sbml;

namespace CrnTimescales.Tests.Language;

public class RoundTripTests
{
    [Fact]
    public void TheReverseOfALetteredStepGetsALabelThatCanBeWritten() =>
        Assert.Equal(
            ["e1", "back_e1"],
            CrnReader
                .Parse(CrnWriter.Write(CrnReader.Parse("(e1) A -> B\n(-e1) B -> A")))
                .Reactions.Select(reaction => reaction.Label)
        );

    [Theory]
    [InlineData("crn")]
    [InlineData("sbml")]
    public void ARandomNetworkIsReadBackAsItself(string format)
    {
        for (var seed = 0; seed < 400; seed++)
        {
            AssertSurvives(new RandomNetworks(seed).Next(), format, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("crn")]
    [InlineData("sbml")]
    public void EachExampleIsReadBackAsItself(string format)
    {
        Assert.NotEmpty(ExampleLibrary.All);
        foreach (var example in ExampleLibrary.All)
        {
            var (network, warnings) = CrnReader.Read(example.Text, example.Name);
            Assert.Empty(warnings);
            AssertSurvives(network, format, example.Name);
        }
    }

    [Theory]
    [InlineData("crn")]
    [InlineData("sbml")]
    public void RulesAndDelaysAreReadBackAsThemselves(string format)
    {
        static IEnumerable<string> Parts(Network network) =>
            network
                .Rules.Select(rule => $"{rule.Unknown} {rule.IsSpecies} {rule.Residual}")
                .Concat(network.Unknowns.Select(one => $"{one.Name} {one.Value}"));
        for (var seed = 0; seed < 100; seed++)
        {
            var network = WithRulesAndDelays(seed);
            var text = format == "crn" ? CrnWriter.Write(network) : SbmlWriter.Write(network);
            Assert.Equal(Parts(network), Parts(NetworkFile.Read(text, "model").Network));
        }
    }

    /// <summary>A random network with one more name, which a rule with a delay determines.</summary>
    internal static Network WithRulesAndDelays(int seed)
    {
        var network = new RandomNetworks(seed).Next();
        var name = new RandomNetworks(seed + 1).Next().Names().Append("z").Except(network.Names()).First();
        var past = Expr.Call(Function.Delay, Expr.Symbol(network.Species[0].Name), 2);
        return network with
        {
            Charts = [],
            Parameters = [.. network.Parameters, new(name, seed % 3 == 0 ? null : (Expr)(-seed))],
            Rules = [new(name, Expr.Power(Expr.Symbol(name), 3) - past) { IsSpecies = seed % 2 == 0 }],
        };
    }

    [Fact]
    public void ASingularLimitStaysOne() =>
        Assert.True(
            CrnReader.Parse(CrnWriter.Write(CrnReader.Parse("A <-> B (fast)\nB -> C\nlimit eps -> 0"))).IsSingularLimit
        );

    /// <summary>
    /// Everything about a network, with each formula as its value: a writer may reorder factors, and definitions.
    /// </summary>
    private static string Describe(Network network)
    {
        static string Value(Expr? formula) =>
            formula is null ? "none" : (Arithmetic.Of(formula) + 0.0).ToString("G7", CultureInfo.InvariantCulture);
        static string Law(Kinetics? law) => $"{Value(law?.Expression)} {law?.IsMassAction} {law?.Order}";
        static string Side(ImmutableArray<Participant> side) =>
            string.Join(" + ", side.Select(one => $"{one.Coefficient} {one.Name}"));
        return string.Join(
            '\n',
            (string[])
                [
                    $"{network.Title} | {network.Notes} | {network.Eps} | {network.IsSingularLimit}",
                    .. network.Species.Select(one =>
                        $"species {one.Name} {Value(one.Initial ?? 0)} {one.DeclaredScale} {Value(one.Equation)} "
                        + $"{Value(one.Volume)}"
                    ),
                    .. network.Parameters.Select(one =>
                        $"parameter {one.Name} {Value(one.Value)} {one.IsFixedSpecies}"
                    ),
                    .. network
                        .Definitions.Select(one => $"definition {one.Name} {Value(one.Value)} {one.IsSpecies}")
                        .Order(),
                    .. network.Reactions.Select(r =>
                        $"{r.Label}: {Side(r.Reactants)} > {Side(r.Products)} {Law(r.Forward)} {Law(r.Backward)} "
                        + $"{r.HasNetRate}"
                    ),
                    .. network.Charts.SelectMany(chart =>
                        chart.Assignments.Select(one => $"chart {chart.Level} {one.Name} {Value(one.Value)}")
                    ),
                ]
        );
    }

    private static void AssertSurvives(Network network, string format, string name)
    {
        var text = format == "crn" ? CrnWriter.Write(network) : SbmlWriter.Write(network);
        var (expected, found) = (Describe(network).Split('\n'), Array.Empty<string>());
        var failure = Record.Exception(() => found = Describe(NetworkFile.Read(text, name).Network).Split('\n'));
        var (lost, gained) = (string.Join('\n', expected.Except(found)), string.Join('\n', found.Except(expected)));
        Assert.True(
            expected.SequenceEqual(found),
            $"{name}: {failure?.Message ?? $"{lost}\nbecame\n{gained}"}\nin\n{CrnWriter.Write(network)}"
        );
    }
}
