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

    /// <summary>Changing eps by a factor q multiplies the initial value of a small species of order j by q^j.</summary>
    public static Network WithEps(this Network network, Rational eps)
    {
        if (eps.Sign <= 0)
        {
            throw new InputException("eps must be a positive number");
        }

        var factors = network
            .Species.Zip(network.Graded.Scales)
            .Where(pair => pair.Second != 0)
            .ToDictionary(pair => pair.First.Name, pair => (eps / network.Eps).Pow(pair.Second));
        var definitions = factors.Count > 0 ? network.ExpandedDefinitions() : [];

        // An initial value that is written in eps, or in other small species, must not be scaled twice.
        Expr AsBefore(Expr initial) =>
            Regrading
                .AtOwnEps(initial.Substitute(definitions), network)
                .Replace(leaf =>
                    leaf.Kind == ExprKind.Symbol && factors.TryGetValue(leaf.Name, out var factor)
                        ? leaf / factor
                        : null
                );
        return network with
        {
            Eps = eps,
            Species =
            [
                .. network.Species.Select(species =>
                    species.Initial is { } initial && factors.TryGetValue(species.Name, out var factor)
                        ? species with
                        {
                            Initial = factor * AsBefore(initial),
                        }
                        : species
                ),
            ],
        };
    }
}
