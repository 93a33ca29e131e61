using System.Text.RegularExpressions;
using CrnTimescales.Networks.Gas;
using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

/// <summary>
/// The expected numbers are worked out by hand: each order above the first takes 1e-6 from cm³ to m³.
/// </summary>
public class ChemkinReadingTests
{
    private const string Step = "H+O2=O+OH 2 0.5 3";

    private static readonly Dictionary<string, Func<string, string>> Spellings = new()
    {
        ["Windows"] = text => "\uFEFF" + text.Replace("\n", "\r\n"),
        ["old Mac"] = text => text.Replace('\n', '\r'),
        ["D exponents"] = text => Regex.Replace(text, @"(?<=\d)E(?=[-+]\d)", "d"),
        ["a space for a sign"] = text => Regex.Replace(text, @"(?<=\d[ED])\+", " "),
        ["minus signs from a paper"] = text => text.Replace('-', '\u2212'),
        ["tabs between words"] = text => InReactions(text, part => Regex.Replace(part, " +", "\t")),
        ["tab stops"] = text =>
            Regex.Replace(text, "(?m)(?<=^(.{8})*).{8}", cell => Regex.Replace(cell.Value, " {2,}$", "\t")),
        ["trimmed lines"] = text => Regex.Replace(text, "(?m)^ (?=\\d\\.\\d{8})", ""),
        ["no numbers in column 80"] = text => Regex.Replace(text, "(?m)(?<=^.{79})[1-4]$", ""),
        ["lower case"] = text => InReactions(text, part => part.ToLowerInvariant()),
        ["short keywords"] = text =>
            text.With("ELEMENTS", "elem")
                .With("SPECIES", "Spec")
                .With("THERMO ALL", "THER")
                .With("REACTIONS", "REAC")
                .Replace("DUPLICATE", "dup"),
        ["no END"] = text => text.Replace("END\n", ""),
        ["ENDOFDATA"] = text => text.With("END\nTHERMO NASA9", "ENDOFDATA\nH2O is from an old table\nTHERMO NASA9"),
        ["lists on one line"] = text =>
            text.With("ELEMENTS\nH O N AR\nEND\nSPECIES\nH O", "ELEM H O N AR END SPEC H\nSPEC O H"),
        ["spaces in equations"] = text => InReactions(text, part => Regex.Replace(part, @"(?<!E)\+|<?=>?", " $0 ")),
        ["commas"] = text =>
            text.With("/0.7 100.0 1700.0 5000.0/", "/0.7, 100.0,1700.0 , 5000.0/")
                .With("H2/2.4/ H2O", "H2 / 2.4 /, H2O"),
        ["keywords on one line"] = text => text.With("500.0/\n    TROE", "500.0/TROE").With("H2O/14.0/", "H2O/14.0"),
        ["comments and blank lines"] = text => text.Replace("\n", "! A+B=C 1 2 3 END\n \n"),
        ["prose around it"] = text =>
            $"Mechanism 2, as sent\n\n{text}Species and rates are ours.\nReactions in blue are new.\n",
        ["transport data"] = text => text.With("REACTIONS", "TRANSPORT\nH2 1 38.0 2.9 0.0 0.8 280.0\nEND\nREACTIONS"),
        ["no default temperatures"] = text => text.With("   300.000  1000.000  5000.000\n", ""),
        ["a default middle"] = text => text.Replace("5000.0001000.000", "5000.000        "),
        ["a molar mass in the head"] = text => text.Replace("1000.000      1", "1000.000 17.0 1"),
        ["padded atoms"] = text => text.With("H   1               G", "H   10   000  0    0G"),
    };

    public static TheoryData<string> Variants => [.. Spellings.Keys];

