using CrnTimescales.Expressions;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Which values rest on which. SBML lets rules stand in any order.</summary>
internal static class Dependencies
{
    /// <summary>The names, each after those that its formula uses. A loop is handed to <paramref name="circular"/>, and cut.</summary>
    public static List<string> Sort(OrderedDictionary<string, Expr> formulas, Action<List<string>> circular)
    {
        var (sorted, finished) = (new List<string>(), new Dictionary<string, bool>());
        var path = new List<(string Name, Queue<string> Waiting)>();
        var reported = false;
        foreach (var root in formulas.Keys)
        {
            Enter(root);
            while (path.Count > 0)
            {
                if (path[^1].Waiting.TryDequeue(out var next))
                {
                    Enter(next);
                    continue;
                }

                finished[path[^1].Name] = true;
                sorted.Add(path[^1].Name);
                path.RemoveAt(path.Count - 1);
            }
        }

        return sorted;

        void Enter(string name)
        {
            if (finished.TryAdd(name, false))
            {
                path.Add((name, new(formulas[name].Symbols().Where(formulas.ContainsKey))));
            }
            else if (!finished[name] && !reported)
            {
                reported = true;
                circular([.. path.Select(step => step.Name).SkipWhile(step => step != name), name]);
            }
        }
    }

    /// <summary>The names whose values can change with time.</summary>
    public static HashSet<string> Varying(SbmlModel model)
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
                quantity is { RateRule: not null } or { Kind: QuantityKind.Species, IsHeld: false, AssignmentRule: null }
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
