using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>The pointwise expansion in formulas, for a network whose fast directions are constant.</summary>
internal sealed class SlowSeries : SlowTrajectory, ISlowSeries
{
    private const int DeepestHiddenFlow = 6;

    private readonly CriticalManifold manifold;
    private readonly int[] pools;
    private readonly List<(int Order, Expr Rate)>[] fastRates;
    private readonly List<(int Order, Expr Rate)>[] poolRates;
    private readonly SymbolicLu? alongFibres;
    private readonly SymbolicLu? inGauge;
    private int? first;

    public SlowSeries(CriticalManifold manifold)
        : base(manifold.Graph, manifold.Fast, manifold.Slow)
    {
        (this.manifold, pools) = (manifold, [.. manifold.Roles.Pools.Keys]);
        (fastRates, poolRates) = (
            [.. manifold.Unknowns.Select(manifold.RatesOf)],
            Array.ConvertAll(pools, manifold.RatesOfPool)
        );
        FastMatrix = Jacobian(arePoolsFixed: true);
        SymbolicLu? Factorise(ImmutableArray<Expr> matrix) =>
            SymbolicLu.Of(Graph, matrix, manifold.Fast.Length, manifold.Samples.KeepsItsSign);
        alongFibres = Factorise(FastMatrix);
        inGauge = manifold.Gauge == Gauge.Pools ? alongFibres : Factorise(Jacobian(arePoolsFixed: false));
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

    public bool HasPart(int species, int order) => !Graph.IsZero(Series.Of(manifold.ValueOf(species), new(order, 0)));

    public bool Moves(int species, int order) => !Vanishes(Series.Of(manifold.ValueOf(species), new(order - 1, 1)));

    /// <summary>The part of a fast species that is of this order.</summary>
    public Expr Embedding(int fast, int order) => order == 0 ? manifold.Fast[fast] : FastVariables(new(order, 0))[fast];

    /// <summary>The part of a remaining species' rate of change that is of this order.</summary>
    public Expr Velocity(int slow, int order) => SlowVariable(slow, new(order - 1, 1));

    /// <summary>The changes in the fast species, at fixed pools, that change their fastest terms by these.</summary>
    public Expr[] AlongFibres(IEnumerable<Expr> right) => alongFibres!.Solve(right, (_, value) => Graph.Intern(value));

    /// <summary>What such changes do to each pool's rate, to first order.</summary>
    public IEnumerable<Expr> SlowChanges(Expr[] fast)
    {
        var slopes = Along(k => fast[k], arePoolsFixed: true);
        return poolRates.Select(rates => Graph.Sum([.. rates.Select(part => slopes.Of(part.Rate, new(1, 0)))]));
    }

    protected override Expr FastRate(int fast, TaylorDegree degree) => Coefficient(fastRates[fast], degree);

    protected override Expr PoolRate(int slow, TaylorDegree degree) => Coefficient(poolRates[slow], degree);

    protected override Expr FastPartOf(int slow, Func<int, Expr> fast) =>
        Graph.Import(manifold.FastPartOf(pools[slow], fast), leaf => leaf);

    protected override bool IsAlgebraic(int fast) => fast >= manifold.Roles.Fast.Length;

    protected override Expr SlowCorrection(int slow, int order) =>
        manifold.Gauge == Gauge.Pools ? Graph.Sum(-FastPartOf(slow, k => Embedding(k, order))) : Expr.Zero;

    protected override Expr[] Solve(TaylorDegree degree, IEnumerable<Expr> right)
    {
        string Label(int k) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{manifold.Species[manifold.Unknowns[k]].Name}_order{degree.I}"
            );
        return (degree.J == 0 ? inGauge : alongFibres)!.Solve(
            right,
            (k, value) => Graph.Intern(value, degree.J == 0 ? Label(k) : null)
        );
    }

    /// <summary>
    /// A sum may also cancel through an identity between roots, or at the file's values, which only its numbers show.
    /// That is a reason to keep later orders too, and never one to leave it out.
    /// </summary>
    private bool Vanishes(Expr value) => Graph.IsZero(value) || manifold.NearbySamples.Cancels(value);

    private ImmutableArray<Expr> Jacobian(bool arePoolsFixed)
    {
        var columns = manifold.Fast.Select((_, column) => Along(k => k == column ? 1 : 0, arePoolsFixed)).ToList();
        return
        [
            .. manifold
                .Unknowns.Select(manifold.FastRate)
                .SelectMany(rate => columns.Select(column => column.Of(rate, new(1, 0)))),
        ];
    }

    /// <summary>Derivatives in the direction in which the fast species change so.</summary>
    private TaylorCoefficients Along(Func<int, Expr> change, bool arePoolsFixed) =>
        new(
            Graph,
            (leaf, _) =>
                manifold.Fast.IndexOf(leaf) is >= 0 and var fast ? change(fast)
                : manifold.Slow.IndexOf(leaf) is >= 0 and var slow ? (arePoolsFixed ? -FastPartOf(slow, change) : 0)
                : null
        );

    private Expr Coefficient(List<(int Order, Expr Rate)> rates, TaylorDegree degree) =>
        Graph.Sum([.. rates.Select(part => Coefficient(part.Order, part.Rate, degree))]);
}
