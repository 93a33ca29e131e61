using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// The slow trajectory through a point of a critical manifold, as a series in eps and the slow time τ. With y the fast
/// variables and z the pools, which the fast flow leaves alone at that point, eps·y' = g and eps·z' = s give
/// (j+1)·y_(i-1,j+1) = g_ij and j·z_ij = s_(i+1,j-1), and the gauge gives z_i0. It needs no derivative of the
/// manifold's own formula, so it serves just as well where there is none.
/// </summary>
internal abstract class SlowTrajectory
{
    private readonly ImmutableArray<Expr> fast;
    private readonly ImmutableArray<Expr> slow;
    private readonly Dictionary<TaylorDegree, Expr[]> solved = [];

    /// <param name="graph">Where the values live.</param>
    /// <param name="fast">The graph's symbol for each fast variable.</param>
    /// <param name="slow">The same for each variable that stays, which is its pool less a fast part.</param>
    protected SlowTrajectory(ExprGraph graph, ImmutableArray<Expr> fast, ImmutableArray<Expr> slow)
    {
        (Graph, this.fast, this.slow) = (graph, fast, slow);
        Series = new(graph, Leaf);
    }

    public ExprGraph Graph { get; }

    /// <summary>The coefficients of any function of the variables, along the trajectory.</summary>
    protected TaylorCoefficients Series { get; }

    /// <summary>A coefficient of g.</summary>
    protected abstract Expr FastRate(int fast, TaylorDegree degree);

    /// <summary>A coefficient of s.</summary>
    protected abstract Expr PoolRate(int slow, TaylorDegree degree);

    /// <summary>What the fast variables add to a pool.</summary>
    protected abstract Expr FastPartOf(int slow, Func<int, Expr> fast);

    /// <summary>The fast variables' coefficients for which g, less its rest, has these.</summary>
    protected abstract Expr[] Solve(TaylorDegree degree, IEnumerable<Expr> right);

    /// <summary>The coefficient at τ = 0 that the gauge gives a variable that stays.</summary>
    protected abstract Expr SlowCorrection(int slow, int order);

    /// <summary>Whether a fast variable's g is no rate, but vanishes.</summary>
    protected virtual bool IsAlgebraic(int fast) => false;

    protected Expr SlowVariable(int slow, TaylorDegree degree)
    {
        if (degree.J == 0)
        {
            return degree.IsRest ? Expr.Zero : SlowCorrection(slow, degree.I);
        }

        var pool = new Rational(1, degree.J) * PoolRate(slow, new(degree.I + 1, degree.J - 1, IsRest: true));
        return degree.IsRest ? pool : Graph.Sum(pool, -FastPartOf(slow, k => FastVariables(degree)[k]));
    }

    protected Expr[] FastVariables(TaylorDegree degree)
    {
        if (solved.TryGetValue(degree, out var known))
        {
            return known;
        }

        var right = fast.Select(
            (_, k) =>
                Graph.Sum(
                    degree.I == 0 || IsAlgebraic(k)
                        ? 0
                        : (degree.J + 1) * FastVariables(new(degree.I - 1, degree.J + 1))[k],
                    -FastRate(k, degree with { IsRest = true })
                )
        );
        return solved[degree] = Solve(degree, right);
    }

    /// <summary>A coefficient of eps^order times a function of the variables.</summary>
    protected Expr Coefficient(int order, Expr function, TaylorDegree degree) =>
        Series.Of(function, order == 0 ? degree : new(degree.I - order, degree.J));

    private Expr? Leaf(Expr leaf, TaylorDegree degree) =>
        leaf.Kind == ExprKind.Time ? (degree is { I: 0, J: 1 } ? 1 : 0)
        : fast.IndexOf(leaf) is >= 0 and var k ? (degree.IsRest ? 0 : FastVariables(degree)[k])
        : slow.IndexOf(leaf) is >= 0 and var s ? SlowVariable(s, degree)
        : null;
}
