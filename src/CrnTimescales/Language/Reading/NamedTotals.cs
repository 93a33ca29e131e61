using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>
/// Gives an undeclared name such as E_total the meaning of the conserved total. Where the equations, a value or a chart
/// rest on it, it is a parameter that options can set, and a warning says so.
/// </summary>
internal static class NamedTotals
{
    public static Network Resolve(Network network, FileContents file, Budget? budget)
    {
        var names = file.Uses.Keys.Where(name => name.EndsWith(ConservedTotals.Suffix, StringComparison.Ordinal));
        var undeclared = names.Where(name => !file.IsDeclared(name) && !file.Species.ContainsKey(name)).ToHashSet();
        if (undeclared.Count == 0)
        {
            return network;
        }

        var definitions = network.Definitions.ToDictionary(definition => definition.Name);
        var model = (network with { Definitions = [] }).AllExpressions().SelectMany(one => one.Symbols());
        var volumes = network.Definitions.SelectMany(definition => definition.Volume?.Symbols() ?? []);
        var needed = DependencyOrder
            .Of(model.Concat(volumes), name => definitions.GetValueOrDefault(name)?.Value ?? Expr.Zero)
            .ToHashSet();
        var totals = new Dictionary<string, Expr>();
        foreach (var law in network.ConservationLaws(budget))
        {
            var name = network.Species[law.Namesake].Name + ConservedTotals.Suffix;
            if (!undeclared.Remove(name))
            {
                continue;
            }

            if (needed.Contains(name))
            {
                var cause = $"'{name}' is a parameter here, and the conserved total is called {law.Name}";
                var remedy = $"for the total, write out its sum of species  or else add the line: param {name}";
                file.Report(file.Uses[name], Problem.OrdinaryName, cause, remedy);
            }
            else
            {
                totals[name] = law.Expression;
            }
        }

        if (totals.Count == 0)
        {
            return network;
        }

        // A total brings in volumes, which may be defined further down.
        var values = network.Definitions.ToDictionary(one => one.Name, one => one.Value.Substitute(totals));
        var order = DependencyOrder.Of(network.Definitions.Select(one => one.Name), values.GetValueOrDefault);
        return network with
        {
            Parameters = network.Parameters.RemoveAll(parameter => totals.ContainsKey(parameter.Name)),
            Definitions = [.. order.Select(name => definitions[name] with { Value = values[name] })],
        };
    }
}
