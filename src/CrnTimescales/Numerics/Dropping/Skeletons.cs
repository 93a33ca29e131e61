using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Dropping;

/// <summary>
/// The networks that are left of one when some cuts are made, and all goes that then cannot reach a target. Each has
/// its <see cref="Pruning"/>, and what is left of the split.
/// </summary>
internal sealed class Skeletons
{
    private readonly Network network;
    private readonly Pruning earlier;
    private readonly HashSet<string> varied;
    private readonly Dictionary<string, Expr> definitions;
    private readonly ImmutableDictionary<string, string> starts;

    /// <param name="network">If it has been pruned already, its losses come first.</param>
    /// <param name="targets">Species and definitions.</param>
    /// <param name="varied">Parameters and species whose values stay as parameters, even if they act on nothing.</param>
    public Skeletons(Network network, ImmutableArray<string> targets, IEnumerable<string> varied)
    {
        earlier = network.Pruning ?? new(network, targets);

        // Orders of terms, and speeds at another eps, outlast a cut only as marks.
        var asMarks =
            network.Split.Orders is not null || (network.Split.SetsSpeeds && network.Split.Eps != network.Eps);
        this.network = asMarks ? network.Graded.AsNetwork() : network;
        this.varied = [.. varied.Select(name => earlier.Starts.GetValueOrDefault(name, name))];
        definitions = this.network.Definitions.Expanded();
        starts = InitialNames.Of(earlier.Original);
    }

    /// <exception cref="Foundation.InputException">The split makes no sense for what is left.</exception>
    public Network With(IReadOnlyCollection<Cut> cuts) => WithSplit(Plain(cuts));

    /// <summary>The same with only the file's marks, which serves a full run.</summary>
    public Network Plain(IReadOnlyCollection<Cut> cuts)
    {
        var cut = Cutting.Apply(
            network,
            cuts,
            one => one.Initial is null or { IsZero: true } && !varied.Contains(one.Name)
        );

        // The energy of a gas counts that of its inert species too.
        var energies = cut.Species.Select(one => cut.Gas?.Species.GetValueOrDefault(one.Name)?.Energy).OfType<string>();
        var names = Reach.Of(cut, earlier.Targets.Concat(energies));
        var species = cut.Species.Select(one => one.Name).Where(names.Contains).ToHashSet();
        names.UnionWith(Compartments(names));
        var gone = network.Species.ExceptBy(species, one => one.Name).ToDictionary(one => one.Name);

        // A definition may have gone or changed, and a species that has gone still has its initial value.
        Expr? AtStart(Expr? formula) =>
            formula is null or { IsNumber: true }
                ? formula
                : (network.Rules.IsEmpty ? formula.Substitute(definitions) : formula).Replace(leaf =>
                    leaf.Kind == ExprKind.Time ? Expr.Zero
                    : leaf.Kind == ExprKind.Symbol && gone.ContainsKey(leaf.Name) ? Expr.Symbol(starts[leaf.Name])
                    : null
                );
        ImmutableArray<Species> variables =
        [
            .. cut
                .Species.Where(one => species.Contains(one.Name))
                .Select(one => one with { Initial = AtStart(one.Initial) }),
        ];
        List<Parameter> constants =
        [
            .. cut
                .Parameters.Select(one => one with { Value = AtStart(one.Value) })
                .UnionBy(
                    gone.Values.Select(one => new Parameter(starts[one.Name], AtStart(one.Initial ?? Expr.Zero))),
                    one => one.Name
                ),
        ];
        var values = constants.ToDictionary(one => one.Name, one => one.Value);
        List<Expr> roots = [.. names.Select(Expr.Symbol), .. variables.Select(one => one.Initial).OfType<Expr>()];
        var acting = DependencyOrder.Reached(roots, values.GetValueOrDefault).ToHashSet();
        var given = varied
            .Select(name => gone.ContainsKey(name) ? starts[name] : name)
            .Where(values.ContainsKey)
            .ToList();
        var kept = acting
            .Union(DependencyOrder.Reached(given.Select(Expr.Symbol), values.GetValueOrDefault))
            .ToHashSet();
        var left = cut with
        {
            Species = variables,
            Parameters = DependencyOrder.Sorted(
                constants.FindAll(one => kept.Contains(one.Name)),
                one => one.Name,
                one => one.Value
            ),
            Definitions =
            [
                .. from one in cut.Definitions
                where names.Contains(one.Name)
                select one with
                {
                    IsSpecies = one.IsSpecies || earlier.Targets.Contains(one.Name),
                },
            ],
            Reactions = [.. cut.Reactions.Select(one => Reach.Within(one, names, species)).OfType<Reaction>()],
            Events =
            [
                .. cut
                    .Events.Select(one =>
                        one with
                        {
                            Assignments = one.Assignments.RemoveAll(set => !species.Contains(set.Target)),
                        }
                    )
                    .Where(one => !one.Assignments.IsEmpty),
            ],
            Rules = cut.Rules.RemoveAll(rule => !names.Contains(rule.Unknown)),
            KineticLaws = cut.KineticLaws.RemoveAll(law => cuts.Count > 0 || !law.Value.Symbols().All(names.Contains)),
            Charts = gone.Count + cuts.Count == 0 && ChartsNeedOnly(kept) ? cut.Charts : [],
            Intermediates = cut.Intermediates.RemoveAll(gone.ContainsKey),
            Split = Split.Declared,
        };
        var steady = SteadyIn(left, cuts);
        return left with
        {
            IsSingularLimit = left.IsSingularLimit && left.Steps.Any(step => step.Order == 0),
            Descriptions = Described(left),
            Pruning = earlier with
            {
                Losses = [.. earlier.Losses, .. Losses(left, cuts).Distinct()],
                Starts = earlier.Starts.AddRange(
                    starts.Where(one => gone.ContainsKey(one.Key) && kept.Contains(one.Value))
                ),
                Idle = [.. given.Except(acting)],
                Steady = steady,
                Lumps =
                [
                    .. cuts.Where(one =>
                        one.Into is { Name: var into }
                        && steady.Contains(one.Name)
                        && species.Contains(into)
                        && !steady.Contains(into)
                    ),
                ],
            },
        };
    }

