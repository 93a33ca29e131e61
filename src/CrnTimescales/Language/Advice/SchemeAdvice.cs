using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Advice;

/// <summary>Advice on the part of a reaction before '@', where other tools' habits show.</summary>
internal static partial class SchemeAdvice
{
    public static Diagnostic? For(ErrorSite at)
    {
        var (here, hasArrow) = (at.Here, at.Before.Any(token => token.Type is FORWARD or BACKWARD or BOTH_WAYS));
        var lacksLaws = hasArrow && !at.HasLaws;
        return at.Type(0) switch
        {
            _ when lacksLaws && at.Type(-1) == SEMICOLON => RateAfter(at, at[-1]),
            COMMA when lacksLaws => RateAfter(at, here),
            LABEL or SPEED_LABEL when lacksLaws && at.Line.Text.AsSpan(here.End) is [' ', ..] => RateAfter(
                at,
                here with
                {
                    Start = here.Start + here.Text[..^1].TrimEnd().Length,
                }
            ),
            COMMA when !at.HasLaws && at.Before.Count() == 1 => at[-1]
                .Report(
                    Problem.MisplacedRate,
                    "the constant follows the reaction",
                    at.Line.Whole.Fix($"{at.Line.Text[here.End..]} @ {at[-1].Text}")
                ),
            var type when (type == AT || at.IsAtEnd) && !hasArrow && at.Type(-1) != PLUS => here.Report(
                Problem.UnknownStatement,
                "this reaction has no arrow",
                "put -> or <-> between the reactants and the products"
            ),
            PLUS => LonePlus(here),
            not (UNKNOWN or LABEL or SPEED_LABEL) when at.Type(-1) == PLUS => LonePlus(at[-1]),
            NAME or COEFFICIENT or QUOTED or CONCENTRATION when at.IsName(-1) && !at.Touches(0) => MissingPlus(
                at,
                lacksLaws
            ),
            EQUALS => here.Report(
                Problem.UnexpectedText,
                "'=' is an arrow only on a line with '@'",
                "write <-> for the arrow, or a value as in: A -> B @ k = 1"
            ),
            UNKNOWN when here.Text == "$" => here.Report(
                Problem.UnknownCharacter,
                "'$' does not hold a species fixed",
                $"{here.Write("")}  and add the line: const {at[1].Text}"
            ),
            UNKNOWN when here.Text is "-" or ">" or "<" => here.Report(
                Problem.UnexpectedText,
                $"{here.Quoted} is no arrow",
                "the arrows are ->, <- and <->, and constants follow the reaction: A -> B @ k"
            ),
            UNKNOWN when here.Text == "(" && at.Type(-1) == COEFFICIENT => here.Report(
                Problem.BadCoefficient,
                "a coefficient belongs to one species",
                "write 2A + 2B for 2(A + B)"
            ),
            var type
                when type is LABEL or SPEED_LABEL or TIMES or COEFFICIENT or NAME
                    || here.Text is "[" or "(" or "^" or "/" or "." or "{" => Unusual(at.Word()),
            _ => null,
        };
    }

    /// <summary>Constants written on the arrow, as in print, and Chemkin's third body.</summary>
    public static Diagnostic? ForNotation(SourceLine line)
    {
        Place At(Match match) => new(line, match.Index, match.Index + match.Length);
        if (ThirdBody().Match(line.Text) is { Success: true } body)
        {
            var remedy = "write + M on both sides, or give the whole law after '@ rate'";
            return At(body).Report(Problem.BadName, "a third body in brackets needs a falloff law", remedy);
        }

        if (line.Text.Contains('@') || ConstantsOnArrow().Match(line.Text) is not { Success: true } match)
        {
            return null;
        }

        var constants = match.Groups["constant"].Captures.Select(constant => constant.Value).ToList();
        var arrow = match.Value[0] == '<' ? "<->" : "->";
        var (place, laws) = (At(match), string.Join(", ", constants));
        var fix = place.Through(line.Whole).Fix($"{arrow}{line.Text[place.End..]} @ {laws}");
        return place.Report(Problem.MisplacedRate, "constants follow the reaction", fix);
    }

    [GeneratedRegex(@"\(\+ ?[A-Za-z]\w{0,20}\)")]
    private static partial Regex ThirdBody();

    [GeneratedRegex(
        @"(<?[-=]{1,2}>)(\[(?<constant>[^\[\]]{1,40})\]){1,2}(?= )|(?<= )-{1,2}(?<constant>k\w{0,20})-{1,2}>"
    )]
    private static partial Regex ConstantsOnArrow();

    private static Diagnostic RateAfter(ErrorSite at, Place separator)
    {
        var law = at.Line.Text[separator.End..].Trim(' ', ';');
        var factors = law.Split('*', '/', '(', ')', ' ', '[', ']', '^').ToHashSet();
        var isWhole = at.Before.Any(token =>
            token.Type == NAME && factors.Contains(at.Line.Text[token.Start..token.End])
        );
        var tail = at.Until(separator, "");
        var cause = "a constant follows '@', and a whole rate law follows '@ rate'";
        return tail.Report(Problem.MisplacedRate, cause, tail.Fix((isWhole ? " @ rate " : " @ ") + law));
    }

    private static Diagnostic LonePlus(Place plus)
    {
        var cause = "a '+' needs a species on each side";
        return plus.Report(
            Problem.MissingOperand,
            cause,
            "a charge touches its name, as in H+; otherwise " + plus.Write("")
        );
    }

    private static Diagnostic MissingPlus(ErrorSite at, bool lacksLaws)
    {
        var isExponent =
            at.Type(-2) == COEFFICIENT
            && at.Touches(-1)
            && at[-1].Text is ['e' or 'E', '-', >= '0' and <= '9', ..] or ['e', >= '0' and <= '9', ..];
        var isConstant = lacksLaws && (at.Type(0) == COEFFICIENT || at.Here.Text[0] == 'k');
        return at.Here.Report(
            Problem.MissingPlus,
            $"nothing joins {at[-1].Quoted} and {at.Here.Quoted}",
            isExponent
                ? "write a coefficient without an exponent, as in 0.001 A"
                : at.Gap.Fix(isConstant ? " @ " : " + ")
        );
    }

    private static Diagnostic Unusual(Place word)
    {
        var remedy = "a name with other signs in it needs quotes: " + word.With($"\"{word.Text}\"");
        return word.Report(Problem.BadName, $"{word.Quoted} cannot be read as a species", remedy);
    }
}
