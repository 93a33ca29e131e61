using CrnTimescales.Foundation;
using CrnTimescales.GasFiles;
using CrnTimescales.Language.Files;
using CrnTimescales.Networks.Gas;
using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

public class YamlReadingTests
{
    private const double R = 8.31446261815324;
    private const string Units = "units: {activation-energy: kcal/mol}";
    private const string State = "{T: 1200, P: 2 bar, X: {H2: 2, O2: 1}}";
    private const string One = "rate-constant: [1, 0, 0]";
    private const string Step = "equation: H + O2 <=> O + OH, ";
    private const string Falloff =
        "equation: H + O2 (+M) <=> HO2 (+M), type: falloff, low-P-rate-constant: [1, 0, 0], high-P-rate-constant: [1, 0, 0]";

    [Fact]
    public void TheSampleIsTheChemkinOneInOtherUnits()
    {
        var mechanism = Read(Yml);
        AssertSameChemistry(Read(Inp), mechanism);
        AssertClose(new GasState(1200, 2e5, [("H2", 2), ("O2", 1)]), mechanism.State);
        AssertSameChemistry(mechanism, Read(Yml.Replace(' ', '\u00A0')));
        Assert.StartsWith("Every form of rate, with invented numbers.\n  forms.inp", mechanism.Notes);
        AssertSameChemistry(mechanism, Read($"\uFEFF%YAML 1.2\n---\n{Yml}...\n".Replace("\n", "\r\n")));
    }

    [Theory]
    [InlineData("", "{A: 2, b: 0, Ea: 3}", 2e-3, 3e-3 / R)]
    [InlineData("units: {length: cm, quantity: mol, energy: cal}", "{A: 2, b: 0, Ea: 3}", 2e-6, 3 * Calorie)]
    [InlineData("units: {time: ms, activation-energy: K}", "{A: 2, b: 0, Ea: 3}", 2, 3)]
    [InlineData("units: {activation-energy: K}", "{units: {quantity: mol}, A: 2, b: 0, Ea: 3}", 2, 3)]
    [InlineData("", "{A: 2 cm^3/molec/s, b: 0, Ea: 3 eV}", 2 * 6.02214076e17, 3 * 11604.51812155)]
    [InlineData("", "[120 L * mol^-1 / min, 0, 3 kJ/gmol]", 2e-3, 3000 / R)]
    public void UnitsHoldWithinTheirMapping(string top, string rate, double a, double activation) =>
        AssertClose(new Arrhenius(a, 0, activation), Only(Yaml($"{Step}rate-constant: {rate}").With(Units, top)).Rate);

    [Fact]
    public void AListMayStartWithItsUnits() =>
        AssertClose(new Arrhenius(1e-6, 0, 0), Only(Yaml("units: {length: cm, quantity: mol}", Step + One)).Rate);

    [Fact]
    public void AnAliasStandsForItsValue() =>
        Assert.All(
            Read(Yaml($"{Step}rate-constant: &k [5, 1, 0]", "equation: O + H2 = H + OH, rate-constant: *k")).Reactions,
            reaction => AssertClose(new Arrhenius(5e-3, 1, 0), reaction.Rate)
        );

    [Fact]
    public void TsangsFalloffIsRead() =>
        Assert.Equal(
            new Tsang(0.9, -1e-4),
            ((Falloff)Only(Yaml(Falloff + ", Tsang: {A: 0.9, B: -1e-4}")).Rate).Broadening
        );

    // Cantera 3.2 gives these third bodies and orders.
    [Theory]
    [InlineData("H + 2 O2 => HO2 + O2", "1 H, 2 O2 > 1 HO2, 1 O2", null, 1e-6)]
    [InlineData("H + O2 + AR => HO2 + AR, efficiencies: {AR: 2}", "1 H, 1 O2 > 1 HO2", 2.0, 1e-6)]
    [InlineData("H + O2 + M => HO2 + M, efficiencies: {AR: 3}, default-efficiency: 0", "1 H, 1 O2 > 1 HO2", 3.0, 1e-6)]
    [InlineData("H + 2 O2 => HO2 + O2, orders: {O2: 2}", "1 H, 1 O2 > 1 HO2", 1.0, 1e-9)]
    [InlineData("H + 2 O2 => HO2 + O2, orders: {O2: 2}, type: elementary", "1 H, 2 O2 > 1 HO2, 1 O2", null, 1e-6)]
    public void AColliderIsAThirdBodyWhereThatChangesTheRate(string entry, string sides, double? efficiency, double a)
    {
        var reaction = Only(Yaml($"equation: {entry}, {One}"));
        Assert.Equal(
            (sides, efficiency, 0),
            (Sides(reaction), reaction.ThirdBody?.Efficiencies.Single().Efficiency, reaction.ThirdBody?.Default ?? 0)
        );
        AssertClose(new Arrhenius(a, 0, 0), reaction.Rate);
    }

