using System.Text;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Syntax;

/// <summary>Names the likely cause of a syntax error, and shows the line as it should be. The first advice that fits is given.</summary>
internal sealed class SyntaxAdvice(Stumble at)
{
    private const int End = Antlr4.Runtime.TokenConstants.EOF;

    private static readonly string[] UnitNames = ["s", "sec", "min", "h", "hr", "day", "M", "mM", "μM", "uM", "nM", "pM", "mol", "mmol", "L", "dm", "cm", "molecule"];

    private Place Here => at[0];

    public static Diagnostic UnknownStatement(SourceLine line)
    {
        var word = new Place(line, 0, LineKinds.FirstWord(line.Text).Length);
        var keyword = word.Text.ToLowerInvariant() switch
        {
            "var" or "variable" or "variables" => "species",
            "par" or "pars" or "set" => "param",
            "def" or "define" => "let",
            "fixed" or "constants" => "const",
            "rare" => "small",
            "model" or "name" => "title",
            var other => other.Length > 2 ? Spelling.Nearest(other, LineKinds.Keywords) : null,
        };
        return keyword is not null && line.Text.AsSpan(word.End) is [' ' or ':', ..]
            ? word.Report(Problem.UnknownStatement, $"{word.Quoted} is no keyword; did you mean '{keyword}'?", word.Write(keyword))
            : line.Whole.Report(Problem.UnknownStatement, "this line is no reaction, equation or declaration", line.Text.Contains('?')
                ? "if an arrow turned into '?' when the file was saved, write it as -> or <->"
                : "a reaction needs an arrow, as in A + B -> C @ k, and a comment starts with #");
    }

    public Diagnostic Diagnose() => Statement() ?? Comma() ?? Speed()
        ?? (at.IsInExpression ? Expression() : at.Kind switch { LineKind.Reaction => Scheme(), LineKind.Equation => Derivative(), _ => NameList() })
        ?? Character()
        ?? Here.Report(Problem.UnexpectedText, at.Type(0) == End ? "the line ends too soon" : $"{Here.Quoted} cannot stand here", Form());

    private string Form() => at.Kind switch
    {
        LineKind.Reaction => "a reaction reads: A + B <-> C @ k1, k-1 fast",
        LineKind.Equation => "an equation reads: x' = -x + eps*y",
        _ => at.Before.FirstOrDefault()?.Type switch
        {
            SMALL => "the line reads: small E, C  or  small H order 2",
            SPECIES => "the line reads: species A, B  or  species A, B in V",
            CHART => "the line reads: chart: C = k1*E*S/k-1",
            null => "the line reads: limit eps -> 0",
            _ => "the line reads: param k1 = 1, k2 = 0.5; and likewise with init, const and let",
        },
    };

    private Diagnostic? Statement()
    {
        if (at.Kind != LineKind.Values || at.Before.Any(token => token.Type == EQUALS))
        {
            return null;
        }

        var equals = at.Line.Text.IndexOf('=');
        return equals > 0 && at.Type(0) is PLUS or NAME && (at.Type(0) == PLUS || at.Type(-1) == COEFFICIENT)
            ? EqualsAsArrow(new(at.Line, equals, equals + 1))
            : equals > 0 && at.Type(0) == COEFFICIENT && at.Type(-1) == 0 ? EqualsAsArrow(new(at.Line, equals, equals + 1)) : UnknownStatement(at.Line);
    }

    private static Diagnostic EqualsAsArrow(Place equals) =>
        equals.Report(Problem.UnknownStatement, "'=' is an arrow only on a line with '@'", equals.Write("<->"));

    private Diagnostic? Comma() => at.Type(-2) == NUMBER && at.Type(-1) == COMMA && at.Type(0) is COEFFICIENT or STEP && at.Touches(-1) && at.Touches(0)
        ? at[-1].Report(Problem.DecimalComma, "a number has a comma in it", at[0].Text.Length == 3 && at[-2].Text != "0"
            ? $"{at[-1].Write(".")}  or, for thousands: {at[-1].With("")}"
            : at[-1].Write("."))
        : null;

