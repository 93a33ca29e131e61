using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Export.Code;

/// <summary>
/// An identifier for each name and for eps, no two alike, that every language takes. A name that is one
/// keeps it, unless it is reserved.
/// </summary>
internal sealed class CodeNames
{
    // MATLAB reads 63 characters.
    private const int Longest = 56;

    private readonly Dictionary<Expr, string> identifiers = [];
    private readonly HashSet<string> taken;

    public CodeNames(IEnumerable<string> names, IEnumerable<string> reserved)
    {
        taken = reserved.ToHashSet();
        foreach (var name in names.OrderBy(name => Plain(name) != name || taken.Contains(name)).ToList())
        {
            identifiers[Expr.Symbol(name)] = Take(Plain(name));
        }

        identifiers[Expr.Eps] = Take("eps");
    }

    public string this[Expr leaf] => identifiers[leaf];

    /// <summary>
    /// An identifier that nothing else has. The user's names come first, so none of them changes for it.
    /// </summary>
    public string Take(string wanted)
    {
        var identifier = wanted;
        for (var n = 1; !taken.Add(identifier); n++)
        {
            identifier = n == 1 ? wanted + "_" : FormattableString.Invariant($"{wanted}_{n}");
        }

        return identifier;
    }

    private static string Plain(string name)
    {
        var spelt = Identifiers.Spell(name);
        var legal = spelt[0] == '_' ? "x" + spelt : spelt;
        return legal.Length > Longest ? legal[..Longest] : legal;
    }
}
