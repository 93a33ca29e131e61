using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>What a name after <c>small</c> stands for.</summary>
internal static class SmallNames
{
    /// <summary>The order of each species and parameter that these names speak of.</summary>
    /// <exception cref="InputException">A name is none that can be small.</exception>
    public static Dictionary<string, int> Scales(Network network, IEnumerable<(string Name, int Order)> sizes)
    {
        var plain = Plain(network).ToHashSet();
        var (scales, byKind) = (new Dictionary<string, int>(), sizes.ToLookup(size => plain.Contains(size.Name)));
        foreach (var (name, order) in byKind[true])
        {
            scales[name] = order;
        }

        foreach (var (name, order) in byKind[false])
        {
            foreach (var member in Members(network, name))
            {
                var own = scales.GetValueOrDefault(member.Name, network.Graded.ScaleOf(member));
                scales[member.Name] = order == 0 ? 0 : Math.Max(own, order);
            }
        }

        return scales;
    }

    private static IEnumerable<string> Plain(Network network) =>
        network.Species.Select(one => one.Name).Concat(network.Parameters.Select(one => one.Name));

    private static List<Species> Members(Network network, string name)
    {
        if (network.Definitions.FirstOrDefault(one => one.Name == name) is { } definition)
        {
            var parts = definition.Value.Substitute(network.Definitions.Expanded()).Symbols().Distinct().ToList();
            throw new InputException(
                $"'{name}' is defined by a formula, so its size follows from what that holds",
                parts.Count > 0
                    ? $"name what is small in it, among: {string.Join(", ", parts)}"
                    : "declare it with 'param', and not with 'let'"
            );
        }

        var laws = network.ConservationLaws();
        var law =
            laws.FirstOrDefault(one => one.Name == name)
            ?? throw new InputException(
                $"no species, parameter or conserved total is named '{name}'",
                Spelling.Suggest(
                    name,
                    Plain(network).Concat(laws.Select(one => one.Name)),
                    "'crn check' lists the names"
                )
            );
        var members = law.Weights.Support.Select(i => network.Species[i]).ToList();
        return law.Weights.IsNonNegative
            ? members
            : throw new InputException(
                $"'{name}' is the difference {Infix.Write(law.Expression)}, which can be small while its members are not",
                $"name those that are small, among: {string.Join(", ", members.Select(one => one.Name))}"
            );
    }
}
