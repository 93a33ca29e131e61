using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml.Reading;

internal static class VaryingQuantities
{
    /// <summary>The names whose values can change with time.</summary>
    public static HashSet<string> Of(SbmlModel model)
    {
        var users = new List<(string Used, string User)>();
        var varying = model.Rates.Values.Select(rate => rate.Name).ToHashSet();
        foreach (var quantity in model.Quantities.Values)
        {
            if (quantity.AssignmentRule is { } rule)
            {
                users.AddRange(rule.Symbols().Select(used => (used, quantity.Id)));
            }
            else if (quantity is { IsConcentration: true, Compartment: { } compartment })
            {
                users.Add((compartment.Id, quantity.Id));
            }

            if (
                quantity
                    is { RateRule: not null }
                        or { AlgebraicRule: not null }
                        or { IsSetByEvent: true }
                        or { Kind: QuantityKind.Species, IsHeld: false, AssignmentRule: null }
                || quantity.AssignmentRule is { HasDelay: true }
                || quantity.AssignmentRule?.Nodes().Contains(Expr.Time) == true
            )
            {
                varying.Add(quantity.Id);
            }
        }

        var usersOf = users.ToLookup(pair => pair.Used, pair => pair.User);
        for (var waiting = new Queue<string>(varying); waiting.TryDequeue(out var name);)
        {
            foreach (var user in usersOf[name].Where(varying.Add))
            {
                waiting.Enqueue(user);
            }
        }

        return varying;
    }
}