    [Fact]
    public void EveryFormOfRateIsInMolesAndMetres()
    {
        var reactions = Read(Inp).Reactions;
        RateCoefficient[] expected =
        [
            new Arrhenius(3e9, -0.4, 16000 * Calorie),
            new Arrhenius(1.2e5, -1, 0),
            new Falloff(new(6e8, -1.7, 500 * Calorie), new(4e6, 0.4, 0), new Troe(0.7, 100, 1700, 5000), false),
            new Falloff(new(4e7, -1.3, 700 * Calorie), new(1.5e9, -0.4, 0), new Sri(0.45, 800, 980, 1.1, 0.02), false),
            new Falloff(new(5e3, 1, -1000 * Calorie), new(2e5, 0.5, 2000 * Calorie), null, true),
            new PressureTable([
                (10132.5, [new(7e7, 0, 300 * Calorie)]),
                (1013250, [new(8e7, 0, 400 * Calorie), new(-1e6, 0, 900 * Calorie)]),
            ]),
            new ChebyshevFit(
                (300, 3000),
                (1013.25, 10132500),
                [
                    [7, -0.2, 0.03],
                    [0.4, 0.05, -0.006],
                ]
            ),
            new Arrhenius(3e7, 0, -500 * Calorie),
            new Arrhenius(-2e6, 0, 9000 * Calorie),
            new Arrhenius(2e9, 0, 35000 * Calorie),
            new Arrhenius(6e12, -1.1, 104000 * Calorie),
        ];
        AssertClose(expected, reactions.Select(reaction => reaction.Rate));
        AssertClose(
            new ThirdBody?[]
            {
                null,
                new([("H2", 2.4), ("H2O", 15), ("AR", 0)]),
                new([("H2O", 14)]),
                new([("AR", 1)], 0),
                new([]),
                null,
                null,
            },
            reactions.Take(7).Select(reaction => reaction.ThirdBody)
        );
        Assert.Equal([10], reactions.Where(reaction => !reaction.IsReversible).Select(reaction => reaction.Number));
        Assert.Equal([("H2", 0.25), ("O2", 1.5), ("NO", -0.25)], reactions[9].Orders.AsEnumerable());
        Assert.Equal(["1 H2, 1/2 O2 > 1 H2O", "1 H2, 1 AR > 2 H, 1 AR"], reactions[9..].Select(Sides));
    }

