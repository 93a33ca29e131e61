using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>Makes a <see cref="Statement"/> of each one that grammar/CrnParser.g4 reads, whole or not.</summary>
internal abstract class CrnParserBase(ITokenStream input, TextWriter output, TextWriter errorOutput)
    : Parser(input, output, errorOutput)
{
    // Text that is no language can cost the square of its length, so after a mistake only a short rest is cut up.
    private const int ShortRest = 1_000;
    private const int TokensAfterMistake = 4;

    private readonly List<Token> tokens = [];
    private SourceLine[] lines = [];
    private Action<Statement, ParserRuleContext?>? onStatement;

    // The factors that are open. One that was too deep is never left, and so is still counted at the statement's end.
    private int nesting;

    /// <summary>Hands over the statement of each line, with its tree if it has no mistake. No line is blank.</summary>
    public static void Parse(
        SourceLine[] lines,
        Action<Statement, ParserRuleContext?> onStatement,
        IReadOnlySet<string>? notUnits = null
    )
    {
        var text = string.Concat(lines.Select(line => line.Text.Length > Limits.LineLength ? "?\n" : line.Text + "\n"));
        var lexer = CrnLexerBase.Of(text);
        lexer.NotUnits = notUnits;
        var parser = new CrnParser(new UnbufferedTokenStream(lexer), TextWriter.Null, TextWriter.Null)
        {
            ErrorHandler = new SilentBail(),
            lines = lines,
            onStatement = onStatement,
        };
        parser.Interpreter.PredictionMode = PredictionMode.SLL;
        parser.file();
    }

    public override IToken Consume()
    {
        tokens.Add(Token.Of(CurrentToken));
        return base.Consume();
    }

    // Every recursion of the grammar passes through a factor.
    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        if (ruleIndex == CrnParser.RULE_factor && ++nesting > Limits.Nesting)
        {
            throw new ParseCanceledException();
        }

        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        nesting -= Context.RuleIndex == CrnParser.RULE_factor ? 1 : 0;
        base.ExitRule();
    }

    protected void EndStatement(CrnParser.StatementContext tree)
    {
        var (line, stop, text) = (lines[tree.Start.Line - 1], tokens.Count, TokenStream.TokenSource.InputStream);
        var fault =
            line.Text.Length > Limits.LineLength ? Problem.TooLong
            : nesting > 0 ? Problem.TooDeep
            : tree.exception is not null || CurrentToken.Type != CrnLexer.EOL ? Problem.UnexpectedText
            : (Problem?)null;
        for (var end = tree.Start.StartIndex + line.Text.Length; CurrentToken.Type != CrnLexer.EOL; Consume())
        {
            if (tokens.Count > stop + TokensAfterMistake && end - text.Index > ShortRest)
            {
                text.Seek(end);
            }
        }

        // What was consumed before the statement's own tokens is the token of its kind, and the last line's end.
        var first = tokens.FindIndex(token => token.Type == tree.Start.Type) + 1;
        Token last = new(CrnLexer.EOL, line.Text.Length, line.Text.Length);
        var mistake = fault is { } problem ? new Mistake(problem, stop - first) : null;
        var statement = new Statement(line, tree.Start.Type, [.. tokens[first..], last], mistake);
        tokens.Clear();
        nesting = 0;
        ((ParserRuleContext)tree.Parent).children.Clear();
        onStatement!(statement, mistake is null ? (ParserRuleContext)tree.GetChild(1) : null);
    }

    private sealed class SilentBail : BailErrorStrategy
    {
        public override void ReportError(Parser recognizer, RecognitionException e) { }
    }
}
