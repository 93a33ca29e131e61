using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Reduction.Verification;

namespace CrnTimescales.Tests.Reduction;

/// <summary>Rate laws as the textbooks and other tools give them.</summary>
public class TextbookLawsTests
{
    [Theory]
    [InlineData("briggs-haldane", "P", "k2*E_total*S/(S + Km)")]
    [InlineData("rapid-equilibrium", "P", "eps*k2*E_total*S/(S + k-1/k1)")]
    [InlineData("competitive-inhibition", "P", "k2*E_total*S/(S + Km*(1 + I/Ki))")]
    [InlineData("lindemann", "P", "eps*k1*k2*A*M/(k-1*M + k2)")]
    [InlineData("hydrogen-bromide", "HBr", "eps^2*2*k2*sqrt(k1/k5)*H2*sqrt(Br2)/(1 + k4*HBr/(k3*Br2))")]
    [InlineData("nested-steady-states", "HBr", "eps^2*2*k2*sqrt(k1/k5)*H2*sqrt(Br2)/(1 + k4*HBr/(k3*Br2))")]
    [InlineData("nitric-oxide", "NO2", "eps*2*k1*k2*NO^2*O2/k-1")]
    [InlineData("nitric-oxide", "NO", "-eps*2*k1*k2*NO^2*O2/(k-1 + 4*k1*NO)")]
    [InlineData("robertson", "A", "-eps^2*k2*(k1*A/(k3*C))^2")]
    [InlineData("rosenzweig-macarthur", "S", "eps*(-eta*S + gamma*(eta + beta)*B*S/(delta + gamma*B))")]
    [InlineData("toggle-switch", "P2", "eps*(K*b2^2*c2/(d2*(b2^2 + P1^2)) - g2*P2)")]
    public void RateLaw(string network, string species, string law) =>
        Given.File($"course/{network}").AssertRate(species, law);

    [Theory]
    [InlineData("briggs-haldane", "dP/dt = k2*E_total*S/(S + Km)")]
    [InlineData("competitive-inhibition", "dP/dt = k2*E_total*S/(S + Km*(1 + I/Ki))")]
    [InlineData("nested-steady-states", "dHBr/dt = 2*eps^2*k2*k3*sqrt(k1/k5)*Br2^(3/2)*H2/(k3*Br2 + k4*HBr)")]
    public void TheReportReadsAsTheTextbookDoes(string network, string line) =>
        Assert.Contains(line, Given.File($"course/{network}").Report(), StringComparison.Ordinal);

    [Fact]
    public void TheHandMethodOverlooksABuffer()
    {
        var found = Given.File("course/nitric-oxide");
        var (species, rate) = Assert.Single(found.Levels[0].ClassicalReduction!.Differences);
        Assert.Equal("NO", found.Network.Species[species].Name);
        found.AssertEqual([rate], "-eps*2*k1*k2*NO^2*O2/k-1");
        Assert.Empty(Given.File("course/briggs-haldane").Levels[0].ClassicalReduction!.Differences);
    }

    [Fact]
    public void LindemannHoldsWhereActivationIsSlowerThanLoss()
    {
        var found = Given.File("course/lindemann");
        found.AssertEqual(found.Levels[0].Validity!.Ratios, "eps*k1*M/(k-1*M + k2)");
    }

    [Fact]
    public void ADimerisationStartsFromThePositiveRootOfItsMassBalance()
    {
        var found = Given.Text("2A <-> B @ k1, k-1 fast\nB -> 0 @ k2");
        var (variable, value) = Assert.Single(found.Levels[0].Start!.Solved);
        var numbers = new Dictionary<string, double>
        {
            ["k1"] = 3,
            ["k-1"] = 2,
            ["A_0"] = 5,
            ["B_0"] = 0.25,
        };
        var a = new Point(
            found.Graded!.Variables,
            numbers.Select(pair => KeyValuePair.Create(found.Graded.Variables.Find(pair.Key)!.Value, pair.Value))
        ).Of(value);
        Assert.Equal(["A"], found.Names([variable]));
        Assert.True(a > 0);
        Assert.Equal(5 + 2 * 0.25, a + 2 * 1.5 * a * a, 1e-12);
    }

    [Fact]
    public void ANetworkWithNoFastTermHasItsTimeRescaled()
    {
        var found = Given.Text("A <-> B @ k1, k-1 slow\nB -> C @ k2 order 2");
        Assert.Equal(1, found.Graded!.TimeShift);
        Assert.Equal([0, 1], found.Orders());
        found.AssertRate("C", "eps^2*k2*k1*A/k-1");
    }

    [Theory]
    [InlineData("a/(1 + (P/K)^n)")]
    [InlineData("a*exp(-P/K)")]
    [InlineData("a*sqrt(P + K)")]
    [InlineData("a*log(1 + P/K)")]
    [InlineData("a*tanh(P)^2 + sin(P)^2")]
    public void LawsThatAreNotRationalAreDifferentiableAtoms(string law)
    {
        var found = Given.Text(
            $"0 -> M @ rate {law} fast\nM -> 0 @ d fast\nM -> M + P @ b\nP -> 0 @ g",
            new ReductionOptions { Order = 3, IsGraphGauge = true }
        );
        found.AssertRate("P", $"eps*(b*({law})/d - g*P)");
        Assert.Equal(CheckMethod.FloatingPoint, found.Levels[0].Check);
    }

    [Fact]
    public void TheCheckPassesOverPointsAtWhichADoubleOverflows() =>
        Assert.Equal(
            CheckMethod.FloatingPoint,
            Given.Text("x' = eps*(y - log(x))\ny' = exp(-a*x) - y + eps*sqrt(x)").Levels[0].Check
        );

    [Fact]
    public void AtomsMoveWithTheCoordinatesInTheFibreGauge()
    {
        var found = Given.Text(
            "A -> B @ rate k1*sqrt(A)*exp(A) fast\nB -> A @ k2 fast\nB -> 0 @ k3",
            new ReductionOptions { Order = 3, IsGraphGauge = false }
        );
        Assert.Equal(CheckMethod.FloatingPoint, found.Levels[0].Check);
        found.AssertEqual(found.Levels[0].Level.Species(0), "A", "k1*sqrt(A)*exp(A)/k2");
    }
}
