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

        IEnumerable<Event> InTwo(Event one)
        {
            var isDue = Store(one.Label + "_due");
            var kept = one
                .Assignments.Select(set => set with { Target = Store(set.Target + "_new"), Size = null })
                .ToList();
            yield return one with
            {
                Assignments = [.. kept, new(isDue, Expr.One)],
            };
            yield return new(
                labels.Take(one.Label + "_applied"),
                Expr.Call(Function.Gt, Expr.Symbol(isDue), Expr.Zero),
                [
                    .. one.Assignments.Zip(kept, (set, store) => set with { Value = Expr.Symbol(store.Target) }),
                    new(isDue, Expr.Zero),
                ]
            )
            {
                Priority = Expr.Call(Function.Infinity),
            };
        }

        ImmutableArray<Event> events = [.. network.Events.SelectMany(one => NeedsTwo(one) ? InTwo(one) : [one])];
        return network with { Events = events, Species = [.. network.Species, .. stores] };
    }
}
