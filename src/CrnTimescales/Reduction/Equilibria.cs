using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction;

/// <summary>An isolated equilibrium of the last flow, or a group of those that are not rational.</summary>
/// <param name="Stability">
/// In the whole space, across the slow manifolds as well as within the last; null if it is not hyperbolic.
/// </param>
/// <param name="Values">
/// Each species' actual value to leading order, in the constants and totals; null if they are not rational.
/// </param>
/// <param name="IsExact">Whether the full model rests exactly there, for every eps.</param>
/// <param name="Branches">The branches of the last flow that it stands for.</param>
internal sealed record Equilibrium(
    Stability? Stability,
    ImmutableArray<RationalFunction>? Values,
    bool IsExact,
    List<Branch> Branches
)
{
    /// <summary>
    /// For a species whose value is given as 0 but is not proved to be, the power of eps that bounds it.
    /// </summary>
    public ImmutableDictionary<int, int> Bounds { get; init; } = [];
}

internal static class Equilibria
{
    private static readonly Stability Unsettled = new(StabilityKind.Undetermined, Proof.None);

    /// <summary>The rational ones, and one entry for all the others that have the same species at zero.</summary>
    public static IEnumerable<Equilibrium> Of(Findings findings)
    {
        var points = Branches(findings)
            .Select(branch =>
                findings
                    .Graded!.Variables.Budget.Try(Allowance.Description, () => Describe(findings, branch))
                    .Or(new Equilibrium(Unsettled, null, false, [branch]))
            )
            .ToList();
        var others = points
            .Where(point => point.Values is null)
            .GroupBy(
                point => string.Join(' ', new ZeroSets(findings.Levels[^1]).ZeroVariables(point.Branches[0])),
                (_, group) => Merge([.. group])
            );
        return points.Where(point => point.Values is not null).Concat(others);
    }

    private static Equilibrium Describe(Findings findings, Branch branch)
    {
        var values = IsRational(branch.Piece) ? Values(findings, branch) : (ImmutableArray<RationalFunction>?)null;
        var point = new Equilibrium(Overall(findings, branch), values, IsExact(findings, branch), [branch]);
        if (point is not { IsExact: false, Stability: not null, Values: { } known })
        {
            return point;
        }

        // A hyperbolic equilibrium moves smoothly with eps, so a term that vanishes there leaves one of the next order.
        var (graded, terms) = (findings.Graded!, findings.Levels[^1].FirstTerms);
        var absent = FirstTerms.StayAtZero(graded, known);
        var bounds =
            from s in Enumerable.Range(0, known.Length)
            let v = graded.Species[s]
            where known[s].IsZero && !absent.Contains(v) && terms[s].Order is not null
            select KeyValuePair.Create(
                v,
                terms[s].Order!.Value + graded.Variables[v].Scale + (terms[s].Value.IsZero ? 0 : 1)
            );
        return point with { Bounds = [.. bounds] };
    }

    private static Equilibrium Merge(List<Equilibrium> points)
    {
        var agree = points.TrueForAll(point =>
            point.Stability?.Kind == points[0].Stability?.Kind && point.Stability?.Conditions.IsEmpty != false
        );
        return new(
            agree ? points[0].Stability : Unsettled,
            null,
            points.TrueForAll(point => point.IsExact),
            [.. points.SelectMany(point => point.Branches)]
        );
    }

    private static IEnumerable<Branch> Branches(Findings findings) =>
        findings is { Chain.End.Kind: EndKind.IsolatedEquilibria, Levels.IsEmpty: false }
        && findings.Levels.Length == findings.Chain.Levels.Length
            ? findings.Chain.End.Branches.Where(branch =>
                branch.Dimension <= findings.Graded!.Totals.Length && branch.Defect != Defect.Singular
            )
            : [];

    private static bool IsRational(Chart piece) =>
        piece.Space.Coordinates.All(v => piece.Variables[v].Role == Role.Total);

