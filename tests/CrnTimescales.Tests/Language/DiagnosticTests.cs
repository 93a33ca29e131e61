using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Tests.Cli;

namespace CrnTimescales.Tests.Language;

public partial class DiagnosticTests
{
    internal static IEnumerable<string> Mistakes =>
        Repository
            .Read("tests/CrnTimescales.Tests/Language/mistakes.txt")
            .TrimEnd('\n')
            .Split('\n')
            .Select(line => line.Replace(" ⏎ ", "\n"));

    [Fact]
    public Task EachMistakeIsShownWithItsCauseAndRemedy() =>
        Verify(string.Join('\n', Mistakes.Select(text => Crn.Pipe(text, "check", "-", "--format", "json").Error)));

    [Fact]
    public void ColumnsCountTheCharactersAsTyped()
    {
        var error = Assert.Single(
            Assert.Throws<InputException>(() => CrnReader.Parse("\n\tN₂O₄  ⇌  2NO₂ @ k₁,   k₋₁ fats")).Diagnostics
        );
        Assert.Equal((2, 28), (error.Line, error.Column));
    }

    [Fact]
    public void ALineThatFailedCausesNoFurtherErrors() =>
        Assert.Single(
            Assert.Throws<InputException>(() => CrnReader.Parse("A B -> C @ k\ninit A = 1\nsmall C\nk = 2")).Diagnostics
        );

    [Fact]
    public void EveryCodeIsDocumented()
    {
        static IEnumerable<string> Codes(Regex pattern, string text) =>
            pattern.Matches(text).Select(match => match.Groups[1].Value);
        var sources = Directory.GetFiles(
            Repository.PathOf("src/CrnTimescales/Reduction"),
            "*.cs",
            SearchOption.AllDirectories
        );
        var used = Enum.GetValues<Problem>()
            .Select(problem => $"{(int)problem:000}")
            .Union(sources.SelectMany(file => Codes(Literal(), File.ReadAllText(file))));
        Assert.Equal(used.Order(), Codes(Row(), Repository.Read("docs/diagnostics.md")));
    }

    [GeneratedRegex(@"^\| CRN(\d+) \|", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex("\"CRN([0-9]+)\"")]
    private static partial Regex Literal();
}
