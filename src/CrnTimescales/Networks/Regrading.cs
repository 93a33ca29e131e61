using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>Other splits of the same model. At the network's own eps, no number changes.</summary>
internal static class Regrading
{
    /// <summary>Makes these reactions or directions (R1, R2+) fast, and all else slow.</summary>
    public static Network WithFastSteps(this Network network, IReadOnlyCollection<string> labels)
    {
        network = network.WithoutChosenSpeeds();
        var known = network
            .Reactions.Select(reaction => reaction.Label)
            .Union(network.Steps.Select(step => step.Label))
            .ToList();
        if (labels.Except(known).FirstOrDefault() is { } unknown)
        {
            throw unknown is [.. var whole, '+' or '-'] && known.Contains(whole)
                ? new InputException(
                    $"'{whole}' has one law, so it has no direction '{unknown}'",
                    $"name it as {whole}"
                )
                : new InputException(
                    $"no reaction or species is named '{unknown}'",
                    Spelling.Suggest(
                        unknown,
                        known.Concat(network.Species.Select(species => species.Name)),
                        "'crn check' lists the reactions' labels"
                    )
                );
        }

        return network with
        {
            Split = network.Split with { FastSteps = [.. labels], Eps = network.Eps },
        };
    }

    /// <summary>Gives every term and every species its order, in place of all marks and choices.</summary>
    /// <param name="network">One without chosen speeds.</param>
    /// <param name="orders">Of the terms.</param>
    /// <param name="scales">Of the species that are small.</param>
    public static Network WithTermOrders(
        this Network network,
        TermOrders orders,
        ImmutableDictionary<string, int> scales
    ) =>
        network with
        {
            Split = new()
            {
                Orders = orders,
                Scales = scales,
                Eps = network.Eps,
            },
        };

    /// <summary>
    /// The same model with the file's speeds. Where eps has changed since they were chosen, they stay as marks.
    /// </summary>
    public static Network WithoutChosenSpeeds(this Network network) =>
        !network.Split.SetsSpeeds ? network.WithoutIntermediates()
        : network.Split.Orders is not null ? network.Without(split => new() { Eps = split.Eps })
        : network.Without(split => split with { FastSteps = [], FastSpecies = [], Intermediates = [], Pools = [] });

    /// <summary>The same for the grading by intermediates. The file's statement is kept, and has no effect.</summary>
    public static Network WithoutIntermediates(this Network network) =>
        network.Split.Intermediates.IsEmpty
            ? network
            : network.Without(split => split with { Intermediates = [], Pools = [] });

    /// <summary>Puts these species in steady state, in place of any others. The speeds then grade fluxes.</summary>
    public static Network WithIntermediates(this Network network, IEnumerable<string> names, Budget? budget = null)
    {
        ImmutableArray<string> chosen = [.. names.Distinct()];
        if (chosen.IsEmpty)
        {
            return network.WithoutIntermediates();
        }

        var known = network.Species.Select(species => species.Name).ToList();
        if (chosen.Except(known).FirstOrDefault() is { } unknown)
        {
            throw network.Names().Contains(unknown)
                ? new InputException(
                    $"'{unknown}' is no species that changes, so it cannot be an intermediate",
                    "name only species that the reactions make and use up"
                )
                : new InputException(
                    $"no species is named '{unknown}'",
                    Spelling.Suggest(unknown, known, "'crn check' lists the species")
                );
        }

        if (network.Split.FastSpecies is [var fast, ..])
        {
            throw new InputException(
                $"the fast species '{fast.Name}' and the intermediates are two ways to ask for a steady state",
                "name it among the intermediates, and only reactions after --fast"
            );
        }

        network = network.WithoutIntermediates();
        network = network.Split.SetsSpeeds && network.Split.Eps != network.Eps ? network.Graded.AsNetwork() : network;
        var pools = Pool.Find(network, chosen, budget);
        return network with { Split = network.Split with { Intermediates = chosen, Pools = pools, Eps = network.Eps } };
    }

    /// <inheritdoc cref="WithSmall(Network, IEnumerable{ValueTuple{string, int}})"/>
    public static Network WithSmall(this Network network, IEnumerable<string> names, int order = 1) =>
        network.WithSmall(names.Select(name => (name, order)));

    /// <summary>
    /// Gives these species, parameters and conserved totals their orders. The others keep theirs. A total means its
    /// members, each of which is at least as small.
    /// </summary>
    public static Network WithSmall(this Network network, IEnumerable<(string Name, int Order)> sizes) =>
        network with
        {
            Split = network.Split with { Scales = network.Split.Scales.SetItems(SmallNames.Scales(network, sizes)) },
        };

    internal static Expr AtOwnEps(Expr expression, Network network) =>
        expression.Replace(leaf => leaf.Kind == ExprKind.Eps ? network.Eps : null);

    private static Network Without(this Network network, Func<Split, Split> rest) =>
        network.Split.Eps == network.Eps ? network with { Split = rest(network.Split) } : network.Graded.AsNetwork();
}
