using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Implied;

/// <summary>A network as differential equations alone, which every analysis and every reduction needs.</summary>
internal static class ExplicitForm
{
    /// <summary>The network with definitions for its rules, and whether its values chose among their roots.</summary>
    /// <exception cref="UndecidedException">It has a delay, or a rule without a closed form.</exception>
    public static (Network Network, bool RestsOnValues) Of(Network network)
    {
        if (network.FirstDelay is { } delay)
        {
            throw new UndecidedException(
                $"the model has a delay, {FormulaDimensions.Quoted(delay)}, and timescales, reductions and "
                    + "infinitely fast reactions are worked out only for models without one",
                "'crn simulate' runs it at finite rates; to analyse it, replace the delay by a chain of steps."
            );
        }

        var sized = network.Graded.SmallParameters;
        if (network.Rules.FirstOrDefault(rule => sized.ContainsKey(rule.Unknown)) is { } small)
        {
            throw new InputException(
                $"'{small.Unknown}' is determined by an algebraic rule, so it cannot be called small",
                "Call small what makes it so."
            );
        }

        Outcome<InitialValues>? start = null;
        double AtStart(Expr formula)
        {
            start ??= Outcome.Of(
                () => new InitialValues(ImpliedVariables.Consistent(network, network.Rules)),
                also: StopKind.BadInput
            );
            return start is { IsFinished: true, Value: { } values } && values.Missing([formula]).Count == 0
                ? values.Of(formula)
                : double.NaN;
        }

        var solved = RuleElimination.AsFarAsPossible(network, AtStart);
        if (solved.Rules.IsEmpty)
        {
            return (solved, start is not null);
        }

        var names = ImpliedVariables.Listed(solved.Rules.Select(rule => rule.Unknown));
        throw start is { Stop: { } stop }
            ? new UndecidedException(
                $"the initial values must choose a root of the algebraic rule for {names}, but {stop.Message}",
                stop.Remedy
            )
            : new UndecidedException(
                $"no closed form was found for {names} from the algebraic rules, and timescales, reductions and "
                    + "infinitely fast reactions need one: the search solves linear and quadratic rules in turn",
                "'crn simulate' runs it at finite rates; to analyse it, write the rule as a fast differential equation."
            );
    }
}
