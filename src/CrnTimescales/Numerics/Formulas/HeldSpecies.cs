using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>
/// Leaves species that stay at zero out of a model's equations. They, and the constants on which that rests, become
/// definitions: as parameters they could be given values for which the model lacks terms.
/// </summary>
internal static class HeldSpecies
{
    /// <param name="model">The reduced model.</param>
    /// <param name="species">Species of the full model that nothing makes.</param>
    /// <param name="premises">The formulas in constants that are zero, so that nothing does.</param>
    public static ReducedModel Hold(this ReducedModel model, IReadOnlySet<string> species, IEnumerable<Expr> premises)
    {
        var network = model.Network;
        var formulas = network
            .Parameters.Select(one => (one.Name, one.Value))
            .Concat(network.Definitions.Select(one => (one.Name, Value: (Expr?)one.Value)))
            .ToDictionary();
        var starts = species.Select(model.InitialNames.GetValueOrDefault).OfType<string>();
        var needed = DependencyOrder
            .Reached(
                [.. premises, .. species.Concat(starts).Select(Expr.Symbol)],
                name => species.Contains(name) ? null : formulas.GetValueOrDefault(name)
            )
            .ToHashSet();
        var constants = network
            .Parameters.Where(one => needed.Contains(one.Name) && one.Value is not null)
            .Select(one => one.Name)
            .ToList();
        bool IsHeld(int k) => k < model.Equations && model.Coordinates[k]?.Symbols().All(species.Contains) == true;
        int[] kept = [.. Enumerable.Range(0, network.Species.Length).Where(k => !IsHeld(k))];
        var held = network.Species.Where((_, k) => !kept.Contains(k)).Select(one => one.Name).ToHashSet();
        if (held.Count + constants.Count == 0 || kept.Length == model.Stepped)
        {
            return model;
        }

        network = model.Defining(constants).Network;
        return model with
        {
            Network = network with
            {
                Species = [.. kept.Select(k => network.Species[k])],
                Definitions =
                [
                    .. held.Select(name => new Definition(name, Expr.Zero) { IsSpecies = species.Contains(name) }),
                    .. network.Definitions,
                ],
                Reactions = [.. network.Reactions.Select(reaction => Without(reaction, held)).OfType<Reaction>()],
                Events =
                [
                    .. network
                        .Events.Select(one =>
                            one with
                            {
                                Assignments = one.Assignments.RemoveAll(set => held.Contains(set.Target)),
                            }
                        )
                        .Where(one => !one.Assignments.IsEmpty),
                ],
            },
            Coordinates = [.. kept.Select(k => model.Coordinates[k])],
            InitialNames = model.InitialNames.RemoveRange(species),
            Held = [.. held, .. constants],
        };
    }

    /// <summary>The model with these parameters as definitions, which nobody can set.</summary>
    public static ReducedModel Defining(this ReducedModel model, IReadOnlyCollection<string> names)
    {
        // A parameter's value may not name a definition.
        var (network, species) = (model.Network, model.Source.Species.Select(one => one.Name).ToHashSet());
        var constants = network.Parameters.Where(one => names.Contains(one.Name)).ToList();
        var values = constants.ToDictionary(one => one.Name, one => one.Value!);
        Expr PutIn(Expr formula) =>
            formula.Replace(leaf => values.TryGetValue(leaf.Name, out var value) ? PutIn(value) : null);
        return model with
        {
            Network = network with
            {
                Species =
                [
                    .. network.Species.Select(one => one with { Volume = one.Volume is { } size ? PutIn(size) : null }),
                ],
                Parameters =
                [
                    .. network
                        .Parameters.Except(constants)
                        .Select(one => one with { Value = one.Value is { } value ? PutIn(value) : null }),
                ],
                Definitions =
                [
                    .. constants.Select(one => new Definition(one.Name, PutIn(one.Value!))
                    {
                        IsSpecies = species.Contains(one.Name),
                    }),
                    .. network.Definitions,
                ],
            },
        };
    }

    /// <summary>Null if it changes nothing else. Where it takes or gives what is held, its rate is zero.</summary>
    private static Reaction? Without(Reaction reaction, HashSet<string> held)
    {
        bool IsHeld(Participant one) => held.Contains(one.Name);
        return !reaction.Reactants.Concat(reaction.Products).Any(IsHeld) ? reaction
            : reaction.Steps[0].Change.All(IsHeld) ? null
            : ReducedModelBuilder.WithSides(
                reaction,
                reaction.Reactants.RemoveAll(IsHeld),
                reaction.Products.RemoveAll(IsHeld)
            );
    }
}