    // A species that no reaction changes has no equation to lose.
    private static ImmutableArray<string> SteadyIn(Network left, IEnumerable<Cut> cuts) =>
        cuts.Where(one => one.Kind == CutKind.Steady).Select(one => one.Name).ToHashSet() is { Count: > 0 } wanted
            ?
            [
                .. left
                    .Species.Select(one => one.Name)
                    .Where(wanted.Contains)
                    .Intersect(left.Reactions.SelectMany(one => one.Change, (_, change) => change.Name)),
            ]
            : [];

    private bool ChartsNeedOnly(HashSet<string> names) =>
        network
            .Charts.SelectMany(chart => chart.Assignments)
            .SelectMany(one => one.Value.Symbols().Append(one.Name))
            .Intersect(network.FormulasAtStart().Keys)
            .All(names.Contains);

    // SBML needs the size of the compartment that a species is in, even where it cancels.
    private IEnumerable<string> Compartments(HashSet<string> names) =>
        network.Descriptions.Source?.Homes is { } homes
            ?
            [
                .. network
                    .Constants.Select(one => one.Name)
                    .Intersect(homes.Where(one => names.Contains(one.Key)).Select(one => one.Value.Compartment)),
            ]
            : [];

    private Descriptions Described(Network left) =>
        network.Descriptions.Source is { } source
            ? network.Descriptions with
            {
                Source = source with
                {
                    Compartments = source.Compartments.RemoveRange(network.Names().Except(left.Names())),
                    Idle = [],
                },
            }
            : network.Descriptions;

