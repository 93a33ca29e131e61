using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>
/// A file computes all of an assignment at one time. Where a value dates from the triggering and its
/// <see cref="EventAssignment.Size"/> may have changed since, the event stores the value, and a second one applies it.
/// </summary>
internal static class PlainAssignments
{
    /// <summary>The same model, in which each <see cref="EventAssignment.Result"/> is all there is to write.</summary>
    public static Network WithPlainAssignments(this Network network)
    {
        var definitions = network.Definitions.ToDictionary(one => one.Name, one => one.Value);
        bool NeedsTwo(Event one) =>
            one.UsesTriggerValues
            && one.Assignments.Select(set => set.Size).OfType<Expr>().ToList() is [_, ..] sizes
            && (
                one.Delay is not null
                || DependencyOrder
                    .Reached(sizes, definitions.GetValueOrDefault)
                    .Intersect((network with { Events = network.Events.Remove(one) }).EventTargets())
                    .Any()
            );
        if (!network.Events.Any(NeedsTwo))
        {
            return network;
        }

        var (names, labels) = (
            new FreshNames(network.Names()),
            new FreshNames(network.Events.Select(one => one.Label))
        );
        var stores = new List<Species>();
        string Store(string wanted)
        {
            stores.Add(new(names.Take(wanted)) { Equation = Expr.Zero });
            return stores[^1].Name;
        }

        ImmutableArray<Event> events =
        [
            .. network.Events.SelectMany(one => NeedsTwo(one) ? one.InTwo(Store, labels) : [one]),
        ];
        return network with { Events = events, Species = [.. network.Species, .. stores] };
    }

    /// <summary>An event that stores its values, and one that applies them at once.</summary>
    /// <param name="one">The event.</param>
    /// <param name="store">Makes a variable that only events change, with a name like this one.</param>
    /// <param name="labels">For the second event.</param>
    public static Event[] InTwo(this Event one, Func<string, string> store, FreshNames labels)
    {
        var isDue = store(one.Label + "_due");
        var kept = one
            .Assignments.Select(set => set with { Target = store(set.Target + "_new"), Size = null })
            .ToList();
        return
        [
            one with
            {
                Assignments = [.. kept, new(isDue, Expr.One)],
            },
            new(
                labels.Take(one.Label + "_applied"),
                Expr.Call(Function.Gt, Expr.Symbol(isDue), Expr.Zero),
                [
                    .. one.Assignments.Zip(kept, (set, stored) => set with { Value = Expr.Symbol(stored.Target) }),
                    new(isDue, Expr.Zero),
                ]
            )
            {
                Priority = Expr.Call(Function.Infinity),
            },
        ];
    }
}
