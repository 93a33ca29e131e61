using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Timescales;

namespace CrnTimescales.Reports.Explanation;

/// <summary>Why a timescale hides, or why none can.</summary>
internal static class HidingStep
{
    public static void Write(DerivationBuilder steps, LevelFindings findings)
    {
        if (findings.Timescale is not { Order: > 1 } timescale)
        {
            return;
        }

        var (level, order) = (findings.Level, timescale.Order);
        steps.Begin(
            Prose.Of($"See why the timescale of order {order} {(timescale.IsHidden ? "hides" : "does not hide")}")
        );
        steps.Sentences(
            Prose.Of(
                $"One would expect the flow at order {order} to come from $F_{order}$ of step 1, "
                    + $"the terms declared at that order. "
                    + $"Passing it through {(level.Number > 1 ? "each level's" : "the matrix")} "
                    + $"$Q${(level.Number > 1 ? " in turn" : "")} "
                    + $"gives the expected flow of {steps.Names(level.Space.Free)}:"
            )
        );
        steps.Equations(
            Formula.Of($"{new Words("expected")} = {steps.Vector(timescale.Direct)}"),
            Formula.Of($"{new Words("found")} = {steps.Vector(level.FreeFlow(order))}")
        );
        if (!timescale.IsHidden)
        {
            steps.Sentences(
                timescale.IsMaskedByScaling
                    ? "They differ only because the small species are rescaled, "
                        + "which files their part of a reaction under a lower order. "
                        + "The sums of species that all faster reactions conserve change at the written rates of this "
                        + "order, "
                        + "and they fix the state. So nothing is hidden."
                    : "They agree, so this timescale is the declared one."
            );
            return;
        }

        var letters = level.Number > 1 ? ", in the letters of the first level" : "";
        steps.Sentences(
            "They differ, so the timescale is hidden.",
            timescale.Drivers.IsEmpty
                ? null
                : Prose.Of(
                    $"The state is held off the first critical manifold by "
                        + $"{NetworkPhrases.Schemes(timescale.Drivers)}, "
                        + $"at the distance $eps·phi_1${letters}."
                )
        );
        foreach (var share in timescale.Shares.Where(share => share.Flow.Any(entry => !entry.IsZero)))
        {
            steps.Sentences(Cause(share));
            var term = HiddenSection.TermOfG2(share.Kind);
            term = share.Kind == ShareKind.Drift ? Formula.Of($"({term})") : term;
            steps.Equations(Formula.Of($"{new Words("share of")}{term} = {steps.Vector(share.Flow)}"));
        }

        if (timescale.Shares.IsEmpty)
        {
            steps.Sentences(
                "The rest comes from faster terms, which act on the small corrections to the manifolds above.",
                timescale.Steps.IsEmpty
                    ? null
                    : Prose.Of($"The flow depends on the rates of {NetworkPhrases.Schemes(timescale.Steps)}.")
            );
        }
    }

    public static void WriteLast(DerivationBuilder steps, Findings findings)
    {
        steps.Begin("Ask whether a further timescale can hide");
        if (
            findings.Proposition41 is { IsLinearInEps: true } test
            && !findings.Timescales.Any(timescale => timescale.IsHidden)
        )
        {
            steps.Sentences(
                Prose.Of(
                    $"A slower manifold can hide only where $r_1$ vanishes although the slow terms do not. "
                        + $"There the projection has removed all of $F_1$, which must then lie along the fast fibres."
                ),
                Prose.Of(
                    $"The fast terms of step 1 span {English.Count(test.FastRank, "direction")}, "
                        + $"the slow terms {English.Number(test.SlowRank)}, "
                        + $"and both together {English.Number(test.JointRank)}."
                ),
                test.RulesOutHiding
                    ? Prose.Of(
                        $"So $N_0$ and $N_1$ share no direction. Wherever $r_1$ vanishes, "
                            + $"the fast and the slow terms both vanish: "
                            + $"the state is a true equilibrium, and {PropositionSection.NothingHides(findings)}."
                    )
                    : Prose.Of(
                        $"So $N_0$ and $N_1$ share a direction: the fast terms can undo some of what the slow ones do, "
                            + $"and this test alone rules nothing out."
                    ),
                test.Verdict == PropositionVerdict.NotApplicable
                    ? null
                    : "With one direction each, this is Proposition 4.1."
            );
        }

        steps.Sentences(
            findings.End.Kind switch
            {
                _ when findings.SlowerMotion is SlowerMotion.Degenerate or SlowerMotion.Singular =>
                    "The zeros of the last flow are isolated, but not all are hyperbolic, "
                        + "so the method says nothing of slower motion near them.",
                _ when findings.SlowerMotion == SlowerMotion.OtherBranch =>
                    "The last flow vanishes on a manifold that was not followed, so the question is open there.",
                EndKind.IsolatedEquilibria when findings.End.Stop is null =>
                    "The zeros of the last flow are isolated once any conserved totals are fixed, "
                        + "so there is no further manifold to move along.",
                EndKind.NoEquilibria =>
                    "The last flow has no zero in the region of interest, so there is no further critical manifold.",
                EndKind.ExactEquilibria =>
                    "What is left is a set of equilibria of the full equations, so nothing moves on it at any order.",
                EndKind.LossOfHyperbolicity => "The zeros of the last flow fail the test of the fast directions, "
                    + "so the method says nothing of slower motion there.",
                EndKind.NoFlow => Prose.Of(
                    $"Nothing moves on the last manifold through $eps^{findings.Chain.End.Depth}$. "
                        + $"A flow of higher order is not ruled out."
                ),
                EndKind.LevelLimit => "No further level was asked for, so the question is open.",
                _ => "The zeros of the last flow could not be worked out within the limits, so the question is open.",
            }
        );
    }

    private static Prose Cause(Share share)
    {
        var reactions = share.Steps.IsEmpty ? "" : Prose.Of($", here {NetworkPhrases.Schemes(share.Steps)}");
        return share.Kind switch
        {
            ShareKind.Drift => "The correction drifts as the state moves:",
            ShareKind.Direct => Prose.Of($"One part is from the terms declared at order 2{reactions}:"),
            ShareKind.Coupling => Prose.Of(
                $"At that distance the slow terms run at slightly different rates{reactions}:"
            ),
            _ => Prose.Of($"The fast terms that are not linear feel the square of that distance{reactions}:"),
        };
    }
}
