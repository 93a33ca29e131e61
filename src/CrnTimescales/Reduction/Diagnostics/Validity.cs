using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>What has to be small for a level to hold, in the user's time and concentrations.</summary>
/// <param name="Fast">The rate at which each independent group of fast directions relaxes.</param>
/// <param name="Slow">The first-order rates of the slower processes, on the manifold.</param>
internal sealed record Validity(ImmutableArray<RationalFunction> Fast, ImmutableArray<RationalFunction> Slow)
{
    private const int PointsSampled = 100;

    /// <summary>The slow rates that the diagonal does not show. Null if they were too large to find.</summary>
    public ImmutableArray<Feedback>? Feedbacks { get; init; }

    /// <summary>What the small species hold of each pool, over what the others do. Null if too large to find.</summary>
    public ImmutableArray<RationalFunction>? Shares { get; init; }

    public IEnumerable<RationalFunction> Ratios => Slow.SelectMany(slow => Fast.Select(fast => slow / fast)).Distinct();

    public static Validity Of(Level level, RateLaws laws)
    {
        var (graded, field, budget) = (level.Graded, level.Field, level.Graded.Variables.Budget);
        var domain = new Domain(level.Space, graded.Species.Zip(level.Species(0)));
        ImmutableArray<RationalFunction> Actual(IEnumerable<RationalFunction> rates, int order) =>
            [
                .. rates
                    .Select(level.Space.Simplify)
                    .Where(rate => !rate.IsZero)
                    .Select(rate => laws.Actual(domain.Sign(rate) > 0 ? rate : -rate, order + graded.TimeShift))
                    .Distinct(),
            ];

        List<RationalFunction> slow = level.Above is null
            ? [.. FirstOrderRates(level).Where(rate => !level.Space.IsZero(rate))]
            : [];
        var order = slow.Count > 0 ? 1 : level.Order ?? 1;
        if (slow.Count == 0 && level.Order is not null)
        {
            slow = [.. level.Space.Free.Zip(level.FreeFlow(order), (v, rate) => level.Space.Derivative(rate, v))];
        }

        return new Validity(Actual(RelaxationRates(level, domain), field.Offset), Actual(slow, order))
        {
            Feedbacks = budget.Try(Allowance.Condition, () => FeedbacksBeyond(slow, order, level, laws, domain)).Value,
            Shares = budget
                .Try<ImmutableArray<RationalFunction>?>(Allowance.Condition, () => [.. SharesOf(level, laws)])
                .Value,
        };
    }

    /// <summary>
    /// The relaxation times of a block add up to a1/a0, so a0/a1 is no faster than its slowest mode if all are real.
    /// A weakly damped pair decays far more slowly than that, at the rate of the trace.
    /// </summary>
    private static IEnumerable<RationalFunction> RelaxationRates(Level level, Domain domain)
    {
        foreach (var block in NetworkTheorems.Blocks(level.Manifold.Projections.FastPart.Rates))
        {
            var p = block.CharacteristicPolynomial();
            if (level.Space.IsZero(p[1]))
            {
                continue;
            }

            yield return p[0] / p[1];
            var isDamped = block.RowCount == 1 || level.Stability.Proof is Proof.FirstOrder or Proof.ComplexBalanced;
            if (!isDamped && domain.Sign((Rational)4 * p[^2] * p[1] - p[0]) <= 0)
            {
                yield return p[^2];
            }
        }
    }

    /// <summary>
    /// The diagonal of DF at order eps. A species that vanishes on the manifold counts with its value at that order.
    /// </summary>
    private static IEnumerable<RationalFunction> FirstOrderRates(Level level)
    {
        var (field, rare) = (
            level.Field,
            Enumerable.Range(0, level.Field.Space.Dimension).Where(i => level.Species(0)[i].IsZero).ToList()
        );
        return field.Space.Free.Select(
            (v, i) =>
                level.Chart.Restrict(field.Space.Derivative(field[1][i], v))
                + RationalFunction.SumOfProducts(
                    field.Space.Ring,
                    rare.Select(k =>
                        (
                            level.Chart.Restrict(field.Space.Derivative(field.Jacobian[i, i], field.Space.Free[k])),
                            level.Species(1)[k]
                        )
                    )
                )
        );
    }

    /// <summary>
    /// The loops of DF1, and of the leading flow's Jacobian, whose diagonal holds those through fast variables.
    /// </summary>
    private static ImmutableArray<Feedback>? FeedbacksBeyond(
        List<RationalFunction> slow,
        int slowOrder,
        Level level,
        RateLaws laws,
        Domain domain
    )
    {
        var (graded, field) = (level.Graded, level.Field);
        var search = new Feedbacks([.. domain.Sample(null).SelectMany(round => round).Take(PointsSampled)], slow);
        IEnumerable<Feedback> Actual(List<Feedback> loops, int order) =>
            from loop in loops
            let product = laws.Actual(loop.Product, loop.Length * (order + graded.TimeShift))
            select loop with
            {
                Product = product.Coefficient.Sign < 0 ? -product : product,
            };
        var found = new List<Feedback>();
        if (level.Above is null)
        {
            found.AddRange(Actual(search.In(field.Space.Jacobian(field[1]).Map(level.Chart.Restrict), shortest: 2), 1));
        }

        if (level.Order is { } leading)
        {
            // A flow of a higher order than the known rates is slower than they are, for all that its diagonal says.
            var rates = level.Space.Jacobian(level.FreeFlow(leading)).Map(level.Space.Simplify);
            found.AddRange(Actual(search.In(rates, shortest: leading == slowOrder ? 1 : 2), leading));
        }

        return search.IsComplete ? [.. found] : null;
    }

    /// <summary>
    /// A pool is a sum that the reactions of the small species conserve, such as the substrate in all its forms. The
    /// leading order leaves out its small members. Beside them count only the members that they take up, and no
    /// products.
    /// </summary>
    private static IEnumerable<RationalFunction> SharesOf(Level level, RateLaws laws)
    {
        var (graded, network) = (level.Graded, level.Graded.Network);
        var small = network
            .Species.Where(species => network.Graded.ScaleOf(species) > 0)
            .Select(species => species.Name)
            .ToHashSet();
        if (level.Above is not null || small.Count == 0)
        {
            return [];
        }

        RationalFunction Amount(ConservationLaw pool, IEnumerable<int> members) =>
            RationalFunction.Sum(
                graded.Ring,
                members.Select(s =>
                    pool.Weights[s].Abs()
                    * graded.Scaled(network.Species[s].Volume ?? Expr.One)
                    * laws.Actual(level.Species(0)[s], network.Graded.Scales[s])
                )
            );
        bool IsTakenUp(int s) =>
            graded
                .Exact.Where((_, i) => network.Graded.Scales[i] > 0)
                .Any(rate => graded.Variables.DependsOn(rate, graded.Species[s]));
        var reactions = network.Reactions.Where(r => r.Steps[0].Amounts.Any(change => small.Contains(change.Name)));
        return (
            from pool in (network with { Reactions = [.. reactions] }).ConservationLaws()
            let abundant = pool.Weights.Support.Where(s => network.Graded.Scales[s] == pool.Scale).ToList()
            let held = Amount(pool, pool.Weights.Support.Except(abundant))
            where !held.IsZero
            let active = Amount(pool, abundant.Where(IsTakenUp))
            where !active.IsZero
            select held / active
        ).Distinct();
    }
}
