using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>
/// The pointwise expansion in formulas: the slow trajectory through a point of the critical manifold, as a series in
/// eps and the slow time τ. With y the fast species and z the pools, eps·y' = g and z' = s give (j+1)·y_(i-1,j+1) =
/// g_ij and j·z_ij = s_(i+1,j-1), and the gauge gives z_i0. It needs no derivative of the manifold's own formula, so it
/// serves just as well where there is none.
/// </summary>
internal sealed class SlowSeries : ISlowSeries
{
    private const int DeepestHiddenFlow = 6;

    private readonly CriticalManifold manifold;
    private readonly ExprGraph graph;
    private readonly TaylorCoefficients series;
    private readonly int[] pools;
    private readonly List<(int Order, Expr Rate)>[] fastRates;
    private readonly List<(int Order, Expr Rate)>[] poolRates;
    private readonly Dictionary<TaylorDegree, Expr[]> solved = [];
    private readonly SymbolicLu? alongFibres;
    private readonly SymbolicLu? inGauge;
    private int? first;

    public SlowSeries(CriticalManifold manifold)
    {
        (this.manifold, graph, pools) = (manifold, manifold.Graph, [.. manifold.Roles.Pools.Keys]);
        (fastRates, poolRates) = (
            [.. manifold.Unknowns.Select(manifold.RatesOf)],
            Array.ConvertAll(pools, manifold.RatesOfPool)
        );
        series = new(graph, Leaf);
        FastMatrix = Jacobian(arePoolsFixed: true);
        alongFibres = SymbolicLu.Of(graph, FastMatrix, manifold.Fast.Length, manifold.Samples);
        inGauge =
            manifold.Gauge == Gauge.Pools
                ? alongFibres
                : SymbolicLu.Of(graph, Jacobian(arePoolsFixed: false), manifold.Fast.Length, manifold.Samples);
    }

    /// <summary>The derivatives of the fast species' fastest terms at fixed pools, by rows.</summary>
    public ImmutableArray<Expr> FastMatrix { get; }

    /// <summary>
    /// Whether the manifold is normally hyperbolic at the samples, and a graph over the variables. Nothing else here
    /// has a meaning otherwise.
    /// </summary>
    public bool IsRegular => alongFibres is not null && inGauge is not null;

    public int FirstOrder =>
        first ??= Math.Max(
            1,
            Enumerable
                .Range(1, DeepestHiddenFlow)
                .FirstOrDefault(order => poolRates.Any(rates => !Vanishes(Coefficient(rates, new(order, 0)))))
        );

    public bool HasPart(int species, int order) => !graph.IsZero(series.Of(manifold.ValueOf(species), new(order, 0)));

    public bool Moves(int species, int order) => !Vanishes(series.Of(manifold.ValueOf(species), new(order - 1, 1)));

    /// <summary>The part of a fast species that is of this order.</summary>
    public Expr Embedding(int fast, int order) => order == 0 ? manifold.Fast[fast] : FastSpecies(new(order, 0))[fast];

    /// <summary>The part of a remaining species' rate of change that is of this order.</summary>
    public Expr Velocity(int slow, int order) => SlowSpecies(slow, new(order - 1, 1));

    /// <summary>
    /// A sum may also cancel through an identity between roots, or at the file's values, which only its numbers show.
    /// That is a reason to keep later orders too, and never one to leave it out.
    /// </summary>
    private bool Vanishes(Expr value)
    {
        var samples = manifold.NearbySamples;
        bool Cancels(Expr sum) =>
            samples
                .Of(sum)
                .Index()
                .All(point =>
                    Math.Abs(point.Item) < 1e-12 * sum.Arguments.Sum(term => Math.Abs(samples.Of(term)[point.Index]))
                );
        return graph.IsZero(value)
            || value.Factors.Select(graph.DefinitionOf).Any(sum => sum is { Kind: ExprKind.Sum } && Cancels(sum));
    }

    private ImmutableArray<Expr> Jacobian(bool arePoolsFixed)
    {
        var columns = manifold
            .Fast.Select(
                (_, column) =>
                    new TaylorCoefficients(
                        graph,
                        (leaf, _) =>
                            manifold.Fast.IndexOf(leaf) is >= 0 and var fast ? (fast == column ? 1 : 0)
                            : manifold.Slow.IndexOf(leaf) is >= 0 and var slow
                                ? (arePoolsFixed ? -FastPartOf(slow, k => k == column ? 1 : 0) : 0)
                            : (Expr?)null
                    )
            )
            .ToList();
        return
        [
            .. manifold
                .Unknowns.Select(manifold.FastRate)
                .SelectMany(rate => columns.Select(column => column.Of(rate, new(1, 0)))),
        ];
    }

    private Expr FastPartOf(int slow, Func<int, Expr> fast) =>
        graph.Import(manifold.FastPartOf(pools[slow], fast), leaf => leaf);

    private Expr? Leaf(Expr leaf, TaylorDegree degree) =>
        leaf.Kind == ExprKind.Time ? (degree is { I: 0, J: 1 } ? 1 : 0)
        : manifold.Fast.IndexOf(leaf) is >= 0 and var fast ? (degree.IsRest ? 0 : FastSpecies(degree)[fast])
        : manifold.Slow.IndexOf(leaf) is >= 0 and var slow ? SlowSpecies(slow, degree)
        : null;

    private Expr SlowSpecies(int slow, TaylorDegree degree)
    {
        var pool =
            degree.J == 0
                ? Expr.Zero
                : new Rational(1, degree.J) * Coefficient(poolRates[slow], new(degree.I + 1, degree.J - 1));
        return degree.IsRest || (degree.J == 0 && manifold.Gauge != Gauge.Pools)
            ? pool
            : graph.Sum(pool, -FastPartOf(slow, k => FastSpecies(degree)[k]));
    }

    private Expr[] FastSpecies(TaylorDegree degree)
    {
        if (solved.TryGetValue(degree, out var known))
        {
            return known;
        }

        var right = fastRates.Select(
            (rates, k) =>
                graph.Sum(
                    degree.I == 0 || k >= manifold.Roles.Fast.Length
                        ? 0
                        : (degree.J + 1) * FastSpecies(new(degree.I - 1, degree.J + 1))[k],
                    -Coefficient(rates, degree with { IsRest = true })
                )
        );
        string Label(int k) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{manifold.Species[manifold.Unknowns[k]].Name}_order{degree.I}"
            );
        return solved[degree] = (degree.J == 0 ? inGauge : alongFibres)!.Solve(
            right,
            (k, value) => graph.Intern(value, degree.J == 0 ? Label(k) : null)
        );
    }

    private Expr Coefficient(List<(int Order, Expr Rate)> rates, TaylorDegree degree) =>
        graph.Sum([
            .. rates.Select(part =>
                series.Of(part.Rate, part.Order == 0 ? degree : new(degree.I - part.Order, degree.J))
            ),
        ]);
}
