using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The method worked through with one network's own matrices.</summary>
internal static class Derivation
{
    /// <summary>The report, followed by the derivation.</summary>
    public static Document WithDerivation(this Document report, Findings findings, bool isFull)
    {
        var hats = findings.Graded is null ? null : new ScaledNames(findings).Definition();
        var isDefined =
            hats is null || report.Blocks.OfType<Paragraph>().Any(one => one.Text.Parts.Contains(hats.Parts[0]));
        return report with
        {
            Blocks =
            [
                .. report.Blocks,
                new Heading(1, "The derivation, step by step"),
                .. Block.Present(isDefined ? null : new Paragraph(hats!)),
                .. Blocks(findings, isFull),
            ],
        };
    }

    private static List<Block> Blocks(Findings findings, bool isFull)
    {
        if (findings.Graded is null)
        {
            return
            [
                new Paragraph(
                    "The equations could not be written as exact formulas, so there is no derivation to show."
                ),
            ];
        }

        var (steps, method) = (new DerivationBuilder(new(findings, isFull)), new WorkedMethod(findings));
        return steps.Words.InScaled(() =>
            (Outcome.Of(() => Write(steps, findings, method)) ?? method.Stop) is { } stop
                ? [.. steps.Blocks, new Warning($"The derivation stops here: {stop.Message}.")]
                : steps.Blocks
        );
    }

    private static void Write(DerivationBuilder steps, Findings findings, WorkedMethod method)
    {
        if (method.Field is var (terms, isWhole))
        {
            GradingStep.Write(steps, terms, isWhole);
        }

        foreach (var level in method.Levels)
        {
            new CriticalSteps(steps, level).Write();
            new ExpansionSteps(steps, level).Write();
            HidingStep.Write(steps, level.Found);
        }

        if (method.Stop is null && findings.Levels.IsEmpty)
        {
            Refusal(steps, findings, method);
        }
        else if (method.Stop is null)
        {
            HidingStep.WriteLast(steps, findings);
        }

        if (steps.Words.HasCut)
        {
            steps.Text($"The longest formulas of this derivation were left out. `--full` writes them too.");
        }
    }

    private static void Refusal(DerivationBuilder steps, Findings findings, WorkedMethod method)
    {
        steps.Begin("Look for a critical manifold");
        steps.Sentences(
            findings.Verdict switch
            {
                Verdict.NoSmallParameter => Prose.Of(
                    $"Every term has the same order, so there is no $F_1$ to treat as a perturbation."
                ),
                Verdict.NoCriticalManifold => Prose.Of(
                    $"The method needs a curve or a surface on which $F_0$ vanishes. "
                        + $"Here there is none in the region of interest, "
                        + $"so the fast terms leave nothing for the slow ones to move along."
                ),
                Verdict.NotNormallyHyperbolic => Prose.Of(
                    $"$F_0$ vanishes on a manifold. To go on, every direction off it must decay or grow exponentially, "
                        + $"which the Jacobian $DF_0$ decides."
                ),
                _ => Prose.Of($"The zeros of $F_0$ could not be worked out within the limits."),
            }
        );
        foreach (var (branch, jacobian) in method.Jacobians)
        {
            steps.Text(
                $"Where {Wording.Inline(steps.Words.Defining(branch))}, a set of dimension {branch.Dimension}, "
                    + $"the Jacobian is"
            );
            steps.Equations(Formula.Of($"DF_0 = {steps.Matrix(jacobian)}"));
            steps.Sentences(
                branch.Defect == Defect.Imaginary
                    ? "It has eigenvalues on the imaginary axis, so to first order the fast motion circles the set."
                    : "Its eigenvalue 0 occurs more often than the set has dimensions, "
                        + "so some direction off the set is not fast at all."
            );
        }
    }
}
