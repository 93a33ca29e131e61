using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Diagnostics;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Proposition 4.1 and the rank test that extends it.</summary>
internal sealed class PropositionSection(Wording words)
{
    /// <summary>
    /// The test speaks of the zeros of r1. It says nothing of a drift across closed orbits, or of growth without bound.
    /// </summary>
    public static string NothingHides(Findings findings) =>
        findings.SlowerMotion.MayContinue() ? "no slower manifold hides" : "no timescale hides";

    public IEnumerable<Block> Blocks() =>
        words.Findings.Proposition41 is { } test
            ? Block.Under(
                new Heading(1, "Proposition 4.1: can a timescale hide?"),
                new Paragraph(Verdict(test)),
                new Equations([.. test.Equilibria.Select(words.Vanishing)])
            )
            : [];

    private Prose Verdict(Proposition41 test)
    {
        const string Applies = "There is one fast and one slow direction of reaction, so the proposition applies.";
        string[] shapes = ["points", "curve", "surface"];
        var shape = shapes.ElementAtOrDefault(words.Findings.Levels[0].Level.Space.Dimension - 1) ?? "manifold";
        var cause =
            test.JointRank == 1
                ? "They are parallel: the fast reaction undoes whatever the slow one does"
                : "The slow rate vanishes on the manifold";
        return test.Verdict switch
        {
            PropositionVerdict.OnlyEquilibria =>
                $"{Applies} The slow flow stops only at true equilibria of the full model, "
                    + $"so {NothingHides(words.Findings)}. "
                    + $"If there are any, they are the {shape} on which both net rates vanish:",
            PropositionVerdict.NoSlowFlow => $"{Applies} {cause}, so there is no slow flow.",
            _ when test.IsLinearInEps => RankTest(test),
            _ => Prose.Of(
                $"Neither the proposition nor its rank test applies, "
                    + $"because the equations have terms beyond order $eps$."
            ),
        };
    }

    private Prose RankTest(Proposition41 test) =>
        Prose.Join(
            Prose.Of(
                $"The proposition does not apply: it needs the fast stoichiometry $N_0$ and the slow one $N_1$ to have "
                    + $"rank 1, "
                    + $"and their ranks are {test.FastRank} and {test.SlowRank}."
            ),
            test.RulesOutHiding
                ? Prose.Of(
                    $"Its proof still does. Together they have rank {test.JointRank}, so they share no direction: "
                        + $"the slow flow stops only at true equilibria, and {NothingHides(words.Findings)}."
                )
                : Prose.Of(
                    $"Together they have rank {test.JointRank}, so the fast processes can undo some of the slow ones, "
                        + $"and the rank test does not rule out a hidden timescale."
                ),
            test.Undone.IsEmpty ? null : Prose.Of($"The overlap holds {NetworkPhrases.Schemes(test.Undone)}.")
        );
}
