using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>
/// Finds each declared species' thermodynamic entry. The first wins, and one in the same case before one in another.
/// Only those are parsed, so a slip in the rest of a large database does no harm.
/// </summary>
internal sealed class ThermoData(SpeciesNames names, HashSet<string> elements, GasLog log)
{
    private readonly Dictionary<string, ThermoEntry> chosen = [];
    private readonly Dictionary<string, Stretch> broken = [];
    private readonly OrderedDictionary<string, ThermoEntry> rivals = [];
    private readonly List<string> others = [];

    /// <param name="sections">A file.</param>
    /// <param name="isDatabase">Whether it is the separate one, whose first line THERMO may be missing.</param>
    public void Read(ChemkinSections sections, bool isDatabase)
    {
        var blocks = sections.Of(ChemkinSection.Thermo).Select(block => block.Lines).ToList();
        foreach (var lines in isDatabase && blocks.Count == 0 ? [sections.Stray] : blocks)
        {
            var middle = ThermoEntry.DefaultMiddle(lines);
            for (var i = 0; i < lines.Count; i++)
            {
                log.CheckTime();
                if (ThermoEntry.At(lines, i, middle) is { } entry)
                {
                    Offer(entry);
                    i += entry.Lines.Count - 1;
                }
                else if (names.Find(lines[i].FirstWord.Chars) is { } name && !chosen.ContainsKey(name))
                {
                    broken.TryAdd(name, lines[i].FirstWord);
                }
            }
        }
    }

    /// <param name="database">The name of the separate file, if there is one.</param>
    public ImmutableArray<GasSpecies> Finish(string? database)
    {
        var (species, missing) = (new List<GasSpecies>(), new List<(string Name, Stretch At)>());
        foreach (var (name, at) in names.Declared)
        {
            if (broken.TryGetValue(name, out var start))
            {
                var problem = GasProblems.BadThermo(
                    name,
                    "is incomplete, out of order, or out of its columns",
                    ThermoEntry.Layout
                );
                log.Add(
                    start,
                    chosen.ContainsKey(name)
                        ? GasProblems.Ignored($"{problem.Message}, and a later one is used", problem.Remedy)
                        : problem
                );
            }

            if (chosen.TryGetValue(name, out var entry))
            {
                log.Try(() => species.Add(Checked(entry.Parse(name), entry)));
            }
            else if (!broken.ContainsKey(name))
            {
                missing.Add((name, at));
            }
        }

        if (missing is [var first, ..])
        {
            var remedy =
                database is null
                    ? $"give the file that has them in Chemkin's format with --thermo FILE"
                        + (chosen.Count > 0 ? ", or add them under THERMO" : "")
                : chosen.Count + others.Count == 0
                    ? $"'{database}' has no entry in Chemkin's format: give another file with --thermo FILE"
                : GasProblems.Suggest(
                    first.Name,
                    missing.Count == 1 ? others : [],
                    $"add them to '{database}', or give another file with --thermo FILE"
                );
            log.Add(first.At, GasProblems.NoThermo([.. missing.Select(one => one.Name)], remedy));
        }

        if (rivals.Count > 0 && rivals.GetAt(0) is var (repeated, rival))
        {
            var more = rivals.Count > 1 ? FormattableString.Invariant($", as for {rivals.Count - 1} more species") : "";
            var used = chosen[repeated].Name.SeenFrom(rival.Name);
            log.Add(
                rival.Name,
                GasProblems.Repeated(
                    $"{GasProblems.Quote(repeated)} has other data on {used}, and the first are used{more}"
                )
            );
        }

        return [.. species];
    }

    private void Offer(ThermoEntry entry)
    {
        // A name that fills its 16 or 18 columns runs into the date.
        var written = entry.Name.Chars;
        var name =
            names.Find(written)
            ?? (
                written.Length > 18 && !entry.HasNine && char.IsDigit(written[^1]) && written.Length >= 23
                    ? names.Find(written[..18])
                    : null
            );
        if (name is null)
        {
            others.Add(entry.Name.Text);
        }
        else if (
            !chosen.TryGetValue(name, out var first)
            || written.SequenceEqual(name) && !first.Name.Chars.StartsWith(name)
        )
        {
            chosen[name] = entry;
        }
        else if (
            first.Name.Source == entry.Name.Source
            && first.Name.Chars.SequenceEqual(written)
            && !first.HasNumbersOf(entry)
        )
        {
            rivals.TryAdd(name, entry);
        }
    }

    private GasSpecies Checked(GasSpecies species, ThermoEntry entry)
    {
        foreach (var (element, _) in species.Atoms)
        {
            // Once is enough for each.
            if (elements.Count > 0 && elements.Add(element))
            {
                log.Add(entry.Name, GasProblems.UndeclaredElement(element, species.Name, "add it to ELEMENTS"));
            }
        }

        return species;
    }
}
