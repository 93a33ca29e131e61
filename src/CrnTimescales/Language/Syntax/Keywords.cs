using Antlr4.Runtime.Atn;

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

    /// <summary>The word or phrase with which each of the lexer's rules starts, if it does. Every keyword is one.</summary>
    public static IReadOnlyList<string> Candidates =>
        field ??= [.. CrnLexer._ATN.ruleToStartState.Select(Spelt).Where(word => word.Length > 1).Distinct()];

    /// <summary>Whether a name would somewhere be read as something else.</summary>
    public static bool IsReserved(string name) =>
        CrnLexerBase.Of(name + "\n", CrnLexer.WORDS).NextToken().Type == CrnLexer.RESERVED;

    // As far as there is no choice but of a letter's case.
    private static string Spelt(ATNState state) =>
        state.TransitionsArray switch
        {
            [EpsilonTransition next] when state is not RuleStopState => Spelt(next.target),
            [{ Label: { Count: <= 2, MaxElement: ' ' or (>= 'a' and <= 'z') } letter } next and not NotSetTransition] =>
                (char)letter.MaxElement + Spelt(next.target),
            _ => "",
        };
}
