using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Language.Writing;

/// <summary>Writes a reaction as a line of a .crn file.</summary>
internal sealed class ReactionLines(NameSpeller names, Func<Expr, string> formula, bool hasSpeeds)
{
    public string Write(Reaction reaction, int index)
    {
        var isNumbered = reaction.Label == string.Create(CultureInfo.InvariantCulture, $"R{index + 1}");
        var label = isNumbered ? "" : NameSpeller.Label(reaction.Label) + ": ";
        var steps = reaction.Steps;
        bool HasSpeed(int i) => hasSpeeds && (i == steps.Length - 1 || steps[i].Order != steps[1].Order);
        var laws = steps.Select((step, i) => Law(step) + (HasSpeed(i) ? " " + Kinetics.Speed(step.Order) : ""));
        return $"{label}{Side(reaction.Reactants)} {(reaction.IsReversible ? "<->" : "->")} {Side(reaction.Products)} "
            + $"@ {string.Join(", ", laws)}";
    }

    // In 2e3 X, the coefficient would be 2.
    private static string Coefficient(Rational value) =>
        Decimals.Exact(value) is { } plain && !plain.Contains('e') ? plain : value.ToString();

    private string Law(Step step) =>
        step.Kinetics.IsMassAction
        && !step.Reaction.HasNetRate
        && step.From.All(reactant => reactant.Coefficient.IsInteger && reactant.Coefficient <= Limits.Exponent)
            ? formula(step.Kinetics.Expression)
            : "rate " + formula(step.Rate);

    private string Side(ImmutableArray<Participant> side) =>
        side.Any(participant => !participant.Amount.IsZero)
            ? string.Join(" + ", side.Where(participant => !participant.Amount.IsZero).Select(Term))
            : "0";

    private string Term(Participant participant) =>
        (
            participant.Yield is { } share ? $"({formula(share)}) "
            : participant.Coefficient.IsOne ? ""
            : Coefficient(participant.Coefficient) + " "
        ) + names.InList(participant.Name);
}
