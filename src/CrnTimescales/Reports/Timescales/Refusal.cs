using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Why a network has no reduction as it is graded, and what to try.</summary>
internal sealed class Refusal(Wording words)
{
    private readonly Findings findings = words.Findings;

    /// <summary>The cause, as a clause.</summary>
    public static string Cause(Findings findings) =>
        findings.Verdict switch
        {
            Verdict.NoSmallParameter =>
                "there is no small parameter: every term is of the same order, so nothing is fast or slow",
            Verdict.NotNormallyHyperbolic => $"the critical manifold is not normally hyperbolic: "
                + $"{StabilityWording.Why(findings.Chain.End.Branch!.Defect)}",
            _ => findings.Chain.End.Branches.IsEmpty
                ? "there is no critical manifold: the fastest processes never come to rest while no species is negative"
                : "there is no critical manifold: the fastest processes are in balance only at isolated points, "
                    + "which leave no room to move slowly",
        };

    public IEnumerable<Block> Blocks() =>
        Block.Present([
            Paragraph.Of($"This network has *no reduction* as it is written, because {Cause(findings)}."),
            findings.Verdict == Verdict.NotNormallyHyperbolic
                ? Paragraph.Of(
                    $"Fenichel's theorem then does not apply. The manifold need not persist, "
                        + $"and a series in $eps$ need not hold."
                )
                : null,
            .. Block.Under(
                new Paragraph("The fastest terms vanish here:"),
                new BranchWording(words).Table(findings.Chain.End.Branches, null, 1)
            ),
            .. findings.Verdict == Verdict.NoSmallParameter ? [] : new InputSection(words).Blocks(),
            .. new AdviceSection(findings).Blocks(),
        ]);
}
