using CrnTimescales.Reduction.Branches;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;

namespace CrnTimescales.Reports.Timescales;

/// <summary>Words for why a level follows its branch, and for what the run from the initial values does.</summary>
internal sealed class ChoiceWording(Wording words, Level level)
{
    private const string Followed = "Followed in numbers from the initial values,";

    private readonly BranchChoice choice = level.Choice;

    private string Flow => level.Above is null ? "the fast flow" : "the leading flow of the level above";

    public Prose Reason() =>
        (choice.Reason, choice.Arrival) switch
        {
            (ChoiceReason.Only, _) => "The leading field vanishes on several branches, and only one can be reduced.",
            (ChoiceReason.Asked, _) => "The branch that you asked for is followed.",
            (ChoiceReason.Reached, Arrival.Seeded) =>
                $"{Followed} {Flow} first stops short, but slower steps move it on to the branch that is followed.",
            (ChoiceReason.Reached, Arrival.ThroughCrossing) =>
                $"{Followed} {Flow} stops where branches cross. Slower steps carry it onto the one that is followed.",
            (ChoiceReason.Reached, _) => $"{Followed} {Flow} reaches the branch that is followed.",
            (ChoiceReason.Preferred, _) =>
                "A branch with non-negative points is preferred, then one that attracts, and then the largest.",
            _ => "Several branches are equally good. The one with the longest chain of timescales is followed, "
                + "then the one with the fastest, then one with an equilibrium, and then the first.",
        };

    public IEnumerable<Prose> Warnings()
    {
        var absent = words.Graded.Network.Split.Absent.Select(name => words.Variables.Find(name)!.Value).ToList();
        if (level.Above is null && absent.Count > 0)
        {
            var (stay, them) = absent.Count == 1 ? ("stays", "it") : ("stay", "them");
            yield return Prose.Of(
                $"{words.Names(absent)} {stay} at 0 in this run, "
                    + $"which then keeps off the branches that hold in general. "
                    + $"So the rates are taken without {them}, and these formulas hold only at 0."
            );
        }

        if (Warning() is { } warning)
        {
            yield return warning;
        }
    }

    private Prose? Warning()
    {
        var (number, option) = (level.Number, new CodeSpan("--branch"));
        var hasStart = words.Graded.Network.Species.Any(species => species.Initial is not null);
        return (choice.Arrival, choice.Reason) switch
        {
            (_, ChoiceReason.Asked) => null,
            (Arrival.Missed, _) => Prose.Of(
                $"{Followed} {Flow} comes to rest off manifold {number}, "
                    + $"so the formulas on it do not describe that run."
            ),
            (Arrival.ThroughCrossing, _) => Prose.Of(
                $"The run lands where manifold {number} crosses another branch, and is not normally hyperbolic. "
                    + $"The formulas hold only once slower steps have carried it away from the crossing."
            ),
            (Arrival.AtCrossing, _) => Prose.Of(
                $"The run lands where manifold {number} crosses another branch, and was not seen to leave. "
                    + $"The formulas do not hold at a crossing."
            ),
            (Arrival.Varies, _) => Prose.Of(
                $"Whether the run reaches manifold {number} depends on the constants. Give them values, "
                    + $"or choose with {option}."
            ),
            (_, not ChoiceReason.Tied) => null,
            _ when hasStart => Prose.Of(
                $"Manifold {number} has a rival branch, and the run could not be followed to either. "
                    + $"Choose with {option}."
            ),
            _ => Prose.Of(
                $"Manifold {number} has a rival branch, and the initial amounts decide between them. "
                    + $"Give `init`, or choose with {option}."
            ),
        };
    }
}