    private Diagnostic? Speed()
    {
        if (at.Type(0) == SPEED)
        {
            return at.Type(-1) == SPEED ? Here.Report(Problem.BadSpeed, "a step has two speeds", Here.Write(""))
                : at.Type(-1) == NAME && at[-1].Text is "very" or "ultra" ? Graded(at[-1].Through(Here))
                : at.Kind == LineKind.Reaction && at.Type(-1) is 0 or STEP or PLUS or TIMES or SLASH or MINUS ? Keyword(Here)
                : at.Kind == LineKind.Reaction ? null
                : at.Type(-1) is NAME or NUMBER or CLOSE
                    ? Here.Report(Problem.BadSpeed, "only a reaction has a speed", "in an equation, multiply the slow terms by eps")
                    : Keyword(Here);
        }

        // The word after a constant or a last product, perhaps in brackets.
        var start = at.Type(0) == OPEN || (at.Type(0) == UNKNOWN && Here.Text is "(" or "[") || at.Type(0) is STEP or NAME or CONCENTRATION
            ? at.Type(-1) == NAME && at[-1].Text is "very" ? at[-1] : Here
            : at.Type(-2) == OPEN && at.Type(-1) == NAME && !at.Touches(-2) ? at[-2] : null;
        var isSmall = at.Before.FirstOrDefault()?.Type == SMALL;
        if (start is null || (at.Kind != LineKind.Reaction && !isSmall))
        {
            return null;
        }

        var comma = at.Line.Text.IndexOfAny([',', '@'], start.Start);
        var phrase = start with { End = comma < 0 ? at.Line.Text.Length : comma };
        var words = phrase.Text.Trim(' ', '(', ')', '[', ']').ToLowerInvariant();
        var word = LineKinds.FirstWord(words);
        var meant = word is "rapid" or "quick" ? "fast" : word == "order" ? word : Spelling.Nearest(word, isSmall ? ["order"] : ["fast", "slow", "order"]);
        return word is "very" or "slower" or "slowest" or "faster" or "fastest" or "medium" ? Graded(phrase)
            : word is "fast" or "slow" ? phrase.Report(Problem.BadSpeed, $"{phrase.Quoted} is no speed", phrase.Write(word))
            : meant == "order"
                ? phrase.Report(Problem.BadSpeed, $"{phrase.Quoted} is no speed; did you mean 'order' and a whole number?",
                    phrase.Write("order " + (string.Concat(words.Where(char.IsAsciiDigit)) is [_, ..] digits ? digits : "2")))
            : meant is null ? null
            : phrase.Report(Problem.BadSpeed, $"{phrase.Quoted} is no speed; did you mean '{meant}'?", phrase.Write(meant));
    }

    private static Diagnostic Graded(Place phrase) => phrase.Report(
        Problem.BadSpeed, $"{phrase.Quoted} is no speed: fast is order 0, slow is order 1, and slower steps have higher orders", phrase.Write("order 2"));

    private static Diagnostic Keyword(Place word) =>
        word.Report(Problem.BadName, $"{word.Quoted} is a speed, which follows a reaction's constant", "as a name it needs quotes: " + word.With($"\"{word.Text}\""));

    private Diagnostic? Expression()
    {
        var (before, here) = (at.Type(-1), at.Type(0));
        var endsOperand = before is NAME or NUMBER or CLOSE or QUOTED or CONCENTRATION;
        if (here == COMMA && at.OpenBracket is { } tuple && at.Line.Text.IndexOf(')', Here.End) is > 0 and var close)
        {
            var all = tuple with { End = close + 1 };
            return Here.Report(Problem.UnexpectedText, "a comma stands within brackets", at.Kind == LineKind.Reaction && !at.Touches(1)
                ? all.Write(all.Text[1..^1])
                : "a decimal takes a point, and a reaction's constants take no brackets");
        }

        if (endsOperand && here is End or SPEED or COMMA or SEMICOLON && at.OpenBracket is { } open)
        {
            var after = at[-1] with { Start = at[-1].End };
            return open.Report(Problem.UnbalancedBracket, $"this {open.Quoted} is never closed", after.Write(")]}"["([{".IndexOf(open.Text[0])].ToString()));
        }

        if (here == CLOSE && at.OpenBracket is null)
        {
            return Here.Report(Problem.UnbalancedBracket, $"this {Here.Quoted} closes no bracket", Here.Write(""));
        }

        if (!endsOperand && here != UNKNOWN && before != SPEED)
        {
            return before is PLUS or MINUS or TIMES && at.Type(-2) == NAME && at.Touches(-1) && !at[-2].Text.StartsWith('k')
                ? at[-2].Through(at[-1]).Report(Problem.MissingOperand, $"nothing follows {at[-1].Quoted}; in an expression, an ion or a starred name has square brackets",
                    at[-2].Through(at[-1]).Write($"[{at[-2].Through(at[-1]).Text}]"))
                : at[-1].Report(Problem.MissingOperand, $"a number or a name must follow {at[-1].Quoted}",
                    here == End && before != EQUALS ? "add it, or " + at[-1].Write("") : "add it, or remove what is left over");
        }

        return here is NAME or NUMBER or OPEN or QUOTED && endsOperand ? Juxtaposition()
            : here == NAME && before == SPEED || before == SEMICOLON && here != End
                ? Here.Report(Problem.UnexpectedText, $"{Here.Quoted} follows the end of the statement", "constants are separated by commas, and each statement has its own line")
            : here == COMPARISON ? Here.Report(Problem.UnexpectedText, $"{Here.Quoted} cannot stand here", "a comparison stands in a call, as in piecewise(1, time < 5, 0)")
            : here == EQUALS && at.Kind == LineKind.Values ? Here.Report(Problem.UnexpectedText, "a value has a second '='", "give each name its own value, with commas between")
            : here == AT ? Here.Report(Problem.UnexpectedText, "a line has one '@'", "list a chain's constants after its end: A -> B -> C @ k1, k2")
            : null;
    }

