using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// The invariant subspace of one eigenvalue, or of several that cannot be told apart. Its spectral projector is the sum
/// of Right[k]·Left[k], without conjugation, and exists even where the eigenvalue is defective.
/// </summary>
/// <param name="Value">The mean of its eigenvalues.</param>
/// <param name="Left">A basis of rows.</param>
/// <param name="Right">The dual basis of columns.</param>
/// <param name="IsDefective">Whether it clearly has fewer eigenvectors than dimensions.</param>
internal sealed record Eigenspace(Complex Value, Complex[][] Left, Complex[][] Right, bool IsDefective)
{
    public int Dimension => Left.Length;

    /// <summary>The derivative of <see cref="Value"/> by one entry of the matrix.</summary>
    public Complex Slope(int row, int column)
    {
        var sum = Complex.Zero;
        for (var k = 0; k < Left.Length; k++)
        {
            sum += Left[k][row] * Right[k][column];
        }

        return sum / Left.Length;
    }

    /// <summary>
    /// A space for each dimension. Those of a repeated eigenvalue are eigenvectors that each gather round one unknown:
    /// the projector is eliminated with its largest diagonal entry as pivot. A defective one is repeated whole.
    /// </summary>
    public IEnumerable<Eigenspace> Parts()
    {
        if (Dimension == 1 || IsDefective)
        {
            return Enumerable.Repeat(this, Dimension);
        }

        var all = Enumerable.Range(0, Left[0].Length).ToArray();
        var projector = Array.ConvertAll(all, i => Array.ConvertAll(all, j => Dimension * Slope(j, i)));
        var parts = new List<Eigenspace>();
        while (parts.Count < Dimension)
        {
            var pivot = all.MaxBy(i => projector[i][i].Magnitude);
            var left = Array.ConvertAll(projector[pivot], entry => entry / projector[pivot][pivot]);
            var right = Array.ConvertAll(projector, row => row[pivot]);
            Array.ForEach(all, i => DenseRows.Add(projector[i], -right[i], left));
            parts.Add(new(Value, [left], [right], false));
        }

        return parts;
    }
}

/// <summary>Block-diagonalises a dense matrix, by Bavely and Stewart's method on its complex Schur form.</summary>
internal sealed class Eigenspaces
{
    /// <summary>Eigenvalues that differ by less than this share are one.</summary>
    public const double Same = 1e-7;

    // Rounding splits a defective eigenvalue into several, whose projectors are huge and cancel.
    private const double HugeProjector = 1e5;
    private const double WidestSplit = 1e-2;
    private const int LargestRetried = 300;

    // A coupling within an eigenspace counts if it is this share of the eigenvalue.
    private const double ClearCoupling = 1e-4;

    private readonly SchurForm form;
    private readonly Budget budget;
    private readonly Complex[] values;
    private readonly Complex[][] columns;
    private readonly Complex[][] basis;
    private readonly int[] groups;

    private Eigenspaces(SchurForm form, Budget budget)
    {
        (this.form, this.budget, values) = (form, budget, [.. form.Values().Select(value => value / form.Unit)]);
        groups = [.. Enumerable.Range(0, values.Length)];
        columns = Array.ConvertAll(groups, j => Array.ConvertAll(form.Triangle, row => (Complex)row[j]));
        basis = Array.ConvertAll(form.Basis, vector => Array.ConvertAll(vector, entry => (Complex)entry));
        foreach (var k in groups.Skip(1).Where(k => form.Triangle[k][k - 1] != 0))
        {
            Triangularise(k - 1);
        }
    }

    /// <summary>Every eigenspace, or null if they cannot be found. The rows are overwritten.</summary>
    public static List<Eigenspace>? Of(double[][] rows, Budget budget)
    {
        if (SchurForm.Of(rows, withVectors: true, budget) is not { } form)
        {
            return null;
        }

        var spaces = new Eigenspaces(form, budget);
        var all = spaces.groups.ToArray();
        spaces.Join(all, Same, 1e-15);
        var found = spaces.Separate();
        bool IsHuge(Eigenspace space) => !(all.Sum(i => space.Slope(i, i).Magnitude) < HugeProjector);
        if (all.Length <= LargestRetried)
        {
            var doubtful = found.Where(one => IsHuge(one.Space)).SelectMany(one => one.Members).ToArray();
            found = spaces.Join(doubtful, WidestSplit, 0) ? spaces.Separate() : found;
        }

        return found.ConvertAll(one => one.Space);
    }

