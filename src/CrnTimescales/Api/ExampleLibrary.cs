namespace CrnTimescales;

/// <summary>A network that is built into the library.</summary>
public sealed record Example
{
    internal Example(string folder, string file, string resource)
    {
        (Folder, FileName, Resource) = (folder, file, resource);
        Name = System.IO.Path.GetFileNameWithoutExtension(file);
        Path = $"/networks/{folder}/{Name}";
    }

    /// <summary>Its collection, such as <c>course</c>.</summary>
    public string Folder { get; }

    /// <summary>Its name within that.</summary>
    public string Name { get; }

    /// <summary>Its name with the ending of its format.</summary>
    public string FileName { get; }

    /// <summary>The shortest name by which <see cref="ExampleLibrary.Find"/> gives it.</summary>
    public string ShortName => ExampleLibrary.Find(Name) == this ? Name : $"{Folder}/{Name}";

    internal string Path { get; }

    private string Resource { get; }

    /// <summary>The file.</summary>
    public string Text
    {
        get
        {
            using var reader = new StreamReader(typeof(Example).Assembly.GetManifestResourceStream(Resource)!);
            return reader.ReadToEnd().ReplaceLineEndings("\n");
        }
    }
}

/// <summary>The networks of <c>crn examples</c>.</summary>
public static class ExampleLibrary
{
    private static readonly ImmutableArray<Example> Files = typeof(Example)
        .Assembly.GetManifestResourceNames()
        .Select(resource =>
            resource.Split('/', '\\') is ["networks", var folder, var file] ? new Example(folder, file, resource) : null
        )
        .OfType<Example>()
        .OrderBy(example => example.Folder != "paper")
        .ThenBy(example => example.Folder, StringComparer.Ordinal)
        .ThenBy(example => example.Name, StringComparer.Ordinal)
        .ToImmutableArray();

    /// <summary>The .crn files: by folder, the paper's first, and then by name.</summary>
    public static IEnumerable<Example> All { get; } = Files.RemoveAll(example => example.Folder == "gas");

    /// <summary>The gas-phase mechanisms, which are Chemkin files.</summary>
    public static IEnumerable<Example> Gases { get; } = Files.RemoveAll(example => example.Folder != "gas");

    /// <summary>
    /// Finds <c>feliu</c>, <c>feliu.crn</c> or <c>paper/feliu</c>. Where two folders have the name, the first is meant.
    /// </summary>
    public static Example? Find(string name)
    {
        var path = "/" + name.Replace('\\', '/');
        bool IsMeant(string known) => known.EndsWith(path, StringComparison.OrdinalIgnoreCase);
        return All.Concat(Gases)
            .FirstOrDefault(one => IsMeant(one.Path) || IsMeant(one.Path + Path.GetExtension(one.FileName)));
    }
}
