using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

internal static class NetworkNames
{
    /// <summary>
    /// Every name that the user chose: species, parameters, definitions, and the coordinates of charts.
    /// </summary>
    public static IEnumerable<string> Names(this Network network) =>
        network
            .Species.Select(species => species.Name)
            .Concat(network.Parameters.Select(parameter => parameter.Name))
            .Concat(network.Definitions.Select(definition => definition.Name))
            .Concat(
                network
                    .Charts.SelectMany(chart => chart.Assignments)
                    .SelectMany(assignment => assignment.Value.Symbols())
            )
            .Distinct();

    /// <summary>Of its reactions, and then of its events.</summary>
    public static IEnumerable<string> Labels(this Network network) =>
        network.Reactions.Select(one => one.Label).Union(network.Events.Select(one => one.Label));

    /// <summary>Every expression that the network holds.</summary>
    public static IEnumerable<Expr> AllExpressions(this Network network) =>
        network
            .Species.SelectMany(s => new[] { s.Initial, s.Equation, s.Volume })
            .Concat(network.Parameters.Select(parameter => parameter.Value))
            .Concat(
                network
                    .Definitions.Concat(network.Charts.SelectMany(chart => chart.Assignments))
                    .Select(definition => definition.Value)
            )
            .Concat(network.Reactions.SelectMany(one => new[] { one.Forward.Expression, one.Backward?.Expression }))
            .Concat(network.Reactions.SelectMany(reaction => reaction.Products, (_, product) => product.Yield))
            .Concat(network.Events.SelectMany(one => one.Formulas))
            .Concat(network.Rules.Select(rule => rule.Residual))
            .OfType<Expr>();

    /// <summary>A source of names that avoid the user's, the conserved totals' and each other.</summary>
    public static FreshNames FreshNames(this Network network) =>
        new(network.Names().Concat(network.ConservationLaws().Select(law => law.Name)));
}
