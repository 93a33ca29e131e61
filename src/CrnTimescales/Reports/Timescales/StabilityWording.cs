using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Hyperbolicity;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Words for a manifold's stability, and for what that rests on.</summary>
internal sealed class StabilityWording(Wording words)
{
    public static string Why(Defect defect) =>
        defect switch
        {
            Defect.Singular => "a rate law, or the reduction above it, has no value or no derivative there",
            Defect.RankDeficient =>
                "a direction across it has a zero eigenvalue, so the motion across it is slower than any exponential",
            Defect.Nilpotent => "the fast motion near it runs along it, not across it, so a fast eigenvalue is zero",
            _ => "some fast eigenvalues are purely imaginary, so to first order the fast motion circles it",
        };

    public IEnumerable<Block> Blocks(Stability stability)
    {
        var boundary = words.AnyZero(stability.LostOnBoundary) is { } edge
            ? Prose.Of($"Hyperbolicity is lost on the boundary, where {edge}.")
            : null;
        var lost = words.AnyZero(stability.LostWhere);
        if (stability.Kind is not (StabilityKind.Mixed or StabilityKind.Undetermined))
        {
            var exception = lost is null
                ? null
                : Prose.Of($"The exception is where {lost}: the reduction fails there.");
            return [Paragraph.Join(Proved(stability), Provided(stability), exception, boundary)];
        }

        var opening =
            stability.Kind == StabilityKind.Mixed
                ? "Its stability changes along it, as sampled points show."
                : "Its stability was not proved for all positive constants.";
        var verdict =
            stability.AttractsNowhere ? "It attracts nowhere."
            : stability.Conditions.IsEmpty ? "The condition for attraction is too large to find."
            : $"{(stability.IsUnconditional ? "It" : "With positive concentrations, it")} attracts exactly where";
        var failure = lost is null
            ? null
            : Prose.Of($"The reduction fails where hyperbolicity is lost, which can happen only where {lost}.");
        return Block.Present(
            Paragraph.Join(opening, verdict),
            stability.AttractsNowhere
                ? null
                : new Equations([.. stability.Conditions.Select(words.Condition).Select(words.Positive)]),
            Paragraph.Join(Provided(stability), failure, boundary)
        );
    }

    private static Prose Proved(Stability stability)
    {
        var basis = stability.Proof switch
        {
            Proof.Signs => "by the signs of its eigenvalues",
            Proof.RouthHurwitz => "by the Routh-Hurwitz criterion",
            Proof.FirstOrder => "because the fast part, linearised, is a first-order network",
            _ => "because the fast reactions are complex balanced (weakly reversible, of deficiency zero)",
        };
        var kind = stability.Kind == StabilityKind.Saddle ? "of saddle type" : BranchWording.Name(stability.Kind);
        var scope = stability.IsUnconditional
            ? "for all positive constants"
            : "wherever its concentrations are positive";
        return $"It is normally hyperbolic and {kind} {scope}, {basis}.";
    }

    private Prose? Provided(Stability stability) =>
        words.Provisos(stability) is { } conditions
            ? Prose.Of($"Its concentrations are positive only where {conditions}.")
            : null;
}
