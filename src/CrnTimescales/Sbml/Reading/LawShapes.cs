using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>Recognises the shape of a kinetic law, without expanding it.</summary>
internal static class LawShapes
{
    /// <summary>
    /// The two directions of a difference, or of a product in which just one factor is a difference. Otherwise null.
    /// </summary>
    public static (Expr Forward, Expr Backward)? Directions(Expr law)
    {
        var factors = law.Factors;
        if (factors.Index().Where(factor => IsDifference(factor.Item)).Take(2).ToList() is not [var (at, difference)])
        {
            return null;
        }

        var gain = Expr.Product(
            factors.SetItem(at, Expr.Sum(difference.Terms.Where(term => term.Coefficient.Sign > 0)))
        );
        var loss = Expr.Product(
            factors.SetItem(
                at,
                Expr.Sum(difference.Terms.Where(term => term.Coefficient.Sign < 0).Select(term => -term))
            )
        );
        return law.Coefficient.Sign > 0 ? (gain, loss) : (-loss, -gain);
    }

    /// <summary>
    /// What is left of a law once each reactant is taken out to the power of its coefficient, or null if one is
    /// missing.
    /// </summary>
    public static Expr? WithoutReactants(Expr law, IEnumerable<Participant> reactants)
    {
        var owed = reactants.ToDictionary(reactant => reactant.Name, reactant => reactant.Coefficient);
        var kept = new Stack<Expr>();
        foreach (var factor in law.Factors.Reverse())
        {
            var (basis, power) = factor is { Kind: ExprKind.Power, Arguments: [var b, { IsNumber: true } p] }
                ? (b, p.Value)
                : (factor, Rational.One);
            if (basis.Kind == ExprKind.Symbol && power.Sign > 0 && owed.GetValueOrDefault(basis.Name) >= power)
            {
                owed[basis.Name] -= power;
            }
            else
            {
                kept.Push(factor);
            }
        }

        return owed.Values.All(power => power.IsZero) ? Expr.Product(kept) : null;
    }

    /// <summary>The product without one occurrence of a factor, or null if it has none.</summary>
    public static Expr? Without(Expr product, Expr factor) =>
        product.Factors.IndexOf(factor) is >= 0 and var at ? Expr.Product(product.Factors.RemoveAt(at)) : null;

    private static bool IsDifference(Expr factor) =>
        factor.Kind == ExprKind.Sum
        && factor.Terms.Any(term => term.Coefficient.Sign > 0)
        && factor.Terms.Any(term => term.Coefficient.Sign < 0);
}
