using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Advice;

/// <summary>
/// Names the likely cause of a syntax error, and shows the line as it should be. The first advice that fits is given.
/// </summary>
internal static class SyntaxAdvice
{
    public static Diagnostic For(ErrorSite at) =>
        PastLimit(at)
        ?? (at.First == NAME_WORD ? StatementAdvice.ForName(at.Line) : null)
        ?? (at.Kind == EVENT ? DecimalComma(at) ?? EventAdvice.For(at) : OutsideEvents(at))
        ?? Character(at)
        ?? at.Here.Report(
            Problem.UnexpectedText,
            at.IsAtEnd ? "the line ends too soon" : $"{at.Here.Quoted} cannot stand here",
            Form(at)
        );

    /// <summary>A correct line of the same kind.</summary>
    public static string Form(ErrorSite at) =>
        (at.Kind, at.First) switch
        {
            (REACTION, _) => "a reaction reads: A + B <-> C @ k1, k-1 fast",
            (ALGEBRAIC, _) => "an algebraic rule reads: z: 0 = z^3 + z - x",
            (EQUATION, _) => "an equation reads: x' = -x + eps*y",
            (EVENT, _) => EventAdvice.Form,
            (_, SMALL) => "the line reads: small E, C  or: small H order 2",
            (_, INTERMEDIATE) => "the line reads: intermediate H, Br",
            (_, POSITIVE) => "the line reads: positive x, y",
            (_, SPECIES) => "the line reads: species A, B  or: species A, B in V",
            (_, CHART) => "the line reads: chart: C = k1*E*S/k-1",
            (_, LET) => "the line reads: let Km = (k-1 + k2)/k1",
            (_, 0 or LIMIT) => "the line reads: limit eps -> 0",
            _ => "the line reads: param k1 = 1, k2 = 0.5  and likewise with init and const",
        };

    /// <summary>The remedy for a comma between two runs of digits.</summary>
    public static Remedy WithoutComma(Place comma, Place before, Place after) =>
        after.Text.Length == 3 && before.Text != "0"
            ? $"{comma.Write(".")}  or, for thousands: {comma.With("")}"
            : comma.Fix(".");

    private static Diagnostic? PastLimit(ErrorSite at) =>
        at.Problem switch
        {
            Problem.TooLong => at.Line.Whole.Report(
                at.Problem,
                $"the line is longer than {Limits.LineLength} characters",
                "name its parts with 'let'"
            ),
            Problem.TooDeep => at.Here.Report(
                at.Problem,
                $"brackets and powers nest more than {Limits.Nesting} deep",
                "name the inner parts with 'let'"
            ),
            _ => null,
        };

    private static Diagnostic? OutsideEvents(ErrorSite at) =>
        EventAdvice.ForOtherLine(at.Line)
        ?? StatementAdvice.ForUnknown(at)
        ?? DecimalComma(at)
        ?? SpeedAdvice.For(at)
        ?? ByPart(at);

    private static Diagnostic? ByPart(ErrorSite at) =>
        at.IsInExpression
            ? ExpressionAdvice.For(at)
            : at.Kind switch
            {
                REACTION => SchemeAdvice.ForNotation(at.Line) ?? SchemeAdvice.For(at),
                EQUATION => StatementAdvice.ForDerivative(at),
                _ => StatementAdvice.ForList(at),
            };

    private static Diagnostic? DecimalComma(ErrorSite at)
    {
        // Within brackets or a reaction's side the parser stops at the comma, and in a list of values just after it.
        var offset = at.Type(0) == COMMA ? 0 : -1;
        bool IsNumber(int step) => at.Type(offset + step) is NUMBER or COEFFICIENT or STEP;
        if (at.Type(offset) != COMMA || !IsNumber(-1) || !IsNumber(1) || !at.Touches(offset) || !at.Touches(offset + 1))
        {
            return null;
        }

        return at[offset]
            .Report(
                Problem.DecimalComma,
                "a number has a comma in it",
                WithoutComma(at[offset], at[offset - 1], at[offset + 1])
            );
    }

    private static Diagnostic? Character(ErrorSite at)
    {
        if (at.Type(0) != UNKNOWN || (at.First == 0 && at.Kind == DECLARATION))
        {
            return null;
        }

        Rune.DecodeFromUtf16(at.Line.Text.AsSpan(at.Here.Start), out var rune, out var length);
        var place = at.Here with { End = at.Here.Start + length };
        if (rune.Value == '"')
        {
            var fault = at.Line.Text.AsSpan(place.End) is ['"', ..]
                ? "these quotes hold no name"
                : "this quote is never closed";
            return place.Report(Problem.UnbalancedBracket, fault, "a quoted name reads \"eps\"");
        }

        var cause =
            rune.IsAscii && !Rune.IsControl(rune)
                ? $"{place.Quoted} cannot stand here"
                : $"the character U+{rune.Value:X4} has no meaning here";
        return place.Report(
            Problem.UnknownCharacter,
            cause,
            rune.Value switch
            {
                '%' or '!' =>
                    "a comment starts with #; a percentage is written as a fraction, and a factorial as factorial(n)",
                '@' => "a line has one '@', and a chain's constants follow its end: A -> B -> C @ k1, k2",
                '?' or '\uFFFD' =>
                    "a character was lost when the file was saved; type it again, with -> or <-> for an arrow",
                '†' or '‡' or '€' =>
                    "the file seems to have been saved in the wrong encoding; type the character again",
                '\\' => "of LaTeX, only arrows, Greek letters and scripts such as k_{-1} are read",
                _ => Form(at),
            }
        );
    }
}
