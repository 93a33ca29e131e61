using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// Gives a reduced model the full one's events. Each reads every species from the variables, makes its assignments,
/// and goes back to the variables by the <see cref="FibreMap"/>.
/// </summary>
internal sealed class CarriedEvents
{
    private const int LargestRepeated = 7;

    private readonly Network full;
    private readonly FreshNames names;
    private readonly HashSet<string> disturbing;
    private readonly Dictionary<string, Expr> definitions;
    private readonly OrderedDictionary<Expr, string> parts = [];
    private ReducedModel model;

    private CarriedEvents(ReducedModel model, Network full)
    {
        (this.model, this.full) = (model, full);
        names = new([
            .. full.Names(),
            .. model.Network.Names(),
            .. model.Unknowns.Select(one => one.Name),
            .. model.Fibres?.Parts.Select(one => one.Name) ?? [],
            .. full.Reactions.Select(one => one.Label),
            .. full.Events.Select(one => one.Label),
        ]);
        definitions = full.Graded.Definitions.ToDictionary(one => one.Name, one => one.Value);

        // The state leaves the manifold only by a change in what the faster terms move or read.
        var slow = model.Level == 1 ? 1 : model.Truncation.FirstOrder;
        var faster = full.Graded.Terms.All.FindAll(term => !(term.Order >= slow));
        disturbing = [.. faster.Select(term => full.Species[term.Row].Name), .. Read(faster.Select(term => term.Rate))];
    }

    /// <summary>It is refused if an event takes the state off a manifold to which no formula leads back.</summary>
    public static Outcome<ReducedModel> Of(ReducedModel model, Network full) =>
        full.Events.IsEmpty ? model : new CarriedEvents(model, full).Carry();

    private Outcome<ReducedModel> Carry()
    {
        var leaving = full.Events.Where(Disturbs).Select(one => one.Label).ToList();
        if (model.Coordinates.Contains(null) || (leaving.Count > 0 && model.Fibres is null))
        {
            return NoWayBack(leaving.FirstOrDefault());
        }

        ImmutableArray<Event> events =
        [
            .. Joined().SelectMany(Staged).ToList().Select(Written).Where(one => !one.Assignments.IsEmpty),
        ];
        return model with
        {
            Network = model.Network with
            {
                Events = events,
                Definitions =
                [
                    .. model.Network.Definitions,
                    .. parts.Select(part => new Definition(part.Value, part.Key)),
                ],
            },
            Leaving = [.. leaving],
        };
    }

    private static Stop NoWayBack(string? label) =>
        new(
            StopKind.NoReduction,
            label is null
                ? "the events cannot be written in the coordinates of this chart"
                : $"the event {label} takes the state off the slow manifold, and no formula was found for the point "
                    + "to which it returns: that needs level 1, constant fast directions, "
                    + "and a manifold that can be solved for the sums which they keep",
            "'crn simulate --reduced' crosses each jump with the full model"
        );

    private List<string> Read(IEnumerable<Expr> formulas) =>
        DependencyOrder.Reached(formulas, definitions.GetValueOrDefault);

    private bool Disturbs(Event one) => one.Assignments.Any(set => disturbing.Contains(set.Target));

    /// <summary>
    /// Events with one trigger become one where their order cannot matter. The full model has no time to relax between
    /// them, unless its fast reactions are infinitely fast.
    /// </summary>
    private IEnumerable<Event> Joined()
    {
        bool AreIndependent(Event a, Event b) =>
            !a
                .Assignments.Select(set => set.Target)
                .Intersect(
                    b.Assignments.Select(set => set.Target)
                        .Concat(
                            Read(
                                b.Assignments.Select(set => b.UsesTriggerValues ? set.Size : set.Result).OfType<Expr>()
                            )
                        )
                )
                .Any();
        var groups = full.Events.GroupBy(one =>
            (
                one.Trigger,
                one.FiresAtStart,
                one is { Delay: null, Priority: null, IsPersistent: true } ? null : one.Label
            )
        );
        return groups.SelectMany<IEnumerable<Event>, Event>(group =>
            !full.Graded.IsSingularLimit
            && group.Any(Disturbs)
            && group.All(a => group.All(b => ReferenceEquals(a, b) || AreIndependent(a, b)))
                ? [group.First() with { Assignments = [.. group.SelectMany(one => one.Assignments)] }]
                : group
        );
    }

