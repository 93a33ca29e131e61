using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Files;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales;

/// <summary>Finds the model in a zip or COMBINE archive. Where there are several, the user chooses.</summary>
internal static class ArchivedModel
{
    private const string Manifest = "manifest.xml";
    private const int MostNamed = 20;

    /// <summary>Whether it is a word processor's or a spreadsheet's file, which is a zip archive too.</summary>
    public static bool IsDocument(ZipFolder archive) =>
        archive.Has("[Content_Types].xml")
        || (archive.Has("mimetype") && archive.StartOf("mimetype").Contains("opendocument"));

    /// <param name="archive">The archive.</param>
    /// <param name="entry">The user's choice: a path, or the end of just one.</param>
    /// <exception cref="InputException">There is no such model, or more than one.</exception>
    public static InputFile Open(ZipFolder archive, string? entry)
    {
        // macOS adds a hidden twin of each file.
        var files = archive.Paths.Where(path => !path.Split('/').Any(part => part is ['.', ..] or "__MACOSX")).ToList();
        var found =
            entry is not null ? Named(archive, files, FileSet.Resolve("", entry) ?? entry)
            : Listed(archive, files) is [_, ..] listed ? listed
            : files.Count == 1 ? files
            : files.FindAll(path => LooksLikeModel(archive, path));
        if (found is [var path])
        {
            return archive.Open(path);
        }

        var (cause, choices) =
            found.Count > 1 ? ($"holds {found.Count} models", found)
            : entry is not null ? ($"has no entry '{entry}'", files)
            : ("holds no SBML or .crn file", files);
        throw new InputException(
            $"'{archive.Name}' {cause}",
            choices.Count == 0
                ? null
                : $"choose with --entry among: {string.Join(", ", choices.Take(MostNamed).Select(Printable.Line))}"
                    + (choices.Count > MostNamed ? ", …" : "")
        );
    }

    private static List<string> Named(ZipFolder archive, List<string> files, string entry) =>
        archive.Has(entry) ? [entry] : files.FindAll(path => path.EndsWith("/" + entry, StringComparison.Ordinal));

    private static bool LooksLikeModel(ZipFolder archive, string path) =>
        Regex.IsMatch(
            path,
            @"\.(crn|sbml|(crn|sbml|xml)\.gz)$",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        ) || Regex.IsMatch(archive.StartOf(path), @"\A(?>\s+|<\?[\s\S]*?\?>|<!--[\s\S]*?-->)*<(\w+:)?sbml[\s>]");

    /// <summary>The models that a manifest marks as master, or else all its SBML files.</summary>
    private static List<string> Listed(ZipFolder archive, List<string> files)
    {
        if (Named(archive, files, Manifest) is not [var manifest])
        {
            return [];
        }

        var file = archive.Open(manifest);
        var models = (
            from content in new XmlSource(file.Text, file.Name).Load().Elements()
            let location = content.Given("location") ?? ""
            let given = FileSet.Resolve(manifest, location) ?? location
            let path = archive.Has(given) ? given : Uri.UnescapeDataString(given)
            let isMaster = content.Given("master")?.ToLowerInvariant() is "true" or "1"
            where
                Regex.IsMatch(content.Given("format") ?? "", @"/sbml\b")
                || (isMaster && archive.Has(path) && LooksLikeModel(archive, path))
            select (Path: path, IsMaster: isMaster)
        )
            .Take(ZipFolder.MostEntries)
            .ToList();
        var hasMaster = models.Exists(model => model.IsMaster);
        return [.. models.Where(model => model.IsMaster == hasMaster).Select(model => model.Path).Distinct()];
    }
}
