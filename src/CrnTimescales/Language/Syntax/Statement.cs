using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>A line that is not blank.</summary>
/// <param name="Line">Its text.</param>
/// <param name="Kind">The lexer's REACTION, EQUATION, ALGEBRAIC, EVENT, DECLARATION, or else VALUES.</param>
/// <param name="Tokens">Its tokens, those after a mistake too. The last is EOL.</param>
/// <param name="Mistake">Null if it follows the grammar.</param>
internal sealed record Statement(SourceLine Line, int Kind, ImmutableArray<Token> Tokens, Mistake? Mistake);

/// <summary>Why the parser stopped, and the index of the token at which it did.</summary>
internal sealed record Mistake(Problem Problem, int Index);

/// <summary>One of the lexer's types, and its stretch of the line's plain text.</summary>
internal readonly record struct Token(int Type, int Start, int End)
{
    public static Token Of(IToken token) =>
        new(token.Type, token.Column, token.Column + token.StopIndex + 1 - token.StartIndex);
}

/// <summary>Where tokens and phrases stand in their line.</summary>
internal static class TokenPlaces
{
    public static Place At(this SourceLine line, Token token) => new(line, token.Start, token.End);

    public static Place At(this SourceLine line, IToken token) => line.At(Token.Of(token));

    public static Place At(this SourceLine line, ITerminalNode node) => line.At(node.Symbol);

    public static Place At(this SourceLine line, ParserRuleContext phrase) =>
        line.At(phrase.Start).Through(line.At(phrase.Stop));
}
