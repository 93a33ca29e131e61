using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

public class ChemkinMistakeTests
{
    private const string Step = "H+O2=O+OH 1 0 0\n";
    private const string Falloff = "H+O2(+M)=HO2(+M) 1 0 0\n";
    private const string Low = "LOW/1 0 0/\n";

    [Theory]
    [InlineData("H+O2=O+OH 1 0", "CRN300", "H+O2=O+OH 1 0", "three numbers")]
    [InlineData("H+O2=O+OH 1 0 0 Smith", "CRN300", "H+O2=O+OH 1 0 0 Smith", "! a comment")]
    [InlineData("H+O2=O+OH 1,5E3 0 0", "CRN300", "1,5E3", "not a finite number")]
    [InlineData("H+O2=O+OH 1E999 0 0", "CRN300", "1E999", "not a finite number")]
    [InlineData("H+O2->O+OH 1 0 0", "CRN300", "H+O2->O+OH 1 0 0", "no =, => or <=>")]
    [InlineData("H+O2<=O+OH 1 0 0", "CRN300", "H+O2<=O+OH", "two sums")]
    [InlineData("M=O+M 1 0 0", "CRN300", "M=O+M", "no species")]
    [InlineData(Falloff + "LOW/1 0/", "CRN300", "LOW", "takes 3 numbers between slashes, and has 2")]
    [InlineData(Falloff + Low + "SRI/1 2 3 4/", "CRN300", "SRI", "3 or 5")]
    [InlineData(Step + "FORD/H/", "CRN300", "FORD", "a species and its order")]
    [InlineData(Falloff + Low + "TORE/1 2 3/", "CRN301", "TORE", "did you mean 'TROE'?")]
    [InlineData(Step + "UNITS/FURLONGS/", "CRN301", "FURLONGS", "KCAL/MOLE")]
    [InlineData("OH+H2=H20+H 1 0 0", "CRN303", "H20", "did you mean 'H2O'?")]
    [InlineData("H + O2 = 2CH4 1 0 0\nCH4=H 1 0 0", "CRN303", "CH4", "add it to SPECIES")]
    [InlineData("H+O2(+XE)=HO2(+XE) 1 0 0\n" + Low, "CRN303", "XE", "not declared")]
    [InlineData(Falloff + Low + "H2/2/ XE/0.5/", "CRN303", "XE", "not declared")]
    [InlineData("H+O2=>O+OH 1 0 0\nFORD/XE 1/", "CRN303", "XE", "not declared")]
    [InlineData("H+O2=OH 1 0 0", "CRN306", "H+O2=OH", "O is 2 on the left and 1 on the right")]
    [InlineData(Step + "O2+H=OH+O 1 0 0", "CRN307", "O2+H=OH+O", "line 59")]
    [InlineData(Step + "DUP\nO+OH=>H+O2 1 0 0", "CRN307", "O+OH=>H+O2", "DUPLICATE")]
    [InlineData(Step + "2H+2O2=2O+2OH 1 0 0", "CRN307", "2H+2O2=2O+2OH", "repeats")]
    [InlineData(Falloff + "TROE/1 2 3/", "CRN308", "H+O2(+M)=HO2(+M)", "LOW /A b E/")]
    [InlineData(Step + "CHEB/2 2 1 2 3/", "CRN308", "CHEB", "2 by 2 coefficients, and has 3")]
    [InlineData(Step + Low, "CRN309", "LOW", "without (+M)")]
    [InlineData("H+O2+M=HO2 1 0 0", "CRN309", "H+O2+M=HO2", "different third bodies")]
    [InlineData(Falloff + Low + "PLOG/1 1 0 0/", "CRN309", "H+O2(+M)=HO2(+M)", "both LOW and PLOG")]
    [InlineData(Falloff + Low + "TROE/1 2 3/ SRI/1 2 3/", "CRN309", "SRI", "both")]
    [InlineData("H+O2(+AR)=HO2(+AR) 1 0 0\n" + Low + "H2/2/", "CRN309", "H2", "only third body")]
    [InlineData(Step + "FORD/H 0.5/", "CRN309", "H+O2=O+OH", "depend on the units")]
    [InlineData("H+O2=>O+OH 1 0 0\nRORD/O 2/", "CRN309", "RORD", "forwards only")]
    [InlineData(Falloff + "LOW/-1 0 0/", "CRN310", "H+O2(+M)=HO2(+M)", "opposite signs")]
    [InlineData(Falloff + Low + "H2/-1/", "CRN310", "H+O2(+M)=HO2(+M)", "negative")]
    [InlineData(Step + "PLOG/0 1 0 0/", "CRN310", "H+O2=O+OH", "pressure")]
    [InlineData(Step + "PLOG/1 1 0 0/ PLOG/1 -2 0 0/", "CRN310", "H+O2=O+OH", "no positive sum at 1000 K")]
    [InlineData(Step + "CHEB/1 1 1/ TCHEB/900 300/ PCHEB/1 2/", "CRN310", "H+O2=O+OH", "lower end first")]
    [InlineData("H+O2=O+OH 1E300 0 0\nUNITS/MOLECULES/", "CRN310", "H+O2=O+OH", "beyond the range")]
    [InlineData("H+O2=>O+OH 1 0 0\nFORD/H 99/", "CRN310", "H+O2=>O+OH", "beyond the range")]
    [InlineData("0H+O2=2O 1 0 0", "CRN310", "0H+O2=2O", "not positive")]
    [InlineData(Step + "LT/1 2/", "CRN311", "LT", "Landau and Teller")]
    [InlineData(Step + "TDEP/H/", "CRN311", "TDEP", "plasma")]
    [InlineData(Step + "STICK", "CRN311", "STICK", "surface")]
    [InlineData("O2+HV=>2O 1 0 0", "CRN311", "O2+HV=>2O", "light")]
    public void AMistakeInAReactionIsMarked(string reactions, string code, string marked, string words) =>
        AssertSays(Errors(Chemkin(reactions)), code, marked, words);

