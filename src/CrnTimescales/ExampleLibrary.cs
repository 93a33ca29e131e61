namespace CrnTimescales;

/// <summary>One file of networks/, which is built into the library.</summary>
internal sealed record Example(string Folder, string Name, string Resource)
{
    public string Text
    {
        get
        {
            using var reader = new StreamReader(typeof(Example).Assembly.GetManifestResourceStream(Resource)!);
            return reader.ReadToEnd().ReplaceLineEndings("\n");
        }
    }
}

internal static class ExampleLibrary
{
    /// <summary>By folder, the paper's first, and then by name.</summary>
    public static IEnumerable<Example> All =>
        typeof(Example)
            .Assembly.GetManifestResourceNames()
            .Select(resource =>
                resource.Split('/', '\\') is ["networks", var folder, var file] ? new Example(folder, file[..^".crn".Length], resource) : null
            )
            .OfType<Example>()
            .OrderBy(example => example.Folder != "paper")
            .ThenBy(example => example.Folder, StringComparer.Ordinal)
            .ThenBy(example => example.Name, StringComparer.Ordinal);

    /// <summary>Finds <c>feliu</c>, <c>feliu.crn</c> or <c>paper/feliu</c>. Where two folders have the name, the first is meant.</summary>
    public static Example? Find(string name) =>
        All.FirstOrDefault(example =>
            ("/" + name.Replace('\\', '/') + (name.EndsWith(".crn", StringComparison.OrdinalIgnoreCase) ? "" : ".crn")) is var ending
            && $"/networks/{example.Folder}/{example.Name}.crn".EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The shortest name by which <see cref="Find"/> gives this example.</summary>
    public static string ShortName(Example example) => Find(example.Name) == example ? example.Name : $"{example.Folder}/{example.Name}";
}