    [Fact]
    public void BothFormsOfThermodynamicDataAreNineCoefficientsFromTheLowRangeUp()
    {
        var mechanism = Read(Inp);
        AssertClose(
            new GasSpecies[]
            {
                new(
                    "H2O",
                    [("H", 2), ("O", 1)],
                    new(
                        [300, 1000, 5000],
                        [
                            [0, 0, 3.9, 1e-3, -2e-7, 0, 0, -30300, 0.2],
                            [0, 0, 4.4, 4e-4, -1e-7, 0, 0, -30533.333, -2.70388],
                        ]
                    )
                ),
                new(
                    "AR",
                    [("Ar", 1)],
                    new(
                        [200, 1000, 6000],
                        [
                            [100, -2, 2.5, 0, 0, 0, 0, -745, 4.4],
                            [0, 0, 2.4981, 0, 0, 0, 0, -757, 4.415],
                        ]
                    )
                ),
            },
            new[] { mechanism.Species[5], mechanism.Species[9] }
        );
        Assert.Equal(
            "Every form of rate, with invented numbers.\n  forms.yaml is the same in other units.",
            mechanism.Notes
        );
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void AFileAsItIsPublishedIsTheCleanOne(string variant)
    {
        var text = Spellings[variant](Inp);
        Assert.NotEqual(Inp, text);
        AssertSameChemistry(Read(Inp), Read(text));
    }

    [Theory]
    [InlineData("KCAL/MOLE", 2e-6, 3000 * Calorie)]
    [InlineData("joules/mole moles", 2e-6, 3 / 8.31446261815324)]
    [InlineData("KJOULES/MOL", 2e-6, 3000 / 8.31446261815324)]
    [InlineData("KJOU", 2e-6, 3000 / 8.31446261815324)]
    [InlineData("MOLECULES KELVINS", 2 * 6.02214076e17, 3)]
    [InlineData("EVOLTS MOLE", 2e-6, 3 * 11604.51812155)]
    [InlineData("MOLEC CAL/MOLE", 2 * 6.02214076e17, 3 * Calorie)]
    public void UnitsHoldForASectionOrForOneReaction(string units, double a, double activation)
    {
        var expected = new Arrhenius(a, 0.5, activation);
        AssertClose(expected, Only(Chemkin(Step, units)).Rate);
        var own = string.Concat(units.Split(' ').Select(unit => $"\nUNITS /{unit}/"));
        var reactions = Read(Chemkin($"{Step}{own}\nO+H2=H+OH 2 0.5 3")).Reactions;
        AssertClose(new[] { expected, new(2e-6, 0.5, 3 * Calorie) }, reactions.Select(reaction => reaction.Rate));
    }

    [Fact]
    public void AnExplicitReverseHasTheOrderOfTheProducts()
    {
        AssertClose(new Arrhenius(5e-12, 1, 7), Only(Chemkin("H2+M=2H+M 1 0 0\nREV/5 1 7/", "KELVINS")).Reverse);
        var fitted = Only(Chemkin("H2O=H2+0.5O2 1 0 0\nREV/5 1 7/ RORD/O2 1.5/", "KELVINS"));
        AssertClose((new Arrhenius(5e-9, 1, 7), new[] { ("O2", 1.5) }), (fitted.Reverse, fitted.ReverseOrders));
        Assert.True(Only(Chemkin($"{Step}\nREV/0 0 0/")) is { IsReversible: false, Reverse: null });
    }

    [Fact]
    public void OrdersThatShiftBothDirectionsAlikeKeepTheEquilibrium() =>
        Assert.True(
            Only(Chemkin("H2+0.5O2=H2O 1 0 0\nFORD/H2 0.25/ FORD/O2 1.5/\nRORD/H2 -0.75/ RORD/O2 1/"))
                is { IsReversible: true, Reverse: null, Orders.Length: 2, ReverseOrders.Length: 2 }
        );

    [Theory]
    [InlineData("X+", "X++O=>X++O", "1 X+, 1 O > 1 X+, 1 O")]
    [InlineData("NO+", "NO++NO=NO+NO+", "1 NO+, 1 NO > 1 NO, 1 NO+")]
    [InlineData("1-X", "21-X=>2NO", "2 1-X > 2 NO")]
    [InlineData("2NO", "2NO=>NO", "1 2NO > 1 NO")]
    [InlineData("N=O", "N=O=NO", "1 N=O > 1 NO")]
    [InlineData("X(+)", "X(+)+M=NO+M", "1 X(+) > 1 NO")]
    [InlineData("No", "No+No=>2NO", "2 No > 2 NO")]
    [InlineData("NO*", "NO*=>NO+hv", "1 NO* > 1 NO")]
    public void TheDeclaredSpeciesTellWhereANameEnds(string name, string equation, string expected)
    {
        var text = Chemkin($"{equation} 1 0 0").With(" AR\nEND\nTHERMO", $" AR {name}\nEND\nTHERMO");
        Assert.Equal(expected, Sides(Assert.Single(Read(text, Database.With("NO    ", name.PadRight(6))).Reactions)));
    }

    [Fact]
    public void AnIonHasElectronsAndItsChargeMustBalance()
    {
        var data = Database
            .With("NO                test  N   1O   1     ", "NO+               test  N   1O   1E  -1")
            .With("H                 test  H", "E                 test  E");
        string Ions(string equation) =>
            Chemkin($"{equation} 1 0 0").With("N AR", "N AR E").With("NO HNO", "NO NO+ E HNO");
        Assert.Equal(("E", -1), Read(Ions("NO++E=>NO"), data).Species[8].Atoms[^1]);
        AssertSays(
            Errors(Ions("NO+=>NO"), data),
            "CRN306",
            "NO+=>NO",
            "the charge is 1 on the left and 0 on the right"
        );
    }

    [Theory]
    [InlineData(
        "H   1               G   300.000  5000.0001000.000      1",
        "                    G   300.000  5000.0001000.000      1&\nH 1 AR 1200"
    )]
    [InlineData("1000.000      1", "1000.000      1AR    1200")]
    public void MoreAtomsMayFollowTheFirstLine(string part, string replacement) =>
        Assert.Equal(
            [("H", 1), ("Ar", 1200)],
            Read(Chemkin("").With(part, replacement)).Species[0].Atoms.AsEnumerable()
        );

    [Fact]
    public void AFifthElementAndAtomicWeightsAreRead()
    {
        var mechanism = Read(Chemkin("").With("1000.000      1", "1000.000D   2 1").With("N AR", "N AR D / 2.014 /"));
        Assert.Equal([("H", 1), ("D", 2)], mechanism.Species[0].Atoms.AsEnumerable());
        Assert.Equal(new("D", 2.014), Assert.Single(mechanism.AtomicWeights));
    }

    [Fact]
    public void TheMechanismsOwnEntryComesBeforeThatOfTheOtherFile()
    {
        var other = Database.With("2.55000000E+04", "9.99000000E+04");
        AssertSameChemistry(Read(Inp), Read(Inp, other));
        Assert.Equal(99900, Read(Inp.With(Database, ""), other).Species[0].Thermo.Ranges[0][7]);
        AssertSameChemistry(Read(Inp), Read(Inp.With(Database, ""), Database.ToLowerInvariant()));
    }

    [Fact]
    public void OfTwoEntriesTheFirstWins()
    {
        var first = string.Join('\n', Database.Split('\n')[2..6]).With("2.55000000E+04", "9.99000000E+04");
        var (mechanism, warnings) = Outcome(Inp.With("5000.000\n", $"5000.000\n{first}\n"));
        Assert.Equal(99900, mechanism.Species[0].Thermo.Ranges[0][7]);
        AssertSays(warnings, "CRN321", "H", "other data on line 11");
    }

    [Fact]
    public void ASlipInAnEntryThatIsNotNeededDoesNoHarm() =>
        Assert.Equal(
            9,
            Read(Chemkin("").With(" NO HNO", " HNO").With("9.90000000E+03", "9.9OOOOOOOE+03")).Species.Length
        );

    private static string InReactions(string text, Func<string, string> change)
    {
        var start = text.IndexOf("REACTIONS", StringComparison.Ordinal);
        return text[..start] + change(text[start..]);
    }
}
