using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Networks;

public class PositivityTests
{
    // The predators S relax at the rate b*B + g, which only negative prey could make negative.
    private const string Prey = "B' = eps*B*(1 - B - S)\nS' = -b*B*S + g*(1 - S)\n";

    [Fact]
    public void AManifoldIsNotMixedForTheSakeOfNegativePrey()
    {
        static ManifoldStability Stability(ReactionNetwork network) => network.Analyse().Levels[0].Stability;
        var network = ReactionNetwork.Parse(Prey);
        Assert.Equal(ManifoldStability.Mixed, Stability(network));
        Assert.Equal(ManifoldStability.Attracting, Stability(ReactionNetwork.Parse(Prey + "positive B, S")));
        Assert.Equal(ManifoldStability.Attracting, Stability(network.Change(new() { Positive = ["B,S"] })));
    }

    [Theory]
    [InlineData("positive -> P @ k")]
    [InlineData("positive + A -> P")]
    [InlineData("positive feedback: A -> P")]
    [InlineData("positive: A -> P")]
    [InlineData("positive' = -positive")]
    [InlineData("x' = -positive*x\npositive = 2")]
    [InlineData("x' = -positive*x\nparam positive = 2\nsmall positive")]
    public void TheWordIsStillAName(string text)
    {
        var written = ReactionNetwork.Parse(text).Convert(ModelFormat.Crn);
        Assert.DoesNotContain("\npositive ", "\n" + written, StringComparison.Ordinal);
        Assert.Equal(written, ReactionNetwork.Parse(written).Convert(ModelFormat.Crn));
    }

    [Theory]
    [InlineData("x' = x*(1 - x) - h", "its rate, -h, can be negative")]
    [InlineData("x' = y\ny' = -x", "if y is positive too")]
    [InlineData("x' = 1 - y\ny' = -y", "correct the equation")]
    [InlineData("let v = a - b\nparam a = 1, b = 2*a\nx' = v", "can be negative")]
    [InlineData("x' = -x\ninit x = -1", "'x' is negative")]
    public void AContradictionIsWarnedOf(string text, string words)
    {
        foreach (
            var result in new[]
            {
                Crn.Pipe(text, ["check", "-", "--positive", "x"]),
                Crn.Pipe(text + "\npositive x", ["check", "-"]),
            }
        )
        {
            Assert.Equal(0, result.Code);
            Assert.Contains(words, result.Error, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(Prey + "positive B, S, g")]
    [InlineData("x' = x*y\ny' = -1\npositive x")]
    [InlineData("x' = b - a\nparam a = 1, b = 2*a\npositive x")]
    [InlineData("A -> B\nPositive: A")]
    public void NothingElseIs(string text) => Assert.Empty(ReactionNetwork.Parse(text).Warnings);

    [Fact]
    public void ARunThatGoesNegativeIsToo() =>
        Assert.Contains(
            "x is negative after time 1 in the full model, though it is called positive",
            Crn.Pipe("x' = -1\ninit x = 1\npositive x", ["simulate", "-", "--until", "2"]).Error,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("prey2", "prey")]
    [InlineData("T", "'T' is")]
    public void OnlyVariablesCanBe(string name, string words)
    {
        const string Text = "prey' = -prey\nlet T = 2*prey\n";
        foreach (
            var result in new[]
            {
                Crn.Pipe(Text, ["check", "-", "--positive", name]),
                Crn.Pipe($"{Text}positive {name}", ["check", "-"]),
            }
        )
        {
            Assert.Equal(2, result.Code);
            Assert.Contains(words, result.Error, StringComparison.Ordinal);
        }
    }
}
