using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Conservation;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Enzymes;

/// <summary>
/// Reversible steps that add up to no reaction at all. Detailed balance needs the product of their constants to be the
/// same both ways round (Wegscheider).
/// </summary>
/// <param name="Reactions">Its steps.</param>
/// <param name="Forward">The product of the constants one way round.</param>
/// <param name="Backward">That of the other way.</param>
/// <param name="Ratio">Their quotient, with the powers of eps that the marks give.</param>
internal sealed record ClosedCycle(
    ImmutableArray<Reaction> Reactions,
    Expr Forward,
    Expr Backward,
    RationalFunction Ratio
)
{
    /// <summary>The quotient with the file's values, if it has them.</summary>
    public double? Value { get; init; }

    /// <summary>A basis: where these are balanced, all closed cycles of mass-action steps are.</summary>
    public static List<ClosedCycle> All(Mechanism mechanism, Point values)
    {
        var reactions = mechanism
            .Network.Reactions.Where(one => one is { Forward.IsMassAction: true, Backward.IsMassAction: true })
            .Where(one => one.Reactants.Concat(one.Products).All(part => part.Yield is null))
            .ToList();
        var rows = reactions
            .SelectMany((reaction, j) => reaction.Steps[0].Change.Select(one => (one.Name, Place: j, one.Coefficient)))
            .GroupBy(one => one.Name, (_, same) => same.ToDictionary(one => one.Place, one => one.Coefficient));
        ClosedCycle Of(IReadOnlyDictionary<int, Rational> cycle)
        {
            var way = cycle[cycle.Keys.Min()].Sign;
            IEnumerable<(Kinetics Law, Rational Times)> Round(int sign) =>
                cycle
                    .OrderBy(one => one.Key)
                    .Select(one =>
                        (reactions[one.Key].Steps[one.Value.Sign == sign ? 0 : 1].Kinetics, one.Value.Abs())
                    );
            Expr Product(int sign) =>
                Expr.Product(Round(sign).Select(one => Expr.Power(one.Law.Expression, one.Times)));
            int Order(int sign) => Round(sign).Sum(one => one.Law.Order * (int)one.Times.Numerator);
            var ratio =
                mechanism.Field.Scaled(Product(way) / Product(-way)) * mechanism.Field.EpsTo(Order(way) - Order(-way));
            return new([.. cycle.Keys.Order().Select(j => reactions[j])], Product(way), Product(-way), ratio)
            {
                Value = values.Of(ratio) is var value && double.IsFinite(value) ? value : null,
            };
        }

        return
        [
            .. RationalMatrix
                .Kernel(rows, reactions.Count, mechanism.Budget)
                .Select(ExtremeRays.Primitive)
                .Where(cycle => cycle.Keys.All(j => !reactions[j].Reactants.IsEmpty && !reactions[j].Products.IsEmpty))
                .Select(Of),
        ];
    }
}
