using CrnTimescales.Foundation;
using CrnTimescales.Language.Files;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>
/// The sections that a phase names: "reactions" in its own file, or "gri30.yaml/species" in one beside it. Only a phase
/// names any, and another file's phases are not read, so files that name each other make no cycle.
/// </summary>
internal sealed class YamlSections(GasSource source, YamlValue root, GasLog log)
{
    private readonly Dictionary<InputFile, YamlValue> files = [];
    private int opened;

    public (List<YamlValue> Entries, YamlUnits Units) Open(string reference, Stretch at)
    {
        if (++opened > GasLimits.YamlSections)
        {
            throw at.Refuse(GasProblems.TooMany("the number of sections that the phase names", GasLimits.YamlSections));
        }

        var slash = reference.LastIndexOf('/');
        var (file, name) = (slash < 0 ? root : Beside(reference[..slash], at), reference[(slash + 1)..]);
        return file[name] is { } section
            ? new YamlUnits().Within(file).OfList(section)
            : throw at.Refuse(
                GasProblems.BadReference(
                    $"'{file.At.Source.File.Name}' has no section {GasProblems.Quote(name)}",
                    Spelling.Suggest(
                        name,
                        file.Entries.Select(entry => entry.Key.Text),
                        "add it, or name one that it has"
                    )
                )
            );
    }

    /// <summary>
    /// What a list in a phase draws from each section: "- section: choice". A bare name draws on none.
    /// </summary>
    public static IEnumerable<(YamlValue Section, YamlValue Choice)> Draws(YamlValue list) =>
        list.List.Where(item => item.IsMapping).SelectMany(item => item.Entries);

    private YamlValue Beside(string path, Stretch at)
    {
        InputFile file;
        try
        {
            file = source.File.Beside(path);
        }
        catch (InputException refusal)
        {
            throw at.Refuse(
                GasProblems.BadReference(refusal.Message, refusal.Remedy ?? "put the file beside this one")
            );
        }

        return files.TryGetValue(file, out var read) ? read : files[file] = YamlTree.Read(new(file), log);
    }
}
