using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Numerics.Formulas;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>
/// The sums that a model in pools has for its variables, one in the place of each pool. A pool such as L - R gives way
/// to one with whole, positive weights, such as L + C, wherever the fast terms keep enough of those.
/// </summary>
internal sealed class SlowSums
{
    private const int LargestWeight = 12;

    private readonly Network network;
    private readonly int[] owners;
    private readonly Vector[] pools;
    private readonly ConservationLaw[] laws = [];
    private readonly Dictionary<int, Rational>[] poolsInSums;
    private readonly Dictionary<int, Rational>[] sumsInPools;

    public SlowSums(FastDirections directions, SpeciesRoles roles, Gauge gauge, Budget budget)
    {
        (network, owners) = (directions.Network, [.. roles.Pools.Keys]);
        Vector WithOwner(int species) => roles.Slow[species].Prepend(new(species, 1)).ToDictionary();
        (Weights, Homes) = (pools = Array.ConvertAll(owners, WithOwner), owners);
        poolsInSums = sumsInPools = [.. owners.Select((_, k) => new Dictionary<int, Rational> { [k] = 1 })];
        if (gauge != Gauge.Pools || pools.All(IsPlain))
        {
            return;
        }

        // A total of small and large species is kept by the fast terms only at leading order.
        static Rational Dot(Vector a, Vector b) =>
            a.Aggregate(Rational.Zero, (sum, entry) => sum + (entry.Value * b.GetValueOrDefault(entry.Key)));
        laws = [.. roles.Laws.Where(law => directions.Vectors.All(one => Dot(one, law.Weights.Entries).IsZero))];
        Vector[] totals = [.. laws.Select(law => law.Weights.Entries)];
        Vector[] rays =
        [
            .. ExtremeRays
                .Of([.. roles.Slow.Keys.Order().Select(WithOwner)], budget)
                .Select(ExtremeRays.Primitive)
                .Where(ray => ray.Count > 1 && IsPlain(ray) && ray.Values.Max() <= LargestWeight)
                .OrderBy(ray => (ray.Count, ray.Values.Max(), ray.Keys.Min())),
        ];
        var spanned = Combinations([.. pools, .. totals], rays);
        Vector[] all = [.. totals, .. pools.Where(IsPlain), .. rays.Where((_, k) => spanned[k] is not null), .. pools];
        var chosen = RationalMatrix.Independent(all, budget).Skip(totals.Length).Select(k => all[k]).ToList();
        var others = new Queue<Vector>(chosen.Except(pools));
        Weights = [.. pools.Select(pool => chosen.Contains(pool) ? pool : others.Dequeue())];
        (poolsInSums, sumsInPools) = (
            Combinations([.. Weights, .. totals], pools)!,
            Combinations([.. pools, .. totals], Weights)!
        );

        // A sum is named after the member that is its own, as a free form is.
        var memberships = Weights.Concat(totals).SelectMany(sum => sum.Keys).CountBy(i => i).ToDictionary();
        Homes =
        [
            .. Weights.Select(
                (sum, k) => sum == pools[k] ? owners[k] : sum.Keys.MinBy(i => (memberships[i], sum[i], i))
            ),
        ];
    }

    /// <summary>Each sum, as amounts by the species' places.</summary>
    public Vector[] Weights { get; }

    /// <summary>The species after which each is named, and beside which it is a concentration.</summary>
    public int[] Homes { get; }

    /// <summary>A sum in the full model's names.</summary>
    public Expr Formula(int sum) =>
        ReducedModelBuilder.SumBeside(network, Homes[sum], Weights[sum].OrderBy(one => one.Key != Homes[sum]));

    /// <summary>A pool, from the sums and the totals.</summary>
    public Expr Pool(int pool, Func<int, Expr> sum) =>
        Expr.Sum(
            poolsInSums[pool]
                .OrderBy(part => (part.Value.Sign < 0, part.Key))
                .Select(part =>
                    part.Value
                    * (
                        part.Key < Homes.Length
                            ? sum(part.Key) * Ratio(Homes[part.Key], owners[pool])
                            : Expr.Symbol(laws[part.Key - Homes.Length].Name)
                                / (network.Species[owners[pool]].Volume ?? Expr.One)
                    )
                )
        );

    /// <summary>The terms of a sum's change, from the pools' changes.</summary>
    public IEnumerable<Expr> Change(int sum, IReadOnlyList<Expr> changes) =>
        sumsInPools[sum]
            .Where(part => part.Key < owners.Length)
            .Select(part => part.Value * changes[part.Key] * Ratio(owners[part.Key], Homes[sum]));

    private static bool IsPlain(Vector sum) => sum.Values.All(weight => weight.IsInteger && weight.Sign > 0);

    /// <summary>Each vector's coefficients in independent ones, or null if it has none.</summary>
    private static Dictionary<int, Rational>?[] Combinations(Vector[] basis, Vector[] vectors)
    {
        var rows = basis
            .Concat(vectors)
            .SelectMany(
                (vector, column) =>
                    vector.Select(entry => (Row: entry.Key, Entry: KeyValuePair.Create(column, entry.Value)))
            )
            .GroupBy(one => one.Row, one => one.Entry);
        var solved = RationalMatrix.Solved(rows, [.. Enumerable.Range(0, basis.Length + vectors.Length)]);
        return
        [
            .. vectors.Select(
                (_, k) =>
                    solved.GetValueOrDefault(basis.Length + k) is { } parts
                    && parts.Keys.All(column => column < basis.Length)
                        ? parts.ToDictionary(part => part.Key, part => -part.Value)
                        : null
            ),
        ];
    }

    private Expr Ratio(int from, int to) =>
        ReducedModelBuilder.VolumeRatio(network.Species[from].Volume, network.Species[to].Volume);
}