    [Fact]
    public void ThePhaseSaysWhatBecomesOfAPartnerThatIsCountedTwice()
    {
        string With(string rule) =>
            Yaml($"equation: H + O2 + M = HO2 + M, {One}", $"equation: H + O2 + AR = HO2 + AR, {One}")
                .With("  kinetics", $"  explicit-third-body-duplicates: {rule}\n  kinetics");
        Assert.Equal(
            [("AR", 0.0)],
            Read(With("modify-efficiency")).Reactions[0].ThirdBody!.Efficiencies.AsEnumerable()
        );
        Assert.Empty(Read(With("mark-duplicate")).Reactions[0].ThirdBody!.Efficiencies);
        Assert.Equal("CRN322", Assert.Single(Outcome(With("warn")).Warnings).Code);
        Assert.Equal("CRN307", Assert.Single(Errors(With("error"))).Code);
    }

    // H and S at 500 K, in J/mol and J/(mol K). Shomate's are by NIST's formulas, with t = 0.5.
    [Theory]
    [InlineData(
        "model: constant-cp, T0: 250 K, h0: 9 kJ/mol, s0: 1.5e5, cp0: 20 J/mol/K",
        20,
        14000,
        163.86294361119892
    )]
    [InlineData(
        "model: Shomate, temperature-ranges: [300, 900], data: [[30, 8, 12, 16, 0.5, -10, 200]]",
        41,
        5750,
        184.37225124986831
    )]
    public void OtherModelsOfASpeciesBecomeNineCoefficients(string thermo, double cp, double h, double s)
    {
        const double T = 500;
        var text =
            $"phases: [{{thermo: ideal-gas}}]\nspecies:\n- {{name: X, composition: {{C: 0.5}}, charge: 1, thermo: {{{thermo}, reference-pressure: 1 bar}}}}";
        var species = Assert.Single(Read(text).Species);
        var a = Assert.Single(species.Thermo.Ranges);
        double Sum(int first, Func<int, double> term) =>
            Enumerable.Range(first, 7 - first).Sum(i => a[i] * Math.Pow(T, i - 2) * term(i));
        AssertClose(
            (cp, h, s, 1e5),
            (
                R * Sum(0, _ => 1),
                R * (T * Sum(2, i => 1.0 / (i - 1)) - a[0] / T + a[7]),
                R * (Sum(3, i => 1.0 / (i - 2)) - a[0] / (2 * T * T) + a[2] * Math.Log(T) + a[8]),
                species.Thermo.ReferencePressure
            )
        );
        Assert.Equal([("C", new Rational(1, 2)), ("E", -1)], species.Atoms.AsEnumerable());
    }

    [Fact]
    public void AStateMayHaveMassesAndADensity()
    {
        // 2.016 g of H2 and 31.998 g of O2 are a mole each.
        var state = Read(Yml.With(State, "{temperature: 400 K, density: 0.034014, Y: 'H2: 2.016, o2:31.998'}")).State;
        AssertClose(new GasState(400, 2 * R * 400, [("H2", 0.5), ("O2", 0.5)]), state);
        AssertClose(new GasState(300, 101325, []), Read(Yml.With(State, "{T: 300, P: 1 atm}")).State);
    }

