using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>A column of amounts, times a rate with its power of eps.</summary>
internal sealed record GradedPart(ImmutableArray<Participant> Change, Expr Rate);

/// <summary>
/// A network under its split: the one place where steps and species get their orders. The exact chain, the pointwise
/// expansion and the exports all read it.
/// </summary>
internal sealed class GradedSystem
{
    private readonly Network network;
    private readonly Split split;
    private readonly FastSpeciesColumns? fast;
    private readonly RateTerms? termwise;
    private readonly Yields yields;
    private readonly IntermediateOrders? steady;
    private ImmutableArray<Expr> sides;

    /// <summary>Read <see cref="Network.Graded"/>, which keeps it.</summary>
    public GradedSystem(Network network)
    {
        (this.network, split, yields) = (network, network.Split, new(network));
        fast = split.FastSpecies.IsEmpty ? null : new(network);
        termwise = split.Orders is null ? null : new(network, split.Eps, split.Scales);
        SmallParameters = network
            .Parameters.Select(one => KeyValuePair.Create(one.Name, MarkedScale(one.Name, one.DeclaredScale)))
            .Where(pair => pair.Value != 0)
            .ToImmutableDictionary();
        Marked = split.SetsSpeeds ? [.. network.Reactions.Select(one => one.WithLaws(LawOf))] : network.Reactions;

        // A model that is itself the limit eps -> 0 would become another under other orders.
        steady = split.Intermediates.IsEmpty || IsSingularLimit ? null : new(network, Marked, MarkedScale);
        Definitions =
            fast is not null || (termwise is not null && steady is null)
                ? [.. network.Definitions.Select(one => one with { Value = WithoutEps(one.Value) })]
            : steady is not null ? [.. network.Definitions.Select(steady.DefinitionOf)]
            : network.Definitions;
        Scales = [.. network.Species.Select(ScaleOf)];
        Reactions = steady is null ? Marked : [.. Marked.Select(one => one.WithLaws(steady.LawOf))];
        ImmutableArray<Expr?> equations = [.. network.Species.Select(EquationOf)];
        var columns = yields.Columns(Reactions);
        (Columns, Equations) =
            fast is null ? (columns, equations)
            : equations.All(equation => equation is null) ? (fast.Of(columns), equations)
            : ([], fast.Equations(Sides(columns, equations)));
    }

    /// <summary>For each species, the j for which its values are of size eps^j.</summary>
    public ImmutableArray<int> Scales { get; }

    /// <summary>The same for the parameters whose j is not 0. The rates hold their actual values, and no eps.</summary>
    public ImmutableDictionary<string, int> SmallParameters { get; }

    public ParameterSizes Sizes => field ??= new(network);

    /// <summary>The speed of each of <see cref="Steps"/>: its mark, and the order of its small parameters.</summary>
    public IEnumerable<int> Speeds => Marked.SelectMany(reaction => reaction.Steps, (_, step) => Sizes.SpeedOf(step));

    /// <summary>The user's parameters, each marked with its size under the split.</summary>
    public ImmutableArray<Parameter> Parameters =>
        [.. network.Parameters.Select(one => one with { DeclaredScale = SmallParameters.GetValueOrDefault(one.Name) })];

    /// <summary>
    /// The user's reactions, with their orders. Under fast species, no reaction has an order of its own.
    /// </summary>
    public ImmutableArray<Reaction> Reactions { get; }

    /// <summary>The same before the intermediates change their orders: what was said of the speeds.</summary>
    public ImmutableArray<Reaction> Marked { get; }

    /// <summary>The order that each of <see cref="Steps"/> has in <see cref="Marked"/>.</summary>
    public IEnumerable<int> MarkedOrders => Marked.SelectMany(reaction => reaction.Steps, (_, step) => step.Order);

    /// <summary>The species that are graded as intermediates, without their carriers.</summary>
    public ImmutableArray<string> Intermediates => steady is null ? [] : split.Intermediates;

    /// <summary>Whether they change any order. They do not if the file has made them small enough already.</summary>
    public bool IsRegraded => steady?.Gap > 0;

    /// <summary>The free forms that share a pool with <see cref="Intermediates"/>, and are as small.</summary>
    public IEnumerable<string> Carriers =>
        network.Species.Select(species => species.Name).Where(IsSteady).Except(Intermediates);

    public IEnumerable<Step> Steps => Reactions.SelectMany(reaction => reaction.Steps);

    /// <summary>The user's definitions. Under fast species they have no orders either.</summary>
    public ImmutableArray<Definition> Definitions { get; }

    /// <summary>
    /// The field's columns with their laws. With fast species or yields they are for computing, and not for showing.
    /// </summary>
    public ImmutableArray<Reaction> Columns { get; }

    /// <summary>Each species' whole right-hand side, or null if <see cref="Columns"/> change it.</summary>
    public ImmutableArray<Expr?> Equations { get; }

    /// <summary>The file's charts, unless other speeds give another manifold.</summary>
    public ImmutableArray<ChartDeclaration> Charts =>
        split.SetsSpeeds || (steady is not null && !Intermediates.ToHashSet().SetEquals(network.Intermediates))
            ? []
            : network.Charts;

    public bool IsSingularLimit => network.IsSingularLimit && !split.SetsSpeeds;

    /// <summary>The field as the sum of eps^Order·N·f, by rising order.</summary>
    public ImmutableArray<Flux> Fluxes => field.IsDefault ? field = Flux.Of(network) : field;

    /// <summary>Each term of each equation, with its order beside the species' own size.</summary>
    public GradedTerms Terms => field ??= new(network);

