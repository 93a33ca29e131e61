using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Implied;
using CrnTimescales.Tests.Export;
using static CrnTimescales.Tests.Numerics.Implied.Runs;

namespace CrnTimescales.Tests.Numerics.Implied;

public class ExplicitFormTests
{
    private const string Enzyme =
        "E + S <-> C @ 10, 10 fast\nC -> E + P @ rate z*C slow\ninit E = 1, S = 2\neps = 0.01\n";

    private static readonly Action<ReactionNetwork>[] Commands =
    [
        network => network.Analyse(),
        network => network.FindRateLaw(),
        network => network.FindTimescales(),
        network => network.FindRegimes(),
        network => network.MapParameters(new() { Names = ["E", "S"] }),
        network => network.Suggest(new() { Until = 100 }),
        network => network.Compare(new() { Until = 100 }),
        network => network.Reduce(),
        network => network.WithOrders(),
        network => network.WithAuto(),
        network => network.WithBestSplit(new() { Until = 100 }),
        network => network.Simulate(new() { Until = 100, Reduced = new() }),
    ];

    [Theory]
    [InlineData("0 = z + exp(z) - 2 - P", "no closed form was found for z")]
    [InlineData("let z = delay(S, 1)", "has a delay, 'delay(S, 1)'")]
    public void EveryAnalysisRefusesByName(string line, string words) =>
        Assert.All(
            Commands,
            command =>
                Assert.Contains(
                    words,
                    Assert.Throws<UndecidedException>(() => command(ReactionNetwork.Parse(Enzyme + line))).Message
                )
        );

    [Fact]
    public void ALinearRuleIsReducedAsItsDefinitionIs()
    {
        IReadOnlyList<double> Product(string line) =>
            Run(ReactionNetwork.Parse(Enzyme + line).Reduce(new() { Until = 300 }).Text, 300, "P")["P"];
        Assert.All(
            Product("0 = 1 - z*(1 + P)").Zip(Product("let z = 1/(1 + P)")),
            pair => Assert.Equal(pair.Second, pair.First, 1e-7)
        );
    }

    [Theory]
    [InlineData("0 = z^2 + 3*z - x - 1\ninit z = 1")]
    [InlineData("0 = z^2 + 3*z - x - 1\ninit z = -5")]
    [InlineData("0 = (2 - z)*(x + 1 - z) - z\ninit z = 0")]
    [InlineData("0 = z + 10*z/(0.5 + z) - x\ninit z = 0")]
    [InlineData("0 = z/(1 + z) - 1/(2 + x)")]
    [InlineData("0 = 1/z - z - x\ninit z = -2")]
    [InlineData("0 = u*x - z\n0 = u + z - 1")]
    [InlineData("let w = 2*z + u\n0 = w - x\n0 = u*u - z - 4\ninit u = -3, z = 1")]
    public void AClosedFormHasTheRootThatARunFollows(string rules)
    {
        var network = ReactionNetwork.Parse("x' = 1 + z/10\n" + rules);
        var solved = ExplicitForm.Of(network.Model).Network;
        Assert.Empty(solved.Rules);
        Assert.All(
            Run(network, 2, "z")["z"].Zip(Run(network.With(solved), 2, "z")["z"]),
            pair => Assert.Equal(pair.First, pair.Second, 1e-7)
        );
    }

    [Fact]
    public void RulesThatRepeatEachOtherHaveNoClosedForm() =>
        Assert.Throws<UndecidedException>(() =>
            ExplicitForm.Of(ReactionNetwork.Parse("x' = u\n0 = k*u + k*v - x\n0 = u + v\nparam k").Model)
        );

    [Theory]
    [InlineData(ModelFormat.Crn)]
    [InlineData(ModelFormat.Sbml)]
    public void AManifoldWithoutAClosedFormIsWrittenOnRequest(ModelFormat format)
    {
        var full = ReactionNetwork.Parse(Exports.Transcendental);
        var refusal = Assert.Throws<NoReductionException>(() => full.Reduce(new() { Format = format, Until = 300 }));
        Assert.Contains("--implicit", refusal.Remedy);

        var written = full.Reduce(
            new()
            {
                Format = format,
                Until = 300,
                Implicit = true,
            }
        );
        var reduced = ReactionNetwork.Parse(written.Text);
        Assert.Single(reduced.Species);
        Assert.NotEmpty(reduced.Unknowns);
        Assert.All(
            Run(full, 300, "y")["y"].Zip(Run(reduced, 300, "y")["y"]).Skip(1),
            pair => Assert.Equal(pair.First, pair.Second, 1e-3)
        );
    }
}
