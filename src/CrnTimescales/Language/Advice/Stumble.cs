using Antlr4.Runtime;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Advice;

/// <summary>The token at which a line stopped making sense, with those around it. Offset 0 is that token.</summary>
internal sealed class Stumble
{
    private readonly ITokenStream tokens;

    public Stumble(SourceLine line, LineKind kind, ITokenStream tokens)
    {
        (Line, Kind, this.tokens) = (line, kind, tokens);
        var open = new Stack<IToken>();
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

        OpenBracket = open.TryPeek(out var innermost) ? line.At(innermost) : null;
    }

    public SourceLine Line { get; }

    public LineKind Kind { get; }

    public bool IsInExpression { get; }

    /// <summary>The innermost bracket that is still open.</summary>
    public Place? OpenBracket { get; }

    public bool HasLaws => LineKinds.HasLaws(Line.Text);

    public IEnumerable<IToken> Before => Enumerable.Range(0, tokens.Index).Select(tokens.Get);

    /// <summary>The type of the line's first token, or 0 if that is the offending one.</summary>
    public int First => tokens.Index > 0 ? tokens.Get(0).Type : 0;

    public Place Here => this[0];

    /// <summary>The blank, or the empty place, before the offending token.</summary>
    public Place Gap => new(Line, this[-1].End, Here.Start);

    public bool IsAtEnd => Type(0) == TokenConstants.EOF;

    public Place this[int offset] => Token(offset) is { } token ? Line.At(token) : new(Line, 0, 0);

    /// <summary>The token's type, or 0 before the start of the line.</summary>
    public int Type(int offset) => Token(offset)?.Type ?? 0;

    public bool IsName(int offset) => Type(offset) is CrnLexer.NAME or CrnLexer.QUOTED or CrnLexer.CONCENTRATION;

    /// <summary>Whether no blank stands between this token and the one before it.</summary>
    public bool Touches(int offset) => this[offset - 1].End == this[offset].Start;

    /// <summary>From a place up to the next of these characters, or to the end of the line.</summary>
    public Place Until(Place start, string stops) =>
        start with
        {
            End = Line.Text.AsSpan(start.End).IndexOfAny(stops) is >= 0 and var found ? start.End + found : Line.Text.Length,
        };

    /// <summary>The run of characters without blanks around the offending token.</summary>
    public Place Word() => Until(Here, " ,@=") with { Start = Line.Text.AsSpan(0, Here.Start).LastIndexOfAny(" ,@=") + 1 };

    private IToken? Token(int offset) => tokens.LT(offset < 0 ? offset : offset + 1);
}
