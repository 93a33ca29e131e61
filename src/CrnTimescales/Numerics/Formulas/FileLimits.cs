using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>What a file can hold: formulas that stay within these bounds with every definition and value put in.</summary>
internal sealed record FileLimits(
    Rational Stoichiometry,
    double TotalSize,
    double Size,
    double Depth,
    double Degree,
    int Rules = 0
)
{
    public bool Allow(ReducedModel model) => model.Unknowns.Length <= Rules && Allow(model.WithRules);

    private bool Allow(Network network)
    {
        var (known, atStart) = (new Dictionary<string, ExpandedShape>(), new Dictionary<string, ExpandedShape>());
        var (values, variables) = (
            network.GivenValues().ToDictionary(),
            network.Species.Select(one => one.Name).ToHashSet()
        );
        foreach (var name in DependencyOrder.Of(values.Keys, values.GetValueOrDefault))
        {
            ExpandedShape.Note(name, values[name], variables.Contains(name), atStart, known);
        }

        var all = network.AllExpressions().Select(formula => ExpandedShape.Of(formula, known)).ToList();
        return network
                .Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products))
                .All(one => one.Coefficient <= Stoichiometry)
            && all.Sum(one => one.Size) <= TotalSize
            && all.TrueForAll(one => one.Size <= Size && one.Depth <= Depth && one.Degree <= Degree);
    }
}
