using CrnTimescales.Foundation;
using CrnTimescales.GasFiles.Chemkin;
using CrnTimescales.GasFiles.Yaml;
using CrnTimescales.Networks.Gas;
using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

public class GasWritingTests
{
    public static TheoryData<bool> IsYaml => [false, true];

    // Cantera 3.2 loads both snapshots, and gives them the sample's rates.
    [Fact]
    public Task TheSampleAsChemkin() => Verify(ChemkinWriter.Write(Read(Yml)));

    [Fact]
    public Task TheSampleAsYaml() => Verify(YamlWriter.Write(Read(Yml)));

    [Theory]
    [MemberData(nameof(IsYaml))]
    public void WhatIsWrittenReadsBackWithItsNotes(bool isYaml)
    {
        var mechanism = Read(Inp) with
        {
            Notes = "By A. Author: 100% # sure ! yes\n\n  END\nphases:",
            AtomicWeights = [new("N", 15.0)],
        };
        var back = Back(mechanism, isYaml);
        AssertSameChemistry(mechanism, back);
        Assert.Equal((mechanism.Notes, 15.0), (back.Notes, back.AtomicWeights["N"]));
        Assert.Equal("a\nb\nc\uFFFD", Back(mechanism with { Notes = "a\rb\u2028c\u001B" }, isYaml).Notes);
    }

    [Theory]
    [MemberData(nameof(IsYaml))]
    public void APrunedMechanismLosesTheMarksAndEfficienciesThatItNoLongerNeeds(bool isYaml)
    {
        var whole = Read(Yml);
        var pruned = whole with
        {
            Species = whole.Species.RemoveAll(species => species.Name == "H2"),
            Reactions = [whole.Reactions[1], whole.Reactions[7]],
        };
        Assert.DoesNotContain("duplicate", Write(pruned, isYaml), StringComparison.OrdinalIgnoreCase);
        Assert.Equal(
            [("H2O", 15), ("AR", 0.0)],
            Back(pruned, isYaml).Reactions[0].ThirdBody!.Efficiencies.AsEnumerable()
        );
        Assert.Empty(Back(pruned with { Reactions = [] }, isYaml).Reactions);
    }

    [Theory]
    [InlineData("H2+M=2H+M 1 0 0\nREV/5 1 7/ AR/2/", true, 5e-12, true)]
    [InlineData("H2O=H2+0.5O2 1 0 0\nREV/5 1 7/ RORD/O2 1.5/", true, 5e-9, false)]
    [InlineData("H2O=H2+0.5O2 1 0 0\nREV/5 1 7/ RORD/O2 1.5/", false, 5e-9, false)]
    [InlineData("H2(+M)=2H(+M) 1 0 0\nLOW/1 0 0/ REV/5 1 7/", false, 5e-6, false)]
    public void AnExplicitReverseThatCanteraCannotReadIsAReactionOfItsOwn(
        string reaction,
        bool isYaml,
        double a,
        bool hasM
    )
    {
        var mechanism = Outcome(Chemkin(reaction, "KELVINS")).Mechanism;
        var (whole, halves) = (mechanism.Reactions[0], Back(mechanism, isYaml).Reactions);
        AssertClose(
            new[]
            {
                whole with
                {
                    IsReversible = false,
                    Reverse = null,
                    ReverseOrders = [],
                },
                new(2, whole.Products, whole.Reactants, new Arrhenius(a, 1, 7))
                {
                    ThirdBody = hasM ? whole.ThirdBody : null,
                    Orders = whole.ReverseOrders,
                },
            },
            halves
        );
    }

    [Theory]
    [InlineData("H2+M=2H+M 1 0 0\nREV/5 1 7/ AR/2/", false)]
    [InlineData("H2+0.5O2=H2O 1 0 0\nFORD/H2 0.25/ RORD/H2 -0.75/", false)]
    [InlineData("H+O2+M=HO2+M 1 0 0\nDUP\nH+O2+AR=HO2+AR 1 0 0\nDUP", true)]
    public void TheseKeepTheirMeaning(string reactions, bool isYaml) =>
        AssertSameChemistry(Read(Chemkin(reactions)), Back(Read(Chemkin(reactions)), isYaml));

