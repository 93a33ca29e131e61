using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Reduction;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Networks at which a short claim would be false, beside ones at which it is true and must be made.</summary>
public class ClaimTests
{
    private const string Always = "attracting for all positive constants";
    private const string Last = "no slower timescale follows";
    private const string Predators = "X -> 2X @ a slow; X + Y -> C @ b slow; C -> 2Y @ k fast";

    [Theory]
    // The radical's eigenvalue is kb*A - kt, so the chain explodes above a limit of the fuel.
    [InlineData(
        "A -> A + R @ w fast; A + R -> A + 2R @ kb fast; R -> 0 @ kt fast; A -> 0 @ s slow",
        "kt > kb*A",
        Always
    )]
    // The eigenvalue is negative whatever the constants, but a saturated sink cannot keep up with a stronger source.
    [InlineData("0 -> R @ w fast; R -> 0 @ rate V*R/(K + R) fast; R -> R + P @ s slow", "V > w", Always)]
    [InlineData("0 -> R @ w fast; R -> 0 @ kt fast; R -> R + P @ s slow", Always, "Provided")]
    // With kb > kt the origin is a saddle.
    [InlineData(
        "A -> A + R @ w fast; R -> 2R @ kb fast; R -> 0 @ kt fast; A -> 0 @ s slow",
        "Stable where kt > kb",
        "Stable:"
    )]
    [InlineData("x' = x - y; y' = -eps*y", "does not attract", "bring")]
    // Starts below the middle root go to 0, and those above it to the upper one.
    [InlineData("x' = -x*(x - 1)*(x - 2); y' = -eps*y", "bring nearby states", "bring the state")]
    [InlineData("0 -> R @ w fast; R -> 0 @ k fast; R -> R + P @ s slow", "bring the state", "nearby")]
    [InlineData("R -> 2R @ k fast; 0 -> R @ w slow; A -> 0 @ s slow", "R is negative on manifold 1", "bring")]
    public void StabilityIsClaimedOnlyWhereItHolds(string lines, string said, string unsaid) =>
        Says(lines, said, unsaid);

    [Theory]
    // A = eps^(1/2) is where the decay of order 2 takes over.
    [InlineData("F -> A @ k fast; 3A -> 0 @ a slow; A -> 0 @ b order 2", "Timescale 3, t ~ 1/eps^2", "two timescales")]
    [InlineData("F -> A @ k fast; A -> 0 @ a slow; 2A -> 0 @ b order 2", Last, "at least")]
    // The delay in z turns the closed orbits into spirals, at the rate eps^2.
    [InlineData("x' = eps*y; y' = -eps*z; z' = x - z", "at least two timescales", Last)]
    [InlineData("x' = eps*y; y' = -eps*z; z' = x - z", "no slower manifold hides", "no timescale hides")]
    // A single slow direction that no fast reaction can undo keeps its own law however small it gets.
    [InlineData("A <-> B @ k1, k2 fast; 2B -> 0 @ k3 slow", "no timescale hides", "at least")]
    [InlineData(Predators + "; Y -> Q @ d slow; Y -> W @ e slow", "need not settle", "come to rest there")]
    [InlineData("A <-> B @ k1, k2 fast; A -> P @ a slow; B -> Q @ b slow", "Nearby states come to rest", "at least")]
    // P grows for ever, while B decays at order 2.
    [InlineData(
        "F -> 0 @ k fast; 0 -> P @ a slow; B -> 0 @ b order 2",
        "at least two timescales",
        "never comes to rest"
    )]
    [InlineData("F -> 0 @ k fast; 0 -> A @ a slow; 2A -> 0 @ b order 3", "A is of size 1/eps", "never comes to rest")]
    [InlineData("F -> 0 @ k fast; 0 -> A @ rate a + exp(-A) slow", "may still settle", "never comes to rest")]
    [InlineData("0 <-> F @ k, q fast; F -> F + P @ a slow", "never comes to rest", "at least")]
    public void TheChainIsSaidToEndOnlyWhereItDoes(string lines, string said, string unsaid) =>
        Says(lines, said, unsaid);

    [Theory]
    [InlineData("0 -> A @ a order 4; A -> B @ k fast; B -> 0 @ q fast; S -> 0 @ s slow", "B ≈ eps^4*a/q", "B ≈ 0")]
    [InlineData("0 -> A @ a order 12; A -> 0 @ k fast; S -> 0 @ s slow", "A = O(eps^9)", "A ≈ 0")]
    [InlineData("A -> B @ k fast; B -> 0 @ s slow", "A ≈ 0", "A = O(eps^9)")]
    // The whole influx leaves through S, which rests at eps*a/s.
    [InlineData("F -> S @ k fast; 0 -> S @ a order 2; S -> 0 @ s slow", "S = O(eps)", "S ≈ 0")]
    public void ASpeciesIsGivenAsZeroOnlyIfItIs(string lines, string said, string unsaid) => Says(lines, said, unsaid);

