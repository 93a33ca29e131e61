using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Printing;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Compact;

/// <summary>
/// The first reduction with nothing solved: where F0 vanishes, and the rates L·F1 of the sums L·x that it leaves alone.
/// It needs only the stoichiometry, and so claims neither that there is such a manifold nor that it attracts.
/// </summary>
/// <param name="Balances">As many as there are fast directions.</param>
/// <param name="Pools">One for each other species.</param>
internal sealed record ImplicitForm(ImmutableArray<(Expr Gain, Expr Loss)> Balances, ImmutableArray<PoolLaw> Pools)
{
    /// <summary>Null unless some pool has a rate of the first order.</summary>
    public static ImplicitForm? Of(GradedField graded, Printer printer)
    {
        var (field, size) = (graded.Field, graded.Species.Length);
        if (Spans.Of(field[0], v => !graded.Variables.IsConstant(v)) is not [_, ..] columns)
        {
            return null;
        }

        // Pools are named after free species, and hold the complexes with positive weights.
        var complexes = graded
            .System.Steps.Where(step => step.To.Length == 1 && step.From.Sum(one => one.Coefficient.ToDouble()) > 1)
            .Where(step => graded.Share(step, 0).Any(entry => !entry.IsZero))
            .Select(step => graded.Variables.Find(step.To[0].Name))
            .ToHashSet();
        var rows = graded
            .Species.Index()
            .OrderByDescending(one =>
                (graded.IsFast(one.Item), graded.System.Scales[one.Index], complexes.Contains(one.Item), one.Index)
            )
            .Select(one => one.Index)
            .ToList();
        var basis = Matrix.FromColumns(graded.Ring, size, columns);
        var fast = basis.Rows(rows).Transpose().IndependentColumns().Select(i => rows[i]).Order().ToList();
        var (lumps, sums) = (Lumps.Eliminating(basis, field.Space, fast)!, new SpeciesSums(graded, printer));
        var fresh = graded.Network.FreshNames();
        ImmutableArray<PoolLaw> pools = [.. lumps.Members.Zip(lumps.Weights, (s, row) => sums.Pool(s, row, fresh))];
        return pools.Any(pool => !pool.Rate.IsZero) ? new([.. fast.Select(sums.Balance)], pools) : null;
    }
}
