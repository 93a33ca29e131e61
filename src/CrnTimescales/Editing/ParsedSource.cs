using CrnTimescales.Foundation;
using CrnTimescales.Language;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Networks;

namespace CrnTimescales.Editing;

/// <summary>Reads a text as every command does, and hands over what the lines of a .crn text have said.</summary>
internal delegate ReadResult SourceReader(string text, Budget budget, Action<FileSyntax, FileContents> onGathered);

/// <summary>All that one reading of a text has found, whether or not it ended in a network.</summary>
internal sealed class ParsedSource
{
    // To drop a line may leave another with an error, as "init B = 1" is without B's only reaction.
    private const int RoundsOfDropping = 3;

    private readonly SourceReader reader;
    private readonly Dictionary<int, LexedLine> numbered = [];
    private ParsedSource? sound;

    public ParsedSource(string text, SourceReader reader, Budget budget)
    {
        (Text, Map, this.reader) = (text, new(text), reader);
        var (syntax, contents) = ((FileSyntax?)null, new FileContents());
        try
        {
            var read = reader(text, budget, (lines, said) => (syntax, contents) = (lines, said));
            (Network, Problems) = (read.Network, [.. read.Warnings.Select(Placed)]);
        }
        catch (CrnException refusal)
        {
            Problems = refusal is InputException { Diagnostics: [_, ..] found }
                ? [.. found.Select(Placed)]
                : [new(Map[1], "", true, refusal.Message, refusal.Remedy ?? "", null)];
        }

        (Contents, IsReadToItsEnd) = (contents, syntax is not null);
        if (
            syntax is null
            && Problems.Any(one => one.Code == Problem.TooManyErrors.Code())
            && text.Length <= Limits.LineLength
        )
        {
            syntax = FileSyntax.Parse(text, "", (_, _) => budget.Check());
        }

        Syntax = syntax ?? new([], null, null);
        foreach (var statement in Syntax.Statements)
        {
            budget.Check();
            numbered[statement.Line.Number] = new(statement, Map[statement.Line.Number].Start, IsDeclared);
        }

        Names = new(this);
    }

    public string Text { get; }

    public LineMap Map { get; }

    public ImmutableArray<SourceProblem> Problems { get; }

    /// <summary>Null if the text has errors.</summary>
    public Network? Network { get; }

    /// <summary>Empty for another format, and for a text past a limit.</summary>
    public FileSyntax Syntax { get; }

    public FileContents Contents { get; }

    /// <summary>Whether it is .crn, and every line has been judged.</summary>
    public bool IsReadToItsEnd { get; }

    public NameIndex Names { get; }

    public IEnumerable<LexedLine> Lines => Syntax.Statements.Select(statement => numbered[statement.Line.Number]);

    public IEnumerable<int> LinesWithErrors => LinesOf(Problems.Where(problem => problem.IsError));

    public IEnumerable<int> LinesOf(IEnumerable<SourceProblem> problems) =>
        problems.Select(problem => Map.LineAt(problem.Range.Start)).Distinct();

    public LexedLine? Line(int number) => numbered.GetValueOrDefault(number);

    public string TextOf(TextRange range) => Text[range.Start..range.End];

    public bool IsDeclared(string name) => Contents.Species.ContainsKey(name) || Contents.IsDeclared(name);

    /// <summary>What a cursor touches. Between two, a name comes first, and then what follows.</summary>
    public Lexeme? At(int offset) =>
        Line(Map.LineAt(offset))
            ?.Lexemes.Where(one => one.Range.Touches(offset) && one.Range.End > one.Range.Start)
            .MaxBy(one => (one.Name is not null, one.Range.Start));

    public ParsedSource After(IEnumerable<TextChange> changes, Budget budget) =>
        new(TextChange.Apply(Text, changes), reader, budget);

    /// <summary>The text with blanks for the statements that have errors. It may still have no network.</summary>
    public ParsedSource WithoutErrors(Budget budget)
    {
        var source = sound ?? this;
        for (var round = 0; sound is null && round < RoundsOfDropping && source.Network is null; round++)
        {
            var lines = source.LinesWithErrors.Order().Select(source.Line).OfType<LexedLine>().ToList();
            var ranges = lines.SelectMany(line => line.Lexemes, (_, lexeme) => lexeme.Range);
            source =
                lines.Count == 0 || !IsReadToItsEnd
                    ? source
                    : source.After(ranges.Select(one => new TextChange(one, new(' ', one.End - one.Start))), budget);
        }

        return sound = source;
    }

    private SourceProblem Placed(Diagnostic found) =>
        new(
            Map.Range(found.Line, found.Column, found.Length),
            found.Code,
            found.IsError,
            found.Message,
            found.Remedy,
            found.Edit is { } edit ? new(Map.Range(edit.Line, edit.Column, edit.Length), edit.NewText) : null
        );
}
