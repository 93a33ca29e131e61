using CrnTimescales.Language.Syntax;

namespace CrnTimescales.Editing;

internal static class Outlining
{
    private const int LongestScheme = 100;

    public static List<OutlineEntry> Of(ParsedSource source)
    {
        var labels = source
            .Contents.Arrows.Zip(source.Network?.Reactions ?? [])
            .ToLookup(pair => pair.First.Place.Line.Number, pair => pair.Second.Label);
        var steps =
            from line in source.Lines
            where line.Statement.Kind == CrnLexer.REACTION
            let scheme = line
                .Lexemes.SkipWhile(one => one.Kind is SyntaxKind.Label or SyntaxKind.Speed)
                .TakeWhile(one => one.Type != CrnLexer.AT && one.Kind is not (SyntaxKind.Label or SyntaxKind.Speed))
                .ToList()
            where scheme.Exists(one => one.Kind == SyntaxKind.Arrow)
            let text = scheme[0].Place.Through(scheme[^1].Place).Text
            select new OutlineEntry(
                text.Length > LongestScheme ? text[..LongestScheme] + "…" : text,
                SyntaxKind.Label,
                string.Join(", ", labels[line.Number]),
                new(line.Lexemes[0].Range.Start, line.Lexemes[^1].Range.End),
                new(scheme[0].Range.Start, scheme[^1].Range.End)
            );
        var names =
            from name in source.Names.All
            let site = source.Names.DefinitionOf(name)
            where site is not null
            select new OutlineEntry(
                name,
                source.Names.KindOf(name),
                source.Names.KindInWords(name),
                site.Range,
                site.Core
            );
        return [.. steps.Concat(names).OrderBy(entry => entry.Range.Start)];
    }
}
