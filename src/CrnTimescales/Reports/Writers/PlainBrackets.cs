using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Writers;

/// <summary>Respells a document's concentrations as [A] and [E]_total, for plain text.</summary>
internal sealed class PlainBrackets(ImmutableHashSet<string> concentrations)
{
    /// <summary>Starts a name that is spelt already. No format that we read lets a name hold it.</summary>
    public const char Spelt = '\0';

    public static Document In(Document document) =>
        document.HasBracketsInText
            ? document with
            {
                Blocks = [.. document.Blocks.Select(new PlainBrackets(document.Concentrations).Of)],
            }
            : document;

    public Prose Of(Prose prose) => new Renaming(Spell).Of(prose);

    private Block Of(Block block) => new Renaming(Spell).Of(block);

    private string Spell(string name) =>
        concentrations.Contains(name) ? $"{Spelt}[{Printable.Line(name)}]"
        : name.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal)
        && name[..^ConservedTotals.Suffix.Length] is var species
        && concentrations.Contains(species)
            ? Spell(species) + ConservedTotals.Suffix
        // An activation energy such as E-1 would otherwise get brackets, and look like a concentration.
        : name is ['E', '-', ..] or ['E', 'a', '-', ..] ? Spelt + Printable.Line(name)
        : name;
}
