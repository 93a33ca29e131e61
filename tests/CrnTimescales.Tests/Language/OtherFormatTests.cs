using CrnTimescales.Foundation;

namespace CrnTimescales.Tests.Language;

public class OtherFormatTests
{
    [Theory]
    [InlineData("web page", "\n<!-- gateway -->\n<HTML><BODY>502<br></BODY>")]
    [InlineData("web page", "<?xml version='1.0'?>\n<!DOCTYPE html PUBLIC 'a' 'b'>\n<html/>")]
    [InlineData("COPASI", "<?xml version='1.0'?>\n<?oxygen type='xml'?>\n<COPASI versionMajor='4'/>")]
    [InlineData("CellML", "<model name='m' xmlns='http://www.cellml.org/cellml/1.1#'/>")]
    [InlineData("Chemkin", "H+O2=O+OH 3.5E15 -0.4 1.66E4\nO+H2=H+OH 5.0E4 2.67 6290 ! fit")]
    [InlineData("KPP", "<R1> O2 + hv = 2O : 2.6E-10 * SUN;")]
    [InlineData("KPP", "#EQUATIONS\n{1.} NO + O3 = NO2 : 1.4D-12*EXP(-1310/TEMP) ;")]
    [InlineData(
        "BioNetGen",
        "begin model\nbegin reaction rules\nL(r) + R(l) -> L(r!1).R(l!1) kon\nend reaction rules\nend model"
    )]
    [InlineData("BioNetGen", "# Created by BioNetGen\nbegin species\n 1 A() 1\nend species")]
    [InlineData("Cantera's reactions", "- equation: H + O2 = O + OH\n  rate-constant: [1, 0, 0]")]
    [InlineData("Antimony", "// A model\nmodel *decay()\n  J0: A -> B; k*A;\n  k = 1;\nend")]
    [InlineData("JSON", "{\n  \"species\": []\n}")]
    [InlineData("PDF", "%PDF-1.7\n1 0 obj")]
    [InlineData("Git LFS", "version https://git-lfs.github.com/spec/v1\nsize 12")]
    public void AnotherFormatGetsItsNameInOneError(string name, string text)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => ReactionNetwork.Parse(text)).Diagnostics);
        Assert.Contains(name, error.Message);
    }

    [Theory]
    [InlineData("cti2yaml", "units(length='cm')\nideal_gas(name='gas',\n  elements='O H')")]
    [InlineData("ctml2yaml", "<?xml version='1.0'?>\n<ctml><phase dim='3'/></ctml>")]
    [InlineData("--thermo FILE", "! by a@b.org\r\nelem\r\nH O\r\nend\r\nspec\r\nH2 O2\r\nend\r\n")]
    [InlineData("SPECIES H2", "REACTIONS KJOULES/MOLE\n2O+M<=>O2+M  1.200E+17   -1.000   .00\nH2/2.4/\nEND")]
    public void AnOldOrPartialMechanismGetsOneErrorWithItsRemedy(string remedy, string text) =>
        Assert.Contains(
            remedy,
            Assert.Single(Assert.Throws<InputException>(() => ReactionNetwork.Parse(text)).Diagnostics).Remedy
        );

    [Theory]
    [InlineData("#EQUATIONS\nA -> B @ k\n")]
    [InlineData(
        "/*\nELEMENTS H O END\nSPECIES H2 O2 END\nREACTIONS\nH+O2=>O+OH 1.0E14 0.0 15000.\nEND\n*/\nH + O2 -> O + OH\n"
    )]
    [InlineData("/*\nbegin species\nend species\n*/\nA -> B\n")]
    public void ANetworkThatQuotesAnotherFormatIsReadAndKeepsItsOwnErrors(string text)
    {
        Assert.NotEmpty(ReactionNetwork.Parse(text).Species);
        var refusal = Assert.Throws<InputException>(() => ReactionNetwork.Parse(text + "X -> Y @ k fats"));
        Assert.Equal("CRN011", Assert.Single(refusal.Diagnostics).Code);
    }
}
