using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>The part of a network that can reach some names. It gives them the same values as the whole.</summary>
internal static class Reach
{
    /// <summary>The names whose courses in time the roots' rest on, the roots among them.</summary>
    public static HashSet<string> Of(Network network, IEnumerable<string> roots)
    {
        var reads = Formulas(network).ToLookup(pair => pair.Name, pair => pair.Formula);
        var (names, seen, pending) = (
            new HashSet<string>(),
            new HashSet<Expr>(),
            new Stack<Expr>(roots.Select(Expr.Symbol))
        );
        while (pending.TryPop(out var node))
        {
            if (node.IsNumber || !seen.Add(node))
            {
                continue;
            }

            foreach (
                var next in node.Kind == ExprKind.Symbol && names.Add(node.Name) ? reads[node.Name] : node.Arguments
            )
            {
                pending.Push(next);
            }
        }

        return names;
    }

    /// <summary>The formulas by which events set each species.</summary>
    public static IEnumerable<(string Name, Expr Formula)> OfEvents(Network network) =>
        from one in network.Events
        from set in one.Assignments
        from formula in new[] { one.Trigger, one.Delay, one.Priority, set.Value, set.Size }.OfType<Expr>()
        select (set.Target, formula);

    /// <summary>The reaction among these names alone, or null if it changes none of these species.</summary>
    public static Reaction? Within(Reaction reaction, IReadOnlySet<string> names, IReadOnlySet<string> species) =>
        reaction.Steps[0].Amounts.Any(change => species.Contains(change.Name))
            ? reaction with
            {
                // What mass action reads is among the names, so no rate changes.
                Reactants = reaction.Reactants.RemoveAll(one => !names.Contains(one.Name)),
                Products = reaction.Products.RemoveAll(one => !names.Contains(one.Name)),
            }
            : null;

    private static IEnumerable<(string Name, Expr Formula)> Formulas(Network network)
    {
        var changing = network.Species.Select(one => one.Name).ToHashSet();
        var ofReactions =
            from reaction in network.Reactions
            let rates = reaction.Steps.Select(step => step.Rate).ToList()
            from change in reaction.Steps[0].Amounts
            where changing.Contains(change.Name)
            from formula in rates.Append(change.Amount)
            select (change.Name, (Expr?)formula);

        // A value at time 0 needs only others at time 0, unless rules must be solved for those.
        var atStart = network.Rules.IsEmpty ? [] : network.FormulasAtStart().Select(one => (one.Key, one.Value));
        return network
            .Species.SelectMany(one => new[] { (one.Name, one.Equation), (one.Name, one.Volume) })
            .Concat(network.Definitions.SelectMany(one => new[] { (one.Name, one.Value), (one.Name, one.Volume) }))
            .Concat(network.Rules.Select(rule => (rule.Unknown, (Expr?)rule.Residual)))
            .Concat(ofReactions)
            .Concat(atStart)
            .Where(pair => pair.Item2 is not null)
            .Select(pair => (pair.Item1, pair.Item2!))
            .Concat(OfEvents(network));
    }
}