    /// <summary>A point that attracts within a manifold is stable only where that manifold attracts too.</summary>
    private static Stability? Overall(Findings findings, Branch branch)
    {
        var (graded, across) = (findings.Graded!, findings.Levels.Select(level => level.Level.Stability).ToList());
        if (branch.Stability is not { } within)
        {
            return null;
        }

        // A level's stability is proved where its species are positive, and a point where one is zero need not border
        // on that part.
        var point = graded.Species.Zip(branch.Species).ToDictionary();
        var domain = new Domain(branch.Chart.Space, point.Select(pair => (pair.Key, pair.Value)));
        var withTotals = point
            .Concat(branch.Chart.Map.Where(pair => graded.Variables[pair.Key].Role == Role.Total))
            .ToDictionary();
        var provided = findings
            .Levels.Select(level => level.Level.Choice.Branch)
            .SelectMany(above =>
                new Domain(
                    above.Chart.Space,
                    graded.Species.Zip(above.Species).Where(s => point[s.First].IsZero)
                ).Conditions
            )
            .Select(f => branch.Chart.Space.Simplify(graded.Variables.Substitute(f, withTotals)))
            .Where(f => !f.IsZero && domain.WeakSign(f) <= 0)
            .ToList();
        if (provided.Exists(f => domain.WeakSign(f) < 0))
        {
            return Unsettled;
        }

        if (provided.Count == 0 && across.Append(within).All(part => part.Kind == StabilityKind.Attracting))
        {
            return within;
        }

        List<Stability> all = [within, .. across];
        var unstable = Unsettled with { Conditions = [-graded.Ring.One] };
        if (all.Exists(part => part.Kind is StabilityKind.Repelling or StabilityKind.Saddle))
        {
            return provided.Count > 0 ? (within.AttractsNowhere ? unstable : Unsettled)
                : all.TrueForAll(part => part.Kind == StabilityKind.Repelling) ? within
                : all.Exists(part => part.Kind is StabilityKind.Attracting or StabilityKind.Saddle)
                    ? new Stability(StabilityKind.Saddle, within.Proof)
                : unstable;
        }

        var conditions = all.SelectMany(part => part.Conditions).Concat(provided).ToList();
        if (
            !IsRational(branch.Piece)
            || all.Exists(part => part.Kind != StabilityKind.Attracting && part.Conditions.IsEmpty)
            || conditions.Exists(f =>
                graded.Variables.Plain(f.Variables).Any(v => graded.Variables[v].Role == Role.Coordinate)
            )
        )
        {
            return Unsettled;
        }

        ImmutableArray<RationalFunction> open =
        [
            .. conditions
                .Select(f => graded.Variables.Substitute(f, point))
                .Where(f => domain.WeakSign(f) <= 0)
                .Select(domain.OpenPart)
                .Distinct(),
        ];
        return open.Any(f => f.IsZero) ? null
            : open.IsEmpty ? new Stability(StabilityKind.Attracting, Proof.Signs)
            : Unsettled with { Conditions = open };
    }

    private static bool IsExact(Findings findings, Branch branch)
    {
        var graded = findings.Graded!;
        var charts = findings.Levels.Select(level => level.Level.Chart).Append(branch.Piece);
        bool Vanishes(RationalFunction row) =>
            charts.Aggregate((RationalFunction?)row, (f, chart) => f is null ? null : chart.TryRestrict(f)) is { } rate
            && branch.Piece.Space.Remainder(rate.Numerator).IsZero;

        // Totals that mix scales are met only to leading order by the point as it is written.
        return graded.Exact.All(Vanishes)
            && (
                !IsRational(branch.Piece)
                || graded.Totals.All(total =>
                    total
                        .Weights.Where((weight, s) => total.Lags[s] != 0 && !branch.Species[s].IsZero)
                        .All(weight => weight.IsZero)
                )
            );
    }

    /// <summary>A species that vanishes on the whole of the last manifold shows its first term that does not.</summary>
    private static ImmutableArray<RationalFunction> Values(Findings findings, Branch branch)
    {
        var graded = findings.Graded!;
        return
        [
            .. graded.Species.Zip(
                findings.Levels[^1].FirstTerms,
                (v, term) =>
                    RateLaws.Unscale(graded, branch.Piece.Restrict(term.Value))
                    * graded.EpsTo((term.Order ?? 0) + graded.Variables[v].Scale)
            ),
        ];
    }
}
