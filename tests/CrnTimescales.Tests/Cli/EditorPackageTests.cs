using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CrnTimescales.Editing;
using CrnTimescales.Tests.Reports;

namespace CrnTimescales.Tests.Cli;

public class EditorPackageTests
{
    private const string Folder = "editors/vscode";

    private static readonly JsonNode Package = JsonNode.Parse(Repository.Read(Folder + "/package.json"))![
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
    public void TheTextMateGrammarColoursOnlyWhatTheServerCallsAComment()
    {
        var grammar = JsonNode.Parse(Repository.Read($"{Folder}/{Package["grammars"]![0]!["path"]}"))!;
        var pattern = new Regex(
            (string)Assert.Single(grammar["patterns"]!.AsArray())!["match"]!,
            RegexOptions.Multiline
        );
        const string Text = "# a @ b\n % c\n\"A#\" \\to B # d\n/* e\n# f */ B -> C\n// g\ntitle http://h";
        var comments = SourceDocument.Parse(Text).Colours.Where(one => one.Kind == SyntaxKind.Comment);
        var matches = pattern.Matches(Text).Select(match => match.Value.Trim()).ToList();
        Assert.Equal(["# a @ b", "% c", "// g"], matches);
        Assert.Empty(matches.Except(comments.Select(one => Text[one.Range.Start..one.Range.End])));
    }

    [FactWithPackages]
    public void TheServerAnswersARealClient() => RunScript("server");

    [FactWithPackages]
    public void TheExtensionStartsTheServerAndShowsAReport() => RunScript("extension");

    [FactWithPackages]
    public void ThePackageHoldsAllThatTheExtensionLoads()
    {
        using var folder = new ScratchFolder();
        var path = folder.PathOf("crn.vsix");
        Node("node_modules/@vscode/vsce/vsce", "package", "--allow-missing-repository", "--out", path);
        using var package = ZipFile.OpenRead(path);
        var files = package.Entries.Select(entry => entry.FullName.Replace("extension/", "")).ToList();
        string[] needed =
        [
            .. Directory.GetFiles(Repository.PathOf(Folder + "/src")).Select(file => "src/" + Path.GetFileName(file)),
            ((string)Package["grammars"]![0]!["path"]!)[2..],
            ((string)Package["languages"]![0]!["configuration"]!)[2..],
            "LICENSE.txt",
            "node_modules/vscode-languageclient/lib/node/main.js",
            "node_modules/vscode-jsonrpc/lib/node/main.js",
        ];
        Assert.Empty(needed.Except(files));
        Assert.DoesNotContain(
            files,
            file => file.StartsWith("test/", StringComparison.Ordinal) || file.Contains("vsce")
        );
        Assert.DoesNotContain("\"resolved\"", Repository.Read(Folder + "/package-lock.json"));
    }

    private static void RunScript(string name) =>
        Assert.Contains(
            "# fail 0",
            Node("--test-reporter=tap", $"test/{name}.test.js", Path.Combine(AppContext.BaseDirectory, "crn.dll"))
        );

    private static string Node(params string[] arguments) => Tools.Run("node", Repository.PathOf(Folder), arguments);

    private sealed class FactWithPackagesAttribute : FactAttribute
    {
        public FactWithPackagesAttribute([CallerMemberName] string test = "")
        {
            var areMissing = Tools.AreOptional && !Directory.Exists(Repository.PathOf(Folder + "/node_modules"));
            Skip = Tools.ReasonToSkip(["node"]) ?? (areMissing ? $"run 'npm ci' in {Folder}." : null);
            DisplayName = Skip is null ? null : $"{test}: {Skip}";
        }
    }
}
