using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>Reads the first ideal-gas phase of a file in Cantera's YAML.</summary>
internal static class YamlReader
{
    private static readonly string[] Rules = ["all", "declared-species", "none"];
    private static readonly string[] PartnerRules = ["warn", "error", "mark-duplicate", "modify-efficiency"];

    public static GasMechanism Read(GasSource source, GasLog log)
    {
        var root = YamlTree.Read(source, log);
        var (phase, units) = Phase(root, log);
        var sections = new YamlSections(source, root, log);
        var members = new YamlSpecies(root, phase, sections, log);
        var reactions = new ReactionList(members.Species, log);
        var skipsBodies = phase.Flag("skip-undeclared-third-bodies");
        foreach (var (section, at, rule) in ReactionSections(root, phase, log))
        {
            log.Try(() =>
            {
                var (entries, within) = sections.Open(section, at);
                var reader = new YamlReactions(members.Names, rule == "declared-species", skipsBodies, reactions, log);
                entries.ForEach(entry => log.Try(() => reader.Read(entry, within)));
            });
        }

        var partners = phase["explicit-third-body-duplicates"] is { } given
            ? (SharedPartnerRule)Array.IndexOf(PartnerRules, OneOf(given, PartnerRules, "way to treat such duplicates"))
            : SharedPartnerRule.Warn;
        var mechanism = new GasMechanism(members.Species, reactions.Finish("'duplicate: true'", partners))
        {
            Notes = Notes(source, root),
            AtomicWeights = members.Weights,
        };
        return phase["state"] is { } state && !log.HasErrors
            ? mechanism with
            {
                State = YamlState.Read(state, units, mechanism, members.Names, log),
            }
            : mechanism;
    }

    private static (YamlValue Phase, YamlUnits Units) Phase(YamlValue root, GasLog log)
    {
        var (phases, units) = root["phases"] is { } listed ? new YamlUnits().Within(root).OfList(listed) : ([], new());
        if (phases.Count == 0)
        {
            throw root.At.Refuse(
                GasProblems.NoGas(
                    "the file has no phase, so it says nothing of which species and reactions make the gas",
                    "add one, as in: phases: [{name: gas, thermo: ideal-gas, kinetics: gas}]"
                )
            );
        }

        if (phases.Find(phase => phase["thermo"]?.Text is "ideal-gas" or "IdealGas") is not { } gas)
        {
            var model = phases[0].Require("thermo");
            throw model.At.Refuse(
                Foundation.Spelling.Nearest(model.Text, ["ideal-gas"]) is not null
                    ? GasProblems.UnknownWord("model of a phase", model.Text, ["ideal-gas"])
                    : GasProblems.Unsupported(
                        $"the phase is {KindOf(model.Text)} ({GasProblems.Quote(model.Text)})",
                        "give a file that has a phase with 'thermo: ideal-gas'"
                    )
            );
        }

        foreach (var phase in phases)
        {
            if (phase["thermo"] is { } model && KindOf(model.Text) is ("a surface" or "a plasma") and var kind)
            {
                log.Add(model.At, GasProblems.PhaseLeftOut(phase["name"]?.Text ?? "", kind));
            }
        }

        return (gas, units.Within(gas));
    }

    private static string KindOf(string model) =>
        model switch
        {
            "ideal-surface" or "coverage-dependent-surface" or "edge" or "surface" => "a surface",
            "plasma" => "a plasma",
            "Redlich-Kwong" or "Peng-Robinson" or "pure-fluid" => "a non-ideal gas",
            _ => "a liquid, a solid or another model than the ideal gas",
        };

    private static List<(string Section, Stretch At, string Rule)> ReactionSections(
        YamlValue root,
        YamlValue phase,
        GasLog log
    )
    {
        var (kinetics, listed) = (phase["kinetics"], phase["reactions"]);

        // Among several phases, they may well be another's.
        if (kinetics is null && listed is null && root["reactions"] is not null && root["phases"]!.List.Count == 1)
        {
            log.Add(
                phase.At,
                GasProblems.Ignored(
                    "the phase has no 'kinetics', so the file's reactions are not read",
                    "add 'kinetics: gas' to it"
                )
            );
        }

        if (
            (kinetics ?? listed) is null
            || kinetics is not null && OneOf(kinetics, ["gas", "bulk", "none"], "kinetics of a gas") == "none"
        )
        {
            return [];
        }

        string Rule(YamlValue value) => OneOf(value, Rules, "choice of reactions");
        List<(string, Stretch, string Rule)> all =
            listed is null ? [("reactions", kinetics!.At, "all")]
            : listed.IsScalar ? [("reactions", listed.At, Rule(listed))]
            :
            [
                .. listed.List.SelectMany(item =>
                    item.IsScalar
                        ? [(item.Text, item.At, "all")]
                        : item.Entries.Select(draw => (draw.Key.Text, draw.Key.At, Rule(draw.Value)))
                ),
            ];
        return all.FindAll(draw => draw.Rule != "none");
    }

    private static string OneOf(YamlValue value, string[] known, string kind) =>
        known.Contains(value.Text)
            ? value.Text
            : throw value.At.Refuse(GasProblems.UnknownWord(kind, value.Text, known));

    private static string? Notes(GasSource source, YamlValue root)
    {
        var top = source.Lines().Select(line => line.Text.TrimStart()).TakeWhile(line => line is "" or ['#', ..]);
        var comment = GasNotes.Join([.. top.Select(line => line is "" ? line : line[1..])]);
        var description = root["description"] is { IsScalar: true } given
            ? GasNotes.Join(given.Text.Split('\n'))
            : null;
        return comment is null || description is null ? comment ?? description : $"{comment}\n\n{description}";
    }
}
