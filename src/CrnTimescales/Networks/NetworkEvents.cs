using CrnTimescales.Expressions;
using CrnTimescales.Networks.Conservation;

namespace CrnTimescales.Networks;

internal static class NetworkEvents
{
    /// <summary>The warning of a reader that was told to leave events out.</summary>
    public static (string Cause, string Remedy) Ignored(int count) =>
        (
            FormattableString.Invariant($"{count} event{(count == 1 ? "" : "s")} ignored: ")
                + "the results are those of the model without events",
            "trust a time course only until the first event would fire"
        );

    /// <summary>The species that some event sets.</summary>
    public static HashSet<string> EventTargets(this Network network) =>
        [.. network.Events.SelectMany(one => one.Assignments, (_, assignment) => assignment.Target)];

    /// <summary>The model that holds until the first event, in which what only events change is a parameter.</summary>
    public static Network BetweenEvents(this Network network) =>
        network.Events.IsEmpty ? network : AsParameters(network, [.. network.SetOnlyByEvents()]) with { Events = [] };

    /// <summary>The variables that were parameters, or might have been, but for the events.</summary>
    public static IEnumerable<Species> SetOnlyByEvents(this Network network)
    {
        var targets = network.EventTargets();
        return network.Species.Where(species => species.IsStepwise && targets.Contains(species.Name));
    }

    /// <summary>Makes a variable of each parameter that an event sets. A fixed species moves into the laws.</summary>
    public static Network WithTargetsAsVariables(this Network network)
    {
        var targets = network.EventTargets();
        var set = network.Parameters.Where(parameter => targets.Contains(parameter.Name)).ToList();
        var names = set.Select(parameter => parameter.Name).ToHashSet();
        bool IsSet(Participant one) => names.Contains(one.Name);
        Kinetics Law(Step step) =>
            step.Kinetics with
            {
                Expression = (step with { From = [.. step.From.Where(IsSet)] }).Rate,
            };
        return network with
        {
            Parameters = network.Parameters.RemoveAll(parameter => names.Contains(parameter.Name)),
            Species =
            [
                .. network.Species,
                .. set.Select(one => new Species(one.Name)
                {
                    Initial = one.Value,
                    Equation = Expr.Zero,
                    DeclaredScale = one.DeclaredScale,
                }),
            ],
            Reactions =
            [
                .. network.Reactions.Select(one =>
                    one.WithLaws(Law) with
                    {
                        Reactants = one.Reactants.RemoveAll(IsSet),
                        Products = one.Products.RemoveAll(IsSet),
                    }
                ),
            ],
        };
    }

    /// <summary>What a file can say, so that <see cref="WithTargetsAsVariables"/> gives this network back.</summary>
    public static Network WithLastVariablesAsParameters(this Network network)
    {
        var plain = network
            .SetOnlyByEvents()
            .Where(one => one is { Initial: not null, Volume: null, IsDeclaredPositive: false })
            .ToHashSet();
        var last = network.Species.Reverse().TakeWhile(plain.Contains).Reverse().ToList();
        return last.Count == 0 ? network : AsParameters(network, last);
    }

    /// <summary>The conservation laws, but for those that only say that events alone change a variable.</summary>
    public static ImmutableArray<ConservationLaw> LawsOfFlow(this Network network)
    {
        var stepwise = network.SetOnlyByEvents().ToHashSet();
        return network
            .ConservationLaws()
            .RemoveAll(law => law.Weights.Support.All(i => stepwise.Contains(network.Species[i])));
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

    private static Network AsParameters(Network network, List<Species> variables) =>
        network with
        {
            Species = [.. network.Species.Except(variables)],
            Parameters =
            [
                .. network.Parameters,
                .. variables.Select(one => new Parameter(one.Name, one.Initial ?? Expr.Zero)
                {
                    DeclaredScale = one.DeclaredScale,
                }),
            ],
        };
}
