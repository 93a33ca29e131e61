using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnLexer;

namespace CrnTimescales.Language.Advice;

/// <summary>Advice on speeds that are misplaced, and on words that were meant as speeds.</summary>
internal static class SpeedAdvice
{
    public static Diagnostic? For(ErrorSite at)
    {
        if (at.Type(0) == SPEED)
        {
            return Misplaced(at);
        }

        // The words after a constant or a last product, perhaps in brackets.
        var start =
            at.Type(-2) == OPEN && at.Type(-1) == NAME && !at.Touches(-2) ? at[-2]
            : at.Type(0) is OPEN or STEP or NAME or CONCENTRATION || at.Here.Text is "(" or "[" ? at.Here
            : null;
        return start is not null && (at.Kind == REACTION || at.First == SMALL) ? Misspelt(at.Until(start, ",@")) : null;
    }

    /// <summary>The error for a phrase such as (solw), or null if it is like no speed.</summary>
    public static Diagnostic? Misspelt(Place phrase)
    {
        var words = phrase.Text.Trim(' ', '(', ')', '[', ']').ToLowerInvariant();
        var word = string.Concat(words.TakeWhile(char.IsAsciiLetter));
        var meant = word switch
        {
            "very" or "slower" or "slowest" or "faster" or "fastest" or "medium" => "graded",
            "rapid" or "quick" => "fast",
            "fast" or "slow" or "order" => word,
            _ => Spelling.Nearest(word, ["fast", "slow", "order"]),
        };
        var digits = string.Concat(words.Where(char.IsAsciiDigit).DefaultIfEmpty('2'));
        meant = meant == "order" ? "order " + digits : meant;
        return meant switch
        {
            null => null,
            "graded" => Graded(phrase),
            _ => phrase.Report(
                Problem.BadSpeed,
                $"{phrase.Quoted} is no speed; did you mean '{meant}'?",
                phrase.Fix(meant)
            ),
        };
    }

    public static Diagnostic Doubled(Place speed) =>
        speed.Report(Problem.BadSpeed, "a step has two speeds", speed.Write(""));

    private static Diagnostic? Misplaced(ErrorSite at) =>
        (at.Kind == REACTION, at.Type(-1)) switch
        {
            (_, SPEED) => Doubled(at.Here),
            (false, NAME or NUMBER or CLOSE) => at.Here.Report(
                Problem.BadSpeed,
                "only a reaction has a speed",
                "in an equation, multiply the slow terms by eps"
            ),
            (false, _)
            or (true, 0 or STEP or PLUS or TIMES or SLASH or MINUS) when at.Here.Text[0] is not ('(' or '[') =>
                at.Here.Report(
                    Problem.BadName,
                    $"{at.Here.Quoted} is a speed, which follows a reaction's constant",
                    "as a name it needs quotes: " + at.Here.With($"\"{at.Here.Text}\"")
                ),
            _ => null,
        };

    private static Diagnostic Graded(Place phrase) =>
        phrase.Report(
            Problem.BadSpeed,
            $"{phrase.Quoted} is no speed: fast is order 0, slow is order 1, and slower steps have higher orders",
            phrase.Write("order 2")
        );
}
