using Antlr4.Runtime;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>A file's statements with their places. Any text has them: a mistake spoils only its own.</summary>
/// <param name="Statements">In the order of the file.</param>
/// <param name="Notes">The words of the first comment, if only the title stands before it.</param>
/// <param name="OpenComment">The end of the code before a comment that is never closed.</param>
internal sealed record FileSyntax(ImmutableArray<Statement> Statements, string? Notes, Place? OpenComment)
{
    // So that a reader which gives up on a huge file has not paid for all of it.
    private const int LinesAtOnce = 1_000;

    /// <summary>Every line, blank ones and comments too.</summary>
    public IEnumerable<SourceLine> Lines { get; private init; } = [];

    /// <summary>Reads the statements.</summary>
    /// <param name="text">The whole file.</param>
    /// <param name="file">Its name in diagnostics.</param>
    /// <param name="onStatement">
    /// Gets each statement as it is read, with its tree if it has no mistake. The trees are many times the size of the
    /// tokens, and to keep them all would make reading a large file a quarter slower.
    /// </param>
    /// <param name="notUnits">The suffixes that only look like units.</param>
    public static FileSyntax Parse(
        string text,
        string file,
        Action<Statement, ParserRuleContext?>? onStatement = null,
        IReadOnlySet<string>? notUnits = null
    )
    {
        var typed = "\n" + text.TrimStart('\uFEFF').ReplaceLineEndings("\n");
        var (code, open) = WithoutComments(typed);
        var (lines, statements) = (Cut(typed, code, file), new List<Statement>());
        void Keep(Statement statement, ParserRuleContext? tree)
        {
            statements.Add(statement);
            onStatement?.Invoke(statement, tree);
        }

        foreach (var batch in lines.Where(line => line.Text.Length > 0).Chunk(LinesAtOnce))
        {
            CrnParserBase.Parse(batch, Keep, notUnits);
        }

        var body = statements.Find(statement => statement.Tokens[0].Type != CrnLexer.TITLE)?.Line.Number;
        var opening = open < 0 ? null : lines.ElementAt(typed.AsSpan(0, open).Count('\n') - 1).Whole;
        return new(
            [.. statements],
            FirstComment(lines.TakeWhile(line => line.Number != body)),
            opening is null ? null : opening with { Start = opening.End }
        )
        {
            Lines = lines,
        };
    }

    // Blanks take the comments' places, so that the columns agree.
    private static (string Code, int OpenComment) WithoutComments(string typed)
    {
        var (code, open, lexer) = (typed.ToCharArray(), -1, CrnLexerBase.Of(typed, CrnLexer.COMMENTS));
        for (var comment = lexer.NextToken(); comment.Type != CrnLexer.Eof; comment = lexer.NextToken())
        {
            open = comment.Type == CrnLexer.OPEN_COMMENT ? comment.StartIndex : open;
            for (var i = comment.StartIndex; i <= comment.StopIndex; i++)
            {
                code[i] = code[i] == '\n' ? '\n' : ' ';
            }
        }

        return (new(code), open);
    }

    private static IEnumerable<SourceLine> Cut(string typed, string code, string file)
    {
        for (int number = 1, start = 1, end; start < typed.Length; number++, start = end + 1)
        {
            end = typed.IndexOf('\n', start) is >= 0 and var found ? found : typed.Length;
            yield return new(file, number, typed[start..end], code[start..end].TrimEnd());
        }
    }

    // A comment whose mark touches its text, as in #!, is meant for a program.
    private static string? FirstComment(IEnumerable<SourceLine> top)
    {
        static string? Words(SourceLine line) =>
            line.Original.Trim() switch
            {
                _ when line.Text.Length > 0 => null,
                "#" or "//" => "",
                ['#', var blank, .. var words] when char.IsWhiteSpace(blank) => words,
                ['/', '/', var blank, .. var words] when char.IsWhiteSpace(blank) => words,
                _ => null,
            };

        var comment = top.SkipWhile(line => Words(line) is null)
            .TakeWhile(line => !string.IsNullOrWhiteSpace(line.Original));
        return string.Join('\n', comment.Select(Words).OfType<string>()).Trim() is { Length: > 0 } notes ? notes : null;
    }
}
