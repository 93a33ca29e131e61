using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>What a file can hold: closed forms that stay within these bounds with every definition put in.</summary>
internal sealed record FileLimits(Rational Stoichiometry, double TotalSize, double Size, double Depth, double Degree)
{
    public bool Allow(ReducedModel model) => model.Implicit is null && Allow(model.Network);

    private bool Allow(Network network)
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
                .All(one => one.Coefficient <= Stoichiometry)
            && all.Sum(one => one.Size) <= TotalSize
            && all.TrueForAll(one => one.Size <= Size && one.Depth <= Depth && one.Degree <= Degree);
    }

    private readonly record struct Extent(double Size, double Depth, double Degree);
}
