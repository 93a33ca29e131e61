using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// The LU of the matrices shift/h - J, one in each lane, with each conservation law in the row of its dependent variable.
/// </summary>
internal sealed class StageFactors
{
    private readonly ComplexLanes shifts;
    private readonly int[] dependents;

    // -J without the shift.
    private readonly SparseMatrix matrix;

    // Where each entry of J goes, and where each shift does; -1 in the rows of laws. A link has no shift.
    private readonly int[] places;
    private readonly int[] diagonal;
    private int[]? order;
    private ComplexLanes[]? padded;
    private SparseLu<ComplexLanes>? lu;

    public StageFactors(SparseMatrix jacobian, HeldLaws laws, ComplexLanes shifts, int links = 0)
    {
        var size = jacobian.RowCount;
        (Jacobian, this.shifts, dependents) = (jacobian, shifts, laws.Dependents);
        (places, diagonal) = (new int[jacobian.Columns.Length], new int[size]);
        Array.Fill(places, -1);
        var (lawAt, starts) = (new int[size], new int[size + 1]);
        for (var law = 0; law < dependents.Length; law++)
        {
            lawAt[dependents[law]] = law + 1;
        }

        for (var i = 0; i < size; i++)
        {
            var own = jacobian.ColumnsOf(i);
            starts[i + 1] =
                starts[i]
                + (lawAt[i] > 0 ? laws.Rows.ColumnsOf(lawAt[i] - 1).Length : own.Length + (own.Contains(i) ? 0 : 1));
        }

        var columns = new int[starts[size]];
        matrix = new(size, starts, columns);
        for (var i = 0; i < size; i++)
        {
            if (lawAt[i] > 0)
            {
                var (first, length) = (laws.Rows.Starts[lawAt[i] - 1], starts[i + 1] - starts[i]);
                Array.Copy(laws.Rows.Columns, first, columns, starts[i], length);
                Array.Copy(laws.Rows.Values, first, matrix.Values, starts[i], length);
                diagonal[i] = -1;
                continue;
            }

            columns[diagonal[i] = starts[i]] = i;
            for (int k = jacobian.Starts[i], last = starts[i]; k < jacobian.Starts[i + 1]; k++)
            {
                places[k] = jacobian.Columns[k] == i ? starts[i] : ++last;
                columns[places[k]] = jacobian.Columns[k];
            }
        }

        diagonal.AsSpan(size - links).Fill(-1);
    }

    public SparseMatrix Jacobian { get; }

    /// <summary>Null if one factorisation would take more than so many multiplications.</summary>
    public static StageFactors? Within(long mostWork, LinkedMatrix jacobian, HeldLaws laws, ComplexLanes shifts)
    {
        var factors = new StageFactors(jacobian.Bordered, laws, shifts, jacobian.Links);
        factors.order = MinimumDegree.Order(factors.matrix, mostWork);
        return factors.order is null ? null : factors;
    }

    public bool Fits(SparseMatrix jacobian, HeldLaws laws) => jacobian == Jacobian && laws.Dependents == dependents;

    /// <summary>Factorises for a step of this length, and says whether the matrices are regular.</summary>
    public bool Factor(double step)
    {
        var (values, slopes, shift) = (matrix.Values, Jacobian.Values, shifts * (1 / step));
        for (var k = 0; k < places.Length; k++)
        {
            if (places[k] >= 0)
            {
                values[places[k]] = -slopes[k];
            }
        }

        return (lu is not null && Factor(shift)) || (ChoosePivots(shift.Real[0]) && Factor(shift));
    }

    /// <summary>Solves for every mode in place.</summary>
    public void Solve(Span<ComplexLanes> modes)
    {
        foreach (var dependent in dependents)
        {
            modes[dependent] = default;
        }

        if (modes.Length == matrix.RowCount)
        {
            lu!.Solve(modes);
            return;
        }

        padded ??= new ComplexLanes[matrix.RowCount];
        modes.CopyTo(padded);
        padded.AsSpan(modes.Length).Clear();
        lu!.Solve(padded);
        padded.AsSpan(0, modes.Length).CopyTo(modes);
    }

    /// <summary>The real matrix chooses for all.</summary>
    private bool ChoosePivots(double shift)
    {
        var real = new SparseMatrix(matrix.RowCount, matrix.Starts, matrix.Columns, [.. matrix.Values]);
        foreach (var place in diagonal)
        {
            if (place >= 0)
            {
                real.Values[place] += shift;
            }
        }

        order ??= MinimumDegree.Order(matrix, long.MaxValue)!;
        lu = Elimination.Of(real, order, threshold: 0) is { } plan ? new(plan) : null;
        return lu is not null;
    }

    private bool Factor(ComplexLanes shift)
    {
        var (values, targets) = (matrix.Values, lu!.Plan.Places);
        var entries = lu.Factors;
        entries.Clear();
        for (var k = 0; k < values.Length; k++)
        {
            entries[targets[k]] = ComplexLanes.Of(values[k]);
        }

        foreach (var place in diagonal)
        {
            if (place >= 0)
            {
                entries[targets[place]] += shift;
            }
        }

        return lu.FactorInPlace();
    }
}
