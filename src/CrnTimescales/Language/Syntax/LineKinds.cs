namespace CrnTimescales.Language.Syntax;

internal enum LineKind
{
    Reaction,
    Equation,
    Declaration,

    /// <summary>Assignments without a keyword, and whatever is none of the others.</summary>
    Values,
}

/// <summary>Tells a line's kind before it is cut into tokens, because <c>=</c>, <c>+</c> and <c>2E1</c> mean different things in each.</summary>
internal static class LineKinds
{
    public static readonly string[] Keywords = ["title", "let", "param", "init", "const", "small", "species", "chart", "limit"];

    public static LineKind Of(string line)
    {
        var word = FirstWord(line).ToLowerInvariant();
        var rest = line.AsSpan(word.Length);
        if (word == "title" && rest is [' ' or ':', ..] && !GoesOnAsName(rest.TrimStart(' ')))
        {
            return LineKind.Declaration;
        }

        if (HasLaws(line))
        {
            return LineKind.Reaction;
        }

        // A keyword is a species in "small -> big", and a label in "init: I -> 2R".
        if (IsKeyword(word) && rest is [] or [' ' or ':', ..])
        {
            var next = rest.TrimStart(' ');
            if (next is [':', ..] ? word == "title" || !HasArrow(next) : next is not ['+' or '-' or '<' or '=' or '→' or '←' or '⇌', ..])
            {
                return LineKind.Declaration;
            }
        }

        var equals = line.IndexOf('=');
        var left = line.AsSpan(0, Math.Max(equals, 0)).TrimEnd();
        if (equals > 0 && !HasArrow(line.AsSpan(0, Math.Min(line.Length, equals + 3))))
        {
            var isDerivative = left is [.., '\''] or [.., '\'', '(', 't', ')'] || (left.Contains('/') && left.Contains('d'));
            return isDerivative ? LineKind.Equation : LineKind.Values;
        }

        return HasArrow(line) ? LineKind.Reaction : LineKind.Values;
    }

    public static bool IsKeyword(string word) =>
        Keywords.Contains(word) || word is "params" or "parameter" or "parameters" or "initial" or "constant";

    public static bool HasLaws(string line) => line.Contains('@');

    public static string FirstWord(string line)
    {
        var length = 0;
        while (length < line.Length && char.IsAsciiLetter(line[length]))
        {
            length++;
        }

        return line[..length];
    }

    // "title" is a species or a value before an arrow or '=', and before '+' or ':' on a line that has an arrow.
    private static bool GoesOnAsName(ReadOnlySpan<char> rest) =>
        rest switch
        {
            [':', ..] => rest.Contains('@') && (HasArrow(rest) || rest.Contains('=')),
            ['+', ..] => HasArrow(rest) || (rest.Contains('@') && rest.Contains('=')),
            ['-', ..] => rest.TrimStart('-') is ['>', ..],
            ['<', '<', ..] => rest[2..].TrimStart("-=") is ['>', ..],
            _ => rest is ['<', '-' or '=' or '>', ..] or ['=' or '→' or '←' or '⇌', ..],
        };

    private static bool HasArrow(ReadOnlySpan<char> text) => text.IndexOfAny("<>→←⇌") >= 0;
}
