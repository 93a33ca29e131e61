using ArchUnitNET.Loader;

namespace CrnTimescales.Tests;

/// <summary>Data flows one way through the library's folders, as docs/architecture.md draws it.</summary>
public class LayeringTests
{
    private const string Api = "Api";

    private static readonly string[] Layers =
    [
        "Foundation",
        "Expressions",
        "Algebra",
        "Solvers",
        "Networks",
        "Language",
        "Sbml",
        "GasFiles",
        "Reduction",
        "Numerics",
        "Mechanisms",
        "Export",
        "Results",
        "Reports",
        "Editing",
        Api,
    ];

    private static readonly string Library = Repository.PathOf("src/CrnTimescales");

    // Each use of one of the library's types by another, in a signature or in a method's body.
    private static readonly Lazy<List<(Name User, Name Used)>> Uses = new(() =>
        [
            .. new ArchLoader()
                .LoadAssembly(typeof(ReactionNetwork).Assembly)
                .Build()
                .Types.SelectMany(type =>
                    type.Dependencies.Where(use => !use.Target.IsGenericParameter)
                        .Select(use => (User: type.FullName, Used: use.Target.FullName))
                )
                .Distinct()
                .Where(use => IsOurs(use.User) && IsOurs(use.Used))
                .Select(use => (Name.Of(use.User), Name.Of(use.Used))),
        ]
    );

    [Fact]
    public void EachFileIsInTheNamespaceOfItsFolder() =>
        Assert.All(
            Directory
                .GetDirectories(Library)
                .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
                .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)),
            file =>
            {
                var folders = Path.GetRelativePath(Library, file).Split(Path.DirectorySeparatorChar)[..^1];
                Assert.Contains(folders[0], Layers);
                var space = string.Join('.', folders.Except([Api, "Generated"]).Prepend("CrnTimescales"));
                Assert.Matches($@"namespace {space}\s*[;{{]", File.ReadAllText(file));
            }
        );

    [Fact]
    public void ALayerUsesOnlyThoseBeforeIt()
    {
        Assert.Contains(Uses.Value, use => use is { User.Layer: "Numerics", Used.Layer: "Networks" });
        None(Uses.Value.Where(use => Array.IndexOf(Layers, use.Used.Layer) > Array.IndexOf(Layers, use.User.Layer)));
    }

    [Fact]
    public void TheMathematicsKnowsNoFileFormat() =>
        None(
            Uses.Value.Where(use =>
                use
                    is
                {
                    User.Layer: "Reduction" or "Numerics" or "Results",
                    Used.Layer: "Language" or "Sbml" or "GasFiles"
                }
            )
        );

    [Fact]
    public void NoFoldersOfALayerUseEachOther()
    {
        var between = Uses
            .Value.Where(use => use.User.Layer == use.Used.Layer && use.User.Folder != use.Used.Folder)
            .Where(use => use is { User.Folder: not null, Used.Folder: not null })
            .ToList();

        // What is left once every folder that uses none, or that none uses, has been taken away is a cycle.
        Assert.NotEmpty(between);
        while (between.RemoveAll(Outside(between)) > 0) { }

        None(between);

        static Predicate<(Name User, Name Used)> Outside(List<(Name User, Name Used)> uses)
        {
            var (users, used) = (
                uses.Select(use => use.User.Folder).ToHashSet(),
                uses.Select(use => use.Used.Folder).ToHashSet()
            );
            return use => !users.Contains(use.Used.Folder) || !used.Contains(use.User.Folder);
        }
    }

    [Fact]
    public void ReportsRunNothing() =>
        None(
            Uses.Value.Where(use =>
                use.User.Layer == "Reports"
                && (
                    use.Used.Layer == "Solvers"
                    || use.Used.Type
                        is "Budget"
                            or "NumericModel"
                            or "Trajectory"
                            or "Reducer"
                            or "ChainBuilder"
                            or "Analyser"
                            or "SplitFinder"
                            or "SplitSearch"
                )
            )
        );

    [Fact]
    public void NoTwoTypesShareAName() =>
        Assert.Empty(
            typeof(ReactionNetwork)
                .Assembly.GetTypes()
                .Where(type => !type.IsNested && IsOurs(type.FullName!))
                .GroupBy(type => type.Name, type => type.Namespace)
                .Where(same => same.Count() > 1)
                .Select(same => $"{same.Key}: {string.Join(", ", same)}")
        );

    private static bool IsOurs(string type) => type.StartsWith("CrnTimescales.", StringComparison.Ordinal);

    private static void None(IEnumerable<(Name User, Name Used)> uses)
    {
        var lines = uses.Select(use => $"{use.User} uses {use.Used}").Distinct().ToList();
        Assert.True(lines.Count == 0, string.Join('\n', lines));
    }

    private sealed record Name(string Layer, string? Folder, string Type)
    {
        public static Name Of(string fullName) =>
            fullName.Split('+', '`', '[', '&', '*')[0].Split('.') switch
            {
                [_, var layer, var folder, .., var type] => new(layer, $"{layer}/{folder}", type),
                [_, var layer, var type] => new(layer, null, type),
                var parts => new(Api, null, parts[^1]),
            };

        public override string ToString() => $"{Folder ?? Layer}/{Type}";
    }
}
