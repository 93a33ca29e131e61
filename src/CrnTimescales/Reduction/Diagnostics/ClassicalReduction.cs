using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Diagnostics;

/// <summary>
/// The classical recipe on the first manifold: put the intermediates at their steady state or pre-equilibrium, and set their
/// derivatives to zero. It overlooks that they follow the slow species, and store some of them as they do.
/// </summary>
/// <param name="Intermediates">The species that it eliminates, by their place.</param>
/// <param name="Differences">Each other species for which it gives another leading rate than ours, with that rate.</param>
internal sealed record ClassicalReduction(ImmutableArray<int> Intermediates, ImmutableArray<(int Species, RationalFunction Rate)> Differences)
{
    /// <summary>Null where there is no such recipe.</summary>
    public static ClassicalReduction? Of(Level level, RateLaws laws)
    {
        var (graded, piece) = (level.Graded, level.Choice.Branch.Piece);
        var basis = level.Manifold.Projections.FastPart.Basis;
        var intermediates = Enumerable.Range(0, basis.RowCount).Where(i => !piece.Space.Free.Contains(graded.Species[i])).ToList();
        if (
            level.Order != 1
            || graded.Network.Reactions.IsEmpty
            || intermediates.Count != basis.ColumnCount
            || basis.Rows(intermediates).Inverse(level.Space.IsZero) is not { } inverse
        )
        {
            return null;
        }

        var slow = level.Manifold.Inhomogeneity(1);
        var classical = slow.Minus((basis * inverse).Apply([.. intermediates.Select(i => slow[i])]));

        // By hand, a species that a total has displaced, such as the free enzyme, comes from that total and has no rate law.
        var differing = Enumerable
            .Range(0, basis.RowCount)
            .Except(intermediates)
            .Where(i => laws.IsWrittenIn(graded.Species[i]) || level.Space.Coordinates.Contains(graded.Species[i]))
            .Where(i => !level.Space.IsZero(classical[i] - laws.Velocity[i]));
        return new ClassicalReduction(
            [.. intermediates],
            [
                .. differing.Select(i =>
                    (i, laws.Actual(level.Space.Simplify(classical[i]), 1 + graded.TimeShift + graded.Variables[graded.Species[i]].Scale))
                ),
            ]
        );
    }
}