    private IEnumerable<Loss> Losses(Network left, IReadOnlyCollection<Cut> cuts)
    {
        var (made, names) = (cuts.ToHashSet(), left.Names().ToHashSet());
        var (reactions, moving) = (
            left.Reactions.ToDictionary(one => one.Label),
            left.Species.Select(one => one.Name).ToHashSet()
        );
        var otherwise = made.Count == 0 ? Fate.Unreachable : Fate.CutOff;
        Fate FateOf(Species one) =>
            made.Contains(new(CutKind.Species, one.Name)) ? Fate.Dropped
            : made.Contains(new(CutKind.Hold, one.Name)) ? Fate.Held
            : otherwise;
        IEnumerable<Loss> Steps(Reaction reaction)
        {
            var rest = reactions.GetValueOrDefault(reaction.Label);
            var acts = reaction.Steps[0].Amounts.Any(change => moving.Contains(change.Name));
            bool IsCut(Step step) =>
                made.Contains(new(CutKind.Step, step.Label)) || made.Contains(new(CutKind.Step, reaction.Label));
            Loss Of(Step step) => new(PartKind.Step, step.Label, acts && IsCut(step) ? Fate.Dropped : otherwise);
            return rest is null
                ? reaction.Steps.Select(Of).ToList() is [var first, var second] && first.Fate == second.Fate
                    ? [first with { Name = reaction.Label }]
                    : reaction.Steps.Select(Of)
                : rest.Steps.Length < reaction.Steps.Length
                    ? [Of(reaction.Steps[IsReversed(reaction, rest) ? 0 : 1])]
                    : [];
        }

        var others = network
            .Definitions.Where(one => one.IsSpecies)
            .Select(one => one.Name)
            .Concat(network.Rules.Select(rule => rule.Unknown));
        return
        [
            .. network
                .Species.Where(one => !moving.Contains(one.Name))
                .Select(one => new Loss(one.IsStepwise ? PartKind.Parameter : PartKind.Species, one.Name, FateOf(one))),
            .. others.Except(names).Select(name => new Loss(PartKind.Species, name, otherwise)),
            .. network.Reactions.SelectMany(Steps),
            .. network
                .Events.ExceptBy(left.Events.Select(one => one.Label), one => one.Label)
                .Select(one => new Loss(PartKind.Event, one.Label, otherwise)),
            .. network
                .Constants.Select(one => one.Name)
                .Except(names)
                .Except(earlier.Starts.Values)
                .Where(_ => network.Gas is null)
                .Select(name => new Loss(PartKind.Parameter, name, otherwise)),
        ];
    }

    /// <summary>Whether the one direction that is left of a reaction is the backward one.</summary>
    private static bool IsReversed(Reaction whole, Reaction rest) =>
        whole.Backward is not null
        && rest.Backward is null
        && !rest.Steps[0].Change.All(whole.Steps[0].Change.Contains);

    private Network WithSplit(Network left)
    {
        if (!left.Pruning!.Steady.IsEmpty)
        {
            return left.WithFastSpecies([.. left.Pruning.Fast]);
        }

        var (split, names) = (network.Split, left.Names().ToHashSet());
        var moving = left.Species.Select(one => one.Name).ToHashSet();
        List<FastSpecies> fast =
        [
            .. from one in split.FastSpecies
            where moving.Contains(one.Name)
            select new FastSpecies(one.Name, one.Lumps.RemoveAll(lump => !moving.Contains(lump.Name))),
        ];

        // A direction that is left alone has its reaction's label.
        var alone =
            from pair in network.Reactions.Join(
                left.Reactions,
                one => one.Label,
                one => one.Label,
                (whole, rest) => (whole, rest)
            )
            where
                pair.rest.Backward is null
                && split.FastSteps.Contains(pair.whole.Steps[IsReversed(pair.whole, pair.rest) ? 1 : 0].Label)
            select pair.rest.Label;
        left = fast.Count > 0 ? left.WithFastSpecies(fast) : left;
        left = left with
        {
            Split = left.Split with
            {
                FastSteps = split.FastSteps.Union(alone),
                Scales = split.Scales.RemoveRange(split.Scales.Keys.Except(names)),
                Absent = split.Absent.RemoveAll(name => !names.Contains(name)),
                Eps = split.Eps,
            },
            Pruning = left.Pruning! with
            {
                HasLostSplit = earlier.HasLostSplit || (fast.Count == 0 && !split.FastSpecies.IsEmpty),
            },
        };
        return left.WithIntermediates(split.Intermediates.Where(moving.Contains));
    }
}
