using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Expansion;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>What to try after a refusal.</summary>
internal sealed class AdviceSection(Findings findings)
{
    private readonly Network network = findings.Network;

    public IEnumerable<Block> Blocks()
    {
        var tried = English.Agree(findings.Advice.Length, "This was tried", "Each of these was tried");
        var instead = network.Split.OverridesMarks ? Prose.Of($", in place of `--fast` and `--small`") : null;
        var advice = Block.Under(
            Paragraph.Of(
                $"{tried}{instead}, and gives an attracting slow manifold. "
                    + $"Whether it fits the constants was not checked."
            ),
            Bullets.Of(findings.Advice.Select(grading => Describe(network, grading))),
            network.Gas is null || findings.Advice.IsEmpty
                ? null
                : Paragraph.Of($"Marks go in the .crn file that `crn convert` writes.")
        );
        return [new Heading(1, "What to try"), Paragraph.Join(General(), SteadyState(), Suggest()), .. advice];
    }

    /// <summary>Every change to the file that a grading needs.</summary>
    public static Prose Describe(Network network, Marks grading)
    {
        var sizes = network
            .Species.Zip(
                grading.Scales,
                (species, scale) => (species.Name, Old: network.Graded.ScaleOf(species), New: scale)
            )
            .ToList();
        var small = sizes
            .Where(size => size.New > 0)
            .GroupBy(size => size.New, size => size.Name)
            .Select(group =>
                $"small {string.Join(", ", group)}{(group.Key == 1 ? "" : " " + Kinetics.Speed(group.Key))}"
            )
            .Select(line => Prose.Of($"write {new CodeSpan(line)}"));
        var large = sizes
            .Where(size => size is { Old: > 0, New: 0 })
            .Select(size => (Prose)new Chemical(size.Name))
            .ToList();
        var speeds = network
            .Graded.Steps.Zip(grading.Orders)
            .GroupBy(pair => pair.Second, pair => pair.First)
            .OrderBy(group => group.Key)
            .Select(group => (Mark: new CodeSpan(Kinetics.Speed(group.Key)), Steps: NetworkPhrases.Schemes(group)))
            .ToList();

        // One common speed is only a unit of time, unless there are equations beside the reactions.
        var hasEquations = network.Species.Any(species => species.Equation is not null);
        Prose?[] changes =
        [
            .. small,
            large.Count == 0 ? null : Prose.Of($"take {Prose.List(large)} out of `small`"),
            .. speeds.Skip(1).Select(speed => Prose.Of($"mark {speed.Steps} {speed.Mark}")),
            speeds.Count == 0 ? null
            : speeds.Count > 1 ? Prose.Of($"mark the others {speeds[0].Mark}")
            : hasEquations ? Prose.Of($"mark all reactions {speeds[0].Mark}")
            : "give all reactions one speed",
            network.Graded.Charts.IsEmpty ? null : (Prose)"remove the charts",
            grading.Branch is { } branch ? Prose.Of($"add `--branch {branch}`") : null,
        ];
        var sentence = Prose.List(changes.OfType<Prose>());
        return Prose.Of(
            $"{new Prose(sentence.Parts.SetItem(0, new Plain(English.Capital(((Plain)sentence.Parts[0]).Text))))}."
        );
    }

    private Prose General() =>
        (findings.Verdict, findings.Chain.End.Branch) switch
        {
            _ when !network.Graded.Intermediates.IsEmpty => Prose.Of(
                $"Check the intermediates: each needs a step that makes it and one that uses it up, "
                    + $"and some species must be left to change slowly."
            ),
            (Verdict.NoSmallParameter, _) when network.Gas is not null => Prose.Of(
                $"Name the fast reactions with `--fast`, or the rare species with `--small`."
            ),
            (Verdict.NoSmallParameter, _) => Prose.Of(
                $"Mark the fast reactions with `fast`, name the rare species with `small`, "
                    + $"or put $eps$ before the slow terms of an equation."
            ),
            (Verdict.NoCriticalManifold, _) when findings.Chain.End.Branches.IsEmpty =>
                "Let each fast source have a fast sink, or make it slow.",
            (Verdict.NoCriticalManifold, _) =>
                "Make fewer processes fast, so that they conserve something for the slow ones to change.",
            (_, { Defect: Defect.Imaginary }) => "A fast oscillation calls for averaging, which this tool does not do. "
                + "If some damping is as fast as the oscillation, grade it so.",
            (_, { } branch) when branch.Species.Any(value => value.IsZero) => Prose.Of(
                $"A species that vanishes there is often of a size such as {Expr.Sqrt(Expr.Eps)}. "
                    + $"Orders are whole numbers, "
                    + $"so declare it `small` and double the orders of the slow steps."
            ),
            _ => "Other speeds or sizes may give a manifold that is normally hyperbolic.",
        };

    private Prose? SteadyState() =>
        network.Reactions.IsEmpty ? null
        : !network.Graded.Intermediates.IsEmpty
            ? Prose.Of($"`crn rate-law` looks at their steady state alone, with every other species taken as given.")
        : findings.Verdict == Verdict.NoSmallParameter
        || findings.Chain.End.Branch?.Species.Any(value => value.IsZero) == true
            ? Prose.Join(
                Prose.Of(
                    $"For a steady state, name the intermediates, as in `--intermediates A,B`, and the orders follow."
                ),
                network.Gas is null ? Prose.Of($"`crn rate-law` can pick them itself.") : null
            )
        : null;

    private Prose? Suggest() =>
        findings.Verdict == Verdict.NotNormallyHyperbolic ? null
        : network.Gas is not null
            ? Prose.Of($"With a start and `--targets`, `crn suggest` finds steady states that hold.")
        : network.Parameters.All(parameter => parameter.Value is not null)
        && network.Species.Any(species => species.Initial is not null)
            ? Prose.Of(
                $"`crn suggest` looks for splits that the file's values bear out, and `--auto --until T` uses the best."
            )
        : network.Reactions.IsEmpty ? null
        : Prose.Of($"`crn suggest` looks for splits that work.");
}
