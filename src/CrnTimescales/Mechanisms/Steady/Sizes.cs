using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Steady;

/// <summary>A sum of unknowns that the fastest processes which change it only raise, or only lower.</summary>
/// <param name="Weights">By the unknowns' places among themselves.</param>
/// <param name="Sign">1 if it grows.</param>
/// <param name="Processes">Those that change it, by their places.</param>
internal sealed record Imbalance(ImmutableArray<int> Weights, int Sign, ImmutableArray<int> Processes);

/// <summary>
/// Finds the power of eps that each unknown has in the steady state, in units of 1/<see cref="Unit"/>. By Stiemke's
/// theorem, fluxes of given orders can balance unless some sum is changed only one way by the fastest of them. Such a
/// sum is moved until a process of the other sign catches up.
/// </summary>
internal sealed class Sizes
{
    /// <summary>Halves, thirds and quarters are whole.</summary>
    public const int Unit = 12;

    private const int MostMoves = 200;
    private const int LongestMove = 256 * Unit;

    private readonly Mechanism mechanism;
    private readonly List<Rational[]> changes;
    private readonly List<List<(int[][] Monomials, int Power)>> factors;

    public Sizes(Mechanism mechanism, ImmutableArray<RationalFunction> rates)
    {
        this.mechanism = mechanism;
        int[] graded = [.. mechanism.Unknowns.Select(mechanism.VariableOf), mechanism.Variables.Eps];
        (int[][], int) Of(Polynomial factor, int power) =>
            (
                [.. factor.Collect(graded.Contains).Keys.Select(monomial => Array.ConvertAll(graded, monomial.Degree))],
                power
            );
        factors =
        [
            .. rates.Select(rate =>
                rate.DenominatorFactors.Select(one => Of(one.Base, -one.Exponent))
                    .Append(Of(rate.Numerator, 1))
                    .ToList()
            ),
        ];
        changes =
        [
            .. mechanism.Processes.Select(process =>
                mechanism.Unknowns.Select(i => mechanism.HeldChange(process, i)).ToArray()
            ),
        ];
    }

    /// <summary>The order of each process at these sizes.</summary>
    public int[] OrdersAt(int[] sizes) =>
        [
            .. factors.Select(rate =>
                rate.Sum(factor =>
                    factor.Power
                    * factor.Monomials.Min(powers => (powers[^1] * Unit) + sizes.Zip(powers, (a, b) => a * b).Sum())
                )
            ),
        ];

    /// <summary>Sizes at which the fluxes can balance, or else the sum that nothing balances.</summary>
    public (int[] Sizes, Imbalance? Obstacle) Settle(int start = 0)
    {
        var sizes = Moved([.. mechanism.Unknowns.Select(_ => 0)], [.. mechanism.Unknowns.Select(_ => 1)], start);
        for (var move = 0; move < MostMoves; move++)
        {
            Imbalance? obstacle = null;
            var next = Imbalances(sizes)
                .Select(imbalance =>
                {
                    obstacle ??= imbalance;
                    return Balanced(sizes, imbalance);
                })
                .FirstOrDefault(found => found is not null);
            if (next is null)
            {
                return (sizes, obstacle);
            }

            sizes = next;
        }

        throw new UndecidedException(
            "no sizes of the intermediates were found at which the fast and the slow steps balance, so there may be "
                + "no steady state but zero",
            "make a step reversible that traps an intermediate, or leave out the marks of speed"
        );
    }

    private int Effect(int process, IEnumerable<int> weights) =>
        changes[process].Zip(weights, (a, b) => a * b).Aggregate(Rational.Zero, (sum, one) => sum + one).Sign;

    /// <summary>Plain sums come before differences, and fast processes before slow ones.</summary>
    private IEnumerable<Imbalance> Imbalances(int[] sizes)
    {
        var (orders, count) = (OrdersAt(sizes), sizes.Length);
        var all = Enumerable.Range(0, orders.Length).Where(j => changes[j].Any(one => !one.IsZero)).ToList();
        IReadOnlyDictionary<int, Rational> Row(int process, int sign, bool mixed) =>
            FluxCone.Sparse(
                changes[process].Concat(mixed ? changes[process].Select(a => -a) : []).Select(a => sign * a)
            );
        return from mixed in (bool[])[false, true]
               from order in all.Select(j => orders[j]).Distinct().Order()
               let level = all.FindAll(j => orders[j] == order)
               from sign in mixed ? [1] : (int[])[-1, 1]
               let width = mixed ? 2 * count : count
               from ray in FluxCone
                   .Rays(
                       width,
                       all.Where(j => orders[j] < order).Select(j => Row(j, 1, mixed)),
                       level.ConvertAll(j => Row(j, sign, mixed)),
                       mechanism.Budget
                   )
                   .Where(ray => ray.Keys.Any(key => key >= width))
                   .OrderBy(ray => ray.Keys.Count(key => key < width))
               let weights = sizes
                   .Select((_, i) => ray.GetValueOrDefault(i) - (mixed ? ray.GetValueOrDefault(count + i) : 0))
                   .Select(weight => (int)weight.Numerator)
                   .ToImmutableArray()
               select new Imbalance(weights, sign, [.. level.Where(j => Effect(j, weights) != 0)]);
    }

    private int[]? Balanced(int[] sizes, Imbalance imbalance)
    {
        var sides = Enumerable.Range(0, changes.Count).ToLookup(j => Effect(j, imbalance.Weights) * imbalance.Sign);
        for (var step = 1; step <= LongestMove && sides[-1].Any(); step++)
        {
            var moved = Moved(sizes, imbalance.Weights, -imbalance.Sign * step);
            var orders = OrdersAt(moved);
            if (sides[1].Min(j => orders[j]) >= sides[-1].Min(j => orders[j]))
            {
                return moved;
            }
        }

        return null;
    }

    /// <summary>The most abundant form of a pool is as large as its total.</summary>
    private int[] Moved(int[] sizes, ImmutableArray<int> direction, int step)
    {
        int[] moved = [.. sizes.Zip(direction, (size, weight) => size + (step * weight))];
        foreach (var pool in mechanism.Pools)
        {
            var forms = pool.Forms.Select(i => mechanism.Unknowns.IndexOf(i)).ToList();
            var least = forms.Min(i => moved[i]);
            forms.ForEach(i => moved[i] -= least);
        }

        return moved;
    }
}
