using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reports.Documents;
using static CrnTimescales.Reports.Explanation.Blackboard;
using static CrnTimescales.Reports.Timescales.Wording;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The method worked through with one network's own matrices.</summary>
internal static class Derivation
{
    private const int MostBranchesShown = 3;

    /// <summary>The report, followed by the derivation.</summary>
    public static Document WithDerivation(this Document report, Findings findings, bool isFull) =>
        report with
        {
            Blocks = [.. report.Blocks, new Heading(1, "The derivation, step by step"), .. Blocks(findings, isFull)],
        };

    private static List<Block> Blocks(Findings findings, bool isFull)
    {
        if (findings.Graded is not { } graded)
        {
            return [new Paragraph("The equations could not be written as exact formulas, so there is no derivation to show.")];
        }

        var board = new Blackboard(new(findings, isFull));
        var blocks = graded.Variables.Budget.Try(Allowance.Derivation, () => Write(board, findings));
        return blocks.IsFinished ? blocks.Value : [.. board.Blocks, new Warning($"The derivation stops here: {blocks.Stop.Message}.")];
    }

    private static List<Block> Write(Blackboard board, Findings findings)
    {
        GradingStep.Write(board, findings);
        foreach (var level in findings.Levels)
        {
            new LevelSteps(board, level).Write();
            HidingStep.Write(board, level);
        }

        if (findings.Levels.IsEmpty)
        {
            Refusal(board, findings);
        }
        else
        {
            HidingStep.WriteLast(board, findings);
        }

        if (board.Words.HasCut)
        {
            board.Say(Prose.Of($"The longest formulas of this derivation were left out. {new Code("--full")} writes them too."));
        }

        return board.Blocks;
    }

    private static void Refusal(Blackboard board, Findings findings)
    {
        var (f0, end) = (Symbol("F", 0), findings.Chain.End);
        board.Step("Look for a critical manifold");
        board.Say(
            findings.Verdict switch
            {
                Verdict.NoSmallParameter => Prose.Of($"Every term has the same order, so there is no {Symbol("F", 1)} to treat as a perturbation."),
                Verdict.NoCriticalManifold => Prose.Of(
                    $"The method needs a curve or a surface on which {f0} vanishes. Here there is none, "
                        + $"so the fast reactions leave nothing for the slow ones to move along."
                ),
                Verdict.NotNormallyHyperbolic => Prose.Of(
                    $"{f0} vanishes on a manifold. To go on, every direction off it must decay or grow exponentially, "
                        + $"which the Jacobian {Symbol("DF", 0)} decides."
                ),
                _ => Prose.Of($"The zeros of {f0} could not be worked out within the limits."),
            }
        );
        foreach (var branch in end.Branches.Where(branch => branch.Defect is not (Defect.None or Defect.Singular)).Take(MostBranchesShown))
        {
            var where = Inline(board.Words.Defining(branch));
            board.Say(Prose.Of($"Where {where}, a set of dimension {branch.Dimension}, the Jacobian is"));
            board.Show(new Equation(Symbol("DF", 0), board.Matrix(findings.Graded!.Field.Jacobian.Map(branch.Chart.Restrict))));
            board.Say(
                branch.Defect == Defect.Imaginary
                    ? "It has eigenvalues on the imaginary axis, so to first order the fast motion circles the set."
                    : "Its eigenvalue 0 occurs more often than the set has dimensions, so some direction off the set is not fast at all."
            );
        }
    }
}
