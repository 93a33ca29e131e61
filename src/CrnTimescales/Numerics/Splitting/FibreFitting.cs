using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Lowers a split's error by moving its fibres, where no constant average of the eigenvectors will do.
/// </summary>
internal static class FibreFitting
{
    // The evaluations must suffice for so many Jacobians.
    private const int Jacobians = 3;
    private const int MostUnknowns = 40;

    /// <summary>The best fibres that were met, and their largest error.</summary>
    /// <param name="start">Where to start.</param>
    /// <param name="ranking">All the species, the fastest first.</param>
    /// <param name="errorsOf">The signed errors, always as many. Null where there are none.</param>
    /// <param name="terms">With too few evaluations for every column, those of the slowest species are moved.</param>
    /// <param name="account">What is charged for the fit's own work.</param>
    public static (Fibres Fibres, double Error) Fit(
        Fibres start,
        int[] ranking,
        Func<Fibres, double[]?> errorsOf,
        FitTerms terms,
        Budget account
    )
    {
        var moves = start.Moves.ToList();
        var free = Enumerable
            .Range(0, start.Fast.Length)
            .OrderByDescending(column => Array.IndexOf(ranking, start.Fast[column]))
            .SelectMany(column => moves.Select(move => (Column: column, Move: move)))
            .Take((int)Math.Min(terms.Evaluations / Jacobians, MostUnknowns))
            .ToList();
        Fibres Moved(double[] sizes) => start.Moved(free.Zip(sizes, (one, size) => (one.Column, one.Move, size)));
        var (point, error) = Minimax.Fit(free.Count, sizes => errorsOf(Moved(sizes)), terms, account);
        return (Moved(point), error);
    }
}
