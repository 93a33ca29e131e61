using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>
/// A species that Cantera takes for a third body: the AR of H + O2 + AR = HO2 + AR. Under mass action the rate is the
/// same either way, so it matters only to duplicates, efficiencies and orders.
/// </summary>
internal static class NamedCollider
{
    /// <summary>The one species that a third body consists of, or null.</summary>
    public static string? Of(ThirdBody? body) => body is { Default: 0, Efficiencies: [var only] } ? only.Name : null;

    /// <summary>
    /// The only molecule on both sides, where all coefficients are whole and one side has three molecules.
    /// </summary>
    public static string? Find(ImmutableArray<Participant> left, ImmutableArray<Participant> right) =>
        Common(left, right) is { } name
        && left.Concat(right).All(member => member.Coefficient.IsInteger)
        && (RateUnits.Order(left, []) == 3 || RateUnits.Order(right, []) == 3)
            ? name
            : null;

    /// <summary>The only molecule on both sides, or null.</summary>
    public static string? Common(ImmutableArray<Participant> left, ImmutableArray<Participant> right)
    {
        string? found = null;
        foreach (var reactant in left)
        {
            foreach (var product in right)
            {
                if (reactant.Name == product.Name)
                {
                    if (found is not null || reactant.Coefficient > 1 && product.Coefficient > 1)
                    {
                        return null;
                    }

                    found = reactant.Name;
                }
            }
        }

        return found;
    }

    /// <summary>The side with one molecule less of a species.</summary>
    public static ImmutableArray<Participant> Without(ImmutableArray<Participant> side, string name) =>
        [
            .. side.Select(member =>
                    member.Name == name ? member with { Coefficient = member.Coefficient - 1 } : member
                )
                .Where(member => member.Coefficient.Sign > 0),
        ];

    /// <summary>The reaction with such a species as its third body.</summary>
    public static GasReaction Apart(GasReaction reaction) =>
        reaction.ThirdBody is null && Find(reaction.Reactants, reaction.Products) is { } name
            ? reaction with
            {
                Reactants = Without(reaction.Reactants, name),
                Products = Without(reaction.Products, name),
                ThirdBody = new([(name, 1)], 0),
            }
            : reaction;
}
