using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Reading;

/// <summary>What can be said of a file's events only once all of it is read.</summary>
internal static class EventChecks
{
    /// <summary>Checks what they set, which then counts as used.</summary>
    public static void CheckTargets(FileContents file)
    {
        var constants = file.Yields.Select(one => one.Value).Concat(file.Volumes.Values.Select(one => one.Value));
        var mustStay =
            file.Events.Count == 0
                ? []
                : DependencyOrder
                    .Reached(constants, name => file.Definitions.GetValueOrDefault(name)?.Value)
                    .ToHashSet();
        foreach (var (name, (_, place)) in file.Events.SelectMany(one => one.Targets).DistinctBy(set => set.Key))
        {
            if (file.Definitions.TryGetValue(name, out var definition))
            {
                var cause = $"'{name}' is defined on {definition.Place.Where}, so no event can set it";
                file.Report(place, Problem.TwoRoles, cause, "set the species or parameters that its formula uses");
            }
            else if (file.IsVariable(name))
            {
                continue;
            }
            else if (!file.IsDeclared(name) && !file.Uses.ContainsKey(name))
            {
                file.ReportUnknownSpecies(name, place);
            }
            else if (mustStay.Contains(name))
            {
                file.Report(
                    place,
                    Problem.TwoRoles,
                    $"a volume or a yield rests on '{name}', and must be constant",
                    "let the species be amounts, or write the yield into a rate law"
                );
            }
            else if (!file.Values.ContainsKey(name) && !file.Initials.ContainsKey(name) && !file.MayBeUnread(name))
            {
                var cause = $"an event changes '{name}', which has no value to start from";
                file.Report(place, Problem.BadValue, cause, $"add a line such as: param {place.Text} = 0");
            }

            file.Uses.TryAdd(name, place);
        }
    }

    /// <summary>The events, each with a label of its own. Their numbers with units still stand as names.</summary>
    public static ImmutableArray<Event> Labelled(FileContents file)
    {
        var labels = new FreshNames(file.Events.Select(one => one.Event.Label));
        return
        [
            .. file.Events.Select(
                (one, i) =>
                    one.Event.Label == "" ? one.Event with { Label = labels.Take(Event.DefaultLabel(i)) } : one.Event
            ),
        ];
    }

    /// <summary>Puts in the numbers with units, and makes variables of the parameters that events set.</summary>
    public static Network Complete(Network network, FileContents file, bool ignoreEvents)
    {
        if (file.Events.Count == 0)
        {
            return network;
        }

        if (network.Units is { } units)
        {
            var (typed, dimensions) = (
                units.Typed.RemoveRange(file.Measures.Keys),
                units.Dimensions.RemoveRange(file.Measures.Keys)
            );
            network = network with { Units = units with { Typed = typed, Dimensions = dimensions } };
        }

        if (ignoreEvents)
        {
            var (cause, remedy) = NetworkEvents.Ignored(file.Events.Count);
            file.Report(file.Events[0].Place, Problem.EventsIgnored, cause, remedy);
            return network with { Events = [] };
        }

        var events = network.Events.Select(one => one.Map(formula => formula.Substitute(file.Measures)));
        return (network with { Events = [.. events] }).WithTargetsAsVariables();
    }
}
