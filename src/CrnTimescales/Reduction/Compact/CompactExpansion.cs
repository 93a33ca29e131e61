using System.Globalization;
using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>
/// A level's phi and r, read off the slow trajectory: phi_i is its coefficient of eps^i, and Dphi·r its velocity. They
/// are the same functions as the expanded series, in any chart and gauge.
/// </summary>
internal sealed class CompactExpansion : SlowTrajectory
{
    // In terms. A function above that is no longer than this makes a smaller graph than its own steps would.
    private const int LargestExpanded = 300;

    private readonly CompactExpansion? above;
    private readonly Lumps pools;
    private readonly ImmutableArray<int> fastRows;
    private readonly SymbolicLu alongFibres;
    private readonly List<Expr[]> terms = [];
    private readonly Dictionary<int, Expr[]> speciesAbove = [];
    private readonly Dictionary<int, Expr[]> corrections = [];
    private readonly Dictionary<int, Expr[]> flows = [];
    private readonly Dictionary<int, TaylorCoefficients> drifts = [];

    private CompactExpansion(
        CompactLevel level,
        CompactExpansion? above,
        LevelGraph values,
        Lumps pools,
        ImmutableArray<int> fastRows,
        SymbolicLu alongFibres
    )
        : base(
            values.Graph,
            [.. fastRows.Select(row => values.Above[row])],
            [.. pools.Members.Select(row => values.Above[row])]
        ) =>
        (Level, this.above, Values, this.pools, this.fastRows, this.alongFibres) = (
            level,
            above,
            values,
            pools,
            fastRows,
            alongFibres
        );

    public CompactLevel Level { get; }

    public LevelGraph Values { get; }

    /// <summary>Null below an implicit chart, and where the fast equations have no safe pivots.</summary>
    public static CompactExpansion? Of(CompactLevel level, CompactExpansion? above)
    {
        if (!level.Field.Space.Constraints.IsEmpty)
        {
            return null;
        }

        var (values, pools, ring) = (new LevelGraph(level), level.Pools(), level.Space.Ring);
        ImmutableArray<int> fast = [.. Enumerable.Range(0, level.Field.Space.Dimension).Except(pools.Members)];
        var atFixedPools = new Matrix(
            ring,
            level.Field.Space.Dimension,
            fast.Length,
            (row, k) =>
                pools.Members.IndexOf(row) is >= 0 and var slow ? -pools.Weights[slow][fast[k]]
                : row == fast[k] ? ring.One
                : ring.Zero
        );
        return values.Factorise((level.Fast.Jacobian.Rows(fast) * atFixedPools).Map(level.Space.Simplify)) is { } lu
            ? new(level, above, values, pools, fast, lu)
            : null;
    }

    /// <summary>The coefficient of eps^order in each species.</summary>
    public Expr[] Species(int order) =>
        above is null
            ? Embedding(order)
            : [.. Level.Graded.Species.Select((_, s) => OnManifold(j => SpeciesAbove(j)[s], order))];

    /// <summary>The coefficient of eps^order in each coordinate's velocity, in the fast time.</summary>
    public Expr[] Flow(int order)
    {
        // What the exact chain has proved to vanish may do so by a constraint, which the graph would not see.
        if (order < (Level.Expanded?.Order ?? 1))
        {
            return [.. Level.Space.Coordinates.Select(_ => Expr.Zero)];
        }

        return flows.GetValueOrDefault(order) ?? (flows[order] = NextFlow(order - Level.Field.Offset));
    }

    /// <summary>F_order of the field that the level reduces.</summary>
    public Expr[] Term(int order)
    {
        while (terms.Count <= order)
        {
            var next = terms.Count;
            terms.Add(FromAbove(() => Level.Field[next], () => above!.Flow(Level.Field.Offset + next)));
        }

        return terms[order];
    }

    /// <summary>The coefficient of eps^order in the sum of eps^j·term(j), on the slow manifold.</summary>
    public Expr OnManifold(Func<int, Expr> term, int order) =>
        Graph.Sum([.. Enumerable.Range(0, order + 1).Select(j => Coefficient(j, term(j), new(order, 0)))]);

    /// <summary>Df·r_order, for a value f of the coordinates, in the time of the field.</summary>
    public Expr Drift(Expr value, int order)
    {
        if (!drifts.TryGetValue(order, out var along))
        {
            var velocity = Level
                .Space.Coordinates.Select(v => Expr.Symbol(Level.Graded.Variables.Name(v)))
                .Zip(Flow(Level.Field.Offset + order))
                .ToDictionary();
            drifts[order] = along = new(Graph, (leaf, _) => velocity.GetValueOrDefault(leaf));
        }

        return along.Of(value, new(1, 0));
    }

    protected override Expr FastRate(int fast, TaylorDegree degree) =>
        Graph.Sum([.. Enumerable.Range(0, degree.I + 1).Select(k => Coefficient(k, Term(k)[fastRows[fast]], degree))]);

