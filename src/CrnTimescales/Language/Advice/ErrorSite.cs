using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Advice;

/// <summary>The token at which a statement broke the grammar, with those around it. Offset 0 is that token.</summary>
internal sealed class ErrorSite
{
    private readonly Statement statement;
    private readonly int index;

    public ErrorSite(Statement statement)
    {
        (this.statement, (Problem, index)) = (statement, statement.Mistake!);
        HasLaws = Line.Text.Contains('@');
        var open = new Stack<Token>();
        foreach (var token in Before)
        {
            switch (token.Type)
            {
                case CrnLexer.OPEN:
                    open.Push(token);
                    break;
                case CrnLexer.CLOSE:
                    open.TryPop(out _);
                    break;
                case CrnLexer.AT or CrnLexer.EQUALS or CrnLexer.IN:
                    IsInExpression = true;
                    break;
                case CrnLexer.COMMA or CrnLexer.SEMICOLON when open.Count == 0 && !HasLaws:
                    IsInExpression = false;
                    break;
            }
        }

        OpenBracket = open.TryPeek(out var innermost) ? Line.At(innermost) : null;
    }

    public SourceLine Line => statement.Line;

    public Problem Problem { get; }

    public int Kind => statement.Kind;

    public bool IsInExpression { get; }

    /// <summary>The innermost bracket that is still open.</summary>
    public Place? OpenBracket { get; }

    public bool HasLaws { get; }

    public IEnumerable<Token> Before => statement.Tokens.Take(index);

    /// <summary>The type of the line's first token, or 0 if that is the offending one.</summary>
    public int First => index > 0 ? statement.Tokens[0].Type : 0;

    public Place Here => this[0];

    /// <summary>The blank, or the empty place, before the offending token.</summary>
    public Place Gap => new(Line, this[-1].End, Here.Start);

    public bool IsAtEnd => Type(0) == CrnLexer.EOL;

    public Place this[int offset] => Line.At(Token(offset));

    /// <summary>The token's type, or 0 before the start of the line.</summary>
    public int Type(int offset) => Token(offset).Type;

    /// <summary>Whether the line has such a token, before or after the offending one.</summary>
    public bool Has(int type) => statement.Tokens.Any(token => token.Type == type);

    public bool IsName(int offset) => Type(offset) is CrnLexer.NAME or CrnLexer.QUOTED or CrnLexer.CONCENTRATION;

    /// <summary>Whether no blank stands between this token and the one before it.</summary>
    public bool Touches(int offset) => this[offset - 1].End == this[offset].Start;

    /// <summary>From a place up to the next of these characters, or to the end of the line.</summary>
    public Place Until(Place start, string stops) =>
        start with
        {
            End = Line.Text.AsSpan(start.End).IndexOfAny(stops) is >= 0 and var found
                ? start.End + found
                : Line.Text.Length,
        };

    /// <summary>The run of characters without blanks around the offending token.</summary>
    public Place Word() =>
        Until(Here, " ,@=") with
        {
            Start = Line.Text.AsSpan(0, Here.Start).LastIndexOfAny(" ,@=") + 1,
        };

    // Before the line's start it is the default, which has no type and no length.
    private Token Token(int offset) =>
        statement.Tokens.ElementAtOrDefault(Math.Min(index + offset, statement.Tokens.Length - 1));
}
