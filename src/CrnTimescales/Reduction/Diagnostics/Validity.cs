using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>What has to be small for a level to hold: each slow rate against each fast one. Both are in the user's time and concentrations.</summary>
/// <param name="Fast">The rate at which each independent group of fast directions relaxes.</param>
/// <param name="Slow">The first-order rates of the slower processes, on the manifold.</param>
internal sealed record Validity(ImmutableArray<RationalFunction> Fast, ImmutableArray<RationalFunction> Slow)
{
    public IEnumerable<RationalFunction> Ratios => Slow.SelectMany(slow => Fast.Select(fast => slow / fast)).Distinct();

    public static Validity Of(Level level, RateLaws laws)
    {
        var (graded, field) = (level.Graded, level.Field);
        var domain = new Domain(level.Space, graded.Species.Zip(level.Species(0)));
        ImmutableArray<RationalFunction> Actual(IEnumerable<RationalFunction> rates, int order) =>
            [
                .. rates
                    .Select(level.Space.Tidy)
                    .Where(rate => !rate.IsZero)
                    .Select(rate => laws.Actual(domain.Sign(rate) > 0 ? rate : -rate, order + graded.TimeShift))
                    .Distinct(),
            ];

        // The relaxation times of a block add up to a1/a0, so a0/a1 is no faster than its slowest mode.
        var fast = NetworkTheorems
            .Blocks(level.Manifold.Projections.FastPart.Rates)
            .Select(block => block.CharacteristicPolynomial())
            .Where(p => !level.Space.IsZero(p[1]))
            .Select(p => p[0] / p[1]);
        var slow = level.Above is null ? Actual(FirstOrderRates(level), 1) : [];
        if (slow.IsEmpty && level.Order is { } leading)
        {
            slow = Actual(level.Space.Free.Zip(level.FreeFlow(leading), (v, rate) => level.Space.Derivative(rate, v)), leading);
        }

        return new Validity(Actual(fast, field.Offset), slow);
    }

    /// <summary>The diagonal of DF at order eps. A species that vanishes on the manifold counts with its value at that order.</summary>
    private static IEnumerable<RationalFunction> FirstOrderRates(Level level)
    {
        var (field, rare) = (level.Field, Enumerable.Range(0, level.Field.Space.Dimension).Where(i => level.Species(0)[i].IsZero).ToList());
        return field.Space.Free.Select(
            (v, i) =>
                level.Chart.Restrict(field.Space.Derivative(field[1][i], v))
                + RationalFunction.SumOfProducts(
                    field.Space.Ring,
                    rare.Select(k => (level.Chart.Restrict(field.Space.Derivative(field.Jacobian[i, i], field.Space.Free[k])), level.Species(1)[k]))
                )
        );
    }
}
