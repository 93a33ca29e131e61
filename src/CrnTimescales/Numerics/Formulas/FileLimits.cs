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
        var known = new Dictionary<string, ExpandedShape>();
        ExpandedShape Measure(Expr formula) => ExpandedShape.Of(formula, known);
        var values = network.GivenValues().ToDictionary();
        foreach (var name in DependencyOrder.Of(values.Keys, values.GetValueOrDefault))
        {
            known[name] = Measure(values[name]);
        }

        var all = network.AllExpressions().Select(Measure).ToList();
        return network
                .Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products))
                .All(one => one.Coefficient <= Stoichiometry)
            && all.Sum(one => one.Size) <= TotalSize
            && all.TrueForAll(one => one.Size <= Size && one.Depth <= Depth && one.Degree <= Degree);
    }
}