    // A rotation that takes the first axis to an eigenvector of the block of two at k.
    private void Triangularise(int k)
    {
        var (upper, lower) = (values[k] - columns[k][k], values[k] - columns[k + 1][k + 1]);
        var (c, s) =
            columns[k + 1][k].Magnitude + upper.Magnitude > lower.Magnitude + columns[k][k + 1].Magnitude
                ? (columns[k + 1][k], upper)
                : (lower, columns[k][k + 1]);
        var length = double.Hypot(c.Magnitude, s.Magnitude);
        (c, s) = (c / length, s / length);
        var (cBar, sBar) = (Complex.Conjugate(c), Complex.Conjugate(s));
        foreach (var (a, b) in new[] { (columns[k], columns[k + 1]), (basis[k], basis[k + 1]) })
        {
            for (var i = 0; i < a.Length; i++)
            {
                (a[i], b[i]) = ((c * a[i]) + (s * b[i]), (cBar * b[i]) - (sBar * a[i]));
            }
        }

        foreach (var column in columns.AsSpan(k))
        {
            (column[k], column[k + 1]) = (
                (cBar * column[k]) + (sBar * column[k + 1]),
                (c * column[k + 1]) - (s * column[k])
            );
        }
    }

    private bool Join(int[] among, double share, double floor)
    {
        var (hasJoined, sizes) = (false, Array.ConvertAll(values, value => (share * value.Magnitude) + floor));
        foreach (var i in among)
        {
            foreach (var j in among)
            {
                var difference = values[i] - values[j];
                if (groups[i] != groups[j] && Math.Abs(difference.Real) + Math.Abs(difference.Imaginary) <= sizes[i])
                {
                    groups.AsSpan().Replace(groups[j], groups[i]);
                    hasJoined = true;
                }
            }
        }

        return hasJoined;
    }

    // Solves T·X = X·B for a unit triangular X, where B couples only the members of a group.
    private List<(int[] Members, Eigenspace Space)> Separate()
    {
        var n = values.Length;
        var (x, isCoupled) = (new Complex[n][], new bool[n]);
        for (var j = 0; j < n; j++)
        {
            budget.Spend((long)n * n / 5);
            var rest = x[j] = columns[j][..j];
            for (var i = j - 1; i >= 0; i--)
            {
                if (groups[i] == groups[j])
                {
                    isCoupled[groups[j]] |= rest[i].Magnitude > (ClearCoupling * values[j].Magnitude) + 1e-12;
                    DenseRows.Add(rest.AsSpan(0, i), -rest[i], x[i]);
                    rest[i] = 0;
                }
                else
                {
                    rest[i] /= values[j] - values[i];
                    DenseRows.Add(rest.AsSpan(0, i), rest[i], columns[i].AsSpan(0, i));
                }
            }
        }

        var left = Array.ConvertAll(basis, vector => Array.ConvertAll(vector, Complex.Conjugate));
        var right = Array.ConvertAll(basis, vector => vector.ToArray());
        for (var j = n - 1; j >= 0; j--)
        {
            budget.Check();
            for (var i = 0; i < j; i++)
            {
                DenseRows.Add(left[i], -x[j][i], left[j]);
                DenseRows.Add(right[j], x[j][i], basis[i]);
            }

            for (var i = 0; i < n; i++)
            {
                (left[j][i], right[j][i]) = (left[j][i] / form.Scales[i], right[j][i] * form.Scales[i]);
            }
        }

        Eigenspace Space(int[] members)
        {
            var mean = members.Aggregate(Complex.Zero, (sum, k) => sum + values[k]) * form.Unit / members.Length;
            return new(
                Math.Abs(mean.Imaginary) <= Same * mean.Magnitude ? mean.Real : mean,
                Array.ConvertAll(members, k => left[k]),
                Array.ConvertAll(members, k => right[k]),
                isCoupled[groups[members[0]]]
            );
        }

        return
        [
            .. Enumerable.Range(0, n).GroupBy(k => groups[k], (_, same) => same.ToArray()).Select(m => (m, Space(m))),
        ];
    }
}