    [Theory]
    [InlineData("small I; A <-> I @ k1 slow, k-1 fast; I -> P @ k2 slow", false)]
    [InlineData("small I; small J order 2; A <-> I @ k1 slow, k-1 fast; I -> J @ k2 slow; J -> P @ k3 fast", false)]
    [InlineData("small E, C; E + S <-> C @ k1, k-1 fast; C -> E + P @ k2 slow", false)]
    // Undeclared, the intermediate's size is itself the correction that carries the flow.
    [InlineData("A <-> I @ k1 slow, k-1 fast; I -> P @ k2 slow", true)]
    [InlineData("small Z; A <-> I @ k1 slow, k-1 fast; I -> P @ k2 slow; Z -> 0 @ k3 fast", true)]
    public void AWrittenRateOfASmallSpeciesIsNotHidden(string lines, bool isHidden)
    {
        var timescale = Analyse(lines).Timescales.Last();
        Assert.Equal((2, isHidden), (timescale.Order, timescale.IsHidden));
    }

    [Theory]
    [InlineData("small E, C; E + S <-> C @ k1, k-1; C -> E + P @ k2")]
    [InlineData("small E, C; E + S <-> C @ k1, k-1; C -> E + P @ k2; 0 -> S @ v slow; P -> 0 @ d slow")]
    public void TheEnzymeMustBeSmallBesideTheSubstrateAndKm(string lines)
    {
        var found = Analyse(lines);
        found.AssertEqual(found.Levels[0].Validity!.Shares!.Value, "E_total/(S + (k-1 + k2)/k1)");
    }

    /// <summary>
    /// The slow eigenvalues are the roots of each product, which no diagonal entry of the equations shows.
    /// </summary>
    [Theory]
    [InlineData("x' = eps*(a*y - g*x); y' = -eps*b*z; z' = k*(x - z)", "eps^2*a*b", 2)]
    [InlineData("x' = -eps*(a*z + g*x); z' = k*(x - z)", "eps*(a + g)", 1)]
    [InlineData("x' = eps*(a*y - g*x); y' = eps*b*u; u' = eps*c*x; z' = -k*z", "eps^3*a*b*c", 3)]
    public void SlowRatesOffTheDiagonalMustBeSmall(string lines, string product, int length)
    {
        var found = Analyse(lines);
        var ring = Assert.Single(found.Levels[0].Validity!.Feedbacks!.Value);
        Assert.Equal((found.Formula(product), length), (ring.Product, ring.Length));
    }

    [Fact]
    public void ARingIsShownByItsRate() =>
        Says("x' = eps*(w*y - g*x); y' = -eps*w*z; z' = k*(x - z)", "eps*w/k ≪ 1", "sqrt");

    [Fact]
    public void AWeaklyDampedPairReturnsAtTheRateOfItsDamping()
    {
        var found = Analyse("x' = w*y - g*x; y' = z - w*x; z' = -eps*z");
        Assert.Contains(found.Formula("g"), found.Levels[0].Validity!.Fast);
    }

    [Fact]
    public void NoAnalysisThatALimitCutShortIsComplete()
    {
        var network = CrnReader.Parse(
            "X -> A @ k0 fast\nA + B <-> C @ k1, q1 slow\nC + B <-> D @ k2, q2 slow\n2A <-> G @ k3, q3 slow\n"
                + "G + B <-> D @ k4, q4 slow\nD -> P @ k5 order 2"
        );
        var cut = Enumerable
            .Range(3, 5)
            .Select(power => Analyser.Analyse(network, new ReductionOptions { Order = 1 }, new Budget(1L << power)))
            .Where(found => !found.Levels.IsEmpty && found.Chain.End.Stop is not null)
            .ToList();
        Assert.NotEmpty(cut);
        Assert.All(cut, found => Assert.True(found.Shortfall is not null && found.SlowerMotion.MayContinue()));
    }

    private static Findings Analyse(string lines) => Given.Text(lines.Replace(';', '\n'));

    private static void Says(string lines, string said, string unsaid)
    {
        var report = Analyse(lines).Report();
        Assert.True(report.Contains(said, StringComparison.Ordinal), report);
        Assert.DoesNotContain(unsaid, report, StringComparison.Ordinal);
    }
}
