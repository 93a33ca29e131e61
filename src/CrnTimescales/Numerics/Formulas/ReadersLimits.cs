using CrnTimescales.Expressions;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Numerics.Formulas;

internal static class ReadersLimits
{
    /// <summary>Whether our own readers would take the network back: they bound its formulas with every definition put in, as other simulators need.</summary>
    public static bool Allow(Network network)
    {
        var known = new Dictionary<string, Extent>();
        Extent Measure(Expr formula) =>
            formula.Fold<Extent>(
                (node, parts) =>
                    node.Kind == ExprKind.Symbol
                        ? known.GetValueOrDefault(node.Name, new(1, 0, 1))
                        : new(
                            1 + parts.Sum(part => part.Size),
                            1 + parts.Select(part => part.Depth).DefaultIfEmpty().Max(),
                            node.Kind switch
                            {
                                ExprKind.Product => parts.Sum(part => part.Degree),
                                ExprKind.Power when node.Arguments[1].IsNumber => parts[0].Degree
                                    * Math.Max(1, node.Arguments[1].Value.Abs().ToDouble()),
                                _ => parts.Select(part => part.Degree).DefaultIfEmpty().Max(),
                            }
                        )
            );
        foreach (var definition in network.Definitions)
        {
            known[definition.Name] = Measure(definition.Value);
        }

        var all = network.AllExpressions().Select(Measure).ToList();
        return network
                .Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products))
                .All(one => one.Coefficient <= SbmlLimits.Stoichiometry)
            && all.Sum(one => one.Size) <= Limits.ExpandedSizeOfFile / 2
            && all.TrueForAll(one => one.Size <= Limits.ExpandedSize / 2 && one.Depth <= Limits.ExpandedDepth / 2 && one.Degree <= Limits.Degree);
    }

    private readonly record struct Extent(double Size, double Depth, double Degree);
}
