using Antlr4.Runtime;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Reading;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;

namespace CrnTimescales.Language;

/// <summary>Reads the .crn language, which grammar/ defines and docs/language.md explains.</summary>
internal static class CrnReader
{
    private const string Shorten = "split the model, or remove what it does not use";

    /// <summary>The network of a text whose warnings are of no interest.</summary>
    public static Network Parse(string text) => Read(text, "network.crn").Network;

    /// <exception cref="InputException">With every error of the file, and the warnings found on the way.</exception>
    public static ReadResult Read(
        string text,
        string file,
        Budget? budget = null,
        Action<FileSyntax, FileContents>? onGathered = null,
        bool ignoreEvents = false
    )
    {
        var start = new SourceLine(file, 1, "", "").Whole;
        if (text.Length > Limits.FileLength)
        {
            throw start.Refuse(Problem.TooLong, $"the file is longer than {Limits.FileLength} characters", Shorten);
        }

        if (text.Contains('\0') || text is ['%', 'P', 'D', 'F', ..] or ['{', '\\', 'r', 't', 'f', ..])
        {
            var cause = "this is no text file" + (text.Contains('\0') ? ": it holds a zero byte" : "");
            var remedy = "save the reactions as plain text, or unpack the archive that holds the model";
            throw start.Refuse(Problem.NotText, cause, remedy);
        }

        // Names and the units line may stand anywhere, so what they decide can take a second reading.
        var contents = new FileContents();
        var syntax = Gather(text, file, contents, null, budget);
        var mistaken = UnitSuffixes.Mistaken(contents);
        if (mistaken.Count > 0 || contents.Units.Line is not null)
        {
            contents = new() { Units = new(contents.Units.Line ?? UnitSystem.Molar) };
            syntax = Gather(text, file, contents, [.. mistaken.Select(UnitSuffixes.Spelling)], budget);
        }

        onGathered?.Invoke(syntax, contents);
        if (syntax.OpenComment is { } comment)
        {
            contents.Report(comment, Problem.UnbalancedBracket, "this comment is never closed", "end it with */");
        }

        var network = NamedTotals.Resolve(NetworkBuilder.Build(contents, start), contents, budget);
        network = SizeReader.Resolve(network, contents);
        network = contents.DisplayNames.Describe(network, contents);
        new ValueWarnings(contents, network).Run();
        new NameWarnings(contents, network).Run();
        UnitSuffixes.Warn(contents, mistaken);
        network = EventChecks.Complete(contents.Units.Check(network, contents, budget), contents, ignoreEvents);
        return new(network with { Notes = syntax.Notes }, contents.Log.All);
    }

    /// <summary>
    /// The value of a text such as <c>2.5e-3</c> or <c>1/3</c>, or null if it is no expression without names.
    /// </summary>
    public static Expr? ReadConstant(string text) =>
        ReadValue(text, UnitSystem.Molar) is { Units.AreGiven: false } read ? read.Values["x"].Value : null;

    /// <summary>The same for a text with a unit, such as <c>3 /min</c>. It is null for one without.</summary>
    public static TypedValue? ReadQuantity(string text, UnitSystem system) =>
        ReadValue(text, system)?.Units.Typed.GetValueOrDefault("x");

    /// <summary>An expression in any names, or else why the text is none.</summary>
    public static (Expr? Value, string? Fault) ReadFormula(string text)
    {
        var contents = ReadAssignment(text, UnitSystem.Molar);
        return contents.Log.HasErrors ? (null, contents.Log.All.First(one => one.IsError).Message)
            : contents.Values["x"].Value.HasDelay ? (null, "a delay cannot stand here")
            : (contents.Values["x"].Value, null);
    }

    /// <summary>The name that a spelling such as <c>k₋₁</c> or <c>[H⁺]</c> stands for.</summary>
    public static string ReadName(string text) => NameReader.Canonical(Typography.Simplify(text));

    private static FileContents ReadAssignment(string text, UnitSystem system)
    {
        var (contents, line) = (new FileContents { Units = new(system) }, "param x = " + text);
        CrnParserBase.Parse([new("", 1, line, line)], (statement, tree) => Read(statement, tree, contents));
        return contents;
    }

    private static FileContents? ReadValue(string text, UnitSystem system)
    {
        var contents = ReadAssignment(text, system);
        var value = contents.Log.HasErrors || contents.Declared.Count > 1 ? null : contents.Values["x"].Value;
        return value?.Nodes().Any(node => node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time) == false
            ? contents
            : null;
    }

    private static FileSyntax Gather(
        string text,
        string file,
        FileContents contents,
        HashSet<string>? notUnits,
        Budget? budget
    )
    {
        var tokens = 0;
        void ReadWithinLimits(Statement statement, ParserRuleContext? tree)
        {
            budget?.Check();
            Read(statement, tree, contents);

            // A sign beyond ASCII within a name counts as several tokens, since the lexer is slow on it.
            var line = statement.Line.Whole;
            tokens += statement.Tokens.Length + (4 * line.Text.AsSpan().CountAny('·', '•', '†', '‡', 'Ø', 'ø'));
            if (tokens > Limits.Tokens || contents.Numbers.IsExhausted)
            {
                var excess = contents.Numbers.IsExhausted
                    ? "too many long numbers"
                    : $"more than {Limits.Tokens} names, numbers and signs";
                throw new InputException([
                    .. contents.Log.All,
                    line.Report(Problem.TooLong, $"the file has {excess}", Shorten),
                ]);
            }
        }

        return FileSyntax.Parse(text, file, ReadWithinLimits, notUnits);
    }

    private static void Read(Statement statement, ParserRuleContext? tree, FileContents contents)
    {
        foreach (var token in statement.Tokens)
        {
            if (token.Type == CrnLexer.UNIT)
            {
                contents.Units.Suffixes.Add(statement.Line.At(token));
            }
        }

        try
        {
            switch (tree)
            {
                case CrnParser.ReactionContext reaction:
                    new ReactionReader(contents, statement, reaction).Read();
                    break;
                case CrnParser.EquationContext equation:
                    new DeclarationReader(contents, statement).Read(equation);
                    break;
                case CrnParser.AlgebraicContext rule:
                    RuleReader.Read(contents, statement, rule);
                    break;
                case CrnParser.DeclarationContext declaration:
                    new DeclarationReader(contents, statement).Read(declaration);
                    break;
                case CrnParser.EventLineContext written:
                    new EventReader(contents, statement).Read(written);
                    break;
                case CrnParser.ValuesContext values:
                    new DeclarationReader(contents, statement).Read(values, keyword: 0);
                    break;
                default:
                    throw new InputException([SyntaxAdvice.For(new(statement))]);
            }
        }
        catch (InputException refusal)
        {
            contents.UnreadLines.Add(statement.Line);
            contents.Log.Add(refusal.Diagnostics[0]);
        }
    }
}
