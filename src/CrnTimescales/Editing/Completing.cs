using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Writing;
using CrnTimescales.Networks;

namespace CrnTimescales.Editing;

/// <summary>Finds what may stand at a place by writing each kind of word there, and asking the grammar.</summary>
internal sealed class Completing
{
    // Each trial parses the line, so a longer one is only offered names.
    private const int LongestTried = 1_000;

    private readonly ParsedSource source;
    private readonly Statement? statement;
    private readonly TextRange word;
    private readonly string before;
    private readonly string after;

    private Completing(ParsedSource source, int offset)
    {
        var number = source.Map.LineAt(offset);
        (this.source, statement) = (source, source.Line(number)?.Statement);
        var line = source.Map[number];
        word = source.At(offset) is { Name: not null } name && name.Core.Touches(offset) ? name.Core : Word(offset);

        var code = (statement?.Line.Code ?? "").PadRight(line.End - line.Start);
        (before, after) = (code[..(word.Start - line.Start)], code[(word.End - line.Start)..].TrimEnd());

        // A line is an event only once it sets something, and gives a display name only once it has one.
        string[] endings = ["", " = 1", ": Z = 1", " \"Z\""];
        after += Array.Find(
            endings,
            ending =>
                Written("Z", ending)?.Statement
                    is { Kind: CrnLexer.EVENT }
                        or { Tokens: [{ Type: CrnLexer.NAME_WORD }, ..] }
        );
    }

    public static List<Completion> At(ParsedSource source, int offset)
    {
        var number = source.Map.LineAt(offset);
        if (!source.IsReadToItsEnd || !source.Map[number].Touches(offset) || IsInComment(source, number, offset))
        {
            return [];
        }

        return [.. new Completing(source, offset).Offers()];
    }

    private static bool IsInComment(ParsedSource source, int number, int offset) =>
        source.Syntax.Lines.ElementAtOrDefault(number - 1) is { } line
        && Colouring
            .Comments(line, source.Map[number].Start)
            .Any(one =>
                one.Start < offset && (offset < one.End || !source.TextOf(one).EndsWith("*/", StringComparison.Ordinal))
            );

    private TextRange Word(int offset)
    {
        bool IsInWord(int at) => at >= 0 && at < source.Text.Length && IsLetter(source.Text[at]);
        static bool IsLetter(char letter) => char.IsLetterOrDigit(letter) || letter == '_';
        var (start, end) = (offset, offset);
        for (; IsInWord(start - 1); start--) { }

        for (; IsInWord(end); end++) { }

        // Digits before a name are its coefficient.
        for (; start < offset && char.IsAsciiDigit(source.Text[start]); start++) { }

        return new(start, end);
    }

    private IEnumerable<Completion> Offers()
    {
        if (string.IsNullOrWhiteSpace(before))
        {
            var keywords = Keywords.OfDeclarations.Union(Keywords.OfEvents).Select(Keyword);
            return keywords.Concat(Names(SyntaxKind.Species, isInFormula: false));
        }

        if (before[^1] == '[' || (before[^1] == '"' && before.AsSpan().Count('"') % 2 == 1))
        {
            var inner = Others(before[^1] == '[' ? SyntaxKind.Species : null);
            return inner.Select(name => Offer(name, source.Names.KindOf(name), source.Names.KindInWords(name), name));
        }

        var isInNumber = word.Start == word.End && before[^1] is (>= '0' and <= '9') or '.';
        if (statement is null || statement.Tokens[0].Type is CrnLexer.TITLE or CrnLexer.UNITS || isInNumber)
        {
            return [];
        }

        var isInFormula = Try("exp(1)", "exp".Length) is ({ Kind: SyntaxKind.Function }, false);
        var kind = statement.Tokens[0].Type switch
        {
            _ when isInFormula => (SyntaxKind?)null,
            CrnLexer.PARAM => SyntaxKind.Constant,
            CrnLexer.INIT or CrnLexer.CONST or CrnLexer.INTERMEDIATE or CrnLexer.SPECIES => SyntaxKind.Species,
            _ => Written("Z")?.Statement.Kind is CrnLexer.EVENT or CrnLexer.DECLARATION ? null : SyntaxKind.Species,
        };
        var functions = BuiltInFunctions.Names.Select(name => Offer(name, SyntaxKind.Function, "function", name));
        return
        [
            .. Try("Z", 1).IsRefused ? [] : Names(kind, isInFormula),
            .. Accepted().Select(Keyword),
            .. Enumerable
                .Range(0, 3)
                .Select(Kinetics.Speed)
                .Where(speed => Try(speed, speed.Length) is ({ Type: CrnLexer.SPEED }, false))
                .Where(speed => statement.Kind == CrnLexer.REACTION || speed.Contains(' '))
                .Select(speed => Offer(speed, SyntaxKind.Speed, "speed", speed)),
            .. isInFormula ? [Keyword("eps"), Keyword("time"), .. functions] : Array.Empty<Completion>(),
        ];
    }

    private IEnumerable<string> Accepted() =>
        Keywords.Candidates.Where(keyword =>
            Try(keyword + " Z", keyword.Length) is ({ Kind: SyntaxKind.Keyword, Type: not CrnLexer.NAME }, false)
        );

    private LexedLine? Written(string text, string ending = "") =>
        before.Length + after.Length > LongestTried ? null : LexedLine.Of(before + text + after + ending, _ => false);

    /// <summary>
    /// The token of that length with which the text starts when it is written here, and whether the parser stops at it.
    /// After an earlier mistake there is no token.
    /// </summary>
    private Trial Try(string text, int length)
    {
        if (Written(text) is not { } line)
        {
            return new(null, false);
        }

        var range = new TextRange(before.Length, before.Length + length);
        var (tokens, stop) = (line.Statement.Tokens, line.Statement.Mistake?.Index ?? int.MaxValue);
        var found = line.Lexemes.FirstOrDefault(one => one.Range == range);
        var index = tokens.Index().LastOrDefault(one => one.Item.Start == found?.Place.Start).Index;
        return found is null ? new(null, false) : new(index <= stop ? found : null, index == stop);
    }

    // What is being typed is a name of the file already.
    private IEnumerable<string> Others(SyntaxKind? kind) =>
        source.Names.All.Where(name =>
            (kind is null || source.Names.KindOf(name) == kind)
            && (source.Names.Mentions(name).Take(2).ToList() is not [var only] || only.Core != word)
        );

    private IEnumerable<Completion> Names(SyntaxKind? kind, bool isInFormula)
    {
        var speller = new NameSpeller(
            new() { Species = [.. Others(SyntaxKind.Species).Select(one => new Species(one))] }
        );
        foreach (var name in Others(kind))
        {
            // The author's own N₂O₂, where the name can stand bare.
            var spelling = isInFormula ? speller.InExpression(name) : speller.InList(name);
            var first = source.Names.Mentions(name).FirstOrDefault(one => one.Core == one.Range);
            spelling = spelling == name && first is not null ? source.TextOf(first.Range) : spelling;
            yield return Offer(name, source.Names.KindOf(name), source.Names.KindInWords(name), spelling);
        }
    }

    private Completion Keyword(string keyword) => Offer(keyword, SyntaxKind.Keyword, "keyword", keyword);

    private Completion Offer(string label, SyntaxKind kind, string detail, string text) =>
        new(label, kind, detail, new(word, text));

    private sealed record Trial(Lexeme? Token, bool IsRefused);
}
