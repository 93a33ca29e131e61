using CrnTimescales.Networks;

namespace CrnTimescales.GasFiles.Yaml;

/// <summary>An equation as Cantera writes it, with spaces around every sign and after every coefficient.</summary>
/// <param name="Left">The reactants, without M.</param>
/// <param name="Right">The products, likewise.</param>
/// <param name="IsReversible">False for =&gt;.</param>
/// <param name="HasM">Whether it has + M.</param>
/// <param name="Partner">What it has in (+…): M or a species.</param>
internal sealed record YamlEquation(
    ImmutableArray<Participant> Left,
    ImmutableArray<Participant> Right,
    bool IsReversible,
    bool HasM,
    string? Partner
)
{
    /// <param name="value">Its text.</param>
    /// <param name="find">Gives a species as it was declared, or null if reactions with it are left out.</param>
    /// <returns>Null for a reaction that is left out.</returns>
    public static YamlEquation? Parse(YamlValue value, Func<string, Stretch, string?> find)
    {
        var at = value.At;
        var words =
            value.Text.Length <= GasLimits.EquationLength
                ? value.Text.Replace("(+ ", "(+").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                : throw at.Refuse(GasProblems.TooMany("the length of this equation", GasLimits.EquationLength));
        var arrow = Array.FindIndex(words, IsArrow);
        if (arrow < 0 || arrow != Array.FindLastIndex(words, IsArrow))
        {
            throw Malformed(at);
        }

        if (
            Side(words.AsSpan(0, arrow), at, find) is not { } left
            || Side(words.AsSpan(arrow + 1), at, find) is not { } right
        )
        {
            return null;
        }

        return
            (left.Bodies, left.Partner) == (right.Bodies, right.Partner)
            && (left.Bodies == 0 || left is { Bodies: 1, Partner: null })
            ? new([.. left.Species], [.. right.Species], words[arrow] != "=>", left.Bodies == 1, left.Partner)
            : throw at.Refuse(
                GasProblems.Conflict(
                    "the two sides do not have one and the same third body",
                    "write one + M or (+M) on each"
                )
            );
    }

    private static bool IsArrow(string word) => word is "<=>" or "=" or "=>";

    private static (List<Participant> Species, double Bodies, string? Partner)? Side(
        ReadOnlySpan<string> words,
        Stretch at,
        Func<string, Stretch, string?> find
    )
    {
        var (species, bodies, partner) = (new List<Participant>(), 0.0, (string?)null);
        if (words is [_, .., ['(', '+', .. var inside, ')']])
        {
            words = words[..^1];
            if ((partner = inside == "M" ? inside : find(inside, at)) is null)
            {
                return null;
            }
        }

        foreach (var range in words.Split("+"))
        {
            var (name, coefficient) = words[range] switch
            {
                [var only] => (only, 1),
                [var count, var last] when GasNumbers.TryParse(count, out var number) => (last, number),
                _ => throw Malformed(at),
            };
            if (name == "M")
            {
                bodies += coefficient;
            }
            else if (find(name, at) is { } declared)
            {
                ReactionList.Join(species, declared, coefficient, at);
            }
            else
            {
                return null;
            }
        }

        return (species, bodies, partner);
    }

    private static Foundation.InputException Malformed(Stretch at) =>
        at.Refuse(
            GasProblems.Malformed(
                "the equation is not two sums of species with one of <=>, = and => between them",
                "put spaces around each sign and after each coefficient, as in: 2 OH (+M) <=> H2O2 (+M)"
            )
        );
}
