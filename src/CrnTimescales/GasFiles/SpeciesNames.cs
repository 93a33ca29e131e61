namespace CrnTimescales.GasFiles;

/// <summary>The declared species. A name in another case stands for one of them, if only one is spelt so.</summary>
/// <param name="remedy">How this format declares one.</param>
internal sealed class SpeciesNames(string remedy)
{
    private readonly Dictionary<string, string> exact = [];
    private readonly Dictionary<string, string?> anyCase = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, GasProblem> refused = [];
    private readonly List<(string Name, Stretch At)> declared = [];

    public IReadOnlyList<(string Name, Stretch At)> Declared => declared;

    /// <returns>False if it is there already.</returns>
    public bool Declare(string name, Stretch at)
    {
        if (name.Length > GasLimits.NameLength || declared.Count == GasLimits.Species)
        {
            throw at.Refuse(
                name.Length > GasLimits.NameLength
                    ? GasProblems.TooMany("the length of this name", GasLimits.NameLength)
                    : GasProblems.TooMany("the number of species", GasLimits.Species)
            );
        }

        if (name is "" or "M" || Foundation.Printable.Line(name) != name)
        {
            var cause = name == "M" ? "M stands for a third body" : "a name is one or more visible characters";
            throw at.Refuse(
                GasProblems.BadValue($"{GasProblems.Quote(name)} cannot be a species: {cause}", "rename it")
            );
        }

        if (!exact.TryAdd(name, name))
        {
            return false;
        }

        anyCase[name] = anyCase.ContainsKey(name) ? null : name;
        declared.Add((name, at));
        return true;
    }

    /// <summary>The name as it was declared, or null.</summary>
    public string? Find(ReadOnlySpan<char> name) =>
        exact.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var found)
        || anyCase.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out found)
            ? found
            : null;

    public string Require(string name, Stretch at) => Find(name) ?? throw at.Find(name).Refuse(Undeclared(name));

    public GasProblem Undeclared(string name) =>
        refused.TryGetValue(name, out var problem)
            ? problem
            : refused[name] = GasProblems.UndeclaredSpecies(name, exact.Keys, remedy);

    /// <summary>An element's symbol as the periodic table spells it.</summary>
    public static string Element(ReadOnlySpan<char> symbol) =>
        symbol.IsEmpty ? "" : char.ToUpperInvariant(symbol[0]) + symbol[1..].ToString().ToLowerInvariant();
}
