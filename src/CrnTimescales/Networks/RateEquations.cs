using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

internal static class RateEquations
{
    /// <summary>Each species' right-hand side, in the actual concentrations and eps. Definitions stay as names.</summary>
    public static ImmutableArray<Expr> RightHandSides(this Network network)
    {
        var terms = network.Species.ToDictionary(species => species.Name, _ => new List<Expr>());
        foreach (var step in network.Steps)
        {
            var rate = Expr.Power(Expr.Eps, step.Order) * step.Rate;
            foreach (var change in step.Change)
            {
                terms.GetValueOrDefault(change.Name)?.Add(change.Coefficient * rate);
            }
        }

        return [.. network.Species.Select(species => species.Equation ?? Expr.Sum(terms[species.Name]) / (species.Volume ?? Expr.One))];
    }

    /// <summary>What each definition stands for, in species and parameters alone.</summary>
    public static Dictionary<string, Expr> ExpandedDefinitions(this Network network)
    {
        var expanded = new Dictionary<string, Expr>();
        foreach (var definition in network.Definitions)
        {
            expanded[definition.Name] = definition.Value.Substitute(expanded);
        }

        return expanded;
    }
}
