using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics;

/// <summary>Signs that a model which runs is not the one that its author meant.</summary>
internal static class RunWarnings
{
    private const int MostSpecies = 3;
    private const long MostSteps = 3000;

    /// <summary>The third bodies, catalysts and enzymes that are left at 0.</summary>
    public static IEnumerable<(string Cause, string Remedy)> Idle(NumericModel model)
    {
        // A mechanism is written for many mixtures, and most of them lack some of its species.
        var found = model.Network.Gas is null ? IdleSteps.Find(model) : [];
        foreach (var (k, (name, step)) in found.Take(MostSpecies).Index())
        {
            var more =
                k == MostSpecies - 1 && found.Count > MostSpecies
                    ? $"; the same goes for {Figures.Count(found.Count - MostSpecies)} more species"
                    : "";
            yield return (
                $"{name} starts at 0 and stays there, so the step {step.Label}, which needs it, never runs{more}",
                $"unless that is meant, give it a value in the file, or use --set {name}=1"
            );
        }
    }

    /// <summary>The first of these events whose condition holds at time 0 without triggering it, as a clause.</summary>
    public static string? HoldsFromStart(Network network, IEnumerable<Event> unfired)
    {
        // Rules and infinitely fast reactions move the start from the values as written.
        var waiting = network.IsImplicit || network.IsSingularLimit ? [] : unfired.Where(one => !one.FiresAtStart);
        InitialValues? start = null;
        return waiting.FirstOrDefault(one => (start ??= new(network)).Of(one.Trigger) == 1) is { } held
            ? $"the condition of '{held.Label}' holds at time 0, which triggers it only with 'also at start', "
                + "or initialValue=\"false\" in SBML"
            : null;
    }

    /// <summary>What a run has met so far.</summary>
    public static (string Cause, string Remedy)? Negative(Trajectory run, Network network) =>
        run.Negative is var (name, time)
            ? (
                $"{name} is negative after time {Figures.Short(time)}{network.TimeSuffix()} in the full model, "
                    + (IsDeclared(network, name) ? "though it is called positive" : "which no concentration can be"),
                network.EventTargets().Contains(name)
                    ? $"check the events that set {name}, and the rates that change it"
                : IsDeclared(network, name) ? $"correct the equation of {name}, or do not call it positive"
                : $"a rate law must fall to 0 when what it consumes runs out: check the steps that change {name}"
            )
            : null;

    /// <summary>
    /// The same from the pilot run, for a model whose laws do not keep it from going negative.
    /// </summary>
    public static (string Cause, string Remedy)? Negative(NumericModel model, double? until)
    {
        if (
            model.Network.Graded.IsSingularLimit
            || (
                model.Network.Graded.Steps.All(step => IsPlainMassAction(step, model))
                && !model.Network.Species.Any(one => one.IsDeclaredPositive)
                && model.Network.Events.IsEmpty
            )
        )
        {
            return null;
        }

        // The command's own run says why it stops. What was met before that still counts.
        var end = until ?? Outcome.Of(() => Horizon.Of(model)).Value ?? 0;
        model.Pilot.Reaches(end, MostSteps);
        return model.Pilot.Negative?.Time <= end ? Negative(model.Pilot, model.Network) : null;
    }

    private static bool IsDeclared(Network network, string name) =>
        network.Species.Any(one => one.Name == name && one.IsDeclaredPositive);

    private static bool IsPlainMassAction(Step step, NumericModel model) =>
        step.Kinetics is { IsMassAction: true, Expression: var constant }
        && !constant.Nodes().Any(node => node.Kind == ExprKind.Time || model.IndexOf(node.Name) >= 0)
        && model.ValueOf(constant) >= 0
        && step.To.All(product => product.Yield is null || model.ValueOf(product.Yield) >= 0);
}
