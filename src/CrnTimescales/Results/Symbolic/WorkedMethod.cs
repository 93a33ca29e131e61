using CrnTimescales.Algebra;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Expansion;

namespace CrnTimescales.Results.Symbolic;

/// <summary>One order of the conjugacy equation: its right side G_i, and its solution r_i and phi_i.</summary>
internal sealed record SolvedOrder(
    ImmutableArray<RationalFunction> Inhomogeneity,
    ImmutableArray<RationalFunction> Flow,
    ImmutableArray<RationalFunction> Embedding,
    bool IsStill
);

/// <summary>The steps by which one level was reduced.</summary>
/// <param name="Found">The level.</param>
/// <param name="Leading">Shortens its formulas.</param>
/// <param name="Projection">P_0. It is square and nothing below needs it, so it is null for a large network.</param>
/// <param name="Orders">From order 1, at least to that of its leading flow.</param>
internal sealed record WorkedLevel(
    LevelFindings Found,
    LeadingTerms Leading,
    Matrix? Projection,
    List<SolvedOrder> Orders
);

/// <summary>The intermediate results of an analysis, which a derivation shows.</summary>
internal sealed class WorkedMethod
{
    private const int LargestProjection = 4;
    private const int MostBranches = 3;

    /// <param name="findings">An analysis whose equations could be written as formulas.</param>
    public WorkedMethod(Findings findings)
    {
        var graded = findings.Graded!;
        Stop = graded
            .Variables.Budget.Try(
                Allowance.Derivation,
                () =>
                {
                    Field = FieldTerm.Of(graded, Math.Max(findings.Options.Order, findings.Chain.Orders.Max()));
                    Levels.AddRange(findings.Levels.Select(Work));
                    var degenerate = (findings.Levels.IsEmpty ? findings.Chain.End.Branches : [])
                        .Where(branch => branch.Defect is not (Defect.None or Defect.Singular))
                        .Take(MostBranches);
                    Jacobians.AddRange(
                        degenerate.Select(branch => (branch, graded.Field.Jacobian.Map(branch.Chart.Restrict)))
                    );
                    return this;
                }
            )
            .Stop;
    }

    /// <summary>The equations by powers of eps, and whether these terms are all there is.</summary>
    public (List<FieldTerm> Terms, bool IsWhole)? Field { get; private set; }

    public List<WorkedLevel> Levels { get; } = [];

    /// <summary>After a refusal, DF_0 on the first few branches that are not normally hyperbolic.</summary>
    public List<(Branch Branch, Matrix Jacobian)> Jacobians { get; } = [];

    /// <summary>The limit that has left the rest undone.</summary>
    public Stop? Stop { get; }

    private static WorkedLevel Work(LevelFindings found)
    {
        var (level, manifold, projections) = (found.Level, found.Level.Manifold, found.Level.Manifold.Projections);
        SolvedOrder Solve(int i) =>
            new(
                manifold.Inhomogeneity(i),
                manifold.Flow(i),
                manifold.Embedding(i),
                level.Space.IsZero(manifold.Flow(i))
            );
        var last = Math.Max(found.Series.Flow.Length - 1, level.Order ?? 0) - level.Field.Offset;
        var isSmall = projections.Tangent.RowCount <= LargestProjection;
        var projection = isSmall ? (projections.Tangent * projections.Slow).Map(level.Space.Simplify) : null;
        return new(found, new(found), projection, [.. Enumerable.Range(1, Math.Max(0, last)).Select(Solve)]);
    }
}
