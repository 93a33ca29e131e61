using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Modular;

internal static class ModularRank
{
    /// <summary>
    /// Whether the rows are independent at one point modulo a prime. A yes proves that they are independent as
    /// functions, at no cost in algebra; a no proves nothing.
    /// </summary>
    public static bool HasIndependentRows(Matrix matrix)
    {
        var (prime, pivots) = (Modulus.First, new List<(int Column, ulong[] Row)>());
        ulong? At(RationalFunction f) => f.EvaluateModulo(prime.Value, v => SplitMix.At((ulong)v + 1) % prime.Value);
        for (var i = 0; i < matrix.RowCount; i++)
        {
            ulong[] row = [.. matrix.Row(i).Select(At).OfType<ulong>()];
            if (row.Length < matrix.ColumnCount)
            {
                return false;
            }

            foreach (var (column, above) in pivots)
            {
                var multiple = prime.Multiply(row[column], prime.Inverse(above[column]));
                row = [.. row.Zip(above, (own, other) => prime.Subtract(own, prime.Multiply(multiple, other)))];
            }

            pivots.Add((Array.FindIndex(row, entry => entry != 0), row));
            if (pivots[^1].Column < 0)
            {
                return false;
            }
        }

        return true;
    }
}
