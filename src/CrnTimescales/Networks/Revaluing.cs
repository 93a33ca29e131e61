using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>The same network with other numbers.</summary>
internal static class Revaluing
{
    /// <summary>Gives parameters their values, and species their initial values.</summary>
    public static Network WithValues(this Network network, IReadOnlyDictionary<string, Expr> values)
    {
        var known = network
            .Parameters.Select(parameter => parameter.Name)
            .Concat(network.Species.Select(species => species.Name))
            .ToList();
        if (values.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw network.Definitions.Any(definition => definition.Name == unknown)
                ? new InputException(
                    $"'{unknown}' is defined by a formula, and has no value of its own",
                    "set the parameters that it uses"
                )
            : network.ConservationLaws().Any(law => law.Name == unknown)
                ? new InputException(
                    $"'{unknown}' is a conserved total, and has no value of its own",
                    "set the initial values of its species"
                )
            : new InputException(
                $"no parameter or species is named '{unknown}'",
                Spelling.Suggest(unknown, known.Append("eps"), "'crn check' lists the names")
            );
        }

        return network with
        {
            Parameters =
            [
                .. network.Parameters.Select(one =>
                    values.TryGetValue(one.Name, out var value) ? one with { Value = value } : one
                ),
            ],
            Species =
            [
                .. network.Species.Select(one =>
                    values.TryGetValue(one.Name, out var value) ? one with { Initial = value } : one
                ),
            ],
        };
    }

    /// <summary>
    /// Changing eps by a factor q multiplies a small parameter of order j by q^j, and a small species' initial value.
    /// </summary>
    public static Network WithEps(this Network network, Rational eps)
    {
        if (eps.Sign <= 0)
        {
            throw new InputException("eps must be a positive number");
        }

        var parameters = network.Graded.SmallParameters;
        var factors = network
            .Species.Zip(network.Graded.Scales, (species, scale) => KeyValuePair.Create(species.Name, scale))
            .Where(pair => pair.Value != 0)
            .Concat(parameters)
            .ToDictionary(pair => pair.Key, pair => (eps / network.Eps).Pow(pair.Value));
        var definitions = factors.Count > 0 ? network.ExpandedDefinitions() : [];
        Expr AsBefore(Expr value, Func<string, bool> isScaled) =>
            value.Replace(leaf =>
                leaf.Kind == ExprKind.Symbol && isScaled(leaf.Name) ? leaf / factors[leaf.Name] : null
            );

        // A value that is written in eps, or in other small names, must not be scaled twice. One that is not small
        // does not follow a small parameter in which it is written, since the grading gives it order 0.
        Expr? Scaled(string name, Expr? value) =>
            value is null ? null
            : factors.TryGetValue(name, out var factor)
                ? factor * AsBefore(Regrading.AtOwnEps(value.Substitute(definitions), network), factors.ContainsKey)
            : !parameters.IsEmpty
            && value.Substitute(definitions) is var written
            && written.Symbols().Any(parameters.ContainsKey)
                ? AsBefore(written, parameters.ContainsKey)
            : value;

        // A threshold for a small quantity follows it, as does a value that an event gives it.
        Event Rescaled(Event one) =>
            one.Map(formula =>
                formula.Substitute(definitions) is var written && written.Symbols().Any(factors.ContainsKey)
                    ? AsBefore(Regrading.AtOwnEps(written, network), factors.ContainsKey)
                    : formula
            ) with
            {
                Assignments = [.. one.Assignments.Select(set => set with { Value = Scaled(set.Target, set.Value)! })],
            };
        return network with
        {
            Eps = eps,
            Events = [.. network.Events.Select(Rescaled)],
            Species = [.. network.Species.Select(one => one with { Initial = Scaled(one.Name, one.Initial) })],
            Parameters = [.. network.Parameters.Select(one => one with { Value = Scaled(one.Name, one.Value) })],
        };
    }
}
