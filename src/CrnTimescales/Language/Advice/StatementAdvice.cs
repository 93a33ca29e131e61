using CrnTimescales.Foundation;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Advice;

/// <summary>Advice on lines of no known kind, on the left side of an equation, and on a declaration's list.</summary>
internal static class StatementAdvice
{
    public static Diagnostic ForName(SourceLine line) =>
        line.Whole.Report(
            Problem.UnknownStatement,
            "'name' takes one id, and then a text in quotes",
            "the line reads: name G6P \"glucose 6-phosphate\"  and the model's own name follows 'title'"
        );

    public static Diagnostic Unknown(SourceLine line)
    {
        var word = new Place(line, 0, line.Text.TakeWhile(char.IsAsciiLetter).Count());
        if (word.Text.Equals("name", StringComparison.OrdinalIgnoreCase) && line.Text.AsSpan(word.End) is [' ', ..])
        {
            return ForName(line);
        }

        var keyword = word.Text.ToLowerInvariant() switch
        {
            "par" or "pars" or "set" => "param",
            "def" or "define" => "let",
            "fixed" or "constants" => "const",
            "rare" => "small",
            "model" => "title",
            var other => other.Length > 2 ? Spelling.Nearest(other, Keywords.OfDeclarations) : null,
        };
        if (keyword is not null && line.Text.AsSpan(word.End) is [' ' or ':', ..])
        {
            var cause = $"{word.Quoted} is no keyword; did you mean '{keyword}'?";
            return word.Report(Problem.UnknownStatement, cause, word.Fix(keyword));
        }

        return line.Whole.Report(
            Problem.UnknownStatement,
            "this line is no reaction, equation or declaration",
            line.Text switch
            {
                var text when text.Contains("\e[") => "it holds a terminal's colour codes; remove them",
                var text when text.Contains('?') =>
                    "if an arrow turned into '?' when the file was saved, write it as -> or <->",
                ['+' or '-' or '*' or '/', ..] =>
                    "a statement cannot go on over several lines; join them, or name the parts with 'let'",
                var text when text.Contains('=') =>
                    "a value reads: param k = 1  or: init A = 1  and an equation: x' = -x",
                _ => "a reaction needs an arrow, as in A + B -> C @ k, and a comment starts with #",
            }
        );
    }

    public static Diagnostic? ForUnknown(ErrorSite at)
    {
        if (at.Kind != VALUES || at.Before.Any(token => token.Type == EQUALS))
        {
            return null;
        }

        var isScheme = at.Type(0) == PLUS || (at.Type(0) == COEFFICIENT && at.First == 0);
        return
            isScheme
            && at.Line.Text.IndexOf('=') is > 0 and var index
            && new Place(at.Line, index, index + 1) is var equals
            ? equals.Report(Problem.UnknownStatement, "'=' is an arrow only on a line with '@'", equals.Fix("<->"))
            : Unknown(at.Line);
    }

    public static Diagnostic ForDerivative(ErrorSite at)
    {
        var left = at.Line.Whole with { End = at.Line.Text.IndexOf('=') };
        var (cause, remedy) =
            left.Text.Contains("''") || left.Text.Contains("dt^") || left.Text.Contains("dt2")
                ? ("only first derivatives can be given", "write x' = v and v' = … for a second derivative")
            : at.Has(DERIVATIVE)
                ? (
                    "the left side is more than factors and a derivative",
                    "write it as in a*b*dx/dt = …, with other terms on the right"
                )
            : ("the left side is no derivative by t", "write x' = …, dx/dt = … or d[H+]/dt = …");
        return left.Report(Problem.BadDerivative, cause, remedy);
    }

    public static Diagnostic? ForList(ErrorSite at) =>
        at.Type(0) switch
        {
            _ when at.IsAtEnd && !at.IsName(-1) && at.Kind == DECLARATION => at[-1]
                .Report(Problem.MissingOperand, $"a name must follow {at[-1].Quoted}", SyntaxAdvice.Form(at)),
            _ when at.IsName(-1) && at.IsName(0) => at.Here.Report(
                Problem.MissingOperator,
                "a comma is missing between two names",
                at.Gap.Fix(", ")
            ),
            COEFFICIENT when at.IsName(-1) && at.First is PARAM or INIT or CONST => at.Here.Report(
                Problem.MissingOperator,
                "'=' is missing before a value",
                at.Gap.Fix(" = ")
            ),
            LABEL or SPEED_LABEL => at.Here.Report(
                Problem.UnexpectedText,
                "a value follows '='",
                at.Here.Fix(at.Here.Text[..^1].TrimEnd() + " =")
            ),
            _ => null,
        };
}
