using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CrnTimescales.Language.Syntax;

namespace CrnTimescales.Tests.Cli;

public class EditorPackageTests
{
    private static readonly JsonNode Package = JsonNode.Parse(Repository.Read("grammar/vscode/package.json"))![
        "contributes"
    ]!;

    [Fact]
    public void TheProblemMatcherReadsOurDiagnostics()
    {
        var pattern = Package["problemPatterns"]![0]!;
        var matches = Regex.Matches(
            Crn.Pipe("A -> B @ k\nB -> C @ k fats", "check", "-").Error,
            (string)pattern["regexp"]!,
            RegexOptions.Multiline
        );
        string Field(string name) => Assert.Single(matches).Groups[(int)pattern[name]!].Value;
        Assert.Equal(
            "<stdin> 2 12 error CRN011",
            string.Join(' ', "file line column severity code".Split(' ').Select(Field))
        );
    }

    [Fact]
    public void EveryKeywordIsHighlighted()
    {
        var rules = JsonNode.Parse(Repository.Read("grammar/vscode/" + (string)Package["grammars"]![0]!["path"]!))![
            "repository"
        ]!;
        var pattern = $"{rules["title"]!["match"]}|{rules["declaration"]!["begin"]}";
        Assert.All(Keywords.OfDeclarations, keyword => Assert.Matches(pattern, keyword + " x"));
        Assert.DoesNotMatch(pattern, "small -> big @ k");
    }
}
