using Antlr4.Runtime;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>The token at which a line stopped making sense, with those around it. Offset 0 is that token.</summary>
internal sealed class Stumble(SourceLine line, LineKind kind, ITokenStream tokens)
{
    public SourceLine Line { get; } = line;

    public LineKind Kind { get; } = kind;

    public IEnumerable<IToken> Before => Enumerable.Range(0, tokens.Index).Select(tokens.Get);

    public bool IsInExpression => Before.LastOrDefault(token => token.Type is CrnLexer.AT or CrnLexer.EQUALS or CrnLexer.IN) is { } start
        && (start.Type != CrnLexer.EQUALS || LineKinds.HasLaws(Line.Text) || OpenBracket is not null
            || !Before.SkipWhile(token => token != start).Any(IsSeparatorOfValues));

    /// <summary>The innermost bracket that is still open.</summary>
    public Place? OpenBracket => OpenBefore(tokens.Index) is [.., var innermost] ? Line.At(innermost) : null;

    /// <summary>From the offending token to the end of the line.</summary>
    public Place Rest => this[0] with { End = Line.Text.Length };

    public Place this[int offset] => Token(offset) is { } token ? Line.At(token) : new(Line, 0, 0);

    /// <summary>The token's type, or 0 before the start of the line.</summary>
    public int Type(int offset) => Token(offset)?.Type ?? 0;

    public bool IsName(int offset) => Type(offset) is CrnLexer.NAME or CrnLexer.QUOTED or CrnLexer.CONCENTRATION;

    /// <summary>Whether no blank stands between this token and the one before it.</summary>
    public bool Touches(int offset) => this[offset - 1].End == this[offset].Start;

    /// <summary>The run of characters without blanks around the offending token.</summary>
    public Place Word()
    {
        var (text, at) = (Line.Text, Math.Min(this[0].Start, Line.Text.Length - 1));
        var end = text.AsSpan(at).IndexOfAny(" ,@=");
        return new(Line, text.AsSpan(0, at).LastIndexOfAny(" ,@=") + 1, end < 0 ? text.Length : Math.Max(at + end, at + 1));
    }

    private IToken? Token(int offset) => tokens.LT(offset < 0 ? offset : offset + 1);

    // Within a value a comma can only be inside brackets, so one that a name and no operator follows has ended it.
    private bool IsSeparatorOfValues(IToken token) =>
        token.Type is CrnLexer.COMMA or CrnLexer.SEMICOLON && token.TokenIndex >= tokens.Index - 2 && OpenBefore(token.TokenIndex).Count == 0;

    private List<IToken> OpenBefore(int index)
    {
        var open = new List<IToken>();
        foreach (var token in Before.Take(index))
        {
            if (token.Type == CrnLexer.OPEN)
            {
                open.Add(token);
            }
            else if (token.Type == CrnLexer.CLOSE && open.Count > 0)
            {
                open.RemoveAt(open.Count - 1);
            }
        }

        return open;
    }
}
