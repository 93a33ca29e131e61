using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Reading;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Answers;

/// <summary>The names that an answer may use, under each spelling that a student might give them.</summary>
internal sealed class AnswerNames
{
    private static readonly string[] TotalMarks = ["total", "tot", "T", "t", "0", "o", "Total", "Tot"];

    private readonly List<string> names;
    private readonly Dictionary<string, Expr> exact = [];
    private readonly Dictionary<string, Expr> loose = [];
    private readonly int longest;

    /// <param name="network">Its species, parameters and definitions.</param>
    /// <param name="totals">The conservation laws that the rate law may hold.</param>
    /// <param name="further">The names that the report has made.</param>
    public AnswerNames(Network network, IReadOnlyList<ConservationLaw> totals, IReadOnlyList<string> further)
    {
        var symbols = new SymbolTable(network);
        names =
        [
            .. network.Parameters.Select(one => one.Name),
            .. network.Species.Select(one => one.Name),
            .. network.Graded.Definitions.Select(one => one.Name),
            .. totals.Select(law => law.Name),
            .. further,
        ];
        names.ForEach(name => Add(name, Expr.Symbol(name)));
        names.ForEach(name => Add(symbols.Symbol(name), Expr.Symbol(name)));
        foreach (var law in totals)
        {
            var stem = network.Species[law.Namesake].Name;
            foreach (var spelling in TotalMarks.SelectMany(mark => new[] { stem + mark, $"[{stem}]{mark}" }))
            {
                Add(spelling, Expr.Symbol(law.Name));
            }
        }

        foreach (var name in further)
        {
            Add(name.Replace("Km", "KM").Replace("Vmax", "vmax").Replace("Ki", "KI"), Expr.Symbol(name));
        }

        // K1 is an equilibrium constant, whether or not the report needed it.
        foreach (var name in names.Where(name => name is ['k', _, ..] && names.Contains("k-" + name[1..])))
        {
            Add("K" + name[1..], Expr.Symbol(name) / Expr.Symbol("k-" + name[1..]));
        }

        longest = exact.Keys.Max(spelling => spelling.Length);
    }

    /// <summary>The longest name that the text starts with, and its length there.</summary>
    public (Expr Meaning, int Length)? StartOf(string text)
    {
        // Marks of an index and of a charge make a spelling longer.
        for (var length = Math.Min(text.Length, 2 * longest + 8); length > 0; length--)
        {
            var (spelling, next) = (text[..length], text.ElementAtOrDefault(length));
            var isCut =
                (char.IsAsciiDigit(next) && spelling[^1] is not ('}' or ']'))
                || next is '_' or '\''
                || (next == '0' && spelling[^1] == ']' && text.ElementAtOrDefault(length + 1) != '.')
                || spelling[^1] is '_' or '{'
                || spelling.Count('{') != spelling.Count('}');
            if (!isCut && Find(spelling) is { } meaning)
            {
                return (meaning, length);
            }
        }

        return null;
    }

    public InputException Unknown(string spelling)
    {
        const int MostListed = 30;
        var bare = spelling is ['[', ..] && spelling.IndexOf(']') is > 0 and var end ? spelling[1..end] : spelling;
        var listed = string.Join(", ", names.Distinct().Take(MostListed)) + (names.Count > MostListed ? ", ..." : "");
        return new(
            $"the answer holds '{Printable.Line(spelling)}', which the mechanism does not name",
            names.Contains(bare)
                ? $"write [{bare}]: only an enzyme, a catalyst or a site has a total in the law"
                : $"write it in these names, or define it in the file with `let`: {listed}"
        );
    }

    private static string WithoutIndexMarks(string spelling) =>
        string.Concat(spelling.Where(c => c is not ('_' or '{' or '}')));

    private void Add(string spelling, Expr meaning)
    {
        exact.TryAdd(spelling, meaning);
        loose.TryAdd(WithoutIndexMarks(spelling), meaning);
    }

    private Expr? Find(string spelling)
    {
        if (spelling is ['[', .. var inner, ']'] && !inner.Contains(']'))
        {
            var name = NameReader.Canonical(inner.Trim() is [_, ..] trimmed ? trimmed : inner);
            return exact.GetValueOrDefault(inner)
                ?? exact.GetValueOrDefault(name)
                ?? loose.GetValueOrDefault(WithoutIndexMarks(name));
        }

        // Outside brackets, the sign of an ion is an operator. That of k+ or k- is none.
        var isIon = spelling[0] is not ('k' or 'K') && (spelling[^1] is '+' or '-' or '*' || spelling[0] == '*');
        return isIon || spelling[0] == '{'
            ? null
            : exact.GetValueOrDefault(spelling) ?? loose.GetValueOrDefault(WithoutIndexMarks(spelling));
    }
}