    /// <summary>
    /// The way back needs the state at the execution. So a delayed event that uses values from its triggering only
    /// stores them, and sets off a second.
    /// </summary>
    private Event[] Staged(Event one)
    {
        var values = one.Assignments.Select(set => set.Value).ToList();
        var read = Read(values);
        var varies =
            full.Species.Any(species => read.Contains(species.Name))
            || values
                .Concat(read.Select(name => definitions.GetValueOrDefault(name)).OfType<Expr>())
                .Nodes()
                .Contains(Expr.Time);
        string Store(string wanted)
        {
            model = model.WithStepped(new(names.Take(wanted)), Expr.Zero);
            return model.Network.Species[^1].Name;
        }

        return one is { UsesTriggerValues: true, Delay: not null } && varies && !IsPlain(one)
            ? one.InTwo(Store, names)
            : [one];
    }

    /// <summary>Whether it sets variables that are nothing but themselves, and so is written as it stands.</summary>
    private bool IsPlain(Event one) =>
        !Disturbs(one)
        && one.Assignments.All(set =>
            set.Size is null
            && model.Network.Species.Any(variable => variable.Name == set.Target)
            && model
                .Network.Species.Zip(model.Coordinates)
                .All(pair => pair.First.Name == set.Target || !Read([pair.Second!]).Contains(set.Target))
        );

    private Event Written(Event one)
    {
        if (IsPlain(one))
        {
            return one;
        }

        var changes = one.Assignments.ToDictionary(set => set.Target, set => set.Result);
        Expr Shorten(Expr value) =>
            value.Size <= LargestRepeated
                ? value
                : Expr.Symbol(
                    parts.GetValueOrDefault(value) ?? (parts[value] = names.Take($"{one.Label}_w{parts.Count + 1}"))
                );
        var after = new ChangedState(full, model.Fibres?.Parts ?? [], changes, Shorten);
        var coordinates = model
            .Network.Species.Zip(model.Coordinates)
            .ToDictionary(pair => pair.First.Name, pair => pair.Second!);
        Expr Moved(string name) =>
            changes.GetValueOrDefault(name) is { } own && coordinates[name].Symbols().All(symbol => symbol == name)
                ? own
                : Plus(Expr.Symbol(name), coordinates[name], changes, after);

        // A variable that is a slow sum itself moves by that sum's change, and a constant total not at all.
        Expr? Known(string name) =>
            !coordinates.TryGetValue(name, out var coordinate) ? Expr.Symbol(name)
            : coordinate.Equals(model.Fibres!.Leading[name]) ? Moved(name)
            : null;
        var landed = Disturbs(one) ? model.Fibres!.At(after, Known) : [];
        return one with
        {
            UsesTriggerValues = false,
            Assignments =
            [
                .. coordinates
                    .Keys.Select(name => new EventAssignment(name, landed.GetValueOrDefault(name) ?? Moved(name)))
                    .Where(set => !set.Value.Equals(Expr.Symbol(set.Target))),
            ],
        };
    }

    /// <summary>A variable, plus the change in what it stands for.</summary>
    private Expr Plus(Expr variable, Expr coordinate, Dictionary<string, Expr> changes, ChangedState after)
    {
        var slopes = changes.Keys.ToDictionary(name => name, name => coordinate.Derivative(Expr.Symbol(name)));
        var hidden = coordinate.Symbols().Select(name => definitions.GetValueOrDefault(name)).OfType<Expr>();
        return Read([.. slopes.Values, .. hidden]).Any(changes.ContainsKey)
            ? variable + after.Of(coordinate) - coordinate
            : ReducedModelBuilder.WithLikeTermsCollected(
                Expr.Sum([
                    variable,
                    .. changes.SelectMany(
                        change => (change.Value - Expr.Symbol(change.Key)).Terms,
                        (change, term) => slopes[change.Key] * term
                    ),
                ])
            );
    }
}
