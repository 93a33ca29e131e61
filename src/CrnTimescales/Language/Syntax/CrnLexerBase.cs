using Antlr4.Runtime;

namespace CrnTimescales.Language.Syntax;

/// <summary>The predicates and actions of grammar/CrnLexer.g4. A predicate sees the input just after its token.</summary>
internal abstract class CrnLexerBase(ICharStream input, TextWriter output, TextWriter errorOutput) : Lexer(input, output, errorOutput)
{
    private string line = "";
    private int previous;
    private int first;
    private int depth;

    protected bool HasLaws { get; private set; }

    private ReadOnlySpan<char> Matched => line.AsSpan(TokenStartCharIndex, InputStream.Index - TokenStartCharIndex);

    private ReadOnlySpan<char> Rest => line.AsSpan(InputStream.Index);

    public void Start(string text, LineKind kind)
    {
        SetInputStream(new FoldedLetters(text));
        (line, HasLaws, previous, first, depth) = (text, LineKinds.HasLaws(text), 0, 0, 0);
        Mode(
            kind switch
            {
                LineKind.Declaration => DEFAULT_MODE,
                LineKind.Equation => CrnLexer.DERIVATIVES,
                _ => CrnLexer.NAMES,
            }
        );

        // The bullet of a list on a slide.
        InputStream.Seek(kind == LineKind.Reaction && text is ['-' or '•', ' ', not '>', ..] ? 2 : 0);
    }

    public override IToken NextToken()
    {
        var token = base.NextToken();
        (previous, first) = (token.Type, first == 0 ? token.Type : first);
        return token;
    }

    /// <summary>A sign or star belongs to a name only where it cannot join two things. In A--&gt;B both dashes are the arrow's.</summary>
    protected bool EndsSpecies()
    {
        if (Matched[^1] == '-' && Rest.TrimStart('-') is ['>', ..])
        {
            return false;
        }

        var next = Rest.TrimStart(' ');
        return next is [] or ['+' or '@' or '<' or '=' or '→' or '←' or '⇌' or ',' or ';', ..] or [':', '=', ..]
            || (next is ['-', ..] && next.TrimStart('-') is ['>', ..])
            || (next.Length < Rest.Length && (StartsSpeed(next) || IsStepNumber(next) || (first == CrnLexer.SPECIES && next.StartsWith("in "))));
    }

    /// <summary>k+ and k- are names where nothing follows to be added.</summary>
    protected bool EndsConstant() => Rest.TrimStart(' ') is [] or [',' or '=' or '*' or '/', ..] or [')', ..] || StartsSpeed(Rest.TrimStart(' '));

    /// <summary>Before a derivative, 2E1 is twenty, but 2E1' is twice the derivative of E1.</summary>
    protected bool EndsNumber() => Rest is [' ' or '*' or '/' or '^' or '×' or '·' or '+' or '-' or ',' or ')' or ']' or '}', ..];

    protected bool StartsAssignment() => Rest is ['=', ..];

    protected bool StartsVolume() => first == CrnLexer.SPECIES && previous is CrnLexer.NAME or CrnLexer.QUOTED or CrnLexer.CONCENTRATION;

    /// <summary>"rate" is the keyword at the start of a law, and otherwise a name like any other.</summary>
    protected bool StartsLaw() =>
        HasLaws
        && depth == 0
        && previous is CrnLexer.AT or CrnLexer.COMMA
        && Rest.TrimStart(' ') is [not (',' or '*' or '/' or '^' or '+' or '×' or '·' or ';'), ..]
        && !StartsSpeed(Rest.TrimStart(' '));

    protected void Open() => depth++;

    protected void Close() => depth--;

    /// <summary>After a value in a declaration comes the next name.</summary>
    protected void EndValue()
    {
        if (depth == 0 && !HasLaws)
        {
            Mode(CrnLexer.NAMES);
        }
    }

    private static bool IsStepNumber(ReadOnlySpan<char> text) =>
        text is ['(', >= '0' and <= '9', ..] && text[1..].TrimStart("0123456789") is [')', ..];

    private static bool StartsSpeed(ReadOnlySpan<char> text)
    {
        var words = text is ['(' or '[', ..] ? text[1..].TrimStart(' ') : text;
        var isPace = words.StartsWith("fast", StringComparison.OrdinalIgnoreCase) || words.StartsWith("slow", StringComparison.OrdinalIgnoreCase);
        return isPace
            ? words[4..] is [] or [' ' or ')' or ']' or ',' or ';' or '@', ..]
            : words.StartsWith("order ", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>ANTLR caches its automaton for ASCII only, and is a hundred times slower elsewhere. Other letters all behave as Z does.</summary>
    private sealed class FoldedLetters(string text) : AntlrInputStream(text)
    {
        public override int LA(int i) =>
            base.LA(i) switch
            {
                ('×' or '÷' or 'Ø' or 'ø') and var special => special,
                (>= 0xC0 and <= 0x1FFF) or (>= 0x3040 and <= 0xD7FF) => 'Z',
                var other => other,
            };
    }
}
