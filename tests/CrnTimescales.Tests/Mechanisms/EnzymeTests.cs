using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Mechanisms;

/// <summary>Expected constants and patterns are those of Segel's and Cornish-Bowden's textbooks.</summary>
public class EnzymeTests
{
    private const string Simple = "intermediate ES\nE + S <-> ES @ k1, k-1\nES -> E + P @ k2\n";
    private const string Rapid = "intermediate ES\nE + S <-> ES @ k1, k-1 fast\nES -> E + P @ k2 slow\n";
    private const string OnFree = "intermediate EI\nE + I <-> EI @ k3, k-3\n";
    private const string OnComplex = "intermediate ESI\nES + I <-> ESI @ k4, k-4\n";
    private const string Square =
        "intermediate EI, ESI\nE + I <-> EI @ k3, k-3 fast\nEI + S <-> ESI @ k1, k-1 fast\nES + I <-> ESI @ k3, k-3 fast\n";
    private const string Reversible = "intermediate ES\nE + S <-> ES @ k1, k-1\nES <-> E + P @ k2, k-2\n";
    private const string Ordered =
        "intermediate EA, EAB, EQ\nE + A <-> EA @ k1, k-1\nEA + B <-> EAB @ k2, k-2\nEAB <-> EQ + P @ k3, k-3\nEQ <-> E + Q @ k4, k-4\n";
    private const string PingPong =
        "intermediate EA, F, FB\nE + A <-> EA @ k1, k-1\nEA <-> F + P @ k2, k-2\nF + B <-> FB @ k3, k-3\nFB <-> E + Q @ k4, k-4\n";
    private const string SecondSite = Simple + "intermediate ES2\nES + S <-> ES2 @ k3, k-3\n";
    private const string Suicide = "intermediate X, Y\nE + S <-> X @ k1, k-1\nX -> Y @ k2\nY -> E + P @ k3\n";
    private const string Triangle = "intermediate B, C\nA <-> B @ k1, k-1\nB <-> C @ k2, k-2\nC -> P @ k4\n";

    [Theory]
    [InlineData(Simple, "kcat", "k2")]
    [InlineData(Simple, "specificity_S", "k1*k2/(k-1 + k2)")]
    [InlineData(Simple + OnFree, "Ki_I", "k-3/k3")]
    [InlineData(Simple + OnFree + OnComplex, "Kic_I", "k-3/k3")]
    [InlineData(Simple + OnFree + OnComplex, "Kiu_I", "k-4/k4")]
    [InlineData(SecondSite, "Ksi_S", "k-3/k3")]
    [InlineData(Reversible, "Vr", "k-1*E_total")]
    [InlineData(Reversible, "Km_P", "(k-1 + k2)/k-2")]
    [InlineData(Reversible, "Keq", "k1*k2/(k-1*k-2)")]
    [InlineData(Ordered, "Ki_A", "k-1/k1")]
    [InlineData(Ordered, "Ki_B", "(k-1 + k-2)/k2")]
    [InlineData(Ordered, "Ki_P", "(k3 + k4)/k-3")]
    [InlineData(Ordered, "Km_Q", "k-1*k-2/(k-4*(k-1 + k-2))")]
    [InlineData(PingPong, "Ki_P", "k2/k-2")]
    [InlineData(Suicide + "Y -> D @ k4", "partitionRatio", "k3/k4")]
    [InlineData(Suicide + "Y -> D @ k4", "kinact", "k2*k4/(k2 + k3 + k4)")]
    [InlineData(Suicide + "Y -> 0 @ k4", "kinact", "k2*k4/(k2 + k3 + k4)")]
    [InlineData(Suicide + "Y -> 0 @ k4", "KI", "(k-1 + k2)/k1*(k3 + k4)/(k2 + k3 + k4)")]
    public void GivesTheTextbooksConstant(string network, string key, string formula)
    {
        var report = new LawReport(network);
        AssertSame(report, report.Translate(formula), report.Map("constants")[key]);
    }

