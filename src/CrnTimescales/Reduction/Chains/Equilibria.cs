using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>An isolated equilibrium of the last flow.</summary>
/// <param name="Branch">Its equations and stability.</param>
/// <param name="Values">Each species' actual value to leading order, in the constants and totals; null if they are not rational.</param>
internal sealed record Equilibrium(Branch Branch, ImmutableArray<RationalFunction>? Values);

internal static class Equilibria
{
    /// <summary>The rational ones, and at most one entry for all the others.</summary>
    public static IEnumerable<Equilibrium> Of(Findings findings)
    {
        if (findings is not { Graded: { } graded, Chain.End.Kind: EndKind.IsolatedEquilibria } || findings.Levels.Length < findings.Chain.Levels.Length)
        {
            return [];
        }

        var points = findings.Chain.End.Branches.Where(branch => branch.Dimension <= graded.Totals.Length && branch.Defect != Defect.Singular)
            .Select(branch => new Equilibrium(branch, IsRational(branch.Piece) ? Values(findings, branch) : null)).ToList();
        var others = points.FindAll(point => point.Values is null);
        var agree = others.Select(point => point.Branch.Stability?.Kind).Distinct().Count() <= 1;
        return points.Except(others).Concat(others.Take(1).Select(point =>
            agree ? point : point with { Branch = point.Branch with { Stability = new Stability(StabilityKind.Undetermined, Proof.None) } }));
    }

    /// <summary>The equations of all the equilibria, in the coordinates of the last level, without factors that cannot vanish.</summary>
    public static IEnumerable<Polynomial> Equations(Findings findings)
    {
        var field = findings.Levels.IsEmpty ? findings.Graded!.Field : findings.Levels[^1].Level.SlowField();
        var pieces = findings.Chain.End.Branches.Where(branch => !IsRational(branch.Piece)).Select(branch => branch.Piece).ToList();
        return field[0].Where(rate => !rate.IsZero)
            .Select(rate => rate.Numerator.Factor().Factors.Select(factor => factor.Base)
                .Where(factor => pieces.Exists(piece => piece.Space.Remainder(piece.Restrict(factor).Numerator).IsZero)).DefaultIfEmpty(rate.Numerator).Aggregate((a, b) => a * b))
            .Concat(field.Space.Constraints.Select(constraint => constraint.Equation)).Distinct();
    }

    private static bool IsRational(Chart piece) => piece.Space.Coordinates.All(v => piece.Alphabet[v].Role == Role.Total);

    /// <summary>A species that vanishes on the whole of the last manifold shows its first term that does not.</summary>
    private static ImmutableArray<RationalFunction> Values(Findings findings, Branch branch)
    {
        var graded = findings.Graded!;
        var series = findings.Levels.IsEmpty ? [graded.Field.Species] : findings.Levels[^1].Series.Species;
        return
        [
            .. graded.Species.Select((v, s) =>
            {
                var order = Enumerable.Range(0, series.Length).FirstOrDefault(i => !series[i][s].IsZero);
                return RateLaws.Unscale(graded, branch.Piece.Restrict(series[order][s])) * graded.EpsTo(order + graded.Alphabet[v].Scale);
            }),
        ];
    }
}
