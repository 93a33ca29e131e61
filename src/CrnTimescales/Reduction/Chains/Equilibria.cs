using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>An isolated equilibrium of the last flow, or all those that are not rational.</summary>
/// <param name="Branch">Its equations and stability.</param>
/// <param name="Values">Each species' actual value to leading order, in the constants and totals; null if they are not rational.</param>
/// <param name="IsExact">Whether the full model rests exactly there, for every eps.</param>
internal sealed record Equilibrium(Branch Branch, ImmutableArray<RationalFunction>? Values, bool IsExact);

internal static class Equilibria
{
    private const long WorkOfDescribing = 5_000_000;

    /// <summary>The rational ones, and at most one entry for all the others.</summary>
    public static IEnumerable<Equilibrium> Of(Findings findings)
    {
        var points = Branches(findings).Select(branch => findings.Graded!.Alphabet.Budget.Attempt(
            WorkOfDescribing,
            () => new Equilibrium(branch, IsRational(branch.Piece) ? Values(findings, branch) : null, IsExact(findings, branch)),
            new Equilibrium(branch, null, false))).ToList();
        var others = points.FindAll(point => point.Values is null);
        var agree = others.Select(point => point.Branch.Stability?.Kind).Distinct().Count() <= 1;
        return points.Except(others).Concat(others.Take(1).Select(point => new Equilibrium(
            agree ? point.Branch : point.Branch with { Stability = new Stability(StabilityKind.Undetermined, Proof.None) }, null, others.TrueForAll(other => other.IsExact))));
    }

    /// <summary>The equations of those that are not rational.</summary>
    public static ImmutableArray<Polynomial> Equations(Findings findings) =>
        RestingSets.Equations(findings.Levels[^1], [.. Branches(findings).Select(branch => branch.Piece).Where(piece => !IsRational(piece))]);

    private static IEnumerable<Branch> Branches(Findings findings) =>
        findings is { Chain.End.Kind: EndKind.IsolatedEquilibria, Levels.IsEmpty: false } && findings.Levels.Length == findings.Chain.Levels.Length
            ? findings.Chain.End.Branches.Where(branch => branch.Dimension <= findings.Graded!.Totals.Length && branch.Defect != Defect.Singular)
            : [];

    private static bool IsRational(Chart piece) => piece.Space.Coordinates.All(v => piece.Alphabet[v].Role == Role.Total);

    private static bool IsExact(Findings findings, Branch branch)
    {
        var graded = findings.Graded!;
        try
        {
            // Totals that mix scales are met only to leading order by the point as it is written.
            return graded.Exact.All(row => branch.Piece.Space.Remainder(branch.Piece.Restrict(
                    findings.Levels.Aggregate(row, (f, level) => level.Level.Chart.Restrict(f))).Numerator).IsZero)
                && graded.Totals.All(total => total.Weights.Select((weight, s) => weight.IsZero || total.Lags[s] == 0 || branch.Species[s].IsZero).All(holds => holds));
        }
        catch (DivideByZeroException)
        {
            return false;
        }
    }

    /// <summary>A species that vanishes on the whole of the last manifold shows its first term that does not.</summary>
    private static ImmutableArray<RationalFunction> Values(Findings findings, Branch branch)
    {
        var (graded, series) = (findings.Graded!, findings.Levels[^1].Series.Species);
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
