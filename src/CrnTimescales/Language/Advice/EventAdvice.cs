using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Advice;

/// <summary>Advice on events, and on lines that start as one does.</summary>
internal static partial class EventAdvice
{
    public const string Form =
        "an event reads: at 10: D += 100  or: every 24 from 0 until 240: D += 100  or: when X > 2, delay 1: X = 0";

    /// <summary>For a line that the lexer did not take for an event.</summary>
    public static Diagnostic? ForOtherLine(SourceLine line) =>
        NearEvent().Match(line.Text) is not { Success: true } near || Arrow().IsMatch(line.Text)
            ? null
            : line.Whole.Report(
                Problem.UnknownStatement,
                !near.Groups["word"].Success ? "an assignment with a sign such as += belongs to an event"
                    : line.Text.IndexOf(':', near.Length) < 0 ? "this event has no ':' before what it sets"
                    : "after its ':', an event sets something with = or +=",
                Form
            );

    public static Diagnostic? For(ErrorSite at)
    {
        if (at.Before.Any(token => token.Type == COLON))
        {
            return at.Type(-1) is COMMA or SEMICOLON or COLON || at.Type(-2) is COMMA or SEMICOLON or COLON
                ? null
                : ExpressionAdvice.For(at);
        }

        Diagnostic Say(string cause, Remedy remedy) => at.Here.Report(Problem.UnexpectedText, cause, remedy);
        var word = at.Line.At(at.Before.First(token => token.Type is AT_TIME or EVERY or WHEN));
        return at.Type(0) switch
        {
            COMPARISON when !at.Has(EVERY) && Bracketed().Match(at.Line.Text, word.End) is { Success: true } whole =>
                Say(
                    "a condition follows 'when', without brackets",
                    (word with { End = word.End + whole.Length }).Fix("when " + whole.Groups[1].Value)
                ),
            COMPARISON when at.Has(AT_TIME) => Say("'at' takes a time, and 'when' a condition", word.Write("when")),
            COMPARISON when at.OpenBracket is not null => Say(
                "a comparison takes no brackets",
                "leave them out, as in: when X > 2 and Y < 1  or group with and(…), or(…) and not(…)"
            ),
            COMPARISON when at.Has(WHEN) => Say("a comparison has two sides", "join two, as in: when 1 < X and X < 2"),
            EQUALS when at.Has(WHEN) => Say("a condition tests equality with ==", at.Here.Fix("==")),
            UNKNOWN when at.Here.Text is "&" or "|" => Say(
                "conditions are joined by words",
                (at.Here with { End = at[at[1].Text == at.Here.Text ? 1 : 0].End }).Write(
                    at.Here.Text == "&" ? "and" : "or"
                )
            ),
            _ when at.Type(-1) == COMMA && at.OpenBracket is null => Say(
                "after a comma, an event takes an option",
                "those are: delay 2, priority 1, also at start, if still true, values from trigger; "
                    + "another time needs a line of its own"
            ),
            _ => null,
        };
    }

    [GeneratedRegex(@"^([\w-]+ ?: ?)?(?<word>(?i:at|every|when))(?= [^=:]|\()|[\w\]] [-+*/]= ")]
    private static partial Regex NearEvent();

    [GeneratedRegex(@"\G ?\(([^()]*)\)(?= ?[,:])")]
    private static partial Regex Bracketed();

    [GeneratedRegex("[-=]>|<-|<=>|[@←→⇌]")]
    private static partial Regex Arrow();
}
