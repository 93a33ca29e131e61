using CrnTimescales.Tests.Reduction;

namespace CrnTimescales.Tests.Reports;

/// <summary>The opening of a report, against what the hand calculation gives for each mechanism.</summary>
public class AnswerTests
{
    private const string Promoter =
        "G + P <-> GP @ k1, k-1 fast; G -> G + M @ a slow; M -> 0 @ dm slow; M -> M + P @ b order 2; "
        + "P -> 0 @ dp order 2";
    private const string Epidemic =
        "S + I -> E + I @ beta slow; E -> I @ sigma fast; I -> R @ gamma slow; R -> S @ w order 2";
    private const string Glycolysis =
        "0 -> S @ v1 slow; 2P + E <-> C1 @ k3, k-3 fast; S + C1 <-> C2 @ k1, k-1 fast; C2 -> C1 + P @ k2 slow; "
        + "P -> 0 @ v2 slow";
    private const string Ordered =
        "small E, EA, EAB, EQ; E + A <-> EA @ k1, k-1; EA + B <-> EAB @ k2, k-2; EAB -> EQ + P @ k3; EQ -> E + Q @ k4";
    private const string Phosgene =
        "small Cl, COCl; Cl2 <-> 2Cl @ k1 order 2, k-1 fast; Cl + CO <-> COCl @ k2, k-2 fast; "
        + "COCl + Cl2 -> COCl2 + Cl @ k3 fast";
    private const string Antithetic =
        "0 -> Z1 @ mu; X -> X + Z2 @ theta; Z1 + Z2 -> 0 @ eta fast; Z1 -> Z1 + X @ k; X -> 0 @ g";
    private const string Tetramer =
        "0 -> A @ k0; 2A <-> D @ k1, k-1 fast; 2D <-> T @ k2, k-2 fast; T -> 0 @ k3; A -> 0 @ k4";

    [Theory]
    [InlineData(Promoter, "M ≈ k-1*a*G_total/(dm*(k1*P + k-1))")]
    [InlineData(Epidemic, "where I ≈ 0 Timescale 3")]
    [InlineData(Glycolysis, "dS/dt + dC2/dt = eps")]
    [InlineData(Glycolysis, "P ≈ v1/v2")]
    [InlineData(Ordered, "dP/dt = k1*k2*k3*k4*E_total*A*B/D")]
    [InlineData(Ordered, "D = k1*k2*(k3 + k4)*A*B + k1*k4*(k-2 + k3)*A + k2*k3*k4*B + k-1*k-2*k4 + k-1*k3*k4")]
    [InlineData(Phosgene, "where CO = 0 and eps^2*k1*Cl2 = k-1*Cl^2.")]
    [InlineData(Antithetic, "X ≈ mu/theta")]
    [InlineData(Tetramer, "- Stable: the points")]
    [InlineData("x' = 1 - x^2 - y; y' = eps", "y ≈ 1 - x^2")]
    public void ItSays(string lines, string phrase) =>
        Assert.Contains(phrase, Given.Text(lines.Replace(';', '\n')).Report(), StringComparison.Ordinal);

    [Theory]
    [InlineData("chapman", "Stable: the points of the last manifold where k2*k4*O^2*M ≈ k1*k3.")]
    [InlineData("dimer-repressor", "dP/dt = k-1*(k-1*k-2*a*G_total/(k1*k2*P^2 + k-1*k-2) - eps*g*P)/(4*k1*P + k-1)")]
    [InlineData("briggs-haldane", "(a curve once the totals are fixed)")]
    [InlineData("nitric-oxide", "dN2O2/dt = ")]
    public void TheLibrarySays(string network, string phrase) =>
        Assert.Contains(phrase, Given.File($"course/{network}").Report(), StringComparison.Ordinal);
}
