using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.GasFiles;
using static CrnTimescales.Tests.GasFiles.GasSamples;

namespace CrnTimescales.Tests.GasFiles;

public class GasLimitTests
{
    private const string Step = "H+O2=O+OH 1 0 0\n";

    private static readonly Dictionary<string, Func<string>> TooLarge = new()
    {
        ["number of lines"] = () => Inp + new string('\n', GasLimits.Lines),
        ["number of species"] = () => Inp.With("NO HNO", Many(GasLimits.Species, i => $"S{i} ") + "NO HNO"),
        ["length of this name"] = () => Inp.With("NO HNO", new string('X', 101) + " NO HNO"),
        ["length of this equation"] = () => Chemkin(Many(500, _ => "H+") + Step),
        ["between these species"] = () => Chemkin(Many(101, _ => Step + "DUP\n")),
        ["this reaction's numbers"] = () => Chemkin(Step + Many(GasLimits.NumbersOfReaction + 1, _ => "CHEB/1/")),
        ["number of ranges"] = () => Yml.With("    - [100,", Many(20, _ => "    - []\n") + "    - [100,"),
        ["species' elements"] = () =>
            Yaml().With("  elements: [H, O, N, Ar]\n", "").With("{H: 1}", $"{{{Many(31, i => $"X{i}: 1, ")}}}"),
        ["depth"] = () => Yml + "deep: " + new string('[', 100_000),
        ["every alias written out"] = () =>
            Yml + "a0: &a0 [x]\n" + Many(40, i => $"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n"),
        ["number of sections"] = () =>
            Yml.With("  kinetics: gas", $"  kinetics: gas\n  reactions: [{Many(101, _ => "none, ")}]") + "none: []",
    };

    public static TheoryData<string> Limits => [.. TooLarge.Keys];

    [Theory]
    [MemberData(nameof(Limits))]
    public void AFilePastALimitIsRefusedAtOnce(string limit)
    {
        var error = Assert.Single(Errors(TooLarge[limit]()));
        Assert.Equal("CRN313", error.Code);
        Assert.Contains(limit, error.Message);
    }

    [Fact]
    public void ErrorsAndWarningsHaveAnEnd()
    {
        Assert.Equal(
            ["CRN306", "CRN044"],
            Errors(Chemkin(Many(500, _ => "H=O 1 0 0\n"))).Select(error => error.Code).Distinct()
        );
        Assert.Equal(3, Outcome(Chemkin(Many(50, _ => Step + "DUP H2/2/\n"))).Warnings.Length);
    }

    [Fact]
    public void ReadingCanBeCancelled() =>
        Assert.All(
            [Inp, Yml],
            text =>
                Assert.Throws<OperationCanceledException>(() =>
                    GasFile.Read(new("mech", text), null, new Budget(cancellation: new(canceled: true)))
                )
        );

    [Fact]
    public void TheDocsStateEachLimitAndEachCode()
    {
        var section = Repository
            .Read("docs/limits.md")
            .Split("\n## ")
            .Single(part => part.StartsWith("Reading a gas", StringComparison.Ordinal));
        Assert.All(
            typeof(GasLimits).GetFields(),
            limit =>
                Assert.Matches(
                    string.Create(CultureInfo.InvariantCulture, $@"(?<![\d,]){limit.GetValue(null):N0}(?!,?\d)"),
                    section
                )
        );
        static IEnumerable<string> Codes(string path, string pattern) =>
            Regex.Matches(Repository.Read(path), pattern).Select(match => match.Groups[1].Value).Distinct().Order();
        Assert.Equal(
            Codes("src/CrnTimescales/GasFiles/GasProblems.cs", "\"(CRN\\d+)\""),
            Codes("docs/gas-files.md", @"\| (CRN\d+) \|")
        );
    }

    private static string Many(int count, Func<int, string> part) =>
        string.Concat(Enumerable.Range(0, count).Select(part));
}
