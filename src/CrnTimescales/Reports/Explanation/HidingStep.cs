using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Timescales;
using static CrnTimescales.Reports.Explanation.Blackboard;
using static CrnTimescales.Reports.Timescales.Wording;

namespace CrnTimescales.Reports.Explanation;

/// <summary>Why a timescale hides, or why none can.</summary>
internal static class HidingStep
{
    public static void Write(Blackboard board, LevelFindings findings)
    {
        if (findings.Timescale is not { Order: > 1 } timescale)
        {
            return;
        }

        var (level, order) = (findings.Level, timescale.Order);
        board.Step(Prose.Of($"See why the timescale of order {order} {(timescale.IsHidden ? "hides" : "does not hide")}"));
        board.Say(
            Prose.Of(
                $"One would expect the flow at order {order} to come from {Symbol("F", order)} of step 1, the terms declared at that order. "
                    + $"Passing it through {(level.Number > 1 ? "each level's" : "the matrix")} {new Notation("Q")}{(level.Number > 1 ? " in turn" : "")} "
                    + $"gives the expected flow of {board.Names(level.Space.Free)}:"
            )
        );
        board.Show(new(new Words("expected"), board.Vector(timescale.Direct)), new(new Words("found"), board.Vector(level.FreeFlow(order))));
        if (!timescale.IsHidden)
        {
            board.Say(
                timescale.IsMaskedByScaling
                    ? "They differ only because the small species are rescaled, which files their part of a reaction under a lower order. "
                        + "The sums of species that all faster reactions conserve change at the written rates of this order, "
                        + "and they fix the state. So nothing is hidden."
                    : "They agree, so this timescale is the declared one."
            );
            return;
        }

        var letters = level.Number > 1 ? ", in the letters of the first level" : "";
        board.Say(
            "They differ, so the timescale is hidden.",
            timescale.Drivers.IsEmpty
                ? null
                : Prose.Of(
                    $"The state is held off the first critical manifold by {Steps(timescale.Drivers)}, "
                        + $"at the distance {Line(Expr.Eps, Times, Symbol("phi", 1))}{letters}."
                )
        );
        foreach (var share in timescale.Shares.Where(share => share.Flow.Any(entry => !entry.IsZero)))
        {
            board.Say(Cause(share));
            board.Show(new Equation(Line(new Words("share of"), Term(share.Kind)), board.Vector(share.Flow)));
        }

        if (timescale.Shares.IsEmpty)
        {
            board.Say(
                "The rest comes from faster terms, which act on the small corrections to the manifolds above.",
                timescale.Steps.IsEmpty ? null : Prose.Of($"The flow depends on the rates of {Steps(timescale.Steps)}.")
            );
        }
    }

    public static void WriteLast(Blackboard board, Findings findings)
    {
        var (n0, n1, r1) = (Symbol("N", 0), Symbol("N", 1), Symbol("r", 1));
        board.Step("Ask whether a further timescale can hide");
        if (findings.Proposition41 is { IsLinearInEps: true } test && !findings.Timescales.Any(timescale => timescale.IsHidden))
        {
            board.Say(
                Prose.Of(
                    $"A slower manifold can hide only where {r1} vanishes although the slow terms do not. "
                        + $"There the projection has removed all of {Symbol("F", 1)}, which must then lie along the fast fibres."
                ),
                Prose.Of(
                    $"The fast terms of step 1 span {Count(test.FastRank, "direction")}, the slow terms {Number(test.SlowRank)}, "
                        + $"and both together {Number(test.JointRank)}."
                ),
                test.RulesOutHiding
                    ? Prose.Of(
                        $"So {n0} and {n1} share no direction. Wherever {r1} vanishes, the fast and the slow terms both vanish: "
                            + $"the state is a true equilibrium, and {PropositionSection.NothingHides(findings)}."
                    )
                    : Prose.Of(
                        $"So {n0} and {n1} share a direction: the fast terms can undo some of what the slow ones do, "
                            + $"and this test alone rules nothing out."
                    ),
                test.Verdict == PropositionVerdict.NotApplicable ? null : (Prose)"With one direction each, this is Proposition 4.1."
            );
        }

        board.Say(
            findings.End.Kind switch
            {
                _ when findings.SlowerMotion is SlowerMotion.Degenerate or SlowerMotion.Singular =>
                    "The zeros of the last flow are isolated, but not all are hyperbolic, so the method says nothing of slower motion near them.",
                _ when findings.SlowerMotion == SlowerMotion.OtherBranch =>
                    "The last flow vanishes on a manifold that was not followed, so the question is open there.",
                EndKind.IsolatedEquilibria when findings.End.Stop is null =>
                    "The zeros of the last flow are isolated once any conserved totals are fixed, so there is no further manifold to move along.",
                EndKind.NoEquilibria => "The last flow has no zero in the region of interest, so there is no further critical manifold.",
                EndKind.ExactEquilibria => "What is left is a set of equilibria of the full equations, so nothing moves on it at any order.",
                EndKind.LossOfHyperbolicity =>
                    "The zeros of the last flow fail the test of the fast directions, so the method says nothing of slower motion there.",
                EndKind.NoFlow => Prose.Of(
                    $"Nothing moves on the last manifold through {EpsTo(findings.Chain.End.Depth)}. A flow of higher order is not ruled out."
                ),
                EndKind.LevelLimit => "No further level was asked for, so the question is open.",
                _ => "The zeros of the last flow could not be worked out within the limits, so the question is open.",
            }
        );
    }

    private static Formula Term(ShareKind kind) =>
        kind switch
        {
            ShareKind.Drift => Line(new Sign("("), Minus, Symbol("Dphi", 1), Times, Symbol("r", 1), new Sign(")")),
            ShareKind.Direct => Symbol("F", 2),
            ShareKind.Coupling => Line(Symbol("DF", 1), Times, Symbol("phi", 1)),
            _ => Line((Expr)new Rational(1, 2), Times, Applied(Symbol("D2F", 0), Symbol("phi", 1), Symbol("phi", 1))),
        };

    private static Prose Cause(Share share)
    {
        var reactions = share.Steps.IsEmpty ? "" : Prose.Of($", here {Steps(share.Steps)}");
        return share.Kind switch
        {
            ShareKind.Drift => "The correction drifts as the state moves:",
            ShareKind.Direct => Prose.Of($"One part is from the terms declared at order 2{reactions}:"),
            ShareKind.Coupling => Prose.Of($"At that distance the slow terms run at slightly different rates{reactions}:"),
            _ => Prose.Of($"The fast terms that are not linear feel the square of that distance{reactions}:"),
        };
    }
}
