using System.Text.RegularExpressions;

namespace CrnTimescales.Tests;

/// <summary>Data flows one way through the library's folders.</summary>
public partial class LayeringTests
{
    private static readonly string[] Folders =
    [
        "Foundation",
        "Expressions",
        "Algebra",
        "Networks",
        "Language",
        "Sbml",
        "Reduction",
        "Numerics",
        "Export",
        "Results",
        "Reports",
    ];

    private static readonly string Library = Repository.PathOf("src/CrnTimescales");

    public static TheoryData<string> Layers => [.. Directory.GetDirectories(Library).Select(path => Path.GetFileName(path)).Except(["bin", "obj", "Api"])];

    [Theory]
    [MemberData(nameof(Layers))]
    public void AFolderUsesOnlyThoseBeforeIt(string folder)
    {
        Assert.Contains(folder, Folders);
        var allowed = Folders[..(Array.IndexOf(Folders, folder) + 1)].Except(folder is "Reduction" or "Numerics" ? ["Language", "Sbml"] : []);
        var forbidden = string.Join('|', Folders.Except(allowed).DefaultIfEmpty("-"));

        // The entry points share the root namespace, so they are in scope everywhere without a using.
        var entryPoints = string.Join('|', Directory.GetFiles(Library, "*.cs").Select(Path.GetFileNameWithoutExtension));
        var use = new Regex($@"CrnTimescales\.({forbidden})\b|(?<![\w.])({forbidden})\.[A-Z]\w*[.( ]|(?<![\w.])({entryPoints})\.[A-Z]\w*\(");
        foreach (var file in Directory.GetFiles(Path.Combine(Library, folder), "*.cs", SearchOption.AllDirectories))
        {
            var code = CommentOrString().Replace(File.ReadAllText(file), "");
            Assert.Matches($@"namespace CrnTimescales\.{folder}\b", code);
            Assert.False(use.IsMatch(code), $"{Path.GetRelativePath(Library, file)} uses {use.Match(code).Value}");
        }
    }

    [GeneratedRegex("""//.*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\])'""")]
    private static partial Regex CommentOrString();
}
