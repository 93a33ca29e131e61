using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Tests.Language;

namespace CrnTimescales.Tests;

public class AdjustmentTests
{
    private const string Enzyme =
        "bind: E + S <-> C @ k1, k-1 fast \n C -> E + P @ k2 \n P -> 0 @ k3 order 2 \n x' = -x + eps \n eps = 0.01";

    [Theory]
    [InlineData("R2", "1 1 0 2")]
    [InlineData("bind-, R3", "1 0 1 0")]
    [InlineData("bind", "0 0 1 2")]
    [InlineData("R₂:", "1 1 0 2")]
    public void TheNamedStepsBecomeFastAndTheOthersSlow(string fast, string orders) =>
        Assert.Equal(
            orders,
            string.Join(' ', CrnReader.Parse(Enzyme).Adjust([], [fast], []).Graded.Steps.Select(step => step.Order))
        );

    [Theory]
    [InlineData("R2,R3", "", "")]
    [InlineData("bind+", "E,C:2", "")]
    [InlineData("C", "E", "")]
    [InlineData("R3", "E", "eps=0.5")]
    public void RegradingChangesNoNumber(string fast, string small, string values)
    {
        static IEnumerable<double> Numbers(Network network) =>
            network
                .RightHandSides()
                .Concat(network.Species.Select(one => one.Initial ?? 0))
                .Select(formula =>
                    Arithmetic.Of(formula.Replace(leaf => leaf.Kind == ExprKind.Eps ? network.Eps : null))
                );

        var given = CrnReader.Parse(Enzyme + "\n init E = 0.01");
        foreach (
            var (before, after) in Numbers(given.Adjust([values], [], []))
                .Zip(Numbers(given.Adjust([values], [fast], [small])))
        )
        {
            Arithmetic.AssertClose(before, after);
        }
    }

    [Fact]
    public void ANewEpsRescalesTheSmallSpeciesOnce()
    {
        var network = CrnReader
            .Parse(
                "A -> B -> C -> D \n small B, C \n small D order 2 \n init A = 1, B = 2*eps, C = B/2, "
                    + "D = 3 \n eps = 0.1"
            )
            .Adjust(["ε=0.01"], [], []);
        var values = new Dictionary<string, Expr>();
        foreach (var species in network.Species)
        {
            values[species.Name] = species.Initial!.Substitute(values);
        }

        Assert.Equal([1, new(2, 100), new(1, 100), new(3, 100)], values.Values.Select(value => value.Value));
    }

    [Fact]
    public void InAFileWithoutOrdersANewEpsSlowsWhatIsNotFast()
    {
        var network = CrnReader.Parse("A -> B -> C").Adjust(["eps=0.1"], ["R1"], []);
        Assert.Equal("k1*A - eps*k2*B", network.RightHandSides()[1].ToString());
        Assert.Equal(new Rational(1, 10), network.Eps);
    }

    [Theory]
    [InlineData("k-1=1/4, H+ = 2")]
    [InlineData("k₋₁=.25,[H⁺]=2")]
    [InlineData("k_m1=2.5×10^-1,H_p=2")]
    [InlineData("k_{-1}=9,k–1=0.25,\"H+\"=2")]
    public void ANameIsFoundInAnySpelling(string values)
    {
        var network = CrnReader.Parse("H+ -> 0 @ k-1").Adjust([values], [], []);
        Assert.Equal((new Rational(1, 4), 2), (network.Parameters[0].Value!.Value, network.Species[0].Initial!.Value));
    }

    [Theory]
    [InlineData("K2=1", "", "", "did you mean 'k2'?")]
    [InlineData("k2=1,5", "", "", "decimal point")]
    [InlineData("k2=k1", "", "", "no number")]
    [InlineData("k2=", "", "", "no number")]
    [InlineData("eps=0", "", "", "positive")]
    [InlineData("", "bnid", "", "did you mean 'bind'?")]
    [InlineData("", "R2-", "", "one law")]
    [InlineData("", "R2,C", "", "only reactions, or only species")]
    [InlineData("", "", "k11", "no species, parameter or conserved total")]
    [InlineData("", "", "C:-1", "whole number")]
    public void AMistakeIsNamed(string values, string fast, string small, string words)
    {
        var refusal = Assert.Throws<InputException>(() => CrnReader.Parse(Enzyme).Adjust([values], [fast], [small]));
        Assert.Contains(words, $"{refusal.Message} {refusal.Remedy}");
    }

    [Fact]
    public void ASpeciesNamedLikeAReactionMustBeToldApart()
    {
        var network = CrnReader.Parse("L + R1 <-> C \n C -> P");
        Assert.Throws<InputException>(() => network.Adjust([], ["R1"], []));
        Assert.Equal([0, 0, 1], network.Adjust([], ["R1:"], []).Graded.Steps.Select(step => step.Order));
        Assert.True(network.Adjust([], ["[R1]"], []).Split.IsFast("R1"));
    }

    [Theory]
    [InlineData("R2")]
    [InlineData("B")]
    public void ASplitLeavesTheNetworkAsItWasWritten(string fast)
    {
        var given = CrnReader.Parse("let q = eps*k\nA -> B @ k1\nB -> C @ q slow\nsmall C\neps = 0.1");
        var chosen = given.Adjust([], [fast], ["A:2"]);
        Assert.Equal(CrnWriter.Write(given), CrnWriter.Write(chosen));
        Assert.Equal(fast == "B" ? [2, 0, 0] : [2, 0, 1], chosen.Graded.Scales.ToArray());
        Assert.Equal(fast == "B" ? [0, 0] : [1, 0], chosen.Graded.Steps.Select(step => step.Order).ToArray());
        Assert.Equal(fast != "B", chosen.Graded.Definitions[0].Value.Nodes().Contains(Expr.Eps));
        Assert.Equal([0, 1], given.Graded.Steps.Select(step => step.Order));
    }
}
