using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Foundation;

/// <summary>The eigenvalues of a dense real matrix. Where they cannot be found, they are NaN.</summary>
internal static class Eigenvalues
{
    private const int MostTries = 6;

    public static Complex[] Of(int size, Func<int, int, double> entry) =>
        Of(Matrix<double>.Build.Dense(size, size, entry).ToArray());

    /// <summary>Overwrites the matrix.</summary>
    public static Complex[] Of(double[,] a)
    {
        if (a.Length == 0)
        {
            return [];
        }

        if (a.Length == 1)
        {
            return [a[0, 0]];
        }

        if (a.Length > 4)
        {
            return (Balance(a) ? ByQr(Matrix<double>.Build.DenseOfArray(a)) : null)
                ?? [.. Enumerable.Repeat(Complex.NaN, a.GetLength(0))];
        }

        var (mean, half) = ((a[0, 0] + a[1, 1]) / 2, (a[0, 0] - a[1, 1]) / 2);
        var larger = mean + ((mean < 0 ? -1 : 1) * Complex.Sqrt((half * half) + (a[0, 1] * a[1, 0])));
        return [larger, larger == 0 ? 0 : ((a[0, 0] * a[1, 1]) - (a[0, 1] * a[1, 0])) / larger];
    }

    /// <summary>
    /// The QR iteration can cycle on a matrix as regular as a ring's. A shift and a reflection break the pattern, and
    /// move the eigenvalues by the shift alone.
    /// </summary>
    private static Complex[]? ByQr(Matrix<double> a)
    {
        // Products of entries must neither overflow nor underflow.
        var unit = a.InfinityNorm() is > 0 and var norm ? Math.ScaleB(1, Math.ILogB(norm)) : 1;
        var (size, shift) = (a.RowCount, 0.0);
        a.MapInplace(value => value / unit);
        for (var attempt = 1; attempt <= MostTries; attempt++)
        {
            try
            {
                return [.. a.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => (value + shift) * unit)];
            }
            catch (NonConvergenceException)
            {
                var (identity, mean) = (Matrix<double>.Build.DenseIdentity(size), a.Trace() / size);
                var normal = CreateVector.Dense(size, i => Math.Sin(attempt * (i + 1.0) * (i + 1))).Normalize(2);
                var reflection = identity - (2 * normal.OuterProduct(normal));
                (a, shift) = (reflection * (a - (mean * identity)) * reflection, shift + mean);
            }
        }

        return null;
    }

    /// <summary>
    /// Osborne's similarity scaling, which undoes the species' different units. Says whether the entries are finite.
    /// </summary>
    private static bool Balance(double[,] a)
    {
        var size = a.GetLength(0);
        for (var (changed, sweep) = (true, 0); changed && sweep < 50; sweep++)
        {
            changed = false;
            for (var i = 0; i < size; i++)
            {
                var (row, column) = (0.0, 0.0);
                for (var j = 0; j < size; j++)
                {
                    (row, column) = j == i ? (row, column) : (row + Math.Abs(a[i, j]), column + Math.Abs(a[j, i]));
                }

                if (!double.IsFinite(row + a[i, i]))
                {
                    return false;
                }

                var power = row > 0 && column > 0 ? (Math.ILogB(row) - Math.ILogB(column)) / 2 : 0;
                for (var j = 0; j < size && power != 0; j++)
                {
                    a[i, j] = Math.ScaleB(a[i, j], -power);
                    a[j, i] = Math.ScaleB(a[j, i], power);
                    changed = true;
                }
            }
        }

        return true;
    }
}
