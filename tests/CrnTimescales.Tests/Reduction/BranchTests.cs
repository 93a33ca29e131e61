using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Json;

namespace CrnTimescales.Tests.Reduction;

public class BranchTests
{
    private const string Titration = "A + B -> C @ k1 fast\n0 -> A @ k2\n0 -> B @ k3\nC -> 0 @ k4\n";

    [Theory]
    [InlineData("init A = 2, B = 1", "B")]
    [InlineData("init A = 1, B = 1.5", "A")]
    [InlineData("init A = 1e-9, B = 2e-9\nparam k1 = 1e9", "A")]
    public void TheLimitingReagentDecides(string values, string exhausted)
    {
        var found = Given.Text(Titration + values);
        var choice = found.Levels[0].Level.Choice;
        Assert.Equal((2, ChoiceReason.Reached), (choice.All.Length, choice.Reason));
        Assert.Equal([exhausted], found.Names(choice.Branch.Eliminated));
    }

    [Fact]
    public void WithoutValuesATieIsSaidAndEitherBranchCanBeAskedFor()
    {
        Assert.Equal(ChoiceReason.Tied, Given.Text(Titration).Levels[0].Level.Choice.Reason);
        static string Exhausted(int branch)
        {
            var found = Given.Text(Titration, new ReductionOptions { Branches = [branch] });
            return found.Names(found.Levels[0].Level.Choice.Branch.Eliminated)[0];
        }

        Assert.Equal(["A", "B"], new[] { Exhausted(1), Exhausted(2) }.Order());
        Assert.Contains(
            "no branch 3",
            Assert.Throws<InputException>(() => Exhausted(3)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AnAttractingBranchIsPreferredAndTheOtherIsListed()
    {
        var found = Given.Text("A + B -> 2B @ k1 fast\n0 -> A @ k2\nB -> 0 @ k3");
        Assert.Equal(
            [("A", StabilityKind.Attracting), ("B", StabilityKind.Repelling)],
            found
                .Levels[0]
                .Level.Choice.All.Select(branch => (found.Names(branch.Eliminated)[0], branch.Stability!.Kind))
        );
    }

    [Fact]
    public void PiecesOfALargerBranchAreNotListed() =>
        Assert.Single(
            Given.Text("A + B <-> C + D @ k1, k-1 fast\nD -> 0 @ k2\n0 -> A @ k3").Levels[0].Level.Choice.All
        );

    [Theory]
    [InlineData("x' = y + eps*z\ny' = x - z\nz' = eps*(1 - x)", "saddle", "routh-hurwitz")]
    [InlineData("x' = x - y\ny' = eps", "repelling", "signs")]
    [InlineData("x' = m*x - y\ny' = x + m*y\nm' = eps", "mixed", "witnesses")]
    [InlineData("x' = (a - b)*x\ny' = eps", "undetermined", "none")]
    [InlineData("x' = -(1 - y + y^2)*x\ny' = eps", "attracting", "signs")]
    [InlineData(
        "A <-> B @ a, b fast\nB <-> C @ c, d fast\nC <-> D @ e, f fast\nD -> A @ g fast\nD -> 0 @ h",
        "attracting",
        "first-order"
    )]
    [InlineData(
        "A + B <-> C @ a, b fast\nC + D <-> E @ c, d fast\n2E <-> F @ e, f fast\nF -> 0 @ g",
        "attracting",
        "complex-balanced"
    )]
    public void Stability(string network, string kind, string proof)
    {
        var stability = Given
            .Text(
                network,
                new ReductionOptions
                {
                    Order = 1,
                    FibreOrder = 0,
                    Levels = 1,
                }
            )
            .Levels[0]
            .Level.Stability;
        Assert.Equal((kind, proof), (stability.Kind.Kebab(), stability.Proof.Kebab()));
    }

    [Fact]
    public void AnOpenSignBecomesTheCondition()
    {
        var found = Given.Text("x' = (a - b)*x\ny' = eps");
        found.AssertEqual(found.Levels[0].Level.Stability.Conditions, "b - a");
    }

    [Fact]
    public void ASignThatOnlyTouchesZeroStillAttracts()
    {
        var found = Given.Text("x' = -y^2*x\ny' = eps");
        Assert.Equal(StabilityKind.Attracting, found.Levels[0].Level.Stability.Kind);
        found.AssertEqual(found.Levels[0].Level.Stability.LostWhere.Select(factor => (RationalFunction)factor), "y");
    }

    [Theory]
    [InlineData("endemic-births", "Stable where gamma*mu > beta*b:")]
    [InlineData("vector-borne", "Stable where mu*gamma > a*b*U_total*S_total:")]
    public void TheDiseaseFreeStateIsStableBelowTheThreshold(string network, string condition) =>
        Assert.Contains(condition, Given.File($"course/{network}").Report(), StringComparison.Ordinal);

    [Theory]
    [InlineData("0 -> A @ a\nA -> B @ b fast", "no-equilibria")]
    [InlineData("0 -> E @ rate b*S*I\nS -> 0 @ rate b*S*I\nE -> I @ s fast\nI -> 0 @ g", "exact-equilibria")]
    [InlineData("x' = -(x - eps*y)\ny' = eps*(x - eps*y)", "exact-equilibria")]
    [InlineData("x' = -x + eps*y/(1 + eps*y)\ny' = y*(x*(1 + eps*y) - eps*y)", "exact-equilibria")]
    [InlineData("x' = -x + eps\ny' = x^9", "no-flow")]
    [InlineData("x' = -x\ny' = -eps*y^2\nz' = eps^2", "loss-of-hyperbolicity")]
    [InlineData("x' = -x\ny' = eps*(1 - y)", "isolated-equilibria")]
    public void TheChainSaysWhyItEnds(string network, string end) =>
        Assert.Equal(end, Given.Text(network).Chain.End.Kind.Kebab());

    [Fact]
    public void DepthAndLevelsBoundTheSearch()
    {
        Assert.Equal([0, 9], Given.Text("x' = -x + eps\ny' = x^9", new ReductionOptions { Depth = 9 }).Orders());
        var shallow = Given.File("paper/cascade", new ReductionOptions { Levels = 2 });
        Assert.Equal([0, 1, 2], shallow.Orders());
        Assert.Equal(EndKind.LevelLimit, shallow.Chain.End.Kind);
    }

    [Theory]
    [InlineData("A <-> B @ a, b fast\nB -> C @ c\nD -> 0 @ d", true, "")]
    [InlineData("A <-> B @ a, b fast\nB -> C @ c\nC -> A @ d\n0 -> D @ e", false, "R2 R3")]
    public void TheRankTestNamesWhatTheFastReactionsCanUndo(string network, bool nothingHides, string overlap)
    {
        var test = Given.Text(network).Proposition41!;
        Assert.Equal(
            (PropositionVerdict.NotApplicable, nothingHides, overlap),
            (test.Verdict, test.RulesOutHiding, test.Undone.Labels())
        );
    }

    [Fact]
    public void ADeepHiddenFlowNamesItsReactions()
    {
        var found = Given.Text("0 -> A @ 1 slow\nA -> 0 @ 1 fast\n3A -> 3A + P @ 2 fast\nQ -> 0 @ 1 slow");
        Assert.Equal([3], found.Hidden());
        Assert.Equal("R1 R2 R3", found.Levels[^1].Timescale!.Steps.Labels());
    }
}
