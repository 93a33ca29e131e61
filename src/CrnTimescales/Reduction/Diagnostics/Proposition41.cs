using CrnTimescales.Algebra;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Reduction.Diagnostics;

internal enum PropositionVerdict
{
    NotApplicable,
    OnlyEquilibria,
    NoSlowFlow,
}

/// <summary>
/// Proposition 4.1 of the paper, for F = N0·f0 + eps·N1·f1 with one constant column each, and what its proof gives for
/// any number of columns: where the spans of N0 and N1 share no direction, every zero of r1 is an equilibrium of the
/// full model.
/// </summary>
/// <param name="Verdict">The proposition's own.</param>
/// <param name="IsLinearInEps">Whether the field has no order above 1, as both tests require.</param>
/// <param name="FastRank">The rank of N0.</param>
/// <param name="SlowRank">The rank of N1.</param>
/// <param name="JointRank">The rank of [N0 N1].</param>
internal sealed record Proposition41(
    PropositionVerdict Verdict,
    bool IsLinearInEps,
    int FastRank,
    int SlowRank,
    int JointRank
)
{
    /// <summary>Where the verdict is that only equilibria remain: f0 and f1, whose common zeros they are.</summary>
    public ImmutableArray<Polynomial> Equilibria { get; init; } = [];

    /// <summary>The slow reactions that the fast ones can undo, alone or together.</summary>
    public ImmutableArray<Step> Undone { get; init; } = [];

    public bool RulesOutHiding => IsLinearInEps && JointRank == FastRank + SlowRank;

    public static Proposition41 Of(GradedField graded, Chain chain)
    {
        // Reactions have whole-number columns, and a constant is part of a rate. In an equation it may be part of the
        // column.
        Func<int, bool> varies = graded.Network.Reactions.IsEmpty ? v => !graded.Variables.IsConstant(v) : _ => true;
        var (fast, slow) = (Spans.Of(graded.Field[0], varies), Spans.Of(graded.Field[1], varies));
        var test = new Proposition41(
            PropositionVerdict.NotApplicable,
            graded.IsLinearInEps,
            fast.Count,
            slow.Count,
            Spans.Independent([.. fast, .. slow]).Count
        );
        if (test.IsLinearInEps && !test.RulesOutHiding)
        {
            var columns = graded
                .Network.Graded.Steps.SelectMany(step =>
                    Spans.Of(graded.Share(step, 1), varies).Select(column => (Step: step, Column: column))
                )
                .ToList();
            bool IsUndone(ImmutableArray<RationalFunction> column)
            {
                var others = Spans
                    .Independent([column, .. columns.Select(other => other.Column)])
                    .Skip(1)
                    .Concat(fast)
                    .ToList();
                return Spans.Independent([.. others, column]).Count == Spans.Independent(others).Count;
            }

            test = test with
            {
                Undone = [.. columns.Where(pair => IsUndone(pair.Column)).Select(pair => pair.Step).Distinct()],
            };
        }

        if (test is not { IsLinearInEps: true, FastRank: 1, SlowRank: 1 } || chain.Levels.IsEmpty)
        {
            return test;
        }

        Polynomial Law(int order) => graded.Field[order].First(rate => !rate.IsZero).Numerator;
        return chain.Levels[0].Order == 1
            ? test with
            {
                Verdict = PropositionVerdict.OnlyEquilibria,
                Equilibria = [Law(0), Law(1)],
            }
            : test with
            {
                Verdict = PropositionVerdict.NoSlowFlow,
            };
    }
}
