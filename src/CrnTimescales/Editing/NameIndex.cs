using CrnTimescales.Networks;

namespace CrnTimescales.Editing;

/// <summary>Where each name stands, and what it is. The reader says what it is, wherever it got that far.</summary>
internal sealed class NameIndex(ParsedSource source)
{
    private readonly ILookup<string, Lexeme> mentions = source
        .Lines.SelectMany(line => line.Lexemes)
        .Where(lexeme => lexeme.Name is not null)
        .ToLookup(lexeme => lexeme.Name!);

    private readonly HashSet<string> parameters = [.. source.Network?.Parameters.Select(one => one.Name) ?? []];

    private readonly HashSet<string> set =
    [
        .. source.Contents.Events.SelectMany(one => one.Targets, (_, target) => target.Key),
    ];

    /// <summary>In the order of the file, and then the constants that steps get by their numbers.</summary>
    public IEnumerable<string> All => mentions.Select(same => same.Key).Union(source.Contents.Uses.Keys);

    public IEnumerable<Lexeme> Mentions(string name) => mentions[name];

    public SyntaxKind KindOf(string name) =>
        source.Contents switch
        {
            var file when file.Definitions.ContainsKey(name) || IsTotal(name) => SyntaxKind.Definition,
            var file when file.Species.ContainsKey(name) || file.Fixed.ContainsKey(name) => SyntaxKind.Species,
            var file when file.Unknowns.Contains(name) => SyntaxKind.Species,
            var file when file.Declared.ContainsKey(name) || parameters.Contains(name) => SyntaxKind.Constant,
            _ => mentions[name].Any(one => one.Kind == SyntaxKind.Species) ? SyntaxKind.Species : SyntaxKind.Constant,
        };

    public string KindInWords(string name) =>
        KindOf(name) switch
        {
            SyntaxKind.Definition => IsTotal(name) ? "conserved total" : "definition",
            SyntaxKind.Constant => set.Contains(name) ? "constant between events" : "constant",
            _ when source.Contents.Unknowns.Contains(name) => "unknown of an algebraic rule",
            _ when source.Contents.Fixed.ContainsKey(name) => "fixed species",
            _ when source.Contents.Equations.ContainsKey(name) => "variable",
            _ => source.Contents.Intermediates.ContainsKey(name) ? "intermediate" : "species",
        };

    /// <summary>Whether it is a name such as E_total, which the file uses and does not define.</summary>
    public bool IsTotal(string name) =>
        name.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal)
        && source.Contents.Species.ContainsKey(name[..^ConservedTotals.Suffix.Length])
        && !source.IsDeclared(name)
        && !parameters.Contains(name);

    /// <summary>Where it gets its formula or its value, or else where it first stands.</summary>
    public Lexeme? DefinitionOf(string name)
    {
        var file = source.Contents;
        var given = file.Definitions.GetValueOrDefault(name) ?? file.Equations.GetValueOrDefault(name);
        var place =
            file.Rules.Find(rule => rule.Label?.Name == name)?.Label?.Place
            ?? (given ?? file.Values.GetValueOrDefault(name))?.Place
            ?? file.Declared.GetValueOrDefault(name)
            ?? file.Species.GetValueOrDefault(name);
        return mentions[name].FirstOrDefault(one => one.Place == place) ?? mentions[name].FirstOrDefault();
    }
}
