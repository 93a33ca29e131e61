using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>
/// One slow manifold of the chain. Its series are lazy: a level pulls as many orders from the one above as it needs.
/// </summary>
internal sealed class Level
{
    private readonly Dictionary<(int Species, int Order), RationalFunction> composed = [];
    private readonly Lazy<ImmutableArray<RationalFunction>?> balances;

    public Level(GradedField graded, Level? above, Field field, BranchChoice choice, Chart chart, bool isGraphGauge)
    {
        (Graded, Above, Field, Choice, Chart, IsGraphGauge) = (graded, above, field, choice, chart, isGraphGauge);
        var projections = new Projections(
            field,
            chart,
            FastDynamics.On(field, chart, field.Columns)!,
            isGraphGauge,
            above is null ? graded.Totals : []
        );
        Drift = graded.Forcing is { } forcing
            ? new(forcing, [.. LevelsFromFirst.Select(level => level.Chart)], field.Offset)
            : null;
        Manifold = new Parametrisation(field, chart, projections) { Inputs = Drift };
        Fibres = new FibreBundle(field, chart.Space, Manifold);

        // This mode remembers that there are none, and forgets a limit that stopped the search.
        balances = new(FindBalances, LazyThreadSafetyMode.PublicationOnly);
    }

    public GradedField Graded { get; }

    public Level? Above { get; }

    public int Number => (Above?.Number ?? 0) + 1;

    /// <summary>The field that this level reduces.</summary>
    public Field Field { get; }

    public BranchChoice Choice { get; }

    public Chart Chart { get; }

    public Space Space => Chart.Space;

    public bool IsGraphGauge { get; }

    public Parametrisation Manifold { get; }

    /// <summary>Null unless an input changes smoothly with time.</summary>
    public InputDrift? Drift { get; }

    public FibreBundle Fibres { get; }

    public Stability Stability => Choice.Branch.Stability!;

    /// <summary>
    /// The power of eps at which its flow starts, in the fast time. Null until a flow has been found.
    /// </summary>
    public int? Order { get; private set; }

    /// <summary>The levels from the first down to this one.</summary>
    public IEnumerable<Level> LevelsFromFirst => Above is null ? [this] : Above.LevelsFromFirst.Append(this);

    /// <summary>Simpler functions with the zeros of the leading flow, if any are known.</summary>
    public ImmutableArray<RationalFunction>? Balances => balances.Value;

    /// <summary>Whether the flow has started by this order.</summary>
    public bool Moves(int order)
    {
        for (var i = Field.Offset + 1; i <= order && Order is null; i++)
        {
            Order = Space.IsZero(FreeFlow(i)) ? null : i;
        }

        return Order is not null;
    }

    /// <summary>The coefficient of eps^order in each species, composed down to this level's coordinates.</summary>
    public ImmutableArray<RationalFunction> Species(int order) =>
        Above is null ? Manifold.Embedding(order) : [.. Graded.Species.Select((_, s) => Species(s, order))];

    /// <summary>The coefficient of eps^order in each free coordinate's velocity, in the fast time.</summary>
    public ImmutableArray<RationalFunction> FreeFlow(int order) => Manifold.Flow(Math.Max(0, order - Field.Offset));

    /// <summary>The same for every coordinate, the dependent ones too.</summary>
    public ImmutableArray<RationalFunction> Flow(int order) =>
        [
            .. FreeFlow(order),
            .. Space.Constraints.Select(c =>
                Space.Simplify(
                    Space.LieDerivative(Space.Ring.Variable(c.Variable), FreeFlow(order))
                        + Driven(i => i == 0 ? Space.Ring.Variable(c.Variable) : Space.Ring.Zero, order)
                )
            ),
        ];

    /// <summary>What the inputs' change adds to the rate of a series at this order, in the fast time.</summary>
    public RationalFunction Driven(Func<int, RationalFunction> series, int order) =>
        order >= Graded.Forcing?.Order ? Drift!.Of(series(order - Graded.Forcing.Order)) : Space.Ring.Zero;

    /// <summary>N_order with a row for every coordinate above, the dependent ones too.</summary>
    public ImmutableArray<ImmutableArray<RationalFunction>> FibreBasis(int order)
    {
        var basis = Fibres[order].Basis;
        RationalFunction Dependent(int variable, int column) =>
            Space.Simplify(
                RationalFunction.SumOfProducts(
                    Space.Ring,
                    from x in Enumerable.Range(0, basis.RowCount)
                    let slope = Field.Space.Derivative(Space.Ring.Variable(variable), Field.Space.Free[x])
                    from j in Enumerable.Range(0, order + 1)
                    select (
                        Manifold.OnManifold(i => i == 0 ? slope : Space.Ring.Zero, order - j),
                        Fibres[j].Basis[x, column]
                    )
                )
            );
        return
        [
            .. Enumerable.Range(0, basis.RowCount).Select(basis.Row),
            .. Field.Space.Constraints.Select(c =>
                Enumerable
                    .Range(0, basis.ColumnCount)
                    .Select(column => Dependent(c.Variable, column))
                    .ToImmutableArray()
            ),
        ];
    }

    /// <summary>The flow over its leading power of eps, for the next level to reduce.</summary>
    public Field SlowField()
    {
        var (order, projections) = (Order!.Value, Manifold.Projections);
        var used = projections
            .Slow.Entries.Concat(projections.Lift.Entries)
            .Concat(projections.InverseRates.Entries)
            .Concat(Chart.Map.Values);
        return new Field(Space, j => FreeFlow(order + j))
        {
            Offset = order,
            Species = Species(0),
            Balances = Balances,
            Singularities =
            [
                .. used.Concat(FreeFlow(order))
                    .SelectMany(f => Field.PolesOf(Space.Variables, f))
                    .Concat(Field.Singularities.Select(pole => Chart.Restrict(pole).Numerator))
                    .Concat(Space.Constraints.Select(c => Space.Variables.Partial(c.Equation, c.Variable).Numerator))
                    .Distinct(),
            ],
        };
    }

    private ImmutableArray<RationalFunction>? FindBalances()
    {
        static int Terms(ImmutableArray<RationalFunction> rates) =>
            rates.Where(f => !f.IsZero).Select(f => f.Numerator).Distinct().Sum(p => p.TermCount);
        return
            !(Graded.Forcing?.Order < Order)
            && Lumps.Of(this)?.Rates(this) is { } rates
            && Terms(rates) < Terms(FreeFlow(Order!.Value))
            ? rates
            : null;
    }

    private RationalFunction Species(int species, int order) =>
        Above is null ? Manifold.Embedding(order)[species]
        : composed.TryGetValue((species, order), out var known) ? known
        : composed[(species, order)] =
            order == 0
                ? Chart.Restrict(Above.Species(species, 0))
                : Manifold.OnManifold(j => Above.Species(species, j), order);
}
