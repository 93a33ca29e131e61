using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Sbml.Reading;

namespace CrnTimescales.Sbml.Writing;

/// <summary>
/// Reading spells out what a changing size does to a concentration. This leaves that to SBML again, so the network that
/// it gives is only fit to be written as SBML.
/// </summary>
internal static class DilutedSpecies
{
    public static Network Restore(Network network)
    {
        if (
            network.Descriptions.Source is not { IsForeign: true } source
            || !source.Homes.Values.Any(home => home.Varies)
        )
        {
            return network;
        }

        // A reduction may have rewritten the events, so that what they do for a new size can no longer be told.
        var sets = network.Events.SelectMany(one => one.Assignments).ToLookup(set => set.Target);
        Expr Size(string name) => Expr.Symbol(source.Homes[name].Compartment);
        bool IsRescaling(EventAssignment set) => Equals(set.Size, Expr.Symbol(set.Target) * Size(set.Target));
        bool AreAll(string name, Func<EventAssignment, bool> holds) =>
            sets[name].All(set => source.Reduction is null && holds(set));

        var ruled = network
            .Species.Where(one =>
                one.Equation is { IsZero: false } && source.Homes.GetValueOrDefault(one.Name) is { IsAmount: false }
            )
            .Select(one => one.Name)
            .Where(name => AreAll(name, set => set.Size is null || IsRescaling(set)))
            .ToHashSet();
        var concentrations = Concentrations(network, source)
            .Where(pair => AreAll(pair.Amount, set => Equals(set.Size, Size(pair.Amount))))
            .ToDictionary();

        string Name(string name) => concentrations.GetValueOrDefault(name, name);
        Expr? Start(string amount, Expr? value) =>
            value is null ? null : LawShapes.Without(value, Size(amount)) ?? value / Size(amount);
        ImmutableArray<Participant> Side(ImmutableArray<Participant> side) =>
            [.. side.Select(one => one with { Name = Name(one.Name) })];
        Species Variable(Species one) =>
            one with
            {
                Name = Name(one.Name),
                Initial = Start(one.Name, one.Initial),
                Volume = source.Homes[one.Name].ConversionFactor is { } factor
                    ? Size(one.Name) / Expr.Symbol(factor)
                    : Size(one.Name),
            };
        IEnumerable<EventAssignment> Assignments(Event one) =>
            from set in one.Assignments
            where !(ruled.Contains(set.Target) && IsRescaling(set))
            select concentrations.ContainsKey(set.Target) ? new(Name(set.Target), set.Value) : set;

        var left = concentrations.Values.ToHashSet();
        var homes = left.Concat(ruled)
            .Select(name => KeyValuePair.Create(name, source.Homes[name] with { Varies = false }));
        return network with
        {
            Species = [.. network.Species.Select(one => concentrations.ContainsKey(one.Name) ? Variable(one) : one)],
            Parameters =
            [
                .. network.Parameters.Select(one =>
                    concentrations.ContainsKey(one.Name)
                        ? one with
                        {
                            Name = Name(one.Name),
                            Value = Start(one.Name, one.Value),
                        }
                        : one
                ),
            ],
            Definitions = network.Definitions.RemoveAll(one => left.Contains(one.Name)),
            Reactions =
            [
                .. network.Reactions.Select(one =>
                    one with
                    {
                        Reactants = Side(one.Reactants),
                        Products = Side(one.Products),
                    }
                ),
            ],
            Events = [.. network.Events.Select(one => one with { Assignments = [.. Assignments(one)] })],
            Descriptions = network.Descriptions with { Source = source with { Homes = source.Homes.SetItems(homes) } },
        };
    }

    // The amounts that only reactions and events change, and that nothing but their own concentration rests on.
    private static IEnumerable<(string Amount, string Concentration)> Concentrations(
        Network network,
        SourceModel source
    )
    {
        var formulas = network.AllExpressions().Concat(network.Steps.Select(step => step.Rate));
        var uses = formulas.SelectMany(formula => formula.Symbols()).CountBy(name => name).ToDictionary();
        var targets = network.Events.SelectMany(one => one.Assignments, (_, set) => set.Target).ToHashSet();
        var plain = network
            .Species.Where(one =>
                one.DeclaredScale == 0 && (one.Equation is null || (one.IsStepwise && targets.Contains(one.Name)))
            )
            .Select(one => one.Name)
            .Concat(
                network
                    .Parameters.Where(one => one is { IsFixedSpecies: true, DeclaredScale: 0 })
                    .Select(one => one.Name)
            )
            .Except(network.Intermediates)
            .ToHashSet();
        return from definition in network.Definitions
               where definition.IsSpecies && network.Rules.IsEmpty && network.Charts.IsEmpty
               let home = source.Homes.GetValueOrDefault(definition.Name)
               where home is { IsAmount: false, Varies: true }
               from amount in definition.Value.Symbols()
               where plain.Contains(amount) && uses[amount] == 1 && !source.Symbols.ContainsKey(amount)
               where source.Homes.GetValueOrDefault(amount) == home with { IsAmount = true }
               where definition.Value.Equals(Expr.Symbol(amount) / Expr.Symbol(home.Compartment))
               select (amount, definition.Name);
    }
}
