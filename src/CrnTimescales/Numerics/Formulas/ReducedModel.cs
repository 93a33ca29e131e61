using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// A model with fewer differential equations, in which every species of the full one still has its name. Every run from
/// formulas runs one of these, and every export writes one.
/// </summary>
/// <param name="Network">Its species are the variables that are left. The eliminated species are definitions.</param>
/// <param name="Coordinates">Each variable in the full model's names, or null where only a fit can tell.</param>
/// <param name="Totals">The parameters that are conserved totals, in the full model's names.</param>
/// <param name="FastModes">The number of directions that were eliminated, conservation laws aside.</param>
/// <param name="Truncation">The orders that it keeps.</param>
/// <param name="FlowOrder">The order in eps at which its flow starts, in the user's time.</param>
internal sealed record ReducedModel(
    Network Network,
    ImmutableArray<Expr?> Coordinates,
    ImmutableDictionary<string, Expr> Totals,
    int FastModes,
    Truncation Truncation,
    int FlowOrder
)
{
    /// <summary>The full model, under its split.</summary>
    public Network Source { get; init; } = Network;

    /// <summary>Its manifold's place in the chain.</summary>
    public int Level { get; init; } = 1;

    /// <summary>Null if all is in closed form. Otherwise the network's formulas also use its unknowns.</summary>
    public ImplicitPart? Implicit { get; init; }

    /// <summary>Whether <see cref="Coordinates"/> hold at leading order only.</summary>
    public bool AreCoordinatesApproximate { get; init; }

    /// <summary>
    /// Whether the flow is a series that runs on to reach a later process, which a stepwise model would keep as it is.
    /// </summary>
    public bool HasLongFlow { get; init; }

    /// <summary>The way from a state of the full model to its variables, if there is a formula for that.</summary>
    public FibreMap? Fibres { get; init; }

    /// <summary>The same with its first correction, which is worked out when it is asked for.</summary>
    public Lazy<FibreMap?>? CorrectedFibres { get; init; }

    /// <summary>The same reduction in the slow sums, from whose start this one's follows. It is built when asked for.</summary>
    public Lazy<ReducedModel?>? Guide { get; init; }

    /// <summary>The same model at order 1, whose shorter formulas may do for the start. It is built when asked for.</summary>
    public Lazy<ReducedModel?>? OfOrderOne { get; init; }

    /// <summary>The species that their own series give, and no law or sum.</summary>
    public ImmutableArray<string> FromSeries { get; init; } = [];

    /// <summary>How many of the variables, which are the last, only events change.</summary>
    public int Stepped { get; init; }

    /// <summary>The number of the others.</summary>
    public int Equations => Network.Species.Length - Stepped;

    /// <summary>The full model's events that may take the state off the manifold, once it carries them.</summary>
    public ImmutableArray<string> Leaving { get; init; } = [];

    /// <summary>Those of the file that it is for, which its start must keep to as well.</summary>
    public FileLimits? Limits { get; init; }

    /// <summary>Null unless its initial values are formulas in the full model's.</summary>
    public StartKind? Start { get; init; }

    /// <summary>The parameters that are the full model's initial values then, by species.</summary>
    public ImmutableDictionary<string, string> InitialNames { get; init; } = [];

    /// <summary>The constants that are no parameters because its initial values are numbers.</summary>
    public ImmutableArray<string> Fixed { get; init; } = [];

    /// <summary>
    /// Species that it holds at zero, and the constants that are no parameters because that rests on them.
    /// </summary>
    public ImmutableArray<string> Held { get; init; } = [];

    /// <summary>Whether its formulas keep every conservation law exactly, and not just to its order.</summary>
    public bool KeepsLaws { get; init; } = true;

    public bool AreVariablesSpecies =>
        !Network.Species.Take(Equations).ExceptBy(Source.Species.Select(one => one.Name), one => one.Name).Any();

    /// <summary>Whether each variable is a species, or a sum of them with whole, positive weights.</summary>
    public bool HasPlainVariables =>
        AreVariablesSpecies
        || (
            !AreCoordinatesApproximate
            && Coordinates
                .Take(Equations)
                .All(sum => sum?.Terms.All(term => term.Coefficient is { IsInteger: true, Sign: > 0 }) == true)
        );

    /// <summary>Whether only a run vouches for its branch of the manifold.</summary>
    public bool IsBranchSampled { get; init; }

    /// <summary>Reasons to distrust it, as clauses.</summary>
    public ImmutableArray<string> Cautions { get; init; } = [];

    public ImmutableArray<Unknown> Unknowns => Implicit?.Unknowns ?? [];

    /// <summary>Its network, with an algebraic rule for each unknown.</summary>
    public Network WithRules =>
        Implicit is null
            ? Network
            : Network with
            {
                Parameters =
                [
                    .. Network.Parameters,
                    .. Unknowns.Select(one => new Parameter(one.Name, Rational.FromDouble(one.Guess))),
                ],
                Rules = [.. Unknowns.Zip(Implicit.Residuals, (one, residual) => new AlgebraicRule(one.Name, residual))],
            };

    /// <summary>The number of nodes in the formulas.</summary>
    public long Size =>
        Network.AllExpressions().Concat(Implicit?.Residuals ?? []).Sum(expression => (long)expression.Size);

    /// <summary>The same without its start and its parameters' values.</summary>
    public long FlowSize =>
        Size
        - Network.Parameters.Sum(one => (long)(one.Value?.Size ?? 0))
        - Network.Species.Sum(one => (long)(one.Initial?.Size ?? 0));

    /// <summary>The definitions that some formulas need, each after those that it uses.</summary>
    public ImmutableArray<Definition> DefinitionsFor(IEnumerable<Expr> formulas) =>
        DependencyOrder.Sorted(Network.Definitions, one => one.Name, one => one.Value, formulas);

    /// <summary>The same model with no eps in it, if that is 1 and only kept the orders apart.</summary>
    public ReducedModel WithoutUnitEps() =>
        Network.Eps.IsOne
            ? Map(formula => formula.Replace(leaf => leaf.Kind == ExprKind.Eps ? Expr.One : null), keepsOrders: false)
            : this;

    /// <summary>The same model with each of its formulas changed.</summary>
    public ReducedModel Map(Func<Expr, Expr> change, bool keepsOrders = true)
    {
        Expr? Optional(Expr? formula) => formula is null ? null : change(formula);
        Kinetics Law(Step step) =>
            step.Kinetics with
            {
                Expression = change(step.Kinetics.Expression),
                Order = keepsOrders ? step.Kinetics.Order : 0,
            };
        var network = Network with
        {
            Species =
            [
                .. Network.Species.Select(one =>
                    one with
                    {
                        Initial = Optional(one.Initial),
                        Equation = Optional(one.Equation),
                        Volume = Optional(one.Volume),
                    }
                ),
            ],
            Parameters = [.. Network.Parameters.Select(one => one with { Value = Optional(one.Value) })],
            Definitions = [.. Network.Definitions.Select(one => one with { Value = change(one.Value) })],
            Reactions = [.. Network.Reactions.Select(one => one.WithLaws(Law))],
            Events = [.. Network.Events.Select(one => one.Map(change))],
        };
        return this with { Network = network, Implicit = Implicit?.With(change) };
    }

    /// <summary>The same model, in which these species are 0 where their series are negative.</summary>
    public ReducedModel WithAtLeastZero(IReadOnlyCollection<string> species) =>
        this with
        {
            Network = Network with
            {
                Definitions =
                [
                    .. Network.Definitions.Select(one =>
                        species.Contains(one.Name) ? one with { Value = Expr.Call(Function.Max, 0, one.Value) } : one
                    ),
                ],
            },
        };

    /// <summary>The same model with other first guesses for its unknowns.</summary>
    public ReducedModel Guessing(IEnumerable<double> guesses) =>
        Implicit is null
            ? this
            : this with
            {
                Implicit = Implicit with
                {
                    Unknowns = [.. Unknowns.Zip(guesses, (unknown, guess) => unknown with { Guess = guess })],
                },
            };

    /// <summary>The same model from other initial values. What only events change keeps its own.</summary>
    public ReducedModel StartingAt(IEnumerable<Expr> values) =>
        this with
        {
            Network = Network with
            {
                Species =
                [
                    .. Network
                        .Species.Take(Equations)
                        .Zip(values, (species, value) => species with { Initial = value }),
                    .. Network.Species.Skip(Equations),
                ],
            },
        };
}

/// <summary>Equations for the manifold that must be solved in numbers.</summary>
/// <param name="Unknowns">As many as there are residuals.</param>
/// <param name="Residuals">What vanishes on the manifold.</param>
/// <param name="Jacobian">Their derivatives by the unknowns, by rows.</param>
/// <param name="IsFastFlow">
/// Whether the residuals are the unknowns' rates of change, so that the wanted root is one that attracts.
/// </param>
internal sealed record ImplicitPart(
    ImmutableArray<Unknown> Unknowns,
    ImmutableArray<Expr> Residuals,
    ImmutableArray<Expr> Jacobian,
    bool IsFastFlow
)
{
    public ImplicitPart With(Func<Expr, Expr> change) =>
        this with
        {
            Residuals = [.. Residuals.Select(change)],
            Jacobian = [.. Jacobian.Select(change)],
        };
}

/// <param name="Name">Its name in the reduced model.</param>
/// <param name="Species">The species of the full model, or other formula in its names, that it is close to.</param>
/// <param name="Guess">Where Newton's method starts at time 0.</param>
internal sealed record Unknown(string Name, Expr? Species, double Guess);
