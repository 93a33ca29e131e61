using System.Text.RegularExpressions;
using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>For the predicates and actions of grammar/CrnLexer.g4, which see the input after their token.</summary>
internal abstract partial class CrnLexerBase(ICharStream input, TextWriter output, TextWriter errorOutput)
    : Lexer(input, output, errorOutput)
{
    private LexerATNSimulator? lookahead;
    private int yieldEnd = int.MaxValue;
    private bool isReaction;
    private bool takesUnits;

    // Whether a value has begun, and has no names so far.
    private bool isInNumber;
    private int unitEnd;

    /// <summary>The suffixes that only look like units, each with the blank before it.</summary>
    public IReadOnlySet<string>? NotUnits { get; set; }

    /// <summary>Whether the line has an '@'.</summary>
    protected bool HasLaws { get; private set; }

    /// <summary>The type of the last token.</summary>
    protected int Previous { get; private set; }

    /// <summary>The type of the line's keyword, or 0.</summary>
    protected int Keyword { get; private set; }

    /// <summary>How many brackets are open.</summary>
    protected int Depth { get; set; }

    protected bool IsEvent { get; private set; }

    /// <summary>Whether the line is an event whose colon is still to come.</summary>
    protected bool IsInEventHead { get; private set; }

    /// <summary>Whether a word such as "and" or "until" may stand here, where no name could.</summary>
    protected bool MayJoin =>
        IsInEventHead
        && Previous
            is CrnLexer.NAME
                or CrnLexer.QUOTED
                or CrnLexer.CONCENTRATION
                or CrnLexer.NUMBER
                or CrnLexer.CLOSE
                or CrnLexer.UNIT;

    /// <summary>The mode for what follows a comma of a list.</summary>
    protected int NextItem =>
        IsInEventHead ? CrnLexer.EVENTS
        : IsEvent ? CrnLexer.EXPRESSIONS
        : CrnLexer.NAMES;

    /// <summary>Whether a term of a reaction starts here. Before the first, (a) is the step's number.</summary>
    protected bool MayHaveYield =>
        isReaction
        && (
            Previous is CrnLexer.PLUS or CrnLexer.FORWARD or CrnLexer.BACKWARD or CrnLexer.BOTH_WAYS
            || (
                Previous is CrnLexer.REACTION or CrnLexer.STEP or CrnLexer.LABEL or CrnLexer.SPEED_LABEL
                && (Text is not ['(', _, .. var rest] || rest.AsSpan().IndexOfAny("-+*/") >= 0)
            )
        );

    /// <summary>A lexer at the start of a text, in one of the grammar's modes.</summary>
    public static CrnLexer Of(string text, int mode = DEFAULT_MODE)
    {
        var letters = new FoldedLetters(text);
        return letters.Lexer = new(letters, TextWriter.Null, TextWriter.Null) { CurrentMode = mode };
    }

    public override IToken NextToken()
    {
        if (InputStream.Index >= yieldEnd)
        {
            (yieldEnd, CurrentMode) = (int.MaxValue, CrnLexer.YIELD_END);
        }

        var token = base.NextToken();
        isReaction = token.Type == CrnLexer.REACTION || (isReaction && token.Type != CrnLexer.EOL);
        IsEvent = token.Type == CrnLexer.EVENT || (IsEvent && token.Type != CrnLexer.EOL);
        IsInEventHead = token.Type == CrnLexer.EVENT || (IsInEventHead && IsEvent && token.Type != CrnLexer.COLON);
        (Previous, Keyword) = (token.Type, Previous == CrnLexer.DECLARATION ? token.Type : Keyword);
        takesUnits = token.Type switch
        {
            CrnLexer.REACTION or CrnLexer.VALUES or CrnLexer.DECLARATION or CrnLexer.EVENT => true,
            CrnLexer.EQUATION or CrnLexer.ALGEBRAIC or CrnLexer.CHART or CrnLexer.SPECIES => false,
            _ => takesUnits,
        };
        isInNumber = token.Type switch
        {
            CrnLexer.AT or CrnLexer.EQUALS or CrnLexer.COMMA when Depth == 0 => true,
            CrnLexer.AT_TIME or CrnLexer.EVERY or CrnLexer.FROM or CrnLexer.UNTIL or CrnLexer.CHANGES => true,
            CrnLexer.COMPARISON when IsEvent && Depth == 0 => true,
            CrnLexer.NAME => isInNumber && InputStream.LA(1) == '(',
            CrnLexer.QUOTED or CrnLexer.CONCENTRATION or CrnLexer.EOL => false,
            _ => isInNumber,
        };
        return token;
    }

    /// <summary>Whether the rest of the value is a unit.</summary>
    protected bool UnitFollows()
    {
        var first = InputStream.LA(InputStream.LA(1) == ' ' ? 2 : 1);
        if (!takesUnits || !isInNumber || Depth != 0 || first is '\n' or ',' or '+' or '-' or '*' or '^')
        {
            return false;
        }

        var (start, length) = (InputStream.Index, 0);
        while (length < 2 * UnitText.Longest && InputStream.LA(length + 1) is not (',' or ';' or '\n' or Eof))
        {
            length++;
        }

        var rest = ((ICharStream)InputStream).GetText(Interval.Of(start, start + length - 1));
        rest = (HasLaws && Speed().Match(rest) is { Success: true } speed ? rest[..speed.Index] : rest).TrimEnd();
        rest =
            IsInEventHead && HeadGoesOn().Match(rest) is { Success: true } word ? rest[..word.Index].TrimEnd() : rest;
        unitEnd = start + rest.Length;
        return NotUnits?.Contains(rest) != true && (UnitText.Read(rest) is not null || UnitText.IsCelsius(rest));
    }

    /// <summary>Makes the token the whole of that unit.</summary>
    protected void TakeUnit()
    {
        InputStream.Seek(unitEnd);
        Column = TokenStartColumn + unitEnd - TokenStartCharIndex;
    }

    /// <summary>Gives back what the rule has matched, so that its token is empty.</summary>
    protected void Reread(bool hasLaws = false)
    {
        GiveBack();
        (HasLaws, Keyword, Depth) = (hasLaws, 0, 0);
    }

    /// <summary>The same within a line.</summary>
    protected void GiveBack()
    {
        InputStream.Seek(TokenStartCharIndex);
        Column = TokenStartColumn;
    }

    /// <summary>The rule has matched a yield, what joins it to its species, and the first letter of that.</summary>
    protected void BeginYield()
    {
        yieldEnd = TokenStartCharIndex + Text[..^1].TrimEnd(' ', '*', '×').Length;
        GiveBack();
    }

    /// <summary>The type of the token that would follow in that mode, from so many characters on.</summary>
    protected int Next(int mode, int offset = 0)
    {
        lookahead ??= new(this, Atn, Interpreter.decisionToDFA, null);
        var start = InputStream.Index;
        InputStream.Seek(start + offset);
        var type = lookahead.Match((ICharStream)InputStream, mode);
        InputStream.Seek(start);
        return type;
    }

    [GeneratedRegex(@"([(\[] ?| )(?i:fast|slow|order|rds|rate)\b")]
    private static partial Regex Speed();

    [GeneratedRegex(@"[:<>=!]| (?i:from|until|and|or)\b")]
    private static partial Regex HeadGoesOn();

    /// <summary>
    /// ANTLR caches its automaton for ASCII only, and is a hundred times slower elsewhere. So the lexer is shown Z for
    /// each other character that the rules of its mode treat as they treat Z. A small Greek letter may be a yield.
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
                (CrnLexer.NAMES, >= 'α' and <= 'ω' or 'ϕ') => 'z',
                (_, '×' or '÷' or 'Ø' or 'ø') => letter,
                (_, (>= '\u00C0' and <= '\u1FFF') or (>= '\u3040' and <= '\uD7FF')) => 'Z',
                _ => letter,
            };
    }
}
