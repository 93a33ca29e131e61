using CrnTimescales.Algebra;
using CrnTimescales.Mechanisms.Steady;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Mechanisms.Printing;

/// <summary>A quantity that a textbook has a name for.</summary>
/// <param name="Name">The name that it gets, unless the user has taken that.</param>
/// <param name="Value">What it stands for.</param>
internal sealed record NamedConstant(string Name, RationalFunction Value)
{
    /// <summary>Whether it is defined in the steps' constants even where other names would be shorter.</summary>
    public bool IsInSteps { get; init; }

    /// <summary>Another constant that its formula may use.</summary>
    public NamedConstant? Uses { get; init; }
}

/// <summary>The constants of single steps that have names of their own.</summary>
internal static class StepConstants
{
    /// <summary>
    /// K1 = k1/k-1 for each step that is at equilibrium, in that the steady state depends on that ratio alone. For an
    /// enzyme's binding steps it is the dissociation constant.
    /// </summary>
    public static IEnumerable<NamedConstant> OfEquilibria(RateLaw law, IReadOnlyCollection<int> enzymeForms)
    {
        var (state, mechanism) = (law.State, law.Mechanism);
        var results = mechanism.Unknowns.Select(state.Concentration).Append(law.Rate).ToList();
        foreach (var (place, reaction) in mechanism.Network.Reactions.Index())
        {
            if (
                reaction is not { Forward.IsMassAction: true, Backward.IsMassAction: true }
                || state.Conditions.FirstPoint is not { } point
                || VariableOf(mechanism, reaction.Forward) is not { } forward
                || VariableOf(mechanism, reaction.Backward) is not { } backward
            )
            {
                continue;
            }

            // A name changes no value, so a trial at one point is enough.
            var faster = point.With([(forward, 2 * point[forward]), (backward, 2 * point[backward])]);
            if (
                forward != backward
                && results.TrueForAll(f => Math.Abs(faster.Of(f) - point.Of(f)) <= 1e-10 * Math.Abs(point.Of(f)))
            )
            {
                var ratio = mechanism.Ring.Variable(forward) / mechanism.Ring.Variable(backward);
                var (index, binds) = (
                    Index(mechanism, forward, place),
                    reaction.Reactants.Length - reaction.Products.Length
                );
                yield return binds != 0
                && reaction.Products.Any(one => enzymeForms.Any(i => mechanism.NameOf(i) == one.Name))
                    ? new("Kd" + index, binds > 0 ? ratio.Pow(-1) : ratio)
                    : new("K" + index, ratio);
            }
        }
    }

    /// <summary>Km1 = (k-1 + k2)/k1 for each complex that one step forms, and that breaks down in two ways.</summary>
    public static IEnumerable<NamedConstant> OfComplexes(Mechanism mechanism, IEnumerable<int> forms)
    {
        var reactions = mechanism.Network.Reactions;
        foreach (var name in forms.Select(mechanism.NameOf))
        {
            var exits = mechanism.Network.Steps.Where(step => step.From is [var only] && only.Name == name).ToList();
            var place = reactions
                .ToList()
                .FindIndex(one => one is { Reactants.Length: 2, Products: [var only] } && only.Name == name);
            var ways = exits.FindAll(step =>
                step.Reaction.Backward is null || (place >= 0 && step.Reaction == reactions[place])
            );
            if (
                place >= 0
                && ways.Count > 1
                && ways.TrueForAll(step => step.Kinetics.IsMassAction && step.Order == reactions[place].Forward.Order)
                && VariableOf(mechanism, reactions[place].Forward) is { } binding
            )
            {
                var leaving = RationalFunction.Sum(
                    mechanism.Ring,
                    ways.Select(step => mechanism.Field.Scaled(step.Kinetics.Expression))
                );
                yield return new("Km" + Index(mechanism, binding, place), leaving / mechanism.Ring.Variable(binding));
            }
        }
    }

    private static int? VariableOf(Mechanism mechanism, Kinetics kinetics) =>
        mechanism.Variables.Find(kinetics.Expression.Name) is { } v
        && mechanism.Variables[v] is { Role: Role.Parameter, RootOf: null, IsPositive: true }
            ? v
            : null;

    /// <summary>The 3 of k3, or else the number of the step.</summary>
    private static string Index(Mechanism mechanism, int constant, int place) =>
        mechanism.Variables.Name(constant) is ['k', >= '0' and <= '9', ..] and [_, .. var index]
            ? index
            : FormattableString.Invariant($"{place + 1}");
}
