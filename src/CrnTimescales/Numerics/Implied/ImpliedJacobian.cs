using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Numerics.Implied;

/// <summary>
/// The Jacobian by the model's own species, through the implied variables by the implicit function theorem. It fills in
/// only the rows that read those variables, and the columns that they read.
/// </summary>
internal sealed class ImpliedJacobian
{
    private readonly int own;
    private readonly int[] unknowns;
    private readonly (int Species, int Value)[] delayed;
    private readonly Dictionary<int, int> read;
    private readonly SparseMatrix result;
    private readonly double[] row;

    /// <param name="partial">The pattern of the rates and residuals, by every variable.</param>
    /// <param name="own">The number of the model's own species.</param>
    /// <param name="unknowns">The places of the rules' unknowns.</param>
    /// <param name="delayed">The places of each delayed species and of its value.</param>
    public ImpliedJacobian(SparseMatrix partial, int own, int[] unknowns, (int Species, int Value)[] delayed)
    {
        (Partial, this.own, this.unknowns, this.delayed, row) = (partial, own, unknowns, delayed, new double[own]);
        IEnumerable<int> Columns(int i) => partial.Row(i).Select(entry => entry.Key);
        int[] sources = [.. unknowns.SelectMany(Columns).Where(j => j < own).Union(delayed.Select(one => one.Species))];
        read = sources.Index().ToDictionary(one => one.Item, one => one.Index);
        IEnumerable<int> Pattern(int i) =>
            i >= own ? sources
            : Columns(i).Any(j => j >= own) ? Columns(i).Where(j => j < own).Union(sources)
            : Columns(i);
        result = SparseMatrix.FromRows(
            partial.ColumnCount,
            Enumerable
                .Range(0, partial.RowCount)
                .Select(i => Pattern(i).Order().Select(j => KeyValuePair.Create(j, 0.0)))
        );
    }

    /// <summary>The matrix whose values it reads.</summary>
    public SparseMatrix Partial { get; }

    /// <summary>The shares say how far each delayed value follows its species' present one.</summary>
    public SparseMatrix Evaluate(IEnumerable<double> shares)
    {
        var slopes = Slopes(shares);
        for (var i = 0; i < result.RowCount; i++)
        {
            foreach (var (j, factor) in i < own ? Partial.Row(i) : [new(i, 1)])
            {
                if (j < own)
                {
                    row[j] += factor;
                    continue;
                }

                foreach (var (column, k) in read)
                {
                    row[column] += factor * slopes[j - own, k];
                }
            }

            for (var k = result.Starts[i]; k < result.Starts[i + 1]; k++)
            {
                ref var entry = ref row[result.Columns[k]];
                (result.Values[k], entry) = (double.IsFinite(entry) ? entry : 0, 0);
            }
        }

        return result;
    }

    /// <summary>Each implied variable's derivatives by the species that are read.</summary>
    private double[,] Slopes(IEnumerable<double> shares)
    {
        var slopes = new double[Partial.RowCount - own, read.Count];
        foreach (var ((species, value), share) in delayed.Zip(shares))
        {
            slopes[value - own, read[species]] = share;
        }

        if (unknowns.Length == 0 || read.Count == 0)
        {
            return slopes;
        }

        var byUnknowns = CreateMatrix.Dense<double>(unknowns.Length, unknowns.Length);
        var bySpecies = CreateMatrix.Dense<double>(unknowns.Length, read.Count);
        foreach (var (i, place) in unknowns.Index())
        {
            foreach (var (j, entry) in Partial.Row(place))
            {
                if (j < own)
                {
                    bySpecies[i, read[j]] -= entry;
                }
                else if (Array.BinarySearch(unknowns, j) is >= 0 and var unknown)
                {
                    byUnknowns[i, unknown] = entry;
                }
                else
                {
                    for (var k = 0; k < read.Count; k++)
                    {
                        bySpecies[i, k] -= entry * slopes[j - own, k];
                    }
                }
            }
        }

        foreach (var (i, k, slope) in byUnknowns.LU().Solve(bySpecies).EnumerateIndexed())
        {
            slopes[unknowns[i] - own, k] = slope;
        }

        return slopes;
    }
}
