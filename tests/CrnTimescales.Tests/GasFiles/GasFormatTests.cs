using CrnTimescales.Foundation;
using CrnTimescales.GasFiles;
using CrnTimescales.Language;
using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

public class GasFormatTests
{
    private static readonly string[] Lines =
    [
        "ELEMENTS",
        "ELEM H O END",
        "ELEMENTS -> END",
        "ELEM = 2",
        "species H2 O2",
        "SPECIES END",
        "species",
        "END",
        "THERMO",
        "THERMO ALL",
        "REACTIONS",
        "REAC + H -> O",
        "H + O2 => O + OH @ 1",
        "H+O2=>O+OH 1 0 0",
        "SITE/A/ SDEN/1/",
        "SITE -> SDEN",
        "phases:",
        "phases: # of it",
        "phases: [A] -> B",
        "phases: [",
        "- equation: A <=> B",
        "composition: {A: 1}",
        "rate-constant: A -> B",
        "/*",
        "*/",
        "# /*",
        "// */",
        "A -> B /* x",
        "A -> B",
        "title ELEMENTS",
        "x' = -x",
    ];

    [Fact]
    public void NoNetworkThatCanBeReadIsTakenForAMechanism()
    {
        var claimed = 0;
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            var text = string.Join('\n', [.. random.GetItems(Lines, random.Next(1, 5)), "A -> C"]);
            if (GasFile.IsMechanism(text) && ++claimed > 0)
            {
                Assert.True(Record.Exception(() => CrnReader.Read(text, "a.crn")) is InputException, text);
            }
        }

        Assert.InRange(claimed, 100, 2000);
    }

    [Fact]
    public void AMechanismThatIsQuotedIsNotOne() =>
        Assert.All(
            [Inp, Yml, Database],
            text =>
            {
                Assert.True(GasFile.IsMechanism(text));
                Assert.False(GasFile.IsMechanism($"/*\n{text}*/\nA -> B"));
                Assert.False(GasFile.IsMechanism($"<sbml><notes>\n{text}</notes></sbml>"));
            }
        );

    [Theory]
    [InlineData("Reactions\nA -> B @ k\nEnd")]
    [InlineData("elements C H\nspecies A B\nA -> B")]
    public void ASlipInANetworkDoesNotMakeItAMechanism(string text) => Assert.False(GasFile.IsMechanism(text));
}
