using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Identifiability;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Phrases;

/// <summary>What a law can tell of the constants.</summary>
internal static class CombinationPhrases
{
    /// <summary>In nodes of expressions: about four lines.</summary>
    private const int LongestList = 160;

    private const int MostNamed = 6;

    public const string Heading = "What a slow experiment can determine";

    /// <param name="found">The combinations.</param>
    /// <param name="subject">The law, as it opens a sentence.</param>
    /// <param name="isFull">Whether a long list is written out.</param>
    public static Prose Describe(this Combinations found, string subject, bool isFull)
    {
        var singles = found.Generators.Select(one => one.Name).Where(found.Constants.Contains).ToList();
        var joint = found.Generators.Where(one => one.Kind != ExprKind.Symbol || !singles.Contains(one.Name)).ToList();
        var count = (found.IsShortest ? "" : "at most ") + English.Count(joint.Count, "combination");
        var others = found.Constants.Except(singles).ToList();
        var list =
            isFull || joint.Sum(one => (long)one.Size) <= LongestList
                ? Prose.Of($": {Prose.List(joint, one => one)}")
                : Prose.Of($", which `--format json` lists");
        var totals = Prose.Symbols(found.Totals.Except(singles));
        var are = English.Agree(found.Totals.Except(singles).Count(), "is", "are");
        var directly = singles.Count == 0 ? null : Prose.Of($"{Prose.Symbols(singles)} singly, and on ");
        Prose Several(List<string> names) =>
            names.Count <= MostNamed
                ? Prose.Symbols(names)
                : English.Count(names.Count, singles.Count == 0 ? "constant" : "other constant");
        return Prose.Join(
            found.Constants.IsEmpty ? $"{subject} holds no constant."
                : joint.Count == 0 ? Prose.Of($"{subject} holds no constant but {Prose.Symbols(singles)}.")
                : Prose.Of($"{subject} depends on {directly}{Several(others)} only through {count}{list}."),
            found.Absent.IsEmpty
                ? null
                : Prose.Of(
                    $"It does not depend on {Prose.List(found.Absent.Select(name => (Prose)Expr.Symbol(name)), "or")}."
                ),
            found.WithKnownTotals.IsEmpty ? null
                : found.Constants.Except([.. found.Totals, .. singles, .. found.WithKnownTotals]).ToList() is []
                    ? Prose.Of($"If {totals} {are} known, it gives the rest.")
                : Prose.Of($"If {totals} {are} known, it also gives {Prose.Symbols(found.WithKnownTotals)}."),
            found.GainFromVariedTotals == 0 ? null
                : found.WithVariedTotals.IsEmpty
                    ? $"Experiments at several known totals give "
                        + $"{English.Count(found.GainFromVariedTotals, "more combination")}."
                : Prose.Of($"Experiments at several known totals also give {Prose.Symbols(found.WithVariedTotals)}.")
        );
    }

    /// <summary>What must be measured.</summary>
    public static Prose Advice(IEnumerable<Combinations> all, string rates)
    {
        // After the constants that drop out, "these" would mean them.
        var sought = all.ToList() is [{ Absent.IsEmpty: false }] ? "what it does depend on" : "these";
        return all.All(found => found.IsShortest)
            ? $"To find {sought}, measure {rates} while each concentration is varied."
            : $"Measurements of {rates} may tell less than {sought}.";
    }
}