    private Diagnostic Juxtaposition()
    {
        var (before, here, gap) = (at.Type(-1), at.Type(0), at[-1] with { Start = at[-1].End, End = Here.Start });
        var pair = at[-1].Through(Here);
        if ((before == NUMBER && (UnitNames.Contains(Here.Text) || (here == OPEN && UnitNames.Contains(at[1].Text)))) && at.Kind != LineKind.Equation)
        {
            var comma = at.Line.Text.IndexOf(',', Here.Start);
            var unit = gap with { End = comma < 0 ? at.Line.Text.Length : comma };
            return Here.Report(Problem.Units, "numbers carry no units", $"convert all values to one set of units, and {unit.Write("")}");
        }

        return before == NUMBER && here == NUMBER ? pair.Report(Problem.MissingOperator, "two numbers stand side by side", "write a number without spaces, and put a comma between constants")
            : before == CONCENTRATION && at.Touches(0) && (here == NUMBER || Here.Text[0] == '_')
                ? pair.Report(Problem.MissingOperator, $"{pair.Quoted} is neither a power nor a name",
                    $"write a power as {at[-1].Text}^2, and an initial or total concentration as a parameter such as {at[-1].Text[1..^1]}_0")
            : before == NAME && at.Type(-2) is AT or COMMA && Spelling.Nearest(at[-1].Text, ["rate"]) is not null
                ? at[-1].Report(Problem.UnexpectedText, $"{at[-1].Quoted} is no keyword; did you mean 'rate'?", at[-1].Write("rate"))
            : before == NAME && at[-1].Text is "sqrt" or "exp" or "log" or "ln" or "sin" or "cos"
                ? pair.Report(Problem.MissingOperator, "a function's argument needs brackets", (gap with { End = Here.End }).Write($"({Here.Text})"))
            : here == NAME && at.Type(1) == EQUALS ? Here.Report(Problem.MissingOperator, "a comma is missing between two values", gap.Write(", "))
            : pair.Report(Problem.MissingOperator, $"nothing joins {at[-1].Quoted} and {Here.Quoted}", at.Kind == LineKind.Reaction && !at.Touches(0) && at.Type(-2) == AT
                ? $"for two constants, {gap.Write(", ")}  or, for a product: {gap.With("*")}"
                : gap.Write("*"));
    }

    private Diagnostic? Scheme()
    {
        var (before, here) = (at.Type(-1), at.Type(0));
        var hasArrow = at.Before.Any(token => token.Type is FORWARD or BACKWARD or BOTH_WAYS);
        var tail = at.Rest with { Start = at[-1].End };
        if (hasArrow && !LineKinds.HasLaws(at.Line.Text) && (before == SEMICOLON || here == COMMA || (here == LABEL && !Here.Text.Contains(' ') && at.Line.Text.AsSpan(Here.End) is [' ', ..])))
        {
            var (place, law) = before == SEMICOLON ? (at[-1] with { End = tail.End }, at.Rest.Text) : here == COMMA ? (tail, at.Rest.Text[1..].Trim()) : (tail with { Start = Here.End - 1 }, at.Line.Text[Here.End..].Trim());
            var isWhole = at.Before.Any(token => token.Type == NAME && law.Split('*', '/', '(', ')', ' ', '[', ']', '^').Contains(token.Text));
            return place.Report(Problem.MisplacedRate, "a constant follows '@', and a whole rate law follows '@ rate'", place.Write((isWhole ? " @ rate " : " @ ") + law.TrimEnd(';')));
        }

        if (here == COMMA && !hasArrow && at.Before.Count() == 1)
        {
            return at[-1].Report(Problem.MisplacedRate, "the constant follows the reaction", at.Line.Whole.Write($"{at.Line.Text[Here.End..]} @ {at[-1].Text}"));
        }

        if (here is AT or End && !hasArrow && before != PLUS)
        {
            return Here.Report(Problem.UnknownStatement, "this reaction has no arrow", "put -> or <-> between the reactants and the products");
        }

        if (before == PLUS && here != UNKNOWN || here == PLUS)
        {
            var plus = here == PLUS ? Here : at[-1];
            return here == LABEL ? Unusual() : plus.Report(Problem.MissingOperand, "a '+' needs a species on each side", "a charge touches its name, as in H+; otherwise " + plus.Write(""));
        }

        if (here is NAME or COEFFICIENT or QUOTED or CONCENTRATION && at.IsName(-1) && !at.Touches(0))
        {
            var gap = tail with { End = Here.Start };
            return Here.Report(Problem.MissingPlus, $"nothing joins {at[-1].Quoted} and {Here.Quoted}",
                at.Type(-2) == COEFFICIENT && at.Touches(-1) && at[-1].Text is ['e' or 'E', '-' or (>= '0' and <= '9'), ..] ? "write a coefficient without an exponent, as in 0.001 A"
                : hasArrow && !LineKinds.HasLaws(at.Line.Text) && (here == COEFFICIENT || Here.Text[0] == 'k') ? gap.Write(" @ ")
                : gap.Write(" + "));
        }

        return here == COMMA && at.Type(1) == COEFFICIENT && before == COEFFICIENT ? Here.Report(Problem.DecimalComma, "a coefficient has a comma in it", Here.Write("."))
            : here == EQUALS ? Here.Report(Problem.UnexpectedText, "'=' is an arrow only on a line with '@'", "write <-> for the arrow, and a constant's value as: A -> B @ k = 1")
            : Here.Text == "$" ? Here.Report(Problem.UnknownCharacter, "'$' does not hold a species fixed", $"{Here.Write("")}  and add the line: const {at[1].Text}")
            : Here.Text is "-" or ">" or "<" ? Here.Report(Problem.UnexpectedText, $"{Here.Quoted} is no arrow", "the arrows are ->, <- and <->, and constants follow the reaction: A -> B @ k")
            : before == COEFFICIENT && Here.Text == "(" ? Here.Report(Problem.BadCoefficient, "a coefficient belongs to one species", "write 2A + 2B for 2(A + B)")
            : Unusual();
    }

