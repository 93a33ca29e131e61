namespace CrnTimescales.Language.Syntax;

/// <summary>The language's words, as the grammar gives them.</summary>
internal static class Keywords
{
    /// <summary>Those that start a declaration, each in its main spelling, which is the name of its token.</summary>
    public static IEnumerable<string> OfDeclarations =>
        CrnParser
            ._ATN.NextTokens(CrnParser._ATN.ruleToStartState[CrnParser.RULE_declaration])
            .ToList()
            .Select(type => CrnParser.DefaultVocabulary.GetSymbolicName(type).Replace("_WORD", "").ToLowerInvariant());

    /// <summary>Those that start an event.</summary>
    public static IEnumerable<string> OfEvents => ["at", "every", "when"];

    /// <summary>Each type of token that the parser takes, with the word that it would be if it were a keyword.</summary>
    public static IReadOnlyList<(int Type, string Word)> Candidates =>
        field ??= [
            .. CrnParser
                ._ATN.states.SelectMany(state => state?.TransitionsArray ?? [])
                .SelectMany(transition => transition.Label?.ToList() ?? [])
                .Where(type => type > 0 && type != CrnLexer.NAME)
                .Distinct()
                .Select(type => (type, CrnParser.DefaultVocabulary.GetSymbolicName(type).ToLowerInvariant())),
        ];

    /// <summary>Whether a name would somewhere be read as something else.</summary>
    public static bool IsReserved(string name) =>
        CrnLexerBase.Of(name + "\n", CrnLexer.WORDS).NextToken().Type == CrnLexer.RESERVED;
}
