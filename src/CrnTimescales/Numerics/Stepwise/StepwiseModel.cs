using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>
/// The first slow manifold of a network whose fast directions are constant, from its laws as they are written. Nothing
/// is expanded, so it takes any functions, time, and many parameters.
/// </summary>
internal sealed class StepwiseModel
{
    private readonly FastDirections directions;
    private readonly Network network;
    private readonly GradedSystem graded;
    private readonly CriticalManifold manifold;
    private readonly SlowSeries series;
    private readonly ReducedModelBuilder builder;

    private StepwiseModel(FastDirections directions, CriticalManifold manifold) =>
        (this.directions, network, graded, this.manifold, series, builder) = (
            directions,
            directions.Network,
            directions.Network.Graded,
            manifold,
            new(manifold),
            manifold.Builder
        );

    /// <summary>
    /// The model in closed form, or null if it has none in this gauge, or none within the allowance for solving.
    /// </summary>
    public static Outcome<ReducedModel?> Explicit(
        FastDirections directions,
        Gauge gauge,
        int order,
        ReferenceRun reference,
        IReadOnlyCollection<string>? wanted = null,
        Allowance? solving = null
    ) =>
        WithinAllowance(
            reference.Budget,
            () =>
                ManifoldOf(directions, gauge, reference, wanted) is { } manifold
                && (solving is { } most ? reference.Budget.Try(most, manifold.Solve).Or(false) : manifold.Solve())
                && new StepwiseModel(directions, manifold).Build(order, isImplicit: false) is { } model
                    ? model with
                    {
                        Guide = gauge == Gauge.Pools ? null : Guide(directions, order, reference),
                        OfOrderOne = new(
                            () => Explicit(directions, gauge, 1, reference, wanted).Value,
                            LazyThreadSafetyMode.PublicationOnly
                        ),
                    }
                    : null
        );

    /// <inheritdoc cref="ReducedModel.Guide"/>
    public static Lazy<ReducedModel?> Guide(FastDirections directions, int order, ReferenceRun reference) =>
        new(() => Explicit(directions, Gauge.Pools, order, reference).Value, LazyThreadSafetyMode.PublicationOnly);

    /// <summary>The model with the critical manifold left to Newton's method, or null if that is not regular.</summary>
    public static Outcome<ReducedModel?> Implicit(
        FastDirections directions,
        int order,
        ReferenceRun reference,
        IReadOnlyCollection<string>? wanted = null
    ) =>
        WithinAllowance(
            reference.Budget,
            () =>
                ManifoldOf(directions, Gauge.Pools, reference, wanted) is { } manifold
                    ? new StepwiseModel(directions, manifold).Build(
                        order,
                        isImplicit: true,
                        InNumbers(directions, order, reference)
                    )
                    : null
        );

    /// <summary>Whether the critical manifold has a closed form in either gauge.</summary>
    public static bool IsSolvable(FastDirections directions, ReferenceRun reference) =>
        new[] { Gauge.Pools, Gauge.Species }.Any(gauge => ManifoldOf(directions, gauge, reference)?.Solve() == true);

    private static Outcome<ReducedModel?> WithinAllowance(Budget budget, Func<ReducedModel?> build) =>
        budget.Try(Allowance.StepwiseFormulas, build) is var built && built.Stop?.Kind == StopKind.Allowance
            ? ExprGraph.TooLarge
            : built;

    /// <summary>What vanishes on a manifold that has no formula shows only in numbers.</summary>
    private static Truncation? InNumbers(FastDirections directions, int order, ReferenceRun reference)
    {
        var (time, state) = reference.Points[0];
        var model = reference.IsMadeUp ? reference.Model : new(directions.Network, reference.Budget);
        return PointwiseReduction.TruncationAt(model, order, time, state, reference.Peaks);
    }

    private static CriticalManifold? ManifoldOf(
        FastDirections directions,
        Gauge gauge,
        ReferenceRun reference,
        IReadOnlyCollection<string>? wanted = null
    ) =>
        SpeciesRoles.Of(directions, gauge, reference.Amount, wanted) is { Pools.Count: > 0 } roles
        && (gauge is Gauge.Pools or Gauge.LargeSpecies || roles.Pools.Values.Any(pool => pool.Count > 0))
            ? new(directions, roles, gauge, reference)
            : null;

