using CrnTimescales.Expressions;
using CrnTimescales.Networks.Conservation;

namespace CrnTimescales.Networks;

internal static class NetworkEvents
{
    /// <summary>The species that some event sets.</summary>
    public static HashSet<string> EventTargets(this Network network) =>
        [.. network.Events.SelectMany(one => one.Assignments, (_, assignment) => assignment.Target)];

    /// <summary>The model that holds until the first event, in which what only events change is a parameter.</summary>
    public static Network BetweenEvents(this Network network)
    {
        if (network.Events.IsEmpty)
        {
            return network;
        }

        var targets = network.EventTargets();
        var isConstant = network.Species.ToLookup(species => species.IsStepwise && targets.Contains(species.Name));
        var reacting = network
            .Reactions.SelectMany(reaction => reaction.Reactants.Concat(reaction.Products), (_, one) => one.Name)
            .ToHashSet();
        return network with
        {
            Events = [],
            Species = [.. isConstant[false]],
            Parameters =
            [
                .. network.Parameters,
                .. isConstant[true]
                    .Select(species => new Parameter(species.Name, species.Initial)
                    {
                        DeclaredScale = species.DeclaredScale,
                        IsFixedSpecies = reacting.Contains(species.Name),
                    }),
            ],
        };
    }

    /// <summary>The events whose formulas do not show that they keep a total.</summary>
    public static IEnumerable<Event> EventsChanging(this Network network, ConservationLaw law)
    {
        var weights = law.Weights.Support.ToDictionary(
            i => network.Species[i].Name,
            i => law.Weights[i] * (network.Species[i].Volume ?? Expr.One)
        );
        bool Keeps(Event one)
        {
            var members = one.Assignments.Where(assignment => weights.ContainsKey(assignment.Target)).ToList();

            // Values from the time of triggering are out of date after a delay, or after another event.
            var isStale = one.UsesTriggerValues && (one.Delay is not null || network.Events.Length > 1);
            var changes = members.Select(set => weights[set.Target] * (set.Result - Expr.Symbol(set.Target)));
            return members.Count == 0 || (!isStale && Directions.Columns([Expr.Sum(changes)]).Count == 0);
        }

        return network.Events.Where(one => !Keeps(one));
    }
}
