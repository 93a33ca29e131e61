using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Sbml.Reading;

/// <summary>
/// An SBML law gives an amount per time, so it usually starts with the size that the equations then divide by.
/// Where that holds for every reaction of a compartment, the two cancel, and the laws are the ones that a chemist
/// writes.
/// </summary>
internal static class CompartmentFactors
{
    public static Network Cancel(Network network)
    {
        var volumes = network.Species.ToDictionary(species => species.Name, species => species.Volume ?? Expr.One);
        var cancelled = volumes.Values.Where(volume => volume.Kind == ExprKind.Symbol).ToHashSet();
        var homes = network.Reactions.Select(Homes).ToList();
        foreach (var (reaction, home) in network.Reactions.Zip(homes))
        {
            if (home is not [var only] || !reaction.Steps.All(step => Divided(step.Kinetics, only) is not null))
            {
                cancelled.ExceptWith(home);
            }
        }

        return network with
        {
            Species =
            [
                .. network.Species.Select(species =>
                    cancelled.Contains(volumes[species.Name]) ? species with { Volume = null } : species
                ),
            ],
            Reactions =
            [
                .. network.Reactions.Zip(
                    homes,
                    (reaction, home) =>
                        home is [var only] && cancelled.Contains(only)
                            ? reaction with
                            {
                                Forward = Divided(reaction.Forward, only)!,
                                Backward = reaction.Backward is { } back ? Divided(back, only) : null,
                            }
                            : reaction
                ),
            ],
        };

        List<Expr> Homes(Reaction reaction) =>
            [
                .. reaction
                    .Steps[0]
                    .Amounts.Select(change => volumes.GetValueOrDefault(change.Name))
                    .OfType<Expr>()
                    .Distinct(),
            ];
    }

    private static Kinetics? Divided(Kinetics kinetics, Expr volume) =>
        LawShapes.Without(kinetics.Expression, volume) is { } rest ? kinetics with { Expression = rest } : null;
}
