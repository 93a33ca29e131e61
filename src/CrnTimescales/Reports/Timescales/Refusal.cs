using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Search;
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
            Verdict.NoSmallParameter => "there is no small parameter: every term is of the same order, so nothing is fast or slow",
            Verdict.NotNormallyHyperbolic =>
                $"the critical manifold is not normally hyperbolic: {StabilityWording.Why(findings.Chain.End.Branch!.Defect)}",
            _ => findings.Chain.End.Branches.IsEmpty
                ? "there is no critical manifold: the fastest processes never come to rest while no species is negative"
                : "there is no critical manifold: the fastest processes are in balance only at isolated points, which leave no room to move slowly",
        };

    public IEnumerable<Block> Blocks()
    {
        yield return new Paragraph(Prose.Of($"This network has {new Strong("no reduction")} as it is written, because {Cause(findings)}."));
        if (findings.Verdict == Verdict.NotNormallyHyperbolic)
        {
            yield return new Paragraph(
                Prose.Of($"Fenichel's theorem then does not apply. The manifold need not persist, and a series in {Expr.Eps} need not hold.")
            );
        }

        if (!findings.Chain.End.Branches.IsEmpty)
        {
            yield return new Paragraph("The fastest terms vanish here:");
            yield return new BranchWording(words).Table(findings.Chain.End.Branches, null, 1);
        }

        yield return new Heading(1, "What to try");
        yield return new Paragraph(General());
        if (!findings.Advice.IsEmpty)
        {
            yield return new Paragraph(
                findings.Advice.Length == 1
                    ? "This was tried, and gives an attracting slow manifold:"
                    : "Each of these was tried, and gives an attracting slow manifold:"
            );
            yield return new Bullets([.. findings.Advice.Select(grading => Describe(findings.Network, grading))]);
        }
    }

    /// <summary>What to write in the file for a grading.</summary>
    public static Prose Describe(Network network, Regrade grading)
    {
        var speeds = network
            .Steps.Zip(grading.Orders)
            .GroupBy(pair => pair.Second)
            .OrderBy(group => group.Key)
            .Select(group => (Order: group.Key, Steps: Wording.Steps(group.Select(pair => pair.First))))
            .ToList();
        var sizes = network
            .Species.Zip(grading.Scales)
            .Where(pair => pair.Second > 0)
            .GroupBy(pair => pair.Second)
            .Select(group =>
                Prose.Of(
                    $"write {new Code($"small {string.Join(", ", group.Select(pair => pair.First.Name))}{(group.Key == 1 ? "" : " " + Kinetics.Speed(group.Key))}")}"
                )
            );
        var marks = speeds.Count < 2 ? [] : speeds.Skip(1).Select(speed => Prose.Of($"mark {speed.Steps} {new Code(Kinetics.Speed(speed.Order))}")).ToList();
        var rest =
            speeds.Count == 0 ? null
            : speeds.Count == 1 ? (Prose)"give all reactions one speed"
            : Prose.Of($"mark the others {new Code(Kinetics.Speed(speeds[0].Order))}");
        var sentence = Prose.List(sizes.Concat(marks).Concat(rest is null ? [] : [rest]));
        return Prose.Of($"{new Prose(sentence.Parts.SetItem(0, new Plain(Wording.Capital(((Plain)sentence.Parts[0]).Text))))}.");
    }

    private Prose General()
    {
        var suggest =
            findings.Network.Parameters.All(parameter => parameter.Value is not null)
            && findings.Network.Species.Any(species => species.Initial is not null)
                ? Prose.Of(
                    $"{new Code("crn suggest")} finds the splits that the file's values bear out, and {new Code("--auto --until T")} uses the best."
                )
            : findings.Network.Reactions.IsEmpty ? null
            : Prose.Of($"{new Code("crn suggest")} lists the splits that work.");
        return findings.Verdict switch
        {
            Verdict.NoSmallParameter => Wording.Join(
                Prose.Of(
                    $"Mark the fast reactions with {new Code("fast")}, name the rare species with {new Code("small")}, "
                        + $"or put {Expr.Eps} before the slow terms of an equation."
                ),
                suggest
            ),
            Verdict.NoCriticalManifold => Wording.Join(
                "Make fewer processes fast, so that they conserve something for the slow ones to change.",
                suggest
            ),
            _ when findings.Chain.End.Branch!.Defect == Defect.Imaginary => Prose.Of(
                $"A fast oscillation calls for averaging, which this tool does not do. If some damping is as fast as the oscillation, grade it so."
            ),
            _ => Prose.Of(
                $"A species that vanishes there is often of a size such as {Expr.Sqrt(Expr.Eps)}. Orders are whole numbers, "
                    + $"so declare it {new Code("small")} and double the orders of the slow steps."
            ),
        };
    }
}
