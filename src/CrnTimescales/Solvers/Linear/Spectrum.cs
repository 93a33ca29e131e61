using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Linear;

/// <summary>Eigenvalues. Where they cannot be found, they are NaN.</summary>
internal static class Spectrum
{
    /// <summary>The most unknowns that all depend on each other for which every eigenvalue is computed.</summary>
    public const int LargestDenseBlock = 400;

    private const int KrylovDimension = 20;

    /// <summary>
    /// Every eigenvalue, largest in modulus first, or null if the matrix has an irreducible block larger than the
    /// limit.
    /// </summary>
    public static Complex[]? Of(SparseMatrix matrix, int largestBlock = LargestDenseBlock, Budget? budget = null)
    {
        var blocks = Blocks(matrix);
        return blocks.Exists(block => block.Length > largestBlock)
            ? null
            :
            [
                .. blocks
                    .SelectMany(block => OfBlock(matrix, block, budget))
                    .OrderByDescending(value => value.Magnitude),
            ];
    }

    /// <summary>The eigenvalues of the given rows and columns.</summary>
    public static Complex[] OfBlock(SparseMatrix matrix, int[] block, Budget? budget = null) =>
        Eigenvalues.Of(Rows(matrix, block), budget);

    /// <summary>
    /// The same, or none where a far cheaper test proves every real part to be below the bound. They are if the bound
    /// less the matrix, with each entry off the diagonal made negative, is an M-matrix: if its pivots are positive.
    /// </summary>
    public static Complex[] OfBlockUnlessBelow(SparseMatrix matrix, int[] block, double bound)
    {
        // The entries off the diagonal are kept as sizes, and those on it as the pivots' negatives.
        var rows = Rows(matrix, block);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            for (var j = 0; j < row.Length; j++)
            {
                row[j] = j == i ? row[j] - bound : Math.Abs(row[j]);
            }

            for (var k = 0; k < i; k++)
            {
                if (row[k] != 0)
                {
                    Vectors.AddMultiple(row.AsSpan(k + 1), -row[k] / rows[k][k], rows[k].AsSpan(k + 1));
                }
            }

            if (!(row[i] < 0))
            {
                return OfBlock(matrix, block);
            }
        }

        return [];
    }

    /// <summary>The given rows and columns, as a dense matrix.</summary>
    public static double[][] Rows(SparseMatrix matrix, int[] block)
    {
        var rows = Vectors.New(block.Length, block.Length);
        for (var i = 0; i < block.Length; i++)
        {
            for (var k = matrix.Starts[block[i]]; k < matrix.Starts[block[i] + 1]; k++)
            {
                if (Array.IndexOf(block, matrix.Columns[k]) is >= 0 and var j)
                {
                    rows[i][j] = matrix.Values[k];
                }
            }
        }

        return rows;
    }

    /// <summary>
    /// Arnoldi's estimate of the eigenvalue of largest modulus, of a map that overwrites its argument with the image.
    /// </summary>
    public static Complex Dominant(int size, Action<double[]> map)
    {
        var most = Math.Min(size, KrylovDimension);
        var (basis, hessenberg) = (new List<double[]>(), new double[most, most]);
        var next = Enumerable.Range(1, size).Select(i => 1 + Math.Sin((double)i * i)).ToArray();
        for (
            var (length, before) = (Vectors.Length(next), 0.0);
            basis.Count < most && length > 1e-7 * before;
            length = Vectors.Length(next)
        )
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

        return Eigenvalues.Of(hessenberg).OrderByDescending(value => value.Magnitude).FirstOrDefault();
    }

    /// <summary>
    /// The strongly connected components of the entries that are not zero, by Kosaraju's two searches. In their order,
    /// the matrix is block upper triangular.
    /// </summary>
    public static List<int[]> Blocks(SparseMatrix matrix)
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
