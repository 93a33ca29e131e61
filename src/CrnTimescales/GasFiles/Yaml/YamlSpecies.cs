using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>The elements and the species of a phase.</summary>
internal sealed class YamlSpecies
{
    private readonly List<GasSpecies> species = [];
    private readonly Dictionary<string, double> weights = [];
    private readonly YamlSections sections;
    private readonly GasLog log;
    private readonly HashSet<string>? elements;
    private readonly bool skipsElements;

    public YamlSpecies(YamlValue root, YamlValue phase, YamlSections sections, GasLog log)
    {
        (this.sections, this.log, skipsElements) = (sections, log, phase.Flag("skip-undeclared-elements"));
        if (root["elements"] is { IsList: true } own)
        {
            Weigh(own.List);
        }

        elements = phase["elements"] is { } declared ? Elements(declared) : null;
        var listed = phase["species"];
        if (listed is null || listed.IsScalar)
        {
            Draw("species", listed?.At ?? phase.At, listed);
        }
        else
        {
            if (listed.List.FindAll(item => !item.IsMapping) is [_, ..] bare)
            {
                Draw("species", listed.At, new(listed.At, bare, isMapping: false));
            }

            foreach (var (section, choice) in YamlSections.Draws(listed))
            {
                Draw(section.Text, section.At, choice);
            }
        }

        if (Names.Declared.Count == 0 && !log.HasErrors)
        {
            throw phase.At.Refuse(
                GasProblems.NoGas("the phase has no species", "list them, as in: species: [H2, O2, H2O]")
            );
        }
    }

    public SpeciesNames Names { get; } = new("add it to the phase's species");

    public ImmutableArray<GasSpecies> Species => [.. species];

    public ImmutableDictionary<string, double> Weights => weights.ToImmutableDictionary();

    private HashSet<string> Elements(YamlValue declared)
    {
        var symbols = declared.List.FindAll(item => !item.IsMapping);
        foreach (var (section, choice) in YamlSections.Draws(declared))
        {
            symbols.AddRange(choice.List);
            if (section.Text != "default")
            {
                Weigh(sections.Open(section.Text, section.At).Entries);
            }
        }

        return [.. symbols.Select(symbol => SpeciesNames.Element(symbol.Text))];
    }

    private void Weigh(List<YamlValue> definitions) =>
        definitions.ForEach(entry =>
            log.Try(() =>
                weights[SpeciesNames.Element(entry.Require("symbol").Text)] = entry.Require("atomic-weight").Number
            )
        );

    private void Draw(string section, Stretch at, YamlValue? choice)
    {
        var (entries, units) = sections.Open(section, at);
        if (choice is null or { IsScalar: true, Text: "all" })
        {
            entries.ForEach(entry => log.Try(() => Add(entry, entry.Require("name"), units)));
            return;
        }

        var byName = new Dictionary<string, YamlValue>();
        foreach (var entry in entries)
        {
            log.Try(() =>
            {
                var name = entry.Require("name");
                if (!byName.TryAdd(name.Text, entry))
                {
                    log.Add(
                        name.At,
                        GasProblems.Repeated($"{GasProblems.Quote(name.Text)} is defined twice, and the first is used")
                    );
                }
            });
        }

        choice.List.ForEach(name =>
            log.Try(() =>
            {
                if (byName.TryGetValue(name.Text, out var entry))
                {
                    Add(entry, name, units);
                }
                else if (Names.Declare(name.Text, name.At))
                {
                    var remedy = GasProblems.Suggest(
                        name.Text,
                        byName.Keys,
                        $"define it in the section {GasProblems.Quote(section)}"
                    );
                    log.Add(name.At, GasProblems.NoThermo([name.Text], remedy));
                }
            })
        );
    }

    private void Add(YamlValue entry, YamlValue named, YamlUnits units)
    {
        var name = named.Text;
        var foreign = (entry["composition"]?.Entries ?? [])
            .FirstOrDefault(atom => elements?.Contains(SpeciesNames.Element(atom.Key.Text)) == false)
            .Key;
        if (foreign is not null && skipsElements)
        {
            return;
        }

        if (!Names.Declare(name, named.At))
        {
            log.Add(
                named.At,
                GasProblems.Repeated($"the phase has {GasProblems.Quote(name)} twice, and the first is used")
            );
            return;
        }

        if (foreign is not null)
        {
            elements!.Add(SpeciesNames.Element(foreign.Text));
            log.Add(
                foreign.At,
                GasProblems.UndeclaredElement(
                    foreign.Text,
                    name,
                    "add it to the phase's elements, or set 'skip-undeclared-elements: true'"
                )
            );
        }

        var thermo =
            entry["thermo"] ?? throw entry.At.Refuse(GasProblems.NoThermo([name], "give the species its 'thermo'"));
        species.Add(new(name, Atoms(entry), YamlThermo.Read(thermo, name, units.Within(entry).Within(thermo))));
    }

    private static ImmutableArray<(string, Rational)> Atoms(YamlValue entry)
    {
        var (atoms, composition) = (new OrderedDictionary<string, Rational>(), entry.Require("composition"));
        foreach (var (symbol, count) in composition.Entries)
        {
            var element =
                symbol.Text is { Length: > 0 and <= GasLimits.NameLength } text && Printable.Line(text) == text
                    ? SpeciesNames.Element(text)
                    : throw symbol.At.Refuse(
                        GasProblems.BadValue(
                            $"{GasProblems.Quote(symbol.Text)} cannot be an element",
                            "write its symbol"
                        )
                    );
            atoms[element] = atoms.GetValueOrDefault(element) + GasNumbers.Count(count.Number, count.At);
        }

        if (entry["charge"] is { } charge)
        {
            atoms.TryAdd("E", -GasNumbers.Count(charge.Number, charge.At));
        }

        return atoms.Count <= GasLimits.ElementsOfSpecies
            ? [.. atoms.Where(atom => !atom.Value.IsZero).Select(atom => (atom.Key, atom.Value))]
            : throw composition.At.Refuse(
                GasProblems.TooMany("the number of this species' elements", GasLimits.ElementsOfSpecies)
            );
    }
}
