using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;

namespace CrnTimescales.Networks;

/// <summary>Finds the values that break the analysis' assumption of positive constants and concentrations.</summary>
internal static class NegativeValues
{
    public const string Remedy = "put the sign in the law, or give the species an equation";

    public static string Warning(string name) => $"'{name}' is negative, and the analysis takes it to be positive";

    /// <summary>The parameters in use and the species of reactions that are negative at time 0.</summary>
    public static List<string> Of(Network network)
    {
        var formulas = network.Definitions.ToDictionary(definition => definition.Name, Expr? (one) => one.Value);
        network.Parameters.ToList().ForEach(parameter => formulas[parameter.Name] = parameter.Value);
        network.Species.ToList().ForEach(species => formulas[species.Name] = species.Initial ?? Expr.Zero);
        var doubtful = network
            .Parameters.Select(parameter => parameter.Name)
            .Concat(network.Species.Where(species => species.Equation is null).Select(species => species.Name))
            .Where(name => formulas[name] is { IsNumber: false } or { Value.Sign: < 0 })
            .ToList();

        var values = new Dictionary<string, double>();
        double Leaf(Expr leaf) =>
            leaf.Kind switch
            {
                ExprKind.Eps => network.Eps.ToDouble(),
                ExprKind.Time => 0,
                _ => values.GetValueOrDefault(leaf.Name, double.NaN),
            };
        foreach (var name in DependencyOrder.Of(doubtful, formulas.GetValueOrDefault))
        {
            values[name] = ExprCompiler.Evaluate(formulas[name]!, Leaf);
        }

        var negative = doubtful.FindAll(name => formulas[name]!.IsNumber || values[name] < 0);
        return negative.Count == 0 ? [] : [.. negative.Intersect(InUse(network))];
    }

    /// <summary>Those that a change of values gives a new value below zero, or takes there through a formula.</summary>
    public static IEnumerable<string> After(Network before, Network changed)
    {
        static Dictionary<string, Expr?> Values(Network network) =>
            network
                .Parameters.Select(parameter => (parameter.Name, parameter.Value))
                .Concat(network.Species.Select(species => (species.Name, species.Initial)))
                .ToDictionary();

        var (old, present, known) = (Values(before), Values(changed), Of(before).ToHashSet());
        return Of(changed)
            .Where(name => old.ContainsKey(name) && !(known.Contains(name) && Equals(old[name], present[name])));
    }

    private static IEnumerable<string> InUse(Network network) =>
        network
            .AllExpressions()
            .Nodes()
            .Where(node => node.Kind == ExprKind.Symbol)
            .Select(node => node.Name)
            .Concat(network.Species.Select(species => species.Name))
            .Concat(network.Parameters.Where(parameter => parameter.IsFixedSpecies).Select(fixedOne => fixedOne.Name));
}