    private ReducedModel? Build(int order, bool isImplicit, Truncation? solved = null)
    {
        if (!series.IsRegular)
        {
            return null;
        }

        var (truncation, roles) = (solved ?? new Truncation(order, network, series), manifold.Roles);
        foreach (var (k, species) in roles.Fast.Index())
        {
            var parts = Enumerable.Range(0, truncation.LastOf(species) + 1).Select(i => series.Embedding(k, i));
            builder.Eliminate(network.Species[species], Expr.Sum(parts.Where(part => !manifold.Graph.IsZero(part))));
        }

        AddVariables(manifold.Gauge == Gauge.Pools ? [] : Enumerable.Range(1, truncation.LastOfFlow));
        AddLaws();
        builder.Implicit = !isImplicit
            ? null
            : new(
                [
                    .. manifold.Unknowns.Zip(
                        manifold.Fast,
                        (species, placeholder) =>
                            new Unknown(placeholder.Name, Expr.Symbol(network.Species[species].Name), 0)
                    ),
                ],
                [.. manifold.Unknowns.Select(manifold.FastRate)],
                series.FastMatrix,
                IsFastFlow: true
            );
        var model = builder.Finish(roles.Fast.Length, truncation, graded.Terms.TimeShift) with
        {
            IsBranchSampled = true,
            FromSeries = [.. roles.Fast.Select(i => network.Species[i].Name)],
            KeepsLaws = roles.Laws.Length == network.ConservationLaws().Length,
        };
        var map =
            manifold.Gauge == Gauge.Pools ? builder.Fibres(manifold.Variables.Select(one => one.Coordinate)) : null;

        var corrected = map is null
            ? null
            : new Lazy<FibreMap?>(
                () => LayerDrift.Correct(map, directions, manifold, series, isImplicit),
                LazyThreadSafetyMode.PublicationOnly
            );

        // An event needs a closed form to say where the fast species go.
        var isCorrected = order > 1 && !isImplicit && !network.Events.IsEmpty;
        return (
            model with
            {
                Fibres = isCorrected ? corrected?.Value : map,
                CorrectedFibres = graded.IsSingularLimit ? null : corrected,
            }
        ).WithSteppedTotals(network);
    }

    private void AddVariables(IEnumerable<int> orders)
    {
        var (roles, reacting) = (manifold.Roles, new Dictionary<int, string>());
        foreach (var (k, pool) in roles.Pools.Keys.Index())
        {
            var (sum, home, (variable, coordinate)) = (
                manifold.Sums.Weights[k],
                manifold.Sums.Homes[k],
                manifold.Variables[k]
            );
            var equation =
                manifold.Gauge != Gauge.Pools ? Expr.Sum(orders.Select(i => series.Velocity(k, i)))
                : sum.Keys.All(member => graded.Equations[member] is null) ? null
                : sum.Count == 1 ? graded.Equations[pool]
                : EquationOfSum(k);
            builder.AddVariable(network.Species[home] with { Name = variable.Name, Equation = equation }, coordinate);
            if (equation is null)
            {
                reacting[k] = variable.Name;
            }

            if (variable.Name != network.Species[pool].Name)
            {
                builder.Eliminate(
                    network.Species[pool],
                    manifold.FromPool(k, f => Expr.Symbol(network.Species[roles.Fast[f]].Name))
                );
            }
        }

        builder.Reactions.AddRange(graded.Columns.Select(reaction => OnPools(reaction, reacting)).OfType<Reaction>());
    }

    private Expr EquationOfSum(int k) =>
        manifold.Graph.Import(
            Expr.Sum(manifold.TermsOf(manifold.Sums.Weights[k]).Select(term => term.Coefficient * term.Rate))
                / (network.Species[manifold.Sums.Homes[k]].Volume ?? Expr.One),
            leaf => leaf
        );

    /// <summary>A reaction as it acts on the pools, with its own law. Null if it changes none.</summary>
    private Reaction? OnPools(Reaction reaction, Dictionary<int, string> pools)
    {
        var change = reaction.Steps[0].Change.ToDictionary(one => one.Name, one => one.Coefficient);
        var changes = pools
            .Select(pool => new Participant(
                pool.Value,
                manifold
                    .Sums.Weights[pool.Key]
                    .Aggregate(
                        Rational.Zero,
                        (sum, member) =>
                            sum + (member.Value * change.GetValueOrDefault(network.Species[member.Key].Name))
                    )
            ))
            .Where(one => !one.Coefficient.IsZero)
            .ToList();
        var isUntouched = network
            .Species.Select(species => species.Name)
            .Intersect(reaction.Reactants.Concat(reaction.Products).Select(one => one.Name))
            .All(pools.ContainsValue);
        ImmutableArray<Participant> Side(int sign) =>
            [
                .. changes
                    .Where(one => one.Coefficient.Sign == sign)
                    .Select(one => one with { Coefficient = one.Coefficient.Abs() }),
            ];
        return changes.Count == 0 ? null
            : isUntouched ? reaction
            : ReducedModelBuilder.WithSides(reaction, Side(-1), Side(1));
    }

    private void AddLaws()
    {
        var still = builder.AddLaws(manifold.Roles.Laws);
        foreach (var (species, value) in manifold.Roles.Dependent.Where(pair => !still.Contains(pair.Key)))
        {
            builder.Eliminate(network.Species[species], value);
        }
    }
}
