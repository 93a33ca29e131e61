namespace CrnTimescales;

/// <summary>A network that is built into the library.</summary>
public sealed record Example
{
    internal Example(string folder, string name, string resource) =>
        (Folder, Name, Resource, Path) = (folder, name, resource, $"/networks/{folder}/{name}");

    /// <summary>Its collection, such as <c>course</c>.</summary>
    public string Folder { get; }

    /// <summary>Its name within that.</summary>
    public string Name { get; }

    /// <summary>The shortest name by which <see cref="ExampleLibrary.Find"/> gives it.</summary>
    public string ShortName => ExampleLibrary.Find(Name) == this ? Name : $"{Folder}/{Name}";

    internal string Path { get; }

    private string Resource { get; }

    /// <summary>The .crn file.</summary>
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
    /// <summary>By folder, the paper's first, and then by name.</summary>
    public static IEnumerable<Example> All { get; } =
        typeof(Example)
            .Assembly.GetManifestResourceNames()
            .Select(resource =>
                resource.Split('/', '\\') is ["networks", var folder, var file]
                    ? new Example(folder, file[..^".crn".Length], resource)
                    : null
            )
            .OfType<Example>()
            .OrderBy(example => example.Folder != "paper")
            .ThenBy(example => example.Folder, StringComparer.Ordinal)
            .ThenBy(example => example.Name, StringComparer.Ordinal)
            .ToImmutableArray();

    /// <summary>
    /// Finds <c>feliu</c>, <c>feliu.crn</c> or <c>paper/feliu</c>. Where two folders have the name, the first is meant.
    /// </summary>
    public static Example? Find(string name)
    {
        var path = "/" + name.Replace('\\', '/');
        var ending = path.EndsWith(".crn", StringComparison.OrdinalIgnoreCase) ? path[..^".crn".Length] : path;
        return All.FirstOrDefault(example => example.Path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }
}
