using System.Numerics;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// The LU of the matrices shift/h - J, with each conservation law in the row of its dependent variable.
/// </summary>
internal sealed class StageFactors
{
    private readonly Complex[] shifts;
    private readonly int[] dependents;
    private readonly SparseMatrix matrix;
    private readonly SparseLu<Complex>?[] complex;

    // Where each entry of J goes, and where each shift does; -1 in the rows of laws.
    private readonly int[] places;
    private readonly int[] diagonal;
    private readonly Complex[] entries;
    private readonly Complex[] vector;
    private readonly double[] padded;
    private SparseSolver? real;

    public StageFactors(SparseMatrix jacobian, HeldLaws laws, Complex[] shifts)
    {
        var size = jacobian.RowCount;
        (Jacobian, this.shifts, dependents, places, diagonal) = (
            jacobian,
            shifts,
            laws.Dependents,
            new int[jacobian.Columns.Length],
            new int[size]
        );
        var (lawAt, starts, columns, values) = (new int[size], new int[size + 1], new List<int>(), new List<double>());
        Array.Fill(places, -1);
        Array.Fill(diagonal, -1);
        for (var law = 0; law < dependents.Length; law++)
        {
            lawAt[dependents[law]] = law + 1;
        }

        for (var i = 0; i < size; i++)
        {
            if (lawAt[i] > 0)
            {
                columns.AddRange(laws.Rows.ColumnsOf(lawAt[i] - 1));
                values.AddRange(laws.Rows.Values.AsSpan(laws.Rows.Starts[lawAt[i] - 1]..laws.Rows.Starts[lawAt[i]]));
            }
            else
            {
                diagonal[i] = columns.Count;
                columns.Add(i);
                values.Add(0);
                for (var k = jacobian.Starts[i]; k < jacobian.Starts[i + 1]; k++)
                {
                    places[k] = jacobian.Columns[k] == i ? diagonal[i] : columns.Count;
                    if (jacobian.Columns[k] != i)
                    {
                        columns.Add(jacobian.Columns[k]);
                        values.Add(0);
                    }
                }
            }

            starts[i + 1] = columns.Count;
        }

        matrix = new(size, starts, [.. columns], [.. values]);
        complex = new SparseLu<Complex>?[shifts.Length];
        (entries, vector, padded) = (new Complex[columns.Count], new Complex[size], new double[size]);
    }

    public SparseMatrix Jacobian { get; }

    /// <summary>Null if one factorisation would take more than so many multiplications.</summary>
    public static StageFactors? Within(long mostWork, SparseMatrix jacobian, HeldLaws laws, Complex[] shifts)
    {
        var factors = new StageFactors(jacobian, laws, shifts);
        factors.real = MinimumDegree.Order(factors.matrix, mostWork) is { } order
            ? new(factors.matrix, threshold: 0, order)
            : null;
        return factors.real is null ? null : factors;
    }

    public bool Fits(SparseMatrix jacobian, HeldLaws laws) => jacobian == Jacobian && laws.Dependents == dependents;

    /// <summary>Factorises for a step of this length, and says whether the matrices are regular.</summary>
    public bool Factor(double step)
    {
        var (values, slopes) = (matrix.Values, Jacobian.Values);
        foreach (var place in diagonal)
        {
            if (place >= 0)
            {
                values[place] = 0;
            }
        }

        for (var k = 0; k < places.Length; k++)
        {
            if (places[k] >= 0)
            {
                values[places[k]] = -slopes[k];
            }
        }

        for (var k = 0; k < values.Length; k++)
        {
            entries[k] = values[k];
        }

        var shift = shifts[0] / step;
        foreach (var place in diagonal)
        {
            if (place >= 0)
            {
                values[place] += shift.Real;
            }
        }

        var regular = (real ??= new(matrix, threshold: 0)).Factor();
        for (var mode = 1; mode < shifts.Length && regular; mode++)
        {
            shift = (shifts[mode] - (mode > 1 ? shifts[mode - 1] : 0)) / step;
            foreach (var place in diagonal)
            {
                if (place >= 0)
                {
                    entries[place] += shift;
                }
            }

            complex[mode] = ReferenceEquals(complex[mode]?.Plan, real.Plan) ? complex[mode] : new(real.Plan);
            regular = complex[mode]!.Factor(entries);
        }

        return regular;
    }

    public void SolveReal(double[] values)
    {
        values.CopyTo(padded, 0);
        padded.AsSpan(values.Length).Clear();
        foreach (var dependent in dependents)
        {
            padded[dependent] = 0;
        }

        real!.Solve(padded);
        padded.AsSpan(0, values.Length).CopyTo(values);
    }

    /// <summary>Solves for every mode in place.</summary>
    public void Solve(double[][] modes)
    {
        SolveReal(modes[0]);
        for (var mode = 1; mode < shifts.Length; mode++)
        {
            var (re, im) = (modes[(2 * mode) - 1], modes[2 * mode]);
            for (var i = 0; i < re.Length; i++)
            {
                vector[i] = new(re[i], im[i]);
            }

            vector.AsSpan(re.Length).Clear();
            foreach (var dependent in dependents)
            {
                vector[dependent] = default;
            }

            complex[mode]!.Solve(vector);
            for (var i = 0; i < re.Length; i++)
            {
                (re[i], im[i]) = (vector[i].Real, vector[i].Imaginary);
            }
        }
    }
}
