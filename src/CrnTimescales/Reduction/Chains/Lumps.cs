using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Chains;

/// <summary>
/// The sums L·x that constant fibres leave unchanged: each is a variable that stays, plus what the eliminated ones hold
/// of it. Their leading rates L·G are net rates of reactions, free of the buffering factors that swell the flow itself.
/// </summary>
/// <param name="Members">For each lump, the place of the variable that stays.</param>
/// <param name="Weights">The rows of L.</param>
internal sealed record Lumps(ImmutableArray<int> Members, ImmutableArray<ImmutableArray<RationalFunction>> Weights)
{
    /// <summary>Null unless the fibres are constant.</summary>
    public static Lumps? Of(Level level)
    {
        var basis = level.Manifold.Projections.FastPart.Basis;
        if (!basis.Entries.All(f => level.Space.Variables.IsConstant(f) && level.Graded.Forcing?.Moves(f) != true))
        {
            return null;
        }

        var rows = Enumerable.Range(0, basis.RowCount).ToList();
        var byPreference = rows.OrderBy(row =>
                (level.Choice.Branch.Piece.Space.Free.Contains(level.Field.Space.Free[row]), -row)
            )
            .ToList();
        return Eliminating(
            level,
            [.. basis.Rows(byPreference).Transpose().IndependentColumns().Select(i => byPreference[i])]
        );
    }

    /// <summary>
    /// The sums whose weights vanish on the fibres, constant or not. Null unless the fibres are graphs over these
    /// variables.
    /// </summary>
    public static Lumps? Eliminating(Level level, List<int> eliminated) =>
        Eliminating(level.Manifold.Projections.FastPart.Basis, level.Space, eliminated);

    public static Lumps? Eliminating(Matrix basis, Space space, List<int> eliminated)
    {
        if (eliminated.Count != basis.ColumnCount || basis.Rows(eliminated).Inverse(space.IsZero) is not { } inverse)
        {
            return null;
        }

        var (held, rows) = (basis * inverse, Enumerable.Range(0, basis.RowCount).ToList());
        ImmutableArray<RationalFunction> Lump(int member) =>
            [
                .. basis
                    .Ring.Unit(rows.Count, member)
                    .Select((entry, k) => eliminated.IndexOf(k) is >= 0 and var j ? -held[member, j] : entry),
            ];
        return new Lumps([.. rows.Except(eliminated)], [.. rows.Except(eliminated).Select(Lump)]);
    }

    /// <summary>Each lump's rate at the leading order of a level that moves.</summary>
    public ImmutableArray<RationalFunction> Rates(Level level)
    {
        // G has lost what the inputs move, which is part of a lump's rate.
        var order = level.Order!.Value;
        var rates = level
            .Manifold.Inhomogeneity(order - level.Field.Offset)
            .Select((rate, row) => rate + level.Driven(i => level.Manifold.Embedding(i)[row], order))
            .ToList();
        return [.. Weights.Select(row => level.Space.Simplify(level.Space.Ring.Dot(row, rates)))];
    }
}
