using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// Makes an event set the network's own variables. A new concentration is turned into an amount at the compartment's
/// old size, and a new size keeps every amount.
/// </summary>
/// <param name="model">The file's.</param>
/// <param name="amounts">For each concentration that is kept as an amount, the name of that.</param>
internal sealed class EventTranslator(SbmlModel model, Dictionary<string, string> amounts)
{
    // Those that are variables themselves, by their compartments.
    private readonly ILookup<Quantity, Quantity> concentrations = model
        .Quantities.Values.Where(quantity => quantity is { IsConcentration: true, RateRule: not null })
        .ToLookup(quantity => quantity.Compartment!);

    public Event Translate(Event one)
    {
        var given = one.Assignments.ToDictionary(set => set.Target, set => set.Value);
        var sets = new OrderedDictionary<string, EventAssignment>();
        foreach (var set in one.Assignments)
        {
            sets[set.Target] = amounts.TryGetValue(set.Target, out var amount)
                ? new(amount, set.Value) { Size = model.Quantities[set.Target].Compartment!.Symbol }
                : set;
        }

        foreach (var inside in concentrations)
        {
            var (size, resized) = (inside.Key.Symbol, SizeAfter(inside.Key, given));
            foreach (var species in inside.Where(_ => resized is not null))
            {
                sets[species.Id] = given.TryGetValue(species.Id, out var value)
                    ? new(species.Id, value / resized!) { Size = size }
                    : new(species.Id, 1 / resized!) { Size = species.Symbol * size };
            }
        }

        return one with
        {
            Assignments = [.. sets.Values],
        };
    }

    /// <summary>A compartment's size after these assignments, or null if they do not touch it.</summary>
    private Expr? SizeAfter(Quantity compartment, Dictionary<string, Expr> given)
    {
        Expr? RuleOf(string id) => model.Quantities.GetValueOrDefault(id)?.AssignmentRule;
        var after = new Dictionary<string, Expr>(given);
        foreach (var id in DependencyOrder.Of([compartment.Id], RuleOf))
        {
            if (RuleOf(id) is { } rule && rule.Symbols().Any(after.ContainsKey))
            {
                after[id] = model.Guard.Substitute(rule, after.GetValueOrDefault, compartment.At);
            }
        }

        return after.GetValueOrDefault(compartment.Id);
    }
}
