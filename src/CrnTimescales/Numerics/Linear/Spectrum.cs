using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace CrnTimescales.Numerics.Linear;

/// <summary>Eigenvalues. Where they cannot be found, they are NaN.</summary>
internal static class Spectrum
{
    /// <summary>The most unknowns that all depend on each other for which every eigenvalue is computed.</summary>
    public const int LargestDenseBlock = 400;

    private const int KrylovDimension = 20;

    /// <summary>Every eigenvalue, largest in modulus first, or null if the matrix has an irreducible block larger than the limit.</summary>
    public static Complex[]? Of(SparseMatrix matrix, int largestBlock = LargestDenseBlock)
    {
        var (values, place) = (new List<Complex>(), new int[matrix.RowCount]);
        Array.Fill(place, -1);
        var blocks = Blocks(matrix);
        if (blocks.Exists(block => block.Length > largestBlock))
        {
            return null;
        }

        foreach (var block in blocks)
        {
            var dense = new double[block.Length, block.Length];
            for (var i = 0; i < block.Length; i++)
            {
                place[block[i]] = i;
            }

            foreach (var row in block)
            {
                for (var k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
                {
                    if (place[matrix.Columns[k]] >= 0)
                    {
                        dense[place[row], place[matrix.Columns[k]]] = matrix.Values[k];
                    }
                }
            }

            Array.ForEach(block, row => place[row] = -1);
            values.AddRange(OfDense(dense));
        }

        return [.. values.OrderByDescending(value => value.Magnitude)];
    }

    /// <summary>Arnoldi's estimate of the eigenvalue of largest modulus, of a map that overwrites its argument with the image.</summary>
    public static Complex Dominant(int size, Action<double[]> map)
    {
        var most = Math.Min(size, KrylovDimension);
        var (basis, hessenberg) = (new List<double[]>(), new double[most, most]);
        var next = Enumerable.Range(1, size).Select(i => 1 + Math.Sin((double)i * i)).ToArray();
        for (var (length, before) = (Vectors.Length(next), 0.0); basis.Count < most && length > 1e-7 * before; length = Vectors.Length(next))
        {
            var column = basis.Count;
            if (column > 0)
            {
                hessenberg[column, column - 1] = length;
            }

            basis.Add(Array.ConvertAll(next, value => value / length));
            basis[column].CopyTo(next, 0);
            map(next);
            before = Vectors.Length(next);
            for (var pass = 0; pass < 2 * basis.Count; pass++)
            {
                var overlap = Vectors.Dot(basis[pass % basis.Count], next);
                hessenberg[pass % basis.Count, column] += overlap;
                Vectors.AddMultiple(next, -overlap, basis[pass % basis.Count]);
            }
        }

        return OfDense(hessenberg).OrderByDescending(value => value.Magnitude).FirstOrDefault();
    }

    private static Complex[] OfDense(double[,] a)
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
            return ByQr(a);
        }

        var (mean, half) = ((a[0, 0] + a[1, 1]) / 2, (a[0, 0] - a[1, 1]) / 2);
        var larger = mean + ((mean < 0 ? -1 : 1) * Complex.Sqrt((half * half) + (a[0, 1] * a[1, 0])));
        return [larger, larger == 0 ? 0 : ((a[0, 0] * a[1, 1]) - (a[0, 1] * a[1, 0])) / larger];
    }

    private static Complex[] ByQr(double[,] a)
    {
        Complex[] unknown = [.. Enumerable.Repeat(Complex.NaN, a.GetLength(0))];
        try
        {
            return Balance(a) ? [.. DenseMatrix.OfArray(a).Evd(Symmetricity.Asymmetric).EigenValues] : unknown;
        }
        catch (NonConvergenceException)
        {
            return unknown;
        }
    }

    /// <summary>Osborne's similarity scaling, which undoes the species' different units. Says whether the entries are finite.</summary>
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

    /// <summary>The strongly connected components of the entries that are not zero, by Kosaraju's two searches.</summary>
    private static List<int[]> Blocks(SparseMatrix matrix)
    {
        var (seen, finished, path) = (new bool[matrix.RowCount], new List<int>(), new Stack<(int Node, int Next)>());
        void Search(SparseMatrix graph, int root)
        {
            if (!seen[root])
            {
                seen[root] = true;
                path.Push((root, graph.Starts[root]));
            }

            while (path.TryPop(out var top))
            {
                if (top.Next == graph.Starts[top.Node + 1])
                {
                    finished.Add(top.Node);
                    continue;
                }

                path.Push((top.Node, top.Next + 1));
                if (graph.Columns[top.Next] is var next && graph.Values[top.Next] != 0 && !seen[next])
                {
                    seen[next] = true;
                    path.Push((next, graph.Starts[next]));
                }
            }
        }

        for (var root = 0; root < seen.Length; root++)
        {
            Search(matrix, root);
        }

        var (order, transposed, blocks) = (finished.ToArray(), matrix.Transpose(), new List<int[]>());
        Array.Clear(seen);
        for (var k = order.Length - 1; k >= 0; k--)
        {
            finished.Clear();
            Search(transposed, order[k]);
            if (finished.Count > 0)
            {
                blocks.Add([.. finished]);
            }
        }

        return blocks;
    }
}
