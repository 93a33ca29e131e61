using System.Text.RegularExpressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Text;

namespace CrnTimescales.Language.Answers;

/// <summary>A student's rate law, cut at its equals sign.</summary>
/// <param name="Formula">What follows it, in plain characters.</param>
/// <param name="Species">The one whose derivative stands in front, as it is spelt; null if none does.</param>
/// <param name="Multiple">What multiplies that derivative.</param>
/// <param name="IsReactionRate">Whether only a word such as <c>rate</c> stands in front.</param>
internal sealed partial record TypedAnswer(string Formula, string? Species, Rational Multiple, bool IsReactionRate)
{
    public const int Longest = 5_000;

    /// <exception cref="InputException">It is empty or too long, or what stands in front names no rate.</exception>
    public static TypedAnswer Of(string text)
    {
        if (text.Length > Longest)
        {
            throw new InputException(
                $"the answer is longer than {Longest} characters",
                "use the report's names, or `let`"
            );
        }

        var plain = Typography.Simplify(RaisedHalf().Replace(text, "^$0").Replace('ᐟ', '/'));
        var sides = plain.Split(['=', '≈'], StringSplitOptions.TrimEntries);
        var answer = new TypedAnswer(sides[^1].TrimEnd('.', ' '), null, Rational.One, sides.Length > 1);
        if (answer.Formula.Length == 0)
        {
            throw new InputException("the answer holds no formula", "give the rate law, as in --check \"k1[A][B]\"");
        }

        foreach (var side in sides[..^1].Where(side => !RateWord().IsMatch(side)))
        {
            if (Derivative().Match(side) is not { Success: true, Groups: var parts })
            {
                throw new InputException(
                    $"'{Printable.Line(side)}' in front of the answer names no rate",
                    "start with d[P]/dt =, -d[A]/dt = or rate =, or give one formula alone"
                );
            }

            Rational Number(string name) => parts[name].Success ? Rational.Parse(parts[name].Value) : Rational.One;
            var multiple = (parts["minus"].Success ? -1 : 1) * Number("above") / Number("below");
            answer = new(answer.Formula, parts["species"].Value.Trim(), multiple, false);
        }

        return answer;
    }

    // The half of [Br2]½ is a power.
    [GeneratedRegex(@"(?<=[\])])[½⅓⅔¼¾]")]
    private static partial Regex RaisedHalf();

    [GeneratedRegex(@"^([Rr]ate|[vVrRνυ])_?\{?0?\}?$")]
    private static partial Regex RateWord();

    [GeneratedRegex(
        @"^(\+|(?<minus>-))? ?(\(?(?<above>[1-9][0-9]?)(/(?<below>[1-9][0-9]?))?\)? ?[*·×]? ?)?"
            + @"\(?(d(?<species>[^/]+)/ ?dt|d/dt(?<species>.+?))\)?$"
    )]
    private static partial Regex Derivative();
}
