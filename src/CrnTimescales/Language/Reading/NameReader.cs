using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Reading;

/// <summary>Gives each name one spelling: k_{-1} is k-1, [S] is S, Fe^{3+} is Fe3+ and "CO2 (g)" is CO2(g).</summary>
internal sealed class NameReader
{
    // Dropping the caret makes the superoxide O2^- and the oxide O^2- alike, which must not pass unnoticed.
    private readonly Dictionary<string, string> carets = [];

    public static bool IsEps(string spelling) => spelling is "eps" or "ε";

    public static bool IsTime(string spelling) => spelling is "time";

    /// <summary>The name for a spelling in plain text, such as one from an option.</summary>
    public static string Canonical(string spelling)
    {
        if (spelling is ['"', .. var literal, '"'])
        {
            return literal;
        }

        var name = WithCaret(spelling is ['[', .. var inner, ']'] ? inner : spelling);
        for (var i = name.Length - 2; i > 0; i--)
        {
            name =
                name[i] == '^' && !(char.IsAsciiDigit(name[i - 1]) && char.IsAsciiDigit(name[i + 1]))
                    ? name.Remove(i, 1)
                    : name;
        }

        return name;
    }

    /// <summary>The name that a declaration or a reaction gives to something.</summary>
    public string Declare(Place place) =>
        IsEps(place.Text) || IsTime(place.Text)
            ? throw place.Refuse(
                Problem.BadName,
                $"{place.Quoted} is {(IsEps(place.Text) ? "the small parameter" : "the time")}, "
                    + $"and cannot name anything else",
                "choose another name, or quote it everywhere: " + place.With($"\"{place.Text}\"")
            )
            : Read(place);

    public string Read(Place place)
    {
        if (place.End - place.Start > Limits.NameLength)
        {
            throw place.Refuse(Problem.TooLong, $"a name is longer than {Limits.NameLength} characters", "shorten it");
        }

        var spelling = place.Text;
        var name = Canonical(spelling);
        if (spelling[0] == '"')
        {
            // A spreadsheet would run a column's heading that starts like a formula.
            return
                name[0] is '=' or '+' or '-' or ' '
                || name[^1] == ' '
                || name.Any(letter => char.IsControl(letter) || letter == '@')
                ? throw place.Refuse(
                    Problem.BadName,
                    "a name cannot start with = + - or a blank, or hold @ or a control character",
                    "choose another name"
                )
                : name;
        }

        if (
            spelling.Contains('^')
            && WithCaret(spelling.Trim('[', ']')) is var full
            && !carets.TryAdd(name, full)
            && carets[name] != full
        )
        {
            var cause = $"{full} and {carets[name]} would both be named {name}";
            throw place.Refuse(Problem.Ambiguous, cause, "quote one of them everywhere: " + place.With($"\"{full}\""));
        }

        return name;
    }

    // Without the marks of an index, braces and blanks.
    private static string WithCaret(string spelling) =>
        spelling.AsSpan().IndexOfAny("_{ ") < 0
            ? spelling
            : string.Concat(
                spelling.Where((letter, i) => letter is not ('{' or '}' or ' ') && !OpensIndex(spelling, i))
            );

    private static bool OpensIndex(string spelling, int at) =>
        at > 0 && spelling.AsSpan(at) is ['_', '{' or '-' or '+', ..];
}
