using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Networks;

namespace CrnTimescales.Tests.Language;

public partial class SpellingTests
{
    internal static readonly Dictionary<string, string[]> Cases = Repository
        .Read("tests/CrnTimescales.Tests/Language/spellings.txt")
        .Split("\n## ")
        .Skip(1)
        .Select(block => block.Trim().Split('\n'))
        .ToDictionary(lines => lines[0], lines => lines[1..]);

    public static TheoryData<string> Titles => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Titles))]
    public void IsReadAsItsAuthorMeant(string title)
    {
        var lines = Cases[title];
        List<string> Marked(char mark) =>
            [.. lines.Where(line => line.StartsWith(mark + " ", StringComparison.Ordinal)).Select(line => line[2..])];
        static IEnumerable<string> LinesOf(IEnumerable<Diagnostic> found) =>
            found.Select(one => one.Line.ToString(CultureInfo.InvariantCulture)).Distinct();

        if (Marked('!').Count > 0 || lines.Contains("~"))
        {
            var refusal = Assert.Throws<InputException>(() => CrnReader.Parse(Input(title)));
            Assert.Equal(
                lines.Contains("~") ? ["1"] : Marked('!'),
                LinesOf(refusal.Diagnostics.Where(found => found.IsError))
            );
            return;
        }

        var (network, warnings) = CrnReader.Read(Input(title), "case.crn");
        Assert.Equal(Marked('?'), LinesOf(warnings));
        var expected = Marked('=').Select(line => line.Split(": ")).ToDictionary(parts => parts[0], parts => parts[1]);
        if (expected.Count > 0)
        {
            Assert.Equal(expected.Keys.Order(), network.Species.Select(species => species.Name).Order());
            foreach (var (species, side) in network.Species.Zip(network.RightHandSides()))
            {
                Arithmetic.AssertClose(
                    Arithmetic.Of(expected[species.Name]),
                    Arithmetic.Of(side.Substitute(network.ExpandedDefinitions()))
                );
            }
        }
    }

    internal static string Input(string title) =>
        string.Join('\n', Cases[title].Where(line => !Expectation().IsMatch(line)));

    [GeneratedRegex("^([=!?] |~$)")]
    private static partial Regex Expectation();
}
