using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>Other orders of eps for the same model. At the network's own eps, no number changes.</summary>
internal static class Regrading
{
    /// <summary>
    /// Makes these reactions or directions (R1, R2+) fast, and all else slow: steps of order 0 and equations get order 1,
    /// and slower steps keep their order. Charts are dropped, since they describe another manifold.
    /// </summary>
    public static Network WithFastSteps(this Network network, IReadOnlyCollection<string> labels)
    {
        network = network.WithoutFastSpecies();
        var fast = labels.ToHashSet();
        var known = network.Reactions.Select(reaction => reaction.Label).Union(network.Steps.Select(step => step.Label)).ToList();
        if (fast.Except(known).FirstOrDefault() is { } unknown)
        {
            throw unknown is [.. var whole, '+' or '-'] && known.Contains(whole)
                ? new InputException($"'{whole}' has one law, so it has no direction '{unknown}'", $"name it as {whole}")
                : new InputException(
                    $"no reaction or species is named '{unknown}'",
                    Spelling.Suggest(
                        unknown,
                        known.Concat(network.Species.Select(species => species.Name)),
                        "'crn check' lists the reactions' labels"
                    )
                );
        }

        Kinetics Graded(Step step)
        {
            var order = fast.Contains(step.Label) || fast.Contains(step.Reaction.Label) ? 0 : Math.Max(1, step.Order);
            return step.Kinetics with { Expression = network.Eps.Pow(step.Order - order) * step.Kinetics.Expression, Order = order };
        }

        Expr Slowed(Expr equation) => Expr.Eps * AtOwnEps(equation, network) / network.Eps;
        return network with
        {
            Reactions = [.. network.Reactions.Select(reaction => reaction.WithLaws(Graded))],
            Species =
            [
                .. network.Species.Select(species => species.Equation is { } equation ? species with { Equation = Slowed(equation) } : species),
            ],
            Charts = [],
            IsSingularLimit = false,
            Split = network.Split with { FastSteps = [.. labels] },
        };
    }

    /// <summary>Makes these species small, of the given order. The others keep theirs.</summary>
    public static Network WithSmall(this Network network, IEnumerable<string> names, int order = 1)
    {
        var (small, known) = (names.ToHashSet(), network.Species.Select(species => species.Name).ToList());
        return small.Except(known).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"no species that changes is named '{unknown}'",
                Spelling.Suggest(unknown, known, "'crn check' lists the species")
            )
            : network with
            {
                Species = [.. network.Species.Select(species => small.Contains(species.Name) ? species with { Scale = order } : species)],
                Split = network.Split with { Resized = [.. network.Split.Resized.Union(small)] },
            };
    }

    /// <summary>Whether the value of eps makes any difference.</summary>
    public static bool IsGraded(this Network network) =>
        !network.Split.FastSpecies.IsEmpty
        || network.Steps.Any(step => step.Order != 0)
        || network.Species.Any(species => species.Scale != 0)
        || network.AllExpressions().Nodes().Any(node => node.Kind == ExprKind.Eps);

    internal static Expr AtOwnEps(Expr expression, Network network) => expression.Replace(leaf => leaf.Kind == ExprKind.Eps ? network.Eps : null);
}
