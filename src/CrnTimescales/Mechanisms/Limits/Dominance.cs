using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Mechanisms.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Limits;

/// <summary>The terms of a sum that a limit keeps, and the sizes of those that it drops: Large ≫ Small.</summary>
internal sealed record Dominance(RationalFunction Large, RationalFunction Small)
{
    private const int LongestStated = 24;

    /// <summary>
    /// The same conditions without common factors, and without those that another implies. Null if they are too long
    /// to be read.
    /// </summary>
    public static ImmutableArray<Dominance>? Shortened(VariableTable variables, IEnumerable<Dominance> conditions)
    {
        if (conditions.Any(one => one.Large.Numerator.TermCount + one.Small.Numerator.TermCount > LongestStated))
        {
            return null;
        }

        var shares = conditions.Select(one => WithoutRoots(variables, one.Small / one.Large)).Distinct().ToList();
        return
        [
            .. from share in shares
            where !shares.Exists(other => variables.ManifestSign(other - share) > 0)
            let unit = share.Ring.Constant(share.Coefficient.Denominator) * share.Denominator
            let sign = variables.ManifestSign(unit) < 0 || share.Coefficient.Sign < 0 ? -unit : unit
            select new Dominance(sign, share * sign),
        ];
    }

    /// <summary>In the report's names, as in [S] ≫ Km, where that is shorter.</summary>
    public (Expr Large, Expr Small) Written(VariableTable variables, LawPrinter printer)
    {
        var (large, small) = (printer.InConstants(Large), printer.InConstants(Small));
        if (variables.ManifestSign(Large) <= 0 || variables.ManifestSign(Small) <= 0)
        {
            return (large, small);
        }

        var sides = printer
            .Short(Large / Small)
            .Factors.ToLookup(one =>
                one is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: true, Value.Sign: < 0 }] }
            );
        var above = Expr.Product(sides[false]);
        var below = Expr.Product(sides[true].Select(one => Expr.Power(one.Arguments[0], -one.Arguments[1])));
        var whole = Expr.Number(above.Coefficient.Denominator);
        (above, below) = (whole * above, whole * below);
        return above.Size + below.Size < large.Size + small.Size - 1 ? (above, below) : (large, small);
    }

    /// <summary>A power of a product is small just where the product is.</summary>
    private static RationalFunction WithoutRoots(VariableTable variables, RationalFunction share)
    {
        var roots = share.Variables.Where(v => variables[v].Atom?.Kind == AtomKind.Root).ToList();
        return
            roots.Count > 0
            && share.Factors().All(one => one.Base.TermCount == 1 || !one.Base.Variables.Any(roots.Contains))
            && variables.ManifestSign(share) > 0
            ? variables.ReduceRoots(share.Pow(roots.Max(v => variables[v].Atom!.RootDegree)))
            : share;
    }
}
