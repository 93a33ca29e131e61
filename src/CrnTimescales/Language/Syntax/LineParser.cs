using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Syntax;

/// <summary>Parses lines one after another, and stops at the first mistake in each.</summary>
internal sealed class LineParser
{
    private readonly CrnLexer lexer = new(new AntlrInputStream(""), TextWriter.Null, TextWriter.Null);
    private readonly GuardedParser parser;

    public LineParser() => parser = new(new CommonTokenStream(lexer));

    /// <summary>The tokens of all lines so far. A sign beyond ASCII within a name counts as several, since the lexer is slow on it.</summary>
    public int Tokens { get; private set; }

    /// <exception cref="InputException">The line breaks the grammar.</exception>
    public ParserRuleContext Parse(SourceLine line)
    {
        var kind = LineKinds.Of(line.Text);
        lexer.Start(line.Text, kind);
        var tokens = new CommonTokenStream(lexer);
        parser.Begin(line, kind, tokens);
        try
        {
            return kind switch
            {
                LineKind.Reaction => parser.reaction(),
                LineKind.Equation => parser.equation(),
                LineKind.Declaration => parser.declaration(),
                _ => parser.values(),
            };
        }
        finally
        {
            Tokens += tokens.Size + (4 * line.Text.AsSpan().CountAny('·', '•', '†', '‡', 'Ø', 'ø'));
        }
    }

    private sealed class GuardedParser : CrnParser
    {
        private SourceLine line = null!;
        private LineKind kind;
        private int nesting;

        public GuardedParser(ITokenStream tokens)
            : base(tokens, TextWriter.Null, TextWriter.Null)
        {
            ErrorHandler = new StopAtOnce();
            Interpreter.PredictionMode = PredictionMode.SLL;
        }

        public void Begin(SourceLine next, LineKind nextKind, ITokenStream tokens) =>
            (line, kind, nesting, TokenStream) = (next, nextKind, 0, tokens);

        // Every recursion of the grammar passes through a factor.
        public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
        {
            if (ruleIndex == RULE_factor && ++nesting > Limits.Nesting)
            {
                throw line.At(CurrentToken)
                    .Refuse(Problem.TooDeep, $"brackets and powers nest more than {Limits.Nesting} deep", "name the inner parts with 'let'");
            }

            base.EnterRule(localctx, state, ruleIndex);
        }

        public override void ExitRule()
        {
            nesting -= Context.RuleIndex == RULE_factor ? 1 : 0;
            base.ExitRule();
        }

        public InputException Mistake() => new([SyntaxAdvice.For(new(line, kind, TokenStream))]);
    }

    private sealed class StopAtOnce : DefaultErrorStrategy
    {
        public override void Sync(Parser recognizer) { }

        public override void ReportError(Parser recognizer, RecognitionException e) => throw ((GuardedParser)recognizer).Mistake();

        public override IToken RecoverInline(Parser recognizer) => throw ((GuardedParser)recognizer).Mistake();
    }
}