    /// <summary>Whether the value of eps makes any difference.</summary>
    public bool DependsOnEps =>
        fast is not null
        || Steps.Any(step => step.Order != 0)
        || Scales.Any(scale => scale != 0)
        || !SmallParameters.IsEmpty
        || network.AllExpressions().Concat(Equations.OfType<Expr>()).Nodes().Contains(Expr.Eps);

    private Expr Slowness => Expr.Eps / split.Eps;

    /// <summary>Whether a species is one of the intermediates or their carriers.</summary>
    public bool IsSteady(string species) => steady?.Members.Contains(species) == true;

    public int ScaleOf(Species species) => MarkedScale(species) + (IsSteady(species.Name) ? steady!.Gap : 0);

    /// <summary>The user's equation with its order, as <see cref="Reactions"/> have theirs.</summary>
    public Expr? EquationOf(Species species) =>
        MarkedEquation(species) is { } equation ? steady?.EquationOf(equation) ?? equation : null;

    /// <summary>Each species' right-hand side, in the actual concentrations and eps.</summary>
    public ImmutableArray<Expr> RightHandSides() =>
        sides.IsDefault ? sides = WithoutAbsent(Sides(Columns, Equations)) : sides;

    /// <summary>What one of <see cref="Steps"/> adds to the field.</summary>
    public IEnumerable<GradedPart> PartsOf(Step step)
    {
        foreach (var (change, factor) in yields.Of(step))
        {
            var rate = WithoutAbsent([factor * (Expr.Power(Expr.Eps, step.Order) * step.Rate)])[0];
            yield return new(fast?.FastChange(change) ?? change, rate);
            if (fast is not null)
            {
                yield return new(fast.SlowChange(change), Slowness * rate);
            }
        }
    }

    /// <summary>A network whose own marks give this field: the only way that a file can hold a split.</summary>
    public Network AsNetwork()
    {
        if (!split.Intermediates.IsEmpty && split.Eps == network.Eps)
        {
            var marked = network with { Split = split with { Intermediates = [], Pools = [] } };
            return marked.Graded.AsNetwork() with { Intermediates = split.Intermediates, Charts = Charts };
        }

        var labels = new FreshNames(network.Reactions.Select(reaction => reaction.Label));
        Reaction Labelled(Reaction column, int index) =>
            index < split.FastSpecies.Length
                ? column with
                {
                    Label = labels.Take("fast_" + Identifiers.Spell(column.Label)),
                }
                : column;
        return network with
        {
            Reactions = fast is null ? Reactions : [.. Columns.Select(Labelled)],
            Species =
            [
                .. network.Species.Select((one, i) => one with { DeclaredScale = Scales[i], Equation = Equations[i] }),
            ],
            Parameters = Parameters,
            Definitions = Definitions,
            Charts = Charts,
            Intermediates = split.OverridesMarks ? [] : network.Intermediates,
            IsSingularLimit = IsSingularLimit,
            Split = Split.Declared,
        };
    }

    private int MarkedScale(Species species) => MarkedScale(species.Name, species.DeclaredScale);

    private int MarkedScale(string name, int declared) =>
        split.Scales.TryGetValue(name, out var scale) ? scale
        : fast is null && termwise is null ? declared
        : 0;

    private Expr? MarkedEquation(Species species) =>
        species.Equation is not { } equation || !split.SetsSpeeds ? species.Equation
        : termwise is not null ? termwise.EquationOf(equation, split.Orders!.Equations[species.Name])
        : fast is null ? Expr.Eps * WithoutEps(equation) / split.Eps
        : WithoutEps(equation);

    /// <summary>The constant takes up the change of order, so that the rate is the same at the split's eps.</summary>
    private Kinetics LawOf(Step step)
    {
        if (termwise is not null)
        {
            return termwise.LawOf(step, split.Orders!.Steps[step.Label]);
        }

        var isFast =
            fast is not null || split.FastSteps.Contains(step.Label) || split.FastSteps.Contains(step.Reaction.Label);
        var order = isFast ? 0 : Math.Max(1, step.Order);
        var written = fast is null ? step.Kinetics.Expression : WithoutEps(step.Kinetics.Expression);
        return step.Kinetics with { Expression = split.Eps.Pow(step.Order - order) * written, Order = order };
    }

    private Expr WithoutEps(Expr formula) => formula.Replace(leaf => leaf.Kind == ExprKind.Eps ? split.Eps : null);

    private ImmutableArray<Expr> Sides(ImmutableArray<Reaction> reactions, ImmutableArray<Expr?> equations)
    {
        var terms = network.Species.ToDictionary(species => species.Name, _ => new List<Expr>());
        foreach (var step in reactions.SelectMany(reaction => reaction.Steps))
        {
            var rate = Expr.Power(Expr.Eps, step.Order) * step.Rate;
            foreach (var change in step.Change)
            {
                terms.GetValueOrDefault(change.Name)?.Add(change.Coefficient * rate);
            }
        }

        return
        [
            .. network.Species.Select((one, i) => equations[i] ?? Expr.Sum(terms[one.Name]) / (one.Volume ?? Expr.One)),
        ];
    }

    private ImmutableArray<Expr> WithoutAbsent(ImmutableArray<Expr> rates)
    {
        if (split.Absent.IsEmpty)
        {
            return rates;
        }

        var values = split.Absent.ToDictionary(name => name, _ => Expr.Zero);
        foreach (var definition in Definitions.Where(one => one.Value.Symbols().Any(values.ContainsKey)))
        {
            values[definition.Name] = definition.Value.Substitute(values);
        }

        return [.. rates.Select(rate => rate.Substitute(values))];
    }
}
