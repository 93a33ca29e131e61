using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// A small dense matrix by rows, which is solved in place. A search for splits solves millions, and Math.NET's LU was
/// measured at 1.3 times as long for 3 unknowns, and 2.2 times for 40.
/// </summary>
internal readonly struct SmallMatrix(int rows, int columns)
{
    private readonly double[] entries = new double[rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    public Span<double> this[int row] => entries.AsSpan(row * columns, columns);

    public ref double this[int row, int column] => ref entries[(row * columns) + column];

    public SmallMatrix Copy()
    {
        var copy = new SmallMatrix(rows, columns);
        entries.CopyTo(copy.entries, 0);
        return copy;
    }

    public void Clear() => Array.Clear(entries);

    /// <summary>Adds a multiple of the source to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var i = factor == 0 ? source.Length : 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + (factor * new Vector<double>(source[i..]))).CopyTo(target[i..]);
        }

        for (; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>Over the length of the vector, which may be shorter than the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var i = 0; i < vector.Length; i++)
        {
            sum += row[i] * vector[i];
        }

        return sum;
    }

    /// <summary>
    /// Turns [A B] into [I A⁻¹B], for a square A, and gives the sign of A's determinant, or 0 if A is singular.
    /// </summary>
    public int Solve() => Solve(out _);

    /// <summary>The same with the determinant, which keeps its sign if it underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(out double determinant)
    {
        determinant = 1;
        for (var k = 0; k < rows; k++)
        {
            var best = k;
            for (var i = k + 1; i < rows; i++)
            {
                best = Math.Abs(this[i, k]) > Math.Abs(this[best, k]) ? i : best;
            }

            var pivot = this[best, k];
            if (!double.IsNormal(pivot))
            {
                determinant = 0;
                return 0;
            }

            determinant *= best == k ? pivot : -pivot;
            for (var j = k; j < columns; j++)
            {
                (this[best, j], this[k, j]) = (this[k, j], this[best, j] / pivot);
            }

            for (var i = 0; i < rows; i++)
            {
                Add(this[i][k..], i == k ? 0 : -this[i, k], this[k][k..]);
            }
        }

        return double.IsNegative(determinant) ? -1 : 1;
    }
}
