using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Folds;

/// <summary>
/// Where a level folds: a simple factor p of det n0, at which the leading flow gives dp/dt a simple pole. Where branches
/// cross, p vanishes too, but the flow has no pole. Where a species has one, the manifold runs off and does not turn.
/// </summary>
/// <param name="Equation">p.</param>
/// <param name="Approach">
/// p·dp/dt, which is finite at p = 0. The fold is regular where that is not zero, and the flow runs into it where it is
/// negative.
/// </param>
/// <param name="Solved">A coordinate in which p is linear, with its value there.</param>
internal sealed record FoldSet(
    Polynomial Equation,
    RationalFunction Approach,
    (int Variable, RationalFunction Value)? Solved
)
{
    /// <summary>The <see cref="Approach"/> on the fold, in the other coordinates if it is solved for one.</summary>
    public required RationalFunction OnFold { get; init; }

    /// <summary>Whether the stability of a level leaves room for folds.</summary>
    public static bool ArePossible(Level level) =>
        level is { Order: not null, Stability.Kind: StabilityKind.Mixed or StabilityKind.Undetermined };

    /// <summary>The coordinates that are no conserved totals.</summary>
    public static ImmutableArray<int> Moving(Level level) =>
        [.. level.Space.Free.Where(v => level.Space.Variables[v].Role != Role.Total)];

    public static ImmutableArray<FoldSet> Of(Level level)
    {
        var (space, variables) = (level.Space, level.Space.Variables);
        var determinant = space.Simplify(level.Manifold.Projections.FastPart.Rates.Determinant());
        var found = ImmutableArray.CreateBuilder<FoldSet>();
        foreach (var (p, _) in determinant.Factors().Where(factor => factor.Exponent == 1))
        {
            if (
                variables.IsConstant(p)
                || variables.NeverVanishes(p)
                || level.Species(0).Any(value => FactorLists.Exponent(value.DenominatorFactors, p) > 0)
            )
            {
                continue;
            }

            // An input moves p through the dependent coordinates. Its direct part has no pole, and is left out.
            var change = RationalFunction.SumOfProducts(
                space.Ring,
                space.Coordinates.Zip(level.Flow(level.Order!.Value), (v, rate) => (variables.Partial(p, v), rate))
            );
            if (FactorLists.Exponent(change.DenominatorFactors, p) != 1)
            {
                continue;
            }

            var approach = change * p;
            var solved = Moving(level)
                .Where(_ => space.Constraints.IsEmpty)
                .Select(v => (Variable: v, Value: variables.SolveLinear(p, v, space.Ring.Zero)))
                .Where(one => one.Value is not null)
                .OrderBy(one => one.Value!.Size)
                .Select(one => ((int Variable, RationalFunction Value)?)(one.Variable, one.Value!))
                .FirstOrDefault();
            var there = solved is var (variable, value)
                ? variables.TrySubstitute(approach, new Dictionary<int, RationalFunction> { [variable] = value })
                : approach;
            if (there is { IsZero: false })
            {
                found.Add(new(p, approach, solved) { OnFold = there });
            }
        }

        return found.ToImmutable();
    }
}
