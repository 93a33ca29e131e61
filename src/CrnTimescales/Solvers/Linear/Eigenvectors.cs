using System.Numerics;

namespace CrnTimescales.Solvers.Linear;

/// <summary>l·J = λl and J·r = λr, where r's largest entry is 1 and l·r = 1, without conjugation.</summary>
internal sealed record Eigenvectors(ImmutableArray<Complex> Left, ImmutableArray<Complex> Right)
{
    private const int Iterations = 4;

    // The shift misses the eigenvalue by this share of it, so that the matrix is regular.
    private const double Miss = 1e-9;

    // Below this |l·r| / Σ|l_i|·|r_i|, or with no common entry, the two cannot be told from orthogonal.
    private const double LeastOverlap = 1e-7;

    /// <summary>
    /// The vectors by inverse iteration, at the cost of two sparse factorisations. A repeated eigenvalue gets one pair
    /// from its eigenspaces. Null where it is defective, and so has no such pair.
    /// </summary>
    public static Eigenvectors? Of(SparseMatrix matrix, Complex value)
    {
        var size = value == 0 ? Math.Max(Vectors.Largest(matrix.Values) * 1e-5, 1e-200) : value.Magnitude;
        var shift = value + (Miss * size);
        if (
            Iterate(matrix, shift) is not var (right, hasSettled)
            || Iterate(matrix.Transpose(), shift) is not var (left, _)
        )
        {
            return null;
        }

        var terms = left.Zip(right, (l, r) => l * r).ToList();
        var overlap = terms.Aggregate(Complex.Add);
        var isSimple = overlap.Magnitude > LeastOverlap * terms.Sum(term => term.Magnitude) && hasSettled;
        return isSimple ? new([.. left.Select(entry => entry / overlap)], [.. right]) : null;
    }

    /// <summary>Solves with J - (a + ib) in the real form [J - a, b; -b, J - a].</summary>
    private static (Complex[] Vector, bool HasSettled)? Iterate(SparseMatrix matrix, Complex shift)
    {
        var n = matrix.RowCount;
        IEnumerable<KeyValuePair<int, double>> Row(int i, int own, int other, double coupling) =>
            matrix
                .Row(i)
                .Append(new(i, -shift.Real))
                .AggregateBy(entry => own + entry.Key, 0.0, (sum, entry) => sum + entry.Value)
                .Concat(coupling == 0 ? [] : [new(other + i, coupling)]);
        var rows = Enumerable
            .Range(0, 2 * n)
            .Select(i => i < n ? Row(i, 0, n, shift.Imaginary) : Row(i - n, n, 0, -shift.Imaginary));
        var solver = new SparseSolver(SparseMatrix.FromRows(2 * n, rows), threshold: 1e-4);
        if (!solver.Factor())
        {
            return null;
        }

        Complex[] vector = [.. Enumerable.Range(1, n).Select(i => new Complex(1.5 + Math.Sin((double)i * i), 0))];
        var (growth, before) = (0.0, 0.0);
        for (var k = 0; k < Iterations; k++)
        {
            double[] parts = [.. vector.Select(entry => entry.Real), .. vector.Select(entry => entry.Imaginary)];
            solver.Solve(parts);
            vector = [.. vector.Select((_, i) => new Complex(parts[i], parts[n + i]))];
            var largest = vector.MaxBy(entry => entry.Magnitude);
            (vector, before, growth) = ([.. vector.Select(entry => entry / largest)], growth, largest.Magnitude);
        }

        // At a defective eigenvalue the growth in a step nears its limit only as 1/k.
        return (vector, Math.Abs((growth / before) - 1) < 0.01);
    }
}
