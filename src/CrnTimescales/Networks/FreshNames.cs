using System.Globalization;

namespace CrnTimescales.Networks;

/// <summary>Hands out names that collide with none in use, neither as names nor as identifiers.</summary>
internal sealed class FreshNames
{
    private readonly HashSet<string> identifiers = ["eps", "time"];

    public FreshNames(IEnumerable<string> taken) => identifiers.UnionWith(taken.Select(Identifiers.Spell));

    /// <summary>
    /// The wanted name if it is free, and otherwise the first free one of name_2, name_3, …. It is then in use.
    /// </summary>
    public string Take(string wanted)
    {
        var name = wanted;
        for (var n = 2; !identifiers.Add(Identifiers.Spell(name)); n++)
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{wanted}_{n}");
        }

        return name;
    }
}
