using Antlr4.Runtime;
using Antlr4.Runtime.Atn;

namespace CrnTimescales.Language.Syntax;

/// <summary>For the predicates and actions of grammar/CrnLexer.g4, which see the input after their token.</summary>
internal abstract class CrnLexerBase(ICharStream input, TextWriter output, TextWriter errorOutput)
    : Lexer(input, output, errorOutput)
{
    private LexerATNSimulator? lookahead;

    /// <summary>Whether the line has an '@'.</summary>
    protected bool HasLaws { get; private set; }

    /// <summary>The type of the last token.</summary>
    protected int Previous { get; private set; }

    /// <summary>The type of the line's keyword, or 0.</summary>
    protected int Keyword { get; private set; }

    /// <summary>How many brackets are open.</summary>
    protected int Depth { get; set; }

    /// <summary>A lexer at the start of a text, in one of the grammar's modes.</summary>
    public static CrnLexer Of(string text, int mode = DEFAULT_MODE)
    {
        var letters = new FoldedLetters(text);
        return letters.Lexer = new(letters, TextWriter.Null, TextWriter.Null) { CurrentMode = mode };
    }

    public override IToken NextToken()
    {
        var token = base.NextToken();
        (Previous, Keyword) = (token.Type, Previous == CrnLexer.DECLARATION ? token.Type : Keyword);
        return token;
    }

    /// <summary>Gives back what the rule has matched, so that its token is empty.</summary>
    protected void Reread(bool hasLaws = false)
    {
        InputStream.Seek(TokenStartCharIndex);
        (Column, HasLaws, Keyword, Depth) = (TokenStartColumn, hasLaws, 0, 0);
    }

    /// <summary>The type of the token that would follow in that mode.</summary>
    protected int Next(int mode)
    {
        lookahead ??= new(this, Atn, Interpreter.decisionToDFA, null);
        var start = InputStream.Index;
        var type = lookahead.Match((ICharStream)InputStream, mode);
        InputStream.Seek(start);
        return type;
    }

    /// <summary>
    /// ANTLR caches its automaton for ASCII only, and is a hundred times slower elsewhere. So the lexer is shown Z for
    /// each other character that the rules of its mode treat as they treat Z.
    /// </summary>
    private sealed class FoldedLetters(string text) : AntlrInputStream(text)
    {
        public CrnLexer Lexer { get; set; } = null!;

        public override int LA(int i) => base.LA(i) is var letter && letter < 128 ? letter : Folded((char)letter);

        private char Folded(char letter) =>
            (Lexer.CurrentMode, letter) switch
            {
                ( >= CrnLexer.COMMENTS, _) => char.IsWhiteSpace(letter) ? ' ' : 'Z',
                (DEFAULT_MODE, not ('←' or '→' or '⇌')) => 'Z',
                (_, '×' or '÷' or 'Ø' or 'ø') => letter,
                (_, (>= '\u00C0' and <= '\u1FFF') or (>= '\u3040' and <= '\uD7FF')) => 'Z',
                _ => letter,
            };
    }
}
