using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>Reads a mechanism in Chemkin's format.</summary>
internal static class ChemkinReader
{
    public static GasProblem Surface =>
        GasProblems.Unsupported(
            "this is a surface mechanism",
            "give the file of the gas, which lists its ELEMENTS and SPECIES"
        );

    public static GasMechanism Read(GasSource source, GasSource? thermo, GasLog log)
    {
        var sections = new ChemkinSections(source);
        if (sections.Of(ChemkinSection.Surface).FirstOrDefault() is { } surface)
        {
            throw surface.Keyword.Refuse(Surface);
        }

        var names = Species(source, sections, log);
        var (elements, weights) = Elements(sections, log);
        var data = new ThermoData(names, elements, log);
        data.Read(sections, isDatabase: false);
        if (thermo is not null)
        {
            data.Read(new(thermo), isDatabase: true);
        }

        var species = data.Finish(thermo?.File.Name);
        var reactions = new ReactionList(species, log);
        foreach (var block in sections.Of(ChemkinSection.Reactions))
        {
            ReadReactions(block, names, reactions, log);
        }

        CheckStray(sections, log);
        return new(species, reactions.Finish("a line DUPLICATE")) { Notes = sections.Notes, AtomicWeights = weights };
    }

    private static SpeciesNames Species(GasSource source, ChemkinSections sections, GasLog log)
    {
        var names = new SpeciesNames("add it to SPECIES");
        foreach (
            var word in sections
                .Of(ChemkinSection.Species)
                .SelectMany(block => block.Lines)
                .SelectMany(line => line.Words())
        )
        {
            log.Try(() => names.Declare(word.Text, word));
        }

        return names.Declared.Count > 0 ? names
            : sections.Blocks is [{ Kind: ChemkinSection.Thermo } first, ..]
            && !sections.Of(ChemkinSection.Reactions).Any()
                ? throw first.Keyword.Refuse(
                    GasProblems.NoGas(
                        "this is a file of thermodynamic data, and has no reactions",
                        $"give the mechanism as the file, and this one with --thermo {source.File.Name}"
                    )
                )
            : throw (sections.Blocks.FirstOrDefault()?.Keyword ?? source.Start).Refuse(
                GasProblems.NoGas(
                    "the Chemkin mechanism declares no species",
                    "list them before the reactions, as in: SPECIES H2 O2 H2O END"
                )
            );
    }

    private static (HashSet<string>, ImmutableDictionary<string, double>) Elements(ChemkinSections sections, GasLog log)
    {
        var (elements, weights) = (new HashSet<string>(), ImmutableDictionary.CreateBuilder<string, double>());
        foreach (
            var item in sections.Of(ChemkinSection.Elements).SelectMany(block => block.Lines).SelectMany(ChemkinItem.Of)
        )
        {
            var element = SpeciesNames.Element(item.Word.Chars);
            elements.Add(element);
            if (item.Values is { } weight)
            {
                log.Try(() => weights[element] = GasNumbers.Parse(weight.Trimmed));
            }
        }

        return (elements, weights.ToImmutable());
    }

    // A reaction is a line with an equals sign, and the lines up to the next.
    private static void ReadReactions(ChemkinBlock block, SpeciesNames names, ReactionList reactions, GasLog log)
    {
        var units = RateUnits.Customary;
        log.Try(() => units = ChemkinUnits.Apply(units, block.Options));
        for (int first = 0, next; first < block.Lines.Count; first = next)
        {
            for (
                next = first + 1;
                next < block.Lines.Count && !ChemkinEquation.StartsReaction(block.Lines[next]);
                next++
            ) { }

            var lines = block.Lines[first..next];
            log.Try(() => ChemkinReaction.Read(lines, names, units, reactions, log));
        }
    }

    // Text around the data is passed over, but a reaction must not be lost without a word.
    private static void CheckStray(ChemkinSections sections, GasLog log)
    {
        var lost = sections
            .Blocks.Where(block => block.Kind is ChemkinSection.Thermo or ChemkinSection.Transport)
            .SelectMany(block => block.Lines)
            .Concat(sections.Stray)
            .Where(ChemkinEquation.IsReaction);
        foreach (var line in lost.Take(1))
        {
            log.Add(
                line.Trimmed,
                sections.Of(ChemkinSection.Reactions).Any()
                    ? GasProblems.Ignored(
                        "this reaction stands outside REACTIONS … END, and is not read",
                        "move it before the END, or put a ! before it"
                    )
                    : GasProblems.Malformed(
                        "this reaction stands in no section of reactions",
                        "put a line REACTIONS before the first"
                    )
            );
        }
    }
}
