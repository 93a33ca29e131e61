using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Advice;

/// <summary>Advice on what follows '@' or '='.</summary>
internal static class ExpressionAdvice
{
    public const string PlaceOfUnits = "a unit ends a value that is a number, so name that, as in: param k = 5 /s";

    private const string UnitNames = "s ms sec min h hr day M mM μM uM nM pM mol mmol L dm cm molecule";

    public static bool IsUnit(string name) => UnitNames.Split(' ').Contains(name);

    /// <summary>Whether a text ends in a number that is no exponent, divisor or part of a name.</summary>
    public static bool EndsInNumber(ReadOnlySpan<char> text) =>
        text.TrimEnd(' ') is [.., >= '0' and <= '9'] and var number
        && number.TrimEnd("0123456789") is [.., ' ' or '.' or '=' or '@' or 'e' or '-'];

    public static string Closing(Place open) =>
        open.Text switch
        {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };

    public static Diagnostic Units(Place unit)
    {
        // In 5 mM*S or 5 mM + x, the unit is right and its place is not.
        UnitText.Read(unit.Text, out var fault);
        return fault is null || unit.Text.Contains('*')
            ? unit.Report(Problem.Units, "a unit cannot stand here, or is not spelt so", PlaceOfUnits)
            : unit.Report(Problem.Units, fault, "units read as in: 5 mM, 3 /min, 200 L mol^-1 s^-1, 50 kJ/mol");
    }

    public static Diagnostic? For(ErrorSite at)
    {
        var followsOperand = at.IsName(-1) || at.Type(-1) is NUMBER or CLOSE or UNIT;
        return at.Type(0) switch
        {
            COMMA
                when followsOperand
                    && at.OpenBracket is { } open
                    && at.Until(open, ")") is var list
                    && list.End < at.Line.Text.Length => at.Here.Report(
                Problem.UnexpectedText,
                "a list of constants takes no brackets",
                (list with { End = list.End + 1 }).Fix(list.Text[1..])
            ),
            var type
                when followsOperand
                    && (at.IsAtEnd || type is SPEED or COMMA or SEMICOLON)
                    && at.OpenBracket is { } open => open.Report(
                Problem.UnbalancedBracket,
                $"this {open.Quoted} is never closed",
                (at.Gap with { End = at.Gap.Start }).Write(Closing(open))
            ),
            CLOSE when at.OpenBracket is null => at.Here.Report(
                Problem.UnbalancedBracket,
                $"this {at.Here.Quoted} closes no bracket",
                at.Here.Write("")
            ),
            UNKNOWN => null,
            _ when at.Type(-1) is SPEED or SEMICOLON => at.Here.Report(
                Problem.UnexpectedText,
                $"{at.Here.Quoted} follows the end of the statement",
                "constants are separated by commas, and each statement has its own line"
            ),
            _ when !followsOperand => MissingOperand(at),
            NAME or NUMBER or OPEN or QUOTED => Juxtaposition(at),
            COMPARISON => at.Here.Report(
                Problem.UnexpectedText,
                $"{at.Here.Quoted} cannot stand here",
                "a comparison stands in a call, as in piecewise(1, time < 5, 0)"
            ),
            EQUALS when at.Kind != REACTION => at.Here.Report(
                Problem.UnexpectedText,
                "a value has a second '='",
                "give each name its own value, and each equation its own line"
            ),
            _ => null,
        };
    }

    private static bool IsUnitInAnyCase(string word) => UnitWords.All.Contains(word, StringComparer.OrdinalIgnoreCase);

    private static Diagnostic MissingOperand(ErrorSite at)
    {
        if (
            at.Type(-1) is PLUS or MINUS or TIMES
            && at.Type(-2) == NAME
            && at.Touches(-1)
            && at[-2].Through(at[-1]) is var name
        )
        {
            if (at.IsAtEnd && name.Line.Text.AsSpan(0, name.Start) is [.., '['])
            {
                return name.Report(Problem.UnbalancedBracket, "its '[' is never closed", name.Fix(name.Text + "]"));
            }

            var cause =
                $"nothing follows {at[-1].Quoted}; in an expression, an ion or a starred name has square brackets";
            return name.Report(Problem.MissingOperand, cause, name.Fix($"[{name.Text}]"));
        }

        var remedy =
            at.IsAtEnd && at.Type(-1) != EQUALS
                ? "add it, or " + at[-1].Write("")
                : "add it, or remove what is left over";
        return at[-1].Report(Problem.MissingOperand, $"a number or a name must follow {at[-1].Quoted}", remedy);
    }

    private static Diagnostic Juxtaposition(ErrorSite at)
    {
        var (before, here, pair) = (at[-1], at.Here, at[-1].Through(at.Here));
        return (at.Type(-1), at.Type(0)) switch
        {
            (NUMBER, NAME or OPEN)
                when at.Kind != EQUATION && (IsUnit(here.Text) || IsUnit(at[at.Type(1) == NUMBER ? 3 : 1].Text)) =>
                Units(at.Until(here, ",")),
            (NUMBER, NAME)
                when at.First is PARAM or INIT or CONST
                    && !at.Touches(0)
                    && at.Type(1) != EQUALS
                    && (here.Text is "ppm" or "ppb" or "ppt" || (here.Text.Length > 1 && IsUnitInAnyCase(here.Text))) =>
                Units(at.Until(here, ",")),
            (NUMBER, NUMBER) => pair.Report(
                Problem.MissingOperator,
                "two numbers stand side by side",
                "write a number without spaces, and put a comma between constants"
            ),
            (CONCENTRATION, var type) when at.Touches(0) && (type == NUMBER || here.Text[0] == '_') => pair.Report(
                Problem.MissingOperator,
                $"{pair.Quoted} is neither a power nor a name",
                $"write a power as {before.Text}^2, and an initial or total concentration as a parameter such as "
                    + $"{before.Text[1..^1]}_0"
            ),
            (NAME, _) when at.Type(-2) is AT or COMMA && Spelling.Nearest(before.Text, ["rate"]) is not null =>
                before.Report(
                    Problem.UnexpectedText,
                    $"{before.Quoted} is no keyword; did you mean 'rate'?",
                    before.Fix("rate")
                ),
            (NAME, _) when before.Text is "sqrt" or "exp" or "log" or "ln" or "sin" or "cos" => pair.Report(
                Problem.MissingOperator,
                "a function's argument needs brackets",
                at.Gap.Through(here).Write($"({here.Text})")
            ),
            (_, NAME) when at.Type(1) == EQUALS => here.Report(
                Problem.MissingOperator,
                "a comma is missing between two values",
                at.Gap.Fix(", ")
            ),
            _ => pair.Report(
                Problem.MissingOperator,
                $"nothing joins {before.Quoted} and {here.Quoted}",
                !at.Touches(0) && at.Type(-2) == AT
                    ? $"for two constants, {at.Gap.Write(", ")}  or, for a product: {at.Gap.With("*")}"
                    : at.Gap.Fix("*")
            ),
        };
    }
}