    // Each order is summed alone, so that the fastest drops out where it cancels.
    protected override Expr PoolRate(int slow, TaylorDegree degree) =>
        Graph.Sum([
            .. Enumerable
                .Range(0, degree.I + 1)
                .Select(k => Values.Dot(pools.Weights[slow], row => Coefficient(k, Term(k)[row], degree))),
        ]);

    protected override Expr FastPartOf(int slow, Func<int, Expr> fast) =>
        Values.Dot(fastRows.Select(row => pools.Weights[slow][row]), fast);

    protected override Expr SlowCorrection(int slow, int order) => Embedding(order)[pools.Members[slow]];

    protected override Expr[] Solve(TaylorDegree degree, IEnumerable<Expr> right)
    {
        var fast = alongFibres.Solve(right, (_, value) => Graph.Intern(value));
        if (degree.J > 0)
        {
            return fast;
        }

        var correction = corrections[degree.I] = InGauge(
            Whole(fast, slow => -FastPartOf(slow, k => fast[k])),
            degree.I
        );
        return [.. fastRows.Select(row => correction[row])];
    }

    private Expr[] Embedding(int order)
    {
        if (order == 0)
        {
            return [.. Values.Above];
        }

        FastVariables(new(order, 0));
        return corrections[order];
    }

    /// <summary>Moves a correction that lies along the fibres along the manifold, until it meets the gauge.</summary>
    private Expr[] InGauge(Expr[] correction, int order)
    {
        var gauge = Level.Gauge;
        Expr[] excess =
        [
            .. gauge.Totals.Select(
                (total, c) =>
                    Graph.Sum([
                        Values.Dot(gauge.Rows.Row(c), row => correction[row]),
                        gauge.Formulas[c] is { } formula ? FromLowerOrders(formula, order) : 0,
                        .. Enumerable
                            .Range(1, total is null ? 0 : order)
                            .Select(lag => Values.Dot(total!.At(lag), row => Embedding(order - lag)[row])),
                    ])
            ),
        ];
        string Label(int row) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{Level.Graded.Variables.Name(Level.Field.Space.Free[row])}_order{order}"
            );
        return
        [
            .. Values
                .Apply(gauge.TotalsLift, excess)
                .Select((shift, row) => Graph.Intern(Graph.Sum(correction[row], shift), Label(row))),
        ];
    }

    /// <summary>
    /// The coefficient of eps^order in a series of the variables above, before their correction of that order.
    /// </summary>
    private Expr FromLowerOrders(Series formula, int order)
    {
        var lower = new TaylorCoefficients(
            Graph,
            (leaf, degree) =>
                Values.Above.IndexOf(leaf) is not (>= 0 and var row) ? null
                : degree.I < order ? Embedding(degree.I)[row]
                : Expr.Zero
        );
        return Graph.Sum([
            .. Enumerable.Range(0, order + 1).Select(j => lower.Of(Values.OffChart(formula[j]), new(order - j, 0))),
        ]);
    }

    private Expr[] NextFlow(int order)
    {
        var (degree, gauge, space) = (new TaylorDegree(order - 1, 1), Level.Gauge, Level.Space);
        var velocity = Whole(FastVariables(degree), slow => SlowVariable(slow, degree));
        Expr Along(ImmutableArray<RationalFunction> row) =>
            Graph.Sum([
                Values.Dot(row, k => velocity[k]),
                .. Enumerable.Range(1, order - 1).Select(j => -Drift(Values.Dot(row, k => Embedding(j)[k]), order - j)),
            ]);
        var free = Values.Apply(
            gauge.Inverse,
            [.. gauge.Totals.Select((total, c) => total is null ? Along(gauge.Rows.Row(c)) : 0)]
        );
        return
        [
            .. free,
            .. Values.Apply(space.Jacobian([.. space.Constraints.Select(c => space.Ring.Variable(c.Variable))]), free),
        ];
    }

    private Expr[] Whole(Expr[] fast, Func<int, Expr> slow) =>
        [
            .. Values.Above.Select(
                (_, row) => fastRows.IndexOf(row) is >= 0 and var k ? fast[k] : slow(pools.Members.IndexOf(row))
            ),
        ];

    private Expr[] SpeciesAbove(int order) =>
        speciesAbove.GetValueOrDefault(order)
        ?? (speciesAbove[order] = FromAbove(() => Level.Expanded!.Above!.Species(order), () => above!.Species(order)));

    private Expr[] FromAbove(Func<ImmutableArray<RationalFunction>> expanded, Func<Expr[]> compact)
    {
        var exact = above is null ? expanded() : Level.Graded.Variables.Budget.Try(Allowance.Detail, expanded);
        return exact.IsFinished && (above is null || exact.Value.All(f => f.Size <= LargestExpanded))
            ? [.. exact.Value.Select(Values.OffChart)]
            : [.. compact().Select(value => Values.OffChart(value, above!.Graph))];
    }
}