    [Fact]
    public void AColliderWithAnOrderIsWrittenAsAnMOnWhichBothFormatsAgree() =>
        AssertClose(
            new GasReaction(1, [new("H", 1), new("O2", 1)], [new("HO2", 1)], new Arrhenius(1e-9, 0, 0))
            {
                ThirdBody = new([("O2", 1)], 0),
                Orders = [("O2", 0.5)],
            },
            Back(Read(Chemkin("H+2O2=>HO2+O2 1 0 0\nFORD/O2 1.5/")), isYaml: true).Reactions[0]
        );

    [Fact]
    public void ChemkinSpellsOutADefaultEfficiencyAndAConstantCentre()
    {
        var text = Yml.With(
            "Troe: {A: 0.7, T3: 100, T1: 1700, T2: 5000}",
            "Tsang: {A: 0.6}\n  default-efficiency: 0.5"
        );
        var reaction = Back(Read(text), isYaml: false).Reactions[2];
        Assert.Equal(new Troe(0.6, 1e-30, 1e30), ((Falloff)reaction.Rate).Broadening);
        Assert.Equal(
            [14, .. Enumerable.Repeat(0.5, 9)],
            reaction.ThirdBody!.Efficiencies.Select(given => given.Efficiency)
        );
    }

    [Theory]
    [MemberData(nameof(IsYaml))]
    public void AStandardStateAtOneBarIsMovedToOneAtmosphere(bool isYaml)
    {
        var fit = Back(Read(Yml.With("model: NASA9", "model: NASA9\n    reference-pressure: 1 bar")), isYaml)
            .Species[^1]
            .Thermo;
        AssertClose((101325.0, 4.4 - 0.01316298652628), (fit.ReferencePressure, fit.Ranges[0][8]), 1e-9);
    }

    [Theory]
    [InlineData("1,3-C4H6[x]", true)]
    [InlineData("C#C*O's", true)]
    [InlineData("true", true)]
    [InlineData("X+", true)]
    [InlineData("a-name-of-more-than-24-letters", true)]
    [InlineData("Ö:{x}", true)]
    [InlineData("1e3", false)]
    [InlineData("a!b", false)]
    [InlineData("a/b", false)]
    [InlineData("End", false)]
    [InlineData("site", false)]
    public void ANameStaysTextOrIsRefused(string name, bool fitsChemkin)
    {
        var quoted = name.Replace("'", "''");
        var mechanism = Read(
            Yaml($"equation: 'H + NO + M = {quoted} + M', rate-constant: [1, 0, 0], efficiencies: {{'{quoted}': 2}}")
                .Replace("HNO(1,2)", quoted)
        );
        Assert.Equal(name, mechanism.Species[8].Name);
        AssertSameChemistry(mechanism, Back(mechanism, isYaml: true));
        if (fitsChemkin)
        {
            AssertSameChemistry(mechanism, Back(mechanism, isYaml: false));
        }
        else
        {
            Assert.Contains($"'{name}'", Assert.Throws<InputException>(() => ChemkinWriter.Write(mechanism)).Message);
        }
    }

    [Fact]
    public void ManyAtomsGoOnALineOfTheirOwn()
    {
        var mechanism = Read(Yaml().With("{H: 1}", "{H: 1200, O: 1, N: 1, Ar: 1, C: 1}").With("N, Ar]", "N, Ar, C]"));
        AssertSameChemistry(mechanism, Back(mechanism, isYaml: false));
    }

    [Fact]
    public void WhatAFormatCannotHoldIsRefusedWithTheOtherAsRemedy()
    {
        string? Remedy(string text, bool isYaml) =>
            Assert.Throws<InputException>(() => Write(Read(text), isYaml)).Remedy;
        Assert.Contains(
            "as YAML",
            Remedy(Yml.With("Troe: {A: 0.7, T3: 100, T1: 1700, T2: 5000}", "Tsang: {A: 0.6, B: 1e-4}"), false)
        );
        Assert.Contains("as YAML", Remedy(Yaml().With("{H: 1}", "{H: 1.5}"), false));
        Assert.Contains("as Chemkin", Remedy(Chemkin("H2+0.5O2=H2O 1 0 0\nFORD/H2 0.25/ RORD/H2 -0.75/"), true));
    }

    internal static string Write(GasMechanism mechanism, bool isYaml) =>
        isYaml ? YamlWriter.Write(mechanism) : ChemkinWriter.Write(mechanism);

    private static GasMechanism Back(GasMechanism mechanism, bool isYaml) => Read(Write(mechanism, isYaml));
}
