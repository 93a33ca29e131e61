using static CrnTimescales.Tests.Sbml.CompSamples;

namespace CrnTimescales.Tests.Sbml;

public class Level1Tests
{
    /// <summary>In Version 1's spelling. A = 2 exp(-time/4), since the law is an amount per time in a volume of 2.</summary>
    internal const string Sample = """
        <sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="1"><model name="old">
        <annotations><other xmlns="urn:other"/></annotations>
        <listOfCompartments><compartment name="cell" volume="2"/><compartment name="out"/></listOfCompartments>
        <listOfSpecies><specie name="A" compartment="cell" initialAmount="4"/>
        <specie name="B" compartment="out" initialAmount="0"/><specie name="C" compartment="out" initialAmount="1"/></listOfSpecies>
        <listOfParameters><parameter name="k" value="9"/><parameter name="x"/></listOfParameters>
        <listOfRules><parameterRule name="x" formula="k/3"/>
        <specieConcentrationRule specie="C" type="rate" formula="x"/></listOfRules>
        <listOfReactions><reaction name="step" reversible="false">
        <listOfReactants><specieReference specie="A"/></listOfReactants>
        <listOfProducts><specieReference specie="B" stoichiometry="2" denominator="3"/></listOfProducts>
        <kineticLaw formula="k*A"><listOfParameters><parameter name="k" value="0.5"/></listOfParameters></kineticLaw>
        </reaction></listOfReactions></model></sbml>
        """;

    [Theory]
    [InlineData("specie ", "specie ")]
    [InlineData("specie(?!s)", "species")]
    [InlineData(" xmlns=\"http://www.sbml.org/sbml/level1\"", "")]
    [InlineData(@"k\*A", "massi(A, k)")]
    [InlineData(@"k\*A", "massr(A, B, k, 0)")]
    public void BothVersionsAreRead(string pattern, string replacement)
    {
        var network = ReactionNetwork.Parse(System.Text.RegularExpressions.Regex.Replace(Sample, pattern, replacement));
        Assert.Empty(network.Warnings);
        Assert.Equal(2 * Math.Exp(-0.5), At(network, "A", 2), 1e-7);
        Assert.Equal(8 * (1 - Math.Exp(-0.5)) / 3, At(network, "B", 2), 1e-7);
        Assert.Equal(7, At(network, "C", 2), 1e-7);
    }

    [Theory]
    [InlineData("1 - 2 + 3 - 4", -2, false)]
    [InlineData("24/2*3/4", 9, false)]
    [InlineData("2*-3 + 2^-1 + 1.5E+1 + .5", 10, false)]
    [InlineData("-(k^2)", -81, false)]
    [InlineData("-k^2", 81, true)]
    [InlineData("2^3^2", 64, true)]
    [InlineData("3*time", 6, true)]
    [InlineData("log(exp(2)) + log10(1000) + sqr(3) + sqrt(16) + pow(2, 5) + ceil(0.2) + abs(-1)", 52, false)]
    [InlineData("4*atan(1) - pi + acos(1) + asin(0)", 0, false)]
    [InlineData("piecewise(1, lt(k, 0), 2) + root(3, 8) + factorial(3)", 10, false)]
    public void AFormulaHasTheValueThatTheSpecificationGives(string formula, double value, bool isDoubtful)
    {
        var network = ReactionNetwork.Parse(Sample.Replace("k/3", formula));
        Assert.Equal(value, At(network, "x", 2), 1e-9);
        Assert.Equal(isDoubtful, network.Warnings.Any(warning => warning.Code == "CRN246"));
    }

    // The arguments are the first primes, and the values come from the formulas as the specification prints them.
    [Theory]
    [InlineData("uui", 3, 0.857142857)]
    [InlineData("uur", 6, -0.5)]
    [InlineData("uuhr", 6, 0.810897436)]
    [InlineData("isouur", 7, 0.801859489)]
    [InlineData("hilli", 4, 0.00490716011)]
    [InlineData("hillr", 7, 0.00119755222)]
    [InlineData("hillmr", 10, 1.21387716e-05)]
    [InlineData("usii", 4, 0.608695652)]
    [InlineData("uai", 4, 0.26006192)]
    [InlineData("ucii", 5, 0.916666667)]
    [InlineData("ucir", 8, -0.542370348)]
    [InlineData("unii", 5, 0.873015873)]
    [InlineData("unir", 8, -0.514314059)]
    [InlineData("uuci", 5, 1.04761905)]
    [InlineData("uucr", 8, -0.609813477)]
    [InlineData("umi", 6, 0.879458795)]
    [InlineData("umr", 9, -0.518983013)]
    [InlineData("uaii", 5, 0.288461538)]
    [InlineData("uar", 8, -0.168460046)]
    [InlineData("ucti", 5, 0.238095238)]
    [InlineData("uctr", 8, -0.135345805)]
    [InlineData("umai", 6, 0.230769231)]
    [InlineData("umar", 9, -0.129967338)]
    [InlineData("uhmi", 7, 1.23882503)]
    [InlineData("uhmr", 10, -0.72062389)]
    [InlineData("ualii", 7, 0.0698896304)]
    [InlineData("ordubr", 10, 0.552273551)]
    [InlineData("ordbur", 10, 0.512887344)]
    [InlineData("ppbr", 13, 0.505989833)]
    public void APredefinedLawIsTheSpecifications(string law, int arguments, double value)
    {
        int[] primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
        var network = ReactionNetwork.Parse(Sample.Replace("k/3", $"{law}({string.Join(", ", primes[..arguments])})"));
        Assert.Equal(1, At(network, "x", 1) / value, 1e-7);
    }

    [Theory]
    [InlineData("CRN244", "k k", "an operator at 'k'")]
    [InlineData("CRN244", "(k", "')' at its end")]
    [InlineData("CRN244", "k * * 2", "at '* 2'")]
    [InlineData("CRN245", "usir(1, 2, 3, 4, 5, 6, 7)", "backward rate")]
    [InlineData("CRN245", "massr(A, B, 1, 2)", "reactant")]
    [InlineData("CRN217", "uui(A, k)", "'uui'")]
    [InlineData("CRN214", "unknown(A)", "'unknown'")]
    [InlineData("CRN214", "q", "'q'")]
    [InlineData("CRN211", "", "'formula'")]
    public void ABadFormulaIsRefusedAtItsElement(string code, string formula, string words)
    {
        var refusal = SbmlSamples.Refusal(Sample.Replace("k/3", formula));
        Assert.Equal((code, 7), (refusal.Code, refusal.Line));
        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void AnAlgebraicRuleSetsTheParameterWithoutAValue()
    {
        var text = Sample.Replace("parameterRule name=\"x\" formula=\"k/3", "algebraicRule formula=\"3*x - k");
        Assert.Equal(7, At(ReactionNetwork.Parse(text), "C", 2), 1e-7);
    }

    [Fact]
    public void AFormulaMayBeLongAndNotDeep()
    {
        string Repeated(string text) => Sample.Replace("k/3", string.Concat(Enumerable.Repeat(text, 5000)) + "k");
        Assert.Equal(9, At(ReactionNetwork.Parse(Repeated("k - k + ")), "x", 1));
        Assert.All<string>(
            ["(", "-", "k^", "abs("],
            text => Assert.Equal("CRN223", SbmlSamples.Refusal(Repeated(text)).Code)
        );
    }
}