    private Diagnostic? Unusual() => at.Type(0) is LABEL or TIMES or COEFFICIENT or NAME || Here.Text is "[" or "(" or "^" or "/" or "." or "{"
        ? at.Word().Report(Problem.BadName, $"{at.Word().Quoted} cannot be read as a species", "a name with other signs in it needs quotes: " + at.Word().With($"\"{at.Word().Text}\""))
        : null;

    private Diagnostic Derivative() => at.Line.Text.Contains("''") || at.Line.Text.Contains("dt^") || at.Line.Text.Contains("dt2")
        ? Here.Report(Problem.BadDerivative, "only first derivatives can be given", "write x' = v and v' = … for a second derivative")
        : (at.Line.Whole with { End = at.Line.Text.IndexOf('=') }).Report(
            Problem.BadDerivative, "the left side is no derivative by t", "write x' = …, dx/dt = … or d[H+]/dt = …; a parameter with a prime is given by: param k' = 1");

    private Diagnostic? NameList() => at.Type(0) == End && at.Type(-1) is not (NAME or QUOTED) && at.Kind == LineKind.Declaration
        ? at[-1].Report(Problem.MissingOperand, $"a name must follow {at[-1].Quoted}", Form())
        : at.IsName(-1) && at.IsName(0) ? Here.Report(Problem.MissingOperator, "a comma is missing between two names", (at[-1] with { Start = at[-1].End, End = Here.Start }).Write(", "))
        : at.IsName(-1) && at.Type(0) == COEFFICIENT && at.Before.First().Type is PARAM or INIT or CONST
            ? Here.Report(Problem.MissingOperator, "'=' is missing before a value", Here.Write("= " + Here.Text))
        : at.Type(0) == LABEL ? Here.Report(Problem.UnexpectedText, "a value follows '='", Here.Write(Here.Text[..^1].TrimEnd() + " ="))
        : null;

    private Diagnostic? Character()
    {
        if (at.Type(0) != UNKNOWN || at.Type(-1) == 0 && at.Kind == LineKind.Declaration)
        {
            return null;
        }

        Rune.DecodeFromUtf16(at.Line.Text.AsSpan(Here.Start), out var rune, out var length);
        var place = Here with { End = Here.Start + length };
        return rune.Value == '"' ? place.Report(Problem.UnbalancedBracket, "this quote is never closed", "a quoted name reads \"eps\"")
            : place.Report(Problem.UnknownCharacter, rune.IsAscii && !Rune.IsControl(rune) ? $"{place.Quoted} cannot stand here" : $"the character U+{rune.Value:X4} has no meaning here", rune.Value switch
            {
                '%' or '!' => "a comment starts with #; a percentage is written as a fraction, and a factorial as factorial(n)",
                '?' or '\uFFFD' => "a character was lost when the file was saved; type it again, with -> or <-> for an arrow",
                'â' or '†' or '‡' or '€' => "the file seems to have been saved in the wrong encoding; type the character again",
                '\\' => "of LaTeX, only arrows, Greek letters and scripts such as k_{-1} are read",
                _ => Form(),
            });
    }
}
