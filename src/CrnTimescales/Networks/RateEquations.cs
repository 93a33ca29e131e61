using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

internal static class RateEquations
{
    /// <summary>
    /// Each species' right-hand side, in the actual concentrations and eps. Definitions stay as names.
    /// </summary>
    public static ImmutableArray<Expr> RightHandSides(this Network network) => network.Graded.RightHandSides();

    /// <summary>What each definition stands for, in species and parameters alone.</summary>
    public static Dictionary<string, Expr> ExpandedDefinitions(this Network network) =>
        network.Graded.Definitions.Expanded();

    /// <summary>The same for definitions of which each uses only earlier ones.</summary>
    public static Dictionary<string, Expr> Expanded(this ImmutableArray<Definition> definitions)
    {
        var expanded = new Dictionary<string, Expr>();
        foreach (var definition in definitions)
        {
            expanded[definition.Name] = definition.Value.Substitute(expanded);
        }

        return expanded;
    }
}
