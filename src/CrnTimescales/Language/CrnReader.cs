using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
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
    public static ReadResult Read(string text, string file, Budget? budget = null)
    {
        var start = new SourceLine(file, 1, "", "").Whole;
        if (text.Length > Limits.FileLength)
        {
            throw start.Refuse(Problem.TooLong, $"the file is longer than {Limits.FileLength} characters", Shorten);
        }

        RefuseOtherFormats(text, start);
        var (draft, parser, notes) = (new Draft(new DiagnosticLog()), new LineParser(), new List<string>());
        var isAtTop = true;
        foreach (var line in SourceFile.Lines(text, file, draft.Log))
        {
            budget?.Check();
            if (!string.IsNullOrWhiteSpace(line.Code) && line.Text.Length > 0)
            {
                var title = draft.Title;
                Read(line, parser, draft);
                isAtTop &= title != draft.Title;
                if (parser.Tokens > Limits.Tokens || draft.Numbers.IsExhausted)
                {
                    var excess = draft.Numbers.IsExhausted ? "too many long numbers" : $"more than {Limits.Tokens} names, numbers and signs";
                    throw new InputException([.. draft.Log.All, line.Whole.Report(Problem.TooLong, $"the file has {excess}", Shorten)]);
                }
            }
            else if (isAtTop && SourceFile.Note(line) is { } note)
            {
                notes.Add(note);
            }
            else
            {
                isAtTop &= notes.Count == 0 || !string.IsNullOrWhiteSpace(line.Original);
            }
        }

        var network = NamedTotals.Resolve(NetworkBuilder.Build(draft, start), draft, budget);
        new Cautions(draft, network).Run();
        return new(network with { Notes = string.Join('\n', notes).Trim() is { Length: > 0 } words ? words : null }, draft.Log.All);
    }

    /// <summary>The value of a text such as <c>2.5e-3</c> or <c>1/3</c>, or null if it is no expression without names.</summary>
    public static Expr? ReadConstant(string text)
    {
        var (draft, line) = (new Draft(new DiagnosticLog()), "param x = " + text);
        Read(new SourceLine("", 1, line, line), new LineParser(), draft);
        var value = draft.Log.HasErrors || draft.Declared.Count > 1 ? null : draft.Values["x"].Value;
        return value?.Nodes().Any(node => node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time) == false ? value : null;
    }

    /// <summary>The name that a spelling such as <c>k₋₁</c> or <c>[H⁺]</c> stands for.</summary>
    public static string ReadName(string text) => Names.Canonical(Typography.Simplify(text));

    private static void RefuseOtherFormats(string text, Place start)
    {
        if (text.Contains('\0') || text.StartsWith(@"{\rtf", StringComparison.Ordinal) || text.StartsWith("%PDF", StringComparison.Ordinal))
        {
            throw start.Refuse(
                Problem.NotText,
                "this is no text file",
                "save the reactions as plain text, or unpack the archive that holds the model"
            );
        }
    }

    private static void Read(SourceLine line, LineParser parser, Draft draft)
    {
        try
        {
            if (line.Text.Length > Limits.LineLength)
            {
                throw line.Whole.Refuse(Problem.TooLong, $"the line is longer than {Limits.LineLength} characters", "name its parts with 'let'");
            }

            switch (parser.Parse(line))
            {
                case CrnParser.ReactionContext reaction:
                    new ReactionReader(draft, line, reaction).Read();
                    break;
                case CrnParser.EquationContext equation:
                    new DeclarationReader(draft, line).Read(equation);
                    break;
                case CrnParser.DeclarationContext declaration:
                    new DeclarationReader(draft, line).Read(declaration);
                    break;
                case CrnParser.ValuesContext values:
                    new DeclarationReader(draft, line).Read(values, keyword: 0);
                    break;
            }
        }
        catch (InputException refusal)
        {
            draft.Failed.Add(line);
            draft.Log.Add(refusal.Diagnostics[0]);
        }
    }
}
