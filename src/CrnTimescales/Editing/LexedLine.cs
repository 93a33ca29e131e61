using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Editing;

/// <summary>
/// A statement's tokens as an editor sees them. A token that is not named here is a keyword if it is a word, and an
/// operator otherwise, so that a new statement needs nothing here.
/// </summary>
internal sealed class LexedLine
{
    private readonly List<int> origins = [];
    private readonly List<Lexeme> lexemes = [];
    private readonly int offset;

    /// <param name="statement">Whole or not.</param>
    /// <param name="offset">Where its line starts in the text.</param>
    /// <param name="isKnown">Whether the file has a name, which decides if NO(g) in a formula is one.</param>
    public LexedLine(Statement statement, int offset, Func<string, bool> isKnown)
    {
        (Statement, this.offset) = (statement, offset);
        Typography.Simplify(statement.Line.Code, origins);
        var isInSide = statement.Kind == REACTION;
        for (var i = 0; i < statement.Tokens.Length - 1; i++)
        {
            var type = statement.Tokens[i].Type;
            isInSide = type == YIELD_ENDS || (isInSide && type is not (AT or YIELD));
            i += Read(i, isInSide ? SyntaxKind.Species : SyntaxKind.Constant, isKnown);
        }
    }

    public Statement Statement { get; }

    public IReadOnlyList<Lexeme> Lexemes => lexemes;

    public int Number => Statement.Line.Number;

    /// <summary>One line of code by itself, or null if it is blank or more than a line.</summary>
    public static LexedLine? Of(string code, Func<string, bool> isKnown) =>
        FileSyntax.Parse(code, "").Statements is [var only] ? new(only, 0, isKnown) : null;

    /// <summary>Whether another line says the same, whatever its blanks and the spellings of its names.</summary>
    /// <param name="other">That line.</param>
    /// <param name="nameThere">The name that it should have in the place of one of these.</param>
    public bool IsReadAs(LexedLine? other, Func<Lexeme, string?> nameThere) =>
        other is not null
        && (Statement.Kind, Statement.Mistake is null) == (other.Statement.Kind, other.Statement.Mistake is null)
        && lexemes.Count == other.lexemes.Count
        && lexemes
            .Zip(other.lexemes)
            .All(pair =>
                pair.First.Name is null
                    ? (pair.First.Kind, pair.First.Place.Text) == (pair.Second.Kind, pair.Second.Place.Text)
                    : nameThere(pair.First) == pair.Second.Name
            );

    private static SyntaxKind? KindOf(int type, string text) =>
        type switch
        {
            UNKNOWN or YIELD or YIELD_ENDS => null,
            NUMBER or COEFFICIENT or NOTHING => SyntaxKind.Number,
            FORWARD or BACKWARD or BOTH_WAYS => SyntaxKind.Arrow,
            SPEED or SPEED_LABEL => SyntaxKind.Speed,
            STEP or LABEL => SyntaxKind.Label,
            UNIT => SyntaxKind.Unit,
            TEXT => SyntaxKind.Text,
            _ => text.Any(char.IsLetter) ? SyntaxKind.Keyword : SyntaxKind.Operator,
        };

    // Gives the number of further tokens that it has taken.
    private int Read(int index, SyntaxKind role, Func<string, bool> isKnown)
    {
        var (line, type) = (Statement.Line, Statement.Tokens[index].Type);
        var place = line.At(Statement.Tokens[index]);
        var rest = Statement.Tokens.AsSpan()[(index + 1)..];
        if (place.End > line.Text.Length)
        {
            return 0;
        }

        switch (type)
        {
            case TITLE or UNITS:
                var end = place.Start + place.Text.TakeWhile(char.IsAsciiLetter).Count();
                end += line.Text.AsSpan(end) is [':', ..] ? 1 : 0;
                Add(place with { End = end }, type, SyntaxKind.Keyword);
                Add(place with { Start = end }, type, type == TITLE ? SyntaxKind.Text : SyntaxKind.Unit);
                return 0;
            case LABEL when Statement.Kind == ALGEBRAIC:
                AddAround(RuleReader.Unknown(place), place, type);
                return 0;
            case DERIVATIVE:
                AddAround(DeclarationReader.Variable(place), place, type);
                return 0;
            case INITIALLY
            or NAME
                when (type == INITIALLY || (rest[0].Type == EQUALS && Statement.Tokens[0].Type != CHART))
                    && DeclarationReader.AtTimeZero(place, type == INITIALLY) is { } species:
                AddAround(species, place, type);
                return 0;
            case NAME
                when rest is [{ Type: OPEN }, { Type: NAME or NUMBER } only, { Type: CLOSE } close, ..]
                    && !BuiltInFunctions.Exists(place.Text):
                var call = place.Through(line.At(close));
                var name = line.At(only).Text is "t" or "time" ? place : call;
                if (name == call && !isKnown(NameReader.Canonical(call.Text)))
                {
                    break;
                }

                AddAround(name, call, type);
                return 3;
        }

        if (
            type == NAME
            && rest[0].Type == OPEN
            && (BuiltInFunctions.Exists(place.Text) || BuiltInFunctions.IsDelay(place.Text) || !isKnown(place.Text))
        )
        {
            Add(place, type, SyntaxKind.Function);
        }
        else if (type is NAME or QUOTED or CONCENTRATION)
        {
            AddName(place, type, role);
        }
        else
        {
            Add(place, type, KindOf(type, place.Text));
        }

        return 0;
    }

    // The species of d[A]/dt, [A]0 or x(t), and what stands on either side of it.
    private void AddAround(Place name, Place whole, int type)
    {
        if (whole.Start < name.Start)
        {
            Add(whole with { End = name.Start }, type, SyntaxKind.Operator);
        }

        AddName(name, type, SyntaxKind.Species);
        if (name.End < whole.End)
        {
            Add(whole with { Start = name.End }, type, SyntaxKind.Operator);
        }
    }

    private void AddName(Place place, int type, SyntaxKind role)
    {
        var text = place.Text;
        if (NameReader.IsEps(text) || NameReader.IsTime(text) || text.Length is 0 or > Language.Limits.NameLength)
        {
            Add(place, type, SyntaxKind.Keyword);
            return;
        }

        var core = text[0] is '[' or '"' ? place with { Start = place.Start + 1, End = place.End - 1 } : place;
        lexemes.Add(new(place, RangeOf(place), type, role) { Name = NameReader.Canonical(text), Core = RangeOf(core) });
    }

    private void Add(Place place, int type, SyntaxKind? kind) => lexemes.Add(new(place, RangeOf(place), type, kind));

    private TextRange RangeOf(Place place)
    {
        var text = place.Line.Text.AsSpan(place.Start..place.End);
        var start = place.End - text.TrimStart(' ').Length;
        return new(Origin(start), Origin(start + text.Trim(' ').Length));
    }

    // A typed character belongs to the first token that it gives. The blank that is put before (fast) is none.
    private int Origin(int at)
    {
        while (
            at > 0 && at < origins.Count && origins[at] == origins[at - 1] && Statement.Line.Code[origins[at]] != '('
        )
        {
            at++;
        }

        return offset + (at < origins.Count ? origins[at] : Statement.Line.Code.Length);
    }
}
