using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Reduction.Printing;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>
/// The first correction of a <see cref="FibreMap"/>. While the fast species y relax to y*, the pools gain the integral
/// of s(y) - s(y*), where s is their slow rate. With the fast matrix A, that is taken as -Ds·A⁻¹·(y - y*), which is
/// exact where both rates are linear in y. Each entry of y - y* is weighted so that it stays exact for binding steps
/// that share no species.
/// </summary>
internal static class LayerDrift
{
    private static readonly Expr LeastCurvature = new Foundation.Rational(1, 1_000_000);

    /// <summary>
    /// The map with that correction, for a manifold whose variables are the pools. Without a closed form, y - y* is
    /// one step of Newton's method, and all is taken at y.
    /// </summary>
    public static FibreMap Correct(
        FibreMap map,
        FastDirections directions,
        CriticalManifold manifold,
        SlowSeries series,
        bool isImplicit
    )
    {
        var graph = manifold.Graph;
        var species = manifold
            .Fast.Concat(manifold.Slow)
            .Zip(manifold.Unknowns.Concat(manifold.Roles.Pools.Keys))
            .ToDictionary(pair => pair.First, pair => Expr.Symbol(manifold.Species[pair.Second].Name));
        Expr OffManifold(Expr value) =>
            graph.Import(
                value,
                leaf =>
                    species.GetValueOrDefault(leaf)
                    ?? (graph.DefinitionOf(leaf) is { } meaning ? species[leaf] = OffManifold(meaning) : leaf)
            );
        Expr Way(Expr placeholder, int k)
        {
            var (way, slope) = (
                graph.Sum(placeholder, -species[placeholder]),
                series.FastMatrix[k * (manifold.Fast.Length + 1)]
            );
            return IsLinear(directions, manifold.Unknowns[k]) || graph.IsZero(slope)
                ? way
                : graph.Product(way, Weight(graph.Intern((graph.Quotient(OffManifold(slope), slope) + 1) / 2), graph));
        }

        // A hub's law holds all the way.
        var ways = isImplicit
            ? series.AlongFibres(manifold.Unknowns.Select(one => -manifold.FastRate(one)))
            : manifold.Fast.Select(Way);
        var integrals = series.AlongFibres(ways.Select((way, k) => k < manifold.Roles.Fast.Length ? way : Expr.Zero));
        Expr[] ofPools = [.. series.SlowChanges(integrals).Select(drift => isImplicit ? OffManifold(drift) : drift)];
        Expr[] drifts = [.. ofPools.Select((_, k) => graph.Sum([.. manifold.Sums.Change(k, ofPools)]))];
        var named = new NamedSubexpressions(graph, manifold.Builder.Names, [], drifts);
        return map with
        {
            Drift = manifold
                .Variables.Zip(drifts)
                .Where(pair => !graph.IsZero(pair.Second))
                .ToImmutableDictionary(pair => pair.First.Symbol.Name, pair => named.Of(pair.Second)),
            Parts = [.. named.Definitions],
        };
    }

    /// <summary>
    /// For a quadratic rate, the integral of y - y* over that of the linear one, from the ratio of the rate's secant to
    /// its tangent.
    /// </summary>
    private static Expr Weight(Expr ratio, ExprGraph graph) =>
        graph.Intern(
            Expr.Call(
                Function.Piecewise,
                Expr.Call(Function.Log, ratio) / (ratio - 1),
                Expr.Call(
                    Function.And,
                    Expr.Call(Function.Gt, ratio, 0),
                    Expr.Call(Function.Gt, Expr.Call(Function.Abs, ratio - 1), LeastCurvature)
                ),
                1
            )
        );

    /// <summary>Whether a species' fastest terms are linear in all that such terms move.</summary>
    private static bool IsLinear(FastDirections directions, int species)
    {
        var (network, definitions) = (directions.Network, directions.Network.ExpandedDefinitions());
        var moved = directions.Vectors.SelectMany(vector => vector.Keys, (_, i) => network.Species[i].Name).ToHashSet();
        var rate = Expr.Sum(directions.Rows[species].Where(term => term.Order == 0).Select(term => term.Rate))
            .Substitute(definitions);
        return rate.Symbols()
            .Where(moved.Contains)
            .All(name => !rate.Derivative(Expr.Symbol(name)).Symbols().Any(moved.Contains));
    }
}