    [Theory]
    [InlineData("REACTIONS", "REACTIONS KCAL/MOLECULE", "CRN301", "KCAL/MOLECULE", "no unit")]
    [InlineData(
        "REACTIONS",
        "REACTOINS",
        "CRN300",
        "H+O2<=>O+OH                 3.0E+15  -0.4  16000.0",
        "a line REACTIONS"
    )]
    [InlineData("H O N AR", "H O AR", "CRN303", "NO", "the element 'N'")]
    [InlineData("NO HNO", "NO N2 HNO", "CRN304", "N2", "--thermo FILE, or add them under THERMO")]
    [InlineData("2.55000000E+04", "2.55O00000E+04", "CRN305", " 2.55O00000E+04", "columns 31 to 45")]
    [InlineData("G   300.000  5000.0001000.000", "G  5000.000   300.0001000.000", "CRN305", "H", "do not rise")]
    [InlineData("test  H   1     ", "test            ", "CRN305", "H", "no atoms")]
    [InlineData("test  H   1     ", "test  H  one    ", "CRN305", "H", "an element and its count")]
    [InlineData("   1000.000   6000.000", "   1500.000   6000.000", "CRN305", "AR", "do not meet")]
    [InlineData("NO HNO", "NO M HNO", "CRN310", "M", "third body")]
    [InlineData("ELEMENTS", "SITE/PT/ SDEN/2.7E-9/\nPT(S)\nEND\nELEMENTS", "CRN311", "SITE/PT/", "surface mechanism")]
    public void AMistakeElsewhereIsMarked(string part, string replacement, string code, string marked, string words) =>
        AssertSays(Errors(Inp.With(part, replacement)), code, marked, words);