    [Fact]
    public void APhaseDrawsOnSectionsAndOnFilesBesideIt()
    {
        var mechanism = ReadBeside(
            """
            units: {length: cm, quantity: mol}
            phases:
            - {name: dense, thermo: Redlich-Kwong}
            - name: gas
              thermo: ideal-gas
              elements: [{default: [H, O]}, {mine: [X]}]
              skip-undeclared-elements: true
              species: [{data/forms.yaml/species: all}]
              kinetics: gas
              reactions: [{data/forms.yaml/reactions: declared-species}, {unused: none}, more]
            mine: [{symbol: X, atomic-weight: 3.5}]
            more:
            - {equation: O + H2 => H + OH, rate-constant: [4, 0, 0]}
            """
        );
        Assert.Equal(["H", "O", "OH", "H2", "O2", "H2O", "HO2"], mechanism.Species.Select(species => species.Name));
        Assert.Equal(Enumerable.Range(1, 9), mechanism.Reactions.Select(reaction => reaction.Number));
        AssertClose(
            new Arrhenius[] { new(3e9, -0.4, 16000 * Calorie), new(4e-6, 0, 0) },
            new[] { mechanism.Reactions[0].Rate, mechanism.Reactions[^1].Rate }
        );
        Assert.Equal([("H2", 2.4), ("H2O", 15)], mechanism.Reactions[1].ThirdBody!.Efficiencies.AsEnumerable());
        Assert.Equal(3.5, mechanism.AtomicWeights["X"]);
    }

    [Theory]
    [InlineData("data/forms.yaml/speceis", "did you mean 'species'?")]
    [InlineData("missing.yaml/species", "there is no file")]
    [InlineData("../forms.yaml/species", "leads out")]
    [InlineData("mech.yaml/species", "has no section")]
    public void AReferenceThatLeadsNowhereIsMarked(string reference, string words) =>
        AssertSays(
            Assert
                .Throws<InputException>(() =>
                    ReadBeside($"phases:\n- thermo: ideal-gas\n  species:\n  - {reference}: all")
                )
                .Diagnostics,
            "CRN312",
            reference,
            words
        );

    [Fact]
    public void ThirdBodiesThatAreNotDeclaredMayBeSkipped()
    {
        var text = Yaml(Falloff + ", efficiencies: {XE: 2, AR: 3}", Falloff.Replace("(+M)", "(+XE)"));
        var reaction = Only(text.With("  kinetics", "  skip-undeclared-third-bodies: true\n  kinetics"));
        Assert.Equal([("AR", 3.0)], reaction.ThirdBody!.Efficiencies.AsEnumerable());
        AssertSays(Errors(text), "CRN303", "XE", "add it to the phase's species");
    }

    [Theory]
    [InlineData("equation: H+O2=>O+OH, " + One, "CRN300", "H+O2=>O+OH", "spaces around each sign")]
    [InlineData(Step + "rate-constant: [1, 0]", "CRN300", "[", "a list of 3")]
    [InlineData(Step + "rate-constant: [one, 0, 0]", "CRN300", "one", "not a finite number")]
    [InlineData(Step + One + ", duplicate: perhaps", "CRN300", "perhaps", "true or false")]
    [InlineData(Step + One + ", type: fallof", "CRN301", "fallof", "did you mean 'falloff'?")]
    [InlineData(Step + "rate-constant: [1, 0, 3 Btu]", "CRN301", "3 Btu", "'Btu' is no unit")]
    [InlineData(Falloff + ", Troe: {A: 1, T3: 1, T1: 1, t2: 1}", "CRN301", "t2", "did you mean 'T2'?")]
    [InlineData("equation: OH + H2 = H + H20, " + One, "CRN303", "H20", "did you mean 'H2O'?")]
    [InlineData("equation: H + O2 = OH, " + One, "CRN306", "H + O2 = OH", "O is 2 on the left")]
    [InlineData(Step + "rate-konstant: [1, 0, 0]", "CRN308", "rate-konstant", "did you mean 'rate-constant'?")]
    [InlineData("equation: H + O2 (+M) = HO2 (+M), type: falloff", "CRN308", "equation", "no 'low-P-rate-constant'")]
    [InlineData(Step + One + ", orders: {H: 2}", "CRN309", "H + O2 <=> O + OH", "both ways")]
    [InlineData(Step + One + ", efficiencies: {AR: 2}", "CRN309", "AR", "no M")]
    [InlineData(Step + One + ", type: falloff", "CRN309", "H + O2 <=> O + OH", "write (+M)")]
    [InlineData(Step + One + ", type: three-body", "CRN309", "three-body", "write + M")]
    [InlineData(
        Step + "rate-constant: [1 cm^6/mol^2/s, 0, 0]",
        "CRN310",
        "1 cm^6/mol^2/s",
        "order 2; give it a unit that converts to m^3*mol^-1*s^-1"
    )]
    [InlineData(Step + One + ", type: Blowers-Masel", "CRN311", "Blowers-Masel", "does not read")]
    [InlineData(Step + One + ", type: two-temperature-plasma", "CRN311", "two-temperature-plasma", "of a plasma")]
    [InlineData(Step + One + ", type: linear-Burke", "CRN311", "linear-Burke", "mixing rule")]
    [InlineData(Step + "<<: {a: 1}", "CRN311", "<<", "merge")]
    [InlineData(Step + "rate-constant: &k [*k]", "CRN312", "*k", "alias")]
    public void AMistakeInAReactionIsMarked(string entry, string code, string marked, string words) =>
        AssertSays(Errors(Yaml(entry)), code, marked, words);