    [Theory]
    [InlineData(Simple + OnFree, "I", "S", "inhibits", "competitive", false)]
    [InlineData(Simple + OnComplex, "I", "S", "inhibits", "uncompetitive", false)]
    [InlineData(Simple + OnFree + OnComplex, "I", "S", "inhibits", "mixed", false)]
    [InlineData(Rapid + Square, "I", "S", "inhibits", "noncompetitive", false)]
    [InlineData(Rapid + Square + "ESI -> EI + P @ k2/2 slow", "I", "S", "inhibits", "noncompetitive", true)]
    [InlineData(Rapid + Square + "ESI -> EI + P @ 2*k2 slow", "I", "S", "activates", "noncompetitive", true)]
    [InlineData(Rapid + Square + "ESI -> EI + P @ k5 slow", "I", "S", "undecided", "noncompetitive", true)]
    [InlineData(Reversible, "P", "S", "inhibits", "competitive", false)]
    [InlineData(Ordered, "Q", "A", "inhibits", "competitive", false)]
    [InlineData(Ordered, "Q", "B", "inhibits", "mixed", false)]
    [InlineData(Ordered, "P", "A", "inhibits", "mixed", false)]
    [InlineData(PingPong, "P", "B", "inhibits", "competitive", false)]
    [InlineData(PingPong + OnFree, "I", "B", "inhibits", "uncompetitive", false)]
    [InlineData(
        Simple + "intermediate ET\nE + T <-> ET @ k3, k-3\nET -> E + Q @ k4",
        "T",
        "S",
        "inhibits",
        "competitive",
        false
    )]
    public void NamesThePattern(
        string network,
        string ligand,
        string substrate,
        string effect,
        string kind,
        bool isPartial
    ) => Assert.Contains(new(ligand, substrate, effect, kind, isPartial), Result(network).Catalysts[0].Ligands);

    [Theory]
    [InlineData(Simple + OnFree + OnComplex)]
    [InlineData(SecondSite)]
    [InlineData(Reversible + OnFree)]
    [InlineData(Ordered)]
    [InlineData(PingPong + OnFree)]
    public void ClelandsFormIsTheLaw(string network)
    {
        var report = new LawReport(network, "--of", "P");
        var form = (string)report.Json["catalysts"]![0]!["clelandForm"]!;

        AssertSame(report, report.Map("rates")["P"], form);
        Assert.DoesNotMatch(@"\bk(_m)?\d", form);
    }

    [Theory]
    [InlineData(Reversible, "Vmax*Km_P/(Vr*Km_S)")]
    [InlineData(Ordered, "Vmax*Km_P*Ki_Q/(Vr*Km_B*Ki_A)")]
    [InlineData(PingPong, "Vmax^2*Km_P*Km_Q/(Vr^2*Km_A*Km_B)")]
    public void GivesTheHaldaneRelation(string network, string relation)
    {
        var report = new LawReport(network, "--of", "P");
        var given = (string)report.Json["catalysts"]![0]!["haldane"]!;

        Assert.Equal(LawReport.NamesIn(relation).Order(), LawReport.NamesIn(given).Order());
        AssertSame(report, report.Map("constants")["Keq"], given);
    }

    [Fact]
    public void TheRateIsGreatestAtTheOptimum()
    {
        var report = new LawReport(SecondSite);
        var point = report.RandomPoint(new(1));
        var best = report.Evaluate((string)report.Json["catalysts"]![0]!["substrates"]![0]!["optimum"]!, point);
        double Rate(double s) => report.Evaluate(report.Map("rates")["P"], new(point) { ["S"] = s });

        Assert.True(Rate(best) > Math.Max(Rate(0.999 * best), Rate(1.001 * best)));
        Assert.Contains("never reaches Vmax", Text(SecondSite), StringComparison.Ordinal);
    }

