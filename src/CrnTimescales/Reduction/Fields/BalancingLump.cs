using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Reduction.Fields;

/// <summary>
/// A fast species that counts towards another only so that a total stays exact. The choice of that other is arbitrary,
/// and must not reach its rate law: in the classical steady state, that is its own equation on the manifold, which is
/// the rate of Species + Weight·eps^Lag·Fast.
/// </summary>
/// <param name="Species">The place of the species that balances the total.</param>
/// <param name="Fast">The place of the fast species.</param>
/// <param name="Weight">The lump, for concentrations.</param>
/// <param name="Lag">By how many orders the fast species is the smaller.</param>
internal sealed record BalancingLump(int Species, int Fast, RationalFunction Weight, int Lag)
{
    /// <summary>
    /// A lump that was asked for changes a law only if some rate reads the species, and a carrier's always does.
    /// </summary>
    public static ImmutableArray<BalancingLump> Of(GradedField graded)
    {
        var network = graded.Network;
        if (network.Split.FastSpecies.IsEmpty)
        {
            return [];
        }

        var carriers = network.Carriers();
        var place = network.Species.Index().ToDictionary(species => species.Item.Name, species => species.Index);
        Expr Volume(int species) => network.Species[species].Volume ?? Expr.One;
        return
        [
            .. from fast in network.Split.FastSpecies
            from lump in fast.Lumps.Where(lump => IsEndProduct(graded, lump.Name)).Concat(fast.Balances)
            let s = place[lump.Name]
            let f = place[fast.Name]
            let lag = network.Graded.Scales[f] - network.Graded.Scales[s]
            where !carriers.Contains(lump.Name) && lag >= 0
            select new BalancingLump(s, f, graded.Scaled(lump.Coefficient * Volume(f) / Volume(s)), lag),
        ];
    }

    private static bool IsEndProduct(GradedField graded, string name) =>
        graded.IsEndProduct(graded.Variables.Find(name)!.Value);
}
