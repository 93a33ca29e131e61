using System.Numerics;

namespace CrnTimescales.Foundation;

/// <summary>The eigenvalues of a dense real matrix. Where they cannot be found, they are NaN.</summary>
internal static class Eigenvalues
{
    public static Complex[] Of(double[,] a) => Of(a.GetLength(0), (i, j) => a[i, j]);

    public static Complex[] Of(int size, Func<int, int, double> entry)
    {
        var rows = new double[size][];
        for (var i = 0; i < size; i++)
        {
            rows[i] = new double[size];
            for (var j = 0; j < size; j++)
            {
                rows[i][j] = entry(i, j);
            }
        }

        return Of(rows);
    }

    /// <summary>Overwrites the rows.</summary>
    public static Complex[] Of(double[][] rows, Budget? budget = null) =>
        rows switch
        {
            [[var only]] => [only],
            [[var a, var b], [var c, var d]] when SchurForm.OfPair(a, b, c, d) is var (larger, smaller) =>
            [
                larger,
                smaller,
            ],
            _ => SchurForm.Of(rows, withVectors: false, budget)?.Values() ?? [.. rows.Select(_ => Complex.NaN)],
        };
}