    [Theory]
    [InlineData(Step + "H2/2/", "CRN320", "H2", "no third body")]
    [InlineData(Step + "TROE/1 2 3/", "CRN320", "TROE", "passed over")]
    [InlineData("H+O2+M=HO2+M 1 0 0\nPLOG/1 1 0 0/", "CRN320", "H+O2+M=HO2+M", "PLOG gives the whole")]
    [InlineData(Falloff + "LOW/1 0 0/ from a fit", "CRN320", "from a fit", "put a !")]
    [InlineData("END\n" + Step, "CRN320", "H+O2=O+OH 1 0 0", "not read")]
    [InlineData(Falloff + Low + "LOW/2 0 0/", "CRN321", "LOW", "the last is used")]
    [InlineData(Falloff + Low + "H2/2/ h2/3/", "CRN321", "h2", "the last is used")]
    [InlineData(Step + "DUP", "CRN322", "H+O2=O+OH", "no other is like it")]
    [InlineData(Step + Step + "PLOG/1 1 0 0/", "CRN322", "H+O2=O+OH", "another form")]
    [InlineData("H+O2+M=HO2+M 1 0 0\nH+2O2=HO2+O2 1 0 0", "CRN322", "H+2O2=HO2+O2", "'O2' is a third body both")]
    [InlineData("3O=>1.49999O2 1 0 0", "CRN323", "3O=>1.49999O2", "O is 3 on the left and 2.99998")]
    [InlineData(Falloff + Low + "REV/1 0 0/", "CRN323", "REV", "every pressure")]
    [InlineData(Step + "CHEB/1 1 1/", "CRN323", "CHEB", "300 to 2500 K")]
    [InlineData(Step + "PLOG/1 1 0 4000/ PLOG/1 -0.01 0 0/", "CRN323", "H+O2=O+OH", "at 300 K")]
    public void WhatIsDoubtfulIsReadWithAWarning(string reactions, string code, string marked, string words) =>
        AssertSays(Outcome(Chemkin(reactions)).Warnings, code, marked, words);

    [Theory]
    [InlineData("H+O2=>O+OH 1 0 0\nO+OH=>H+O2 1 0 0")]
    [InlineData(Step + "REV/0 0 0/\nO+OH=H+O2 1 0 0\nREV/0 0 0/")]
    [InlineData("H+O2=HO2 1 0 0\nH+O2+M=HO2+M 1 0 0\n" + Falloff + Low)]
    [InlineData("H+O2+M=HO2+M 1 0 0\nAR/0/\nH+O2+AR=HO2+AR 1 0 0\nH+O2+H2+NO=HO2+H2+NO 1 0 0")]
    [InlineData(Falloff + Low + "AR/0/\nH+O2(+AR)=HO2(+AR) 1 0 0\n" + Low)]
    public void TheseAreNoDuplicates(string reactions) => Assert.True(Read(Chemkin(reactions)).Reactions.Length > 1);

    [Fact]
    public void ReadingGoesOnAfterAnError() =>
        Assert.Equal(
            [("CRN303", 59), ("CRN306", 60), ("CRN308", 61), ("CRN307", 63)],
            Errors(Chemkin($"XE=O 1 0 0\nH=O 1 0 0\n{Falloff}{Step}{Step}")).Select(error => (error.Code, error.Line))
        );

    [Fact]
    public void MissingThermodynamicsAreOneErrorThatNamesTheOption()
    {
        var bare = Inp.With(Database, "");
        AssertSays(
            Errors(bare),
            "CRN304",
            "H",
            "'H2O' and 4 more; give the file that has them in Chemkin's format with --thermo FILE"
        );
        AssertSays(
            Errors(bare, Database.With("HO2 ", "H02 ")),
            "CRN304",
            "HO2",
            "did you mean 'H02'? If not, add them to 'therm'"
        );
        AssertSays(Errors(bare, Yml), "CRN304", "H", "'therm' has no entry in Chemkin's format");
        AssertSays(Errors(Database), "CRN302", "THERMO", "this one with --thermo mech");
    }

    [Fact]
    public void AnEntryWhoseLinesAreOutOfOrderIsRefused()
    {
        var lines = Database.Split('\n');
        (lines[7], lines[8]) = (lines[8], lines[7]);
        AssertSays(Errors(Inp.With(Database, string.Join('\n', lines))), "CRN305", "O", "out of order");
    }

    [Fact]
    public void AnEntryThatLacksALineIsReportedInItsOwnFile()
    {
        var lines = Database.Split('\n');
        var errors = Errors(Inp.With(Database, ""), string.Join('\n', lines.Where((_, index) => index != 7)));
        AssertSays(errors, "CRN305", "O", "incomplete");
        Assert.Equal(("therm", 7), (errors[0].File, errors[0].Line));
    }
}