    [Theory]
    [InlineData("  kinetics", "\tkinetics", "CRN300", "\t", "indent with spaces")]
    [InlineData("description", "```yaml\ndescription", "CRN300", "`", "Markdown")]
    [InlineData("phases:", "phase:", "CRN302", "description", "no phase")]
    [InlineData("N, Ar]", "N]", "CRN303", "Ar", "skip-undeclared-elements")]
    [InlineData("X: {H2", "X: {CH4", "CRN303", "CH4", "not declared")]
    [InlineData("- name: HO2", "- name: H02", "CRN304", "HO2", "did you mean 'H02'?")]
    [InlineData("[300, 1000, 5000]", "[3000, 1000, 5000]", "CRN305", "model", "do not rise")]
    [InlineData("ideal-gas", "ideal gas", "CRN301", "ideal gas", "did you mean 'ideal-gas'?")]
    [InlineData("ideal-gas", "Peng-Robinson", "CRN311", "Peng-Robinson", "a non-ideal gas")]
    [InlineData("ideal-gas", "plasma", "CRN311", "plasma", "is a plasma")]
    [InlineData("ideal-gas", "ideal-surface", "CRN311", "ideal-surface", "is a surface")]
    public void AMistakeElsewhereIsMarked(string part, string replacement, string code, string marked, string words) =>
        AssertSays(Errors(Yml.With(part, replacement)), code, marked, words);

    [Theory]
    [InlineData("  efficiencies: {H2O", "  efficiences: {H2O", "CRN320", "efficiences", "did you mean 'efficiencies'?")]
    [InlineData("  kinetics: gas\n", "", "CRN320", "name", "reactions are not read")]
    [InlineData("P: 2 bar", "H: 1 J/kg", "CRN320", "T", "state is passed over")]
    [InlineData("H2O: 14", "H2O: 14, H2O: 9", "CRN321", "H2O", "the last is used")]
    [InlineData(
        "phases:",
        "phases:\n- {name: wall, thermo: ideal-surface}",
        "CRN324",
        "ideal-surface",
        "'wall' is a surface"
    )]
    public void WhatIsPassedOverGetsAWarning(
        string part,
        string replacement,
        string code,
        string marked,
        string words
    ) => AssertSays(Outcome(Yml.With(part, replacement)).Warnings, code, marked, words);

    [Fact]
    public void ReadingGoesOnAfterAnError() =>
        Assert.Equal(
            ["CRN303", "CRN308", "CRN307"],
            Errors(Yaml($"equation: XE = O, {One}", Step + "note: none", Step + One, Step + One))
                .Select(error => error.Code)
        );

    [Fact]
    public void YamlTakesNoFileOfThermodynamicData() =>
        Assert.Equal("leave out --thermo", Assert.Throws<InputException>(() => Outcome(Yml, Database)).Remedy);

    private static GasMechanism ReadBeside(string text) =>
        GasFile
            .Read(new Folder(new() { ["mech.yaml"] = text, ["data/forms.yaml"] = Yml }).Open("mech.yaml"), null, null)
            .Mechanism;

    private sealed class Folder(Dictionary<string, string> files) : FileSet("folder")
    {
        protected override string NameOf(string path) => path;

        protected override byte[]? Read(string path) =>
            files.TryGetValue(path, out var text) ? System.Text.Encoding.UTF8.GetBytes(text) : null;
    }
}
