using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>
/// A reaction as a writer lists it, with its mark worked out afresh: pruning may have taken its twin.
/// </summary>
internal sealed record WrittenReaction(GasReaction Reaction, bool IsDuplicate)
{
    /// <summary>That of the forward coefficient, or of the reactants of a fall-off.</summary>
    public double Order => RateUnits.Order(Reaction.Reactants, Reaction.Orders) + (HasM ? 1 : 0);

    /// <summary>Whether the third body is a factor of the rate.</summary>
    public bool HasM => Reaction.HasM();

    /// <summary>The species that stands in place of the M of a fall-off, or null.</summary>
    public string? Partner => Reaction.Partner();

    /// <param name="mechanism">Whole or pruned.</param>
    /// <param name="staysWhole">Whether the format holds this reaction with its explicit reverse. Otherwise it becomes
    /// two.</param>
    /// <param name="least">The least likeness for which the format wants marks.</param>
    public static List<WrittenReaction> Of(GasMechanism mechanism, Predicate<GasReaction> staysWhole, Likeness least)
    {
        // Pruning may have left an efficiency for a species that is gone.
        var names = mechanism.Species.Select(species => species.Name).ToHashSet();
        var reactions = mechanism
            .Reactions.Select(reaction =>
                reaction.ThirdBody is { } body
                    ? reaction with
                    {
                        ThirdBody = body with
                        {
                            Efficiencies = body.Efficiencies.RemoveAll(given => !names.Contains(given.Name)),
                        },
                    }
                    : reaction
            )
            .SelectMany(reaction =>
                reaction is { IsReversible: true, Reverse: { } reverse } && !staysWhole(reaction)
                    ? Halves(reaction, reverse)
                    : [reaction]
            )
            .Select(WithPlainOrders)
            .ToList();
        var marked = new bool[reactions.Count];
        foreach (var pair in Duplicates.Find(reactions, names.Count).Where(pair => pair.Likeness >= least))
        {
            marked[pair.First] = marked[pair.Second] = true;
        }

        return [.. reactions.Zip(marked, (reaction, isMarked) => new WrittenReaction(reaction, isMarked))];
    }

    public string Equation() => Reaction.Equation();

    public InputException Refusal(string format, string cause, string remedy) =>
        new($"{Equation()} cannot be written as {format}: {cause}", remedy);

    // Cantera takes a collider out of the reactants before it applies that species' order, and Chemkin does not. They
    // agree on an M.
    private static GasReaction WithPlainOrders(GasReaction reaction) =>
        reaction is { Rate: Arrhenius, ThirdBody: null, ReverseOrders: [] }
        && NamedCollider.Find(reaction.Reactants, reaction.Products) is { } name
        && reaction.Orders.Any(given => given.Name == name)
            ? NamedCollider.Apart(reaction) with
            {
                Orders = [.. reaction.Orders.Select(given => (given.Name, given.Order - (given.Name == name ? 1 : 0)))],
            }
            : reaction;

    private static GasReaction[] Halves(GasReaction reaction, Arrhenius reverse) =>
        [
            reaction with
            {
                IsReversible = false,
                Reverse = null,
                ReverseOrders = [],
            },
            new(reaction.Number, reaction.Products, reaction.Reactants, reverse)
            {
                ThirdBody = reaction.Rate is Falloff ? null : reaction.ThirdBody,
                Orders = reaction.ReverseOrders,
            },
        ];
}
