using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Chains;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>
/// The classical recipe on the first manifold: put the intermediates at their steady state or pre-equilibrium, and set
/// their derivatives to zero. It overlooks that they follow the slow species, and store some of them as they do.
/// </summary>
/// <param name="Intermediates">The species that it eliminates, by their place.</param>
/// <param name="Differences">
/// Each other species for which it gives another leading rate than ours, with that rate.
/// </param>
internal sealed record ClassicalReduction(
    ImmutableArray<int> Intermediates,
    ImmutableArray<(int Species, RationalFunction Rate)> Differences
)
{
    /// <summary>Null where there is no such recipe.</summary>
    public static ClassicalReduction? Of(Level level, RateLaws laws)
    {
        var (graded, piece) = (level.Graded, level.Choice.Branch.Piece);
        var intermediates = Enumerable
            .Range(0, graded.Species.Length)
            .Where(i => !piece.Space.Free.Contains(graded.Species[i]))
            .ToList();

        // With fast species named, the recipe eliminates those. A chart may have solved for others.
        var split = graded.Network.Split;
        if (
            level.Order != 1
            || (!split.FastSpecies.IsEmpty && !intermediates.All(i => split.IsFast(graded.Network.Species[i].Name)))
            || graded.Network.Reactions.IsEmpty
            || Lumps.Eliminating(level, intermediates) is not { } lumps
        )
        {
            return null;
        }

        // The recipe gives a species the rate of its lump. One that a total has displaced, such as the free enzyme, has
        // no rate law.
        var differences =
            from lump in lumps.Members.Zip(lumps.Rates(level), (place, rate) => (Place: place, Rate: rate))
            let species = graded.Species[lump.Place]
            where laws.IsWrittenIn(species) || level.Space.Coordinates.Contains(species)
            where !level.Space.IsZero(lump.Rate - laws.Velocity[lump.Place])
            select (lump.Place, laws.Actual(lump.Rate, 1 + graded.TimeShift + graded.Variables[species].Scale));
        return new([.. intermediates], [.. differences]);
    }
}