    [Fact]
    public void ACooperativeEnzymeHasNoKm()
    {
        const string Network = SecondSite + "ES2 -> ES + P @ k4";

        Assert.Equal(["kcat", "Vmax"], Result(Network).Constants.Keys);
        Assert.Contains("It passes through a maximum just where k2 > k4.", Text(Network), StringComparison.Ordinal);
    }

    [Fact]
    public void AnInactivatorThatGivesNoProductHasNoPartitionRatio()
    {
        var constants = Result(Simple + OnFree + "EI -> D @ k4").Constants;

        Assert.Equal(("k4", "(k-3 + k4)/k3"), (constants["kinact"], constants["KI"]));
        Assert.DoesNotContain("partitionRatio", constants.Keys);
    }

    [Fact]
    public void EachEnzymeHasItsOwnConstants()
    {
        var result = Result(Simple + "intermediate FP\nF + P <-> FP @ k3, k-3\nFP -> F + Q @ k4", "Q");

        Assert.Equal(["F", "E"], result.Catalysts.Select(one => one.Name));
        Assert.Equal("(k-3 + k4)/k3", result.Constants["Km_P"]);
        Assert.Equal("(k-1 + k2)/k1", result.Catalysts[1].Constants["Km_S"]);
    }

    [Fact]
    public void GivesTheConstantsWithTheFilesValues() =>
        Assert.Contains(
            "kcat = 3, Vmax = 1.5, Km = 2.5 and kcat/Km = 1.2",
            Text(Simple + "param k1 = 2, k-1 = 2, k2 = 3\ninit E = 0.5, S = 1"),
            StringComparison.Ordinal
        );

    [Fact]
    public void CoveragesAreLangmuirsAndAddUpToOne()
    {
        var report = new LawReport(
            "intermediate A*, B*\nA + * <-> A* @ k1, k-1 fast\nB + * <-> B* @ k2, k-2 fast\nA* + B* -> P + 2* @ k3 slow"
        );
        var shares = report.Map("coverages");

        AssertSame(report, "1", string.Join(" + ", shares.Values));
        AssertSame(report, report.Translate("k1/k-1*A/(1 + k1/k-1*A + k2/k-2*B)"), shares["A_star"]);
    }

    [Theory]
    [InlineData("C <-> A @ k3, k-3", false, null)]
    [InlineData("C <-> A @ k3, k1*k2*k3/(k-1*k-2)", true, null)]
    [InlineData("C <-> A @ k3, k-3\nparam k1 = 2, k2 = 3, k3 = 1, k-1 = 1, k-2 = 1, k-3 = 6", false, 1.0)]
    [InlineData("C <-> A @ k3, k-3\nparam k1 = 2, k2 = 3, k3 = 1, k-1 = 1, k-2 = 1, k-3 = 3", false, 2.0)]
    public void AClosedCycleMustObeyDetailedBalance(string closing, bool isIdentity, double? ratio)
    {
        var cycle = Assert.Single(Result(Triangle + closing).DetailedBalance);

        Assert.Equal(("k1*k2*k3", isIdentity), (cycle.Forward, cycle.HoldsIdentically));
        Assert.Equal(isIdentity ? 1 : ratio ?? 0, cycle.Ratio ?? 0, 1e-12);
        Assert.Equal(ratio == 2, Text(Triangle + closing).Contains("values break this", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Reversible)]
    [InlineData(Triangle + "const ATP, ADP\nC + ATP <-> A + ADP @ k3, k-3")]
    public void ADrivenCycleNeedNot(string network) => Assert.Empty(Result(network).DetailedBalance);

    private static RateLawResult Result(string network, string of = "P") =>
        ReactionNetwork.Parse(network).FindRateLaw(new() { Of = of });

    private static string Text(string network) =>
        string.Join(
            ' ',
            Crn.Pipe(network, ["rate-law", "-"]).Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );

    private static void AssertSame(LawReport report, string expected, string given)
    {
        var point = report.RandomPoint(new(1));
        Assert.Equal(1, report.Evaluate(given, point) / report.Evaluate(expected, point), 1e-9);
    }
}
