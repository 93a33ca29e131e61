using System.Globalization;
using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>
/// An identifier matching <c>[A-Za-z_][A-Za-z0-9_]*</c> for each name, no two alike. A name that is one is its own,
/// except <c>eps</c>, and <c>time</c> or a function's name where the network also uses the built-in meaning.
/// </summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, string> symbols = [];
    private readonly HashSet<string> taken = ["eps"];
    private Network? withoutTotals;

    /// <summary>
    /// No symbol will be one of the <paramref name="reserved"/> words, such as a programming language's keywords.
    /// </summary>
    public SymbolTable(Network network, IEnumerable<string>? reserved = null)
    {
        withoutTotals = network;
        taken.UnionWith(reserved ?? []);
        taken.UnionWith(network.AllExpressions().Nodes().Select(BuiltIn).OfType<string>());
        foreach (var name in network.Names().OrderBy(name => !Identifiers.IsIdentifier(name) || taken.Contains(name)))
        {
            Assign(name);
        }
    }

    /// <summary>
    /// The identifier of a user's name, of a total, or of a name from <see cref="NetworkNames.FreshNames"/>.
    /// </summary>
    public string Symbol(string name)
    {
        lock (symbols)
        {
            if (!symbols.ContainsKey(name) && withoutTotals is { } network)
            {
                withoutTotals = null;
                foreach (var law in network.ConservationLaws())
                {
                    Assign(law.Name);
                }
            }

            return symbols.GetValueOrDefault(name) ?? Assign(name);
        }
    }

    /// <summary>Each name that has been given an identifier so far.</summary>
    public List<KeyValuePair<string, string>> Assigned()
    {
        lock (symbols)
        {
            return [.. symbols];
        }
    }

    /// <summary>The expression as infix text in these identifiers.</summary>
    public string Write(Expr expression) => Infix.Write(expression, Symbol);

    private static string? BuiltIn(Expr node) =>
        node.Kind switch
        {
            ExprKind.Time => "time",
            ExprKind.Call => node.Function.ToString().ToLowerInvariant(),
            ExprKind.Power when node.Arguments[1] is { IsNumber: true, Value.IsInteger: false } => "sqrt",
            _ => null,
        };

    private string Assign(string name)
    {
        var wanted = Identifiers.Spell(name);
        var symbol = wanted;
        for (var n = 2; !taken.Add(symbol); n++)
        {
            symbol = string.Create(CultureInfo.InvariantCulture, $"{wanted}_{n}");
        }

        return symbols[name] = symbol;
    }
}
