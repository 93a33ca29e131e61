using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// Solves with the matrices shift/h - J by iteration, one shift in each lane. The preconditioner is an incomplete LU.
/// </summary>
/// <remarks>
/// Unless a mode grows within the step, a residual r leaves an error of about r·h/shift at most. That is held below
/// the tolerance, however stiff the model is. Each conservation law adds a row, the sum of its members' rows, so that
/// their errors cannot add up in its dependent variable. That variable is recomputed only at the end: within the
/// iteration, a fast reaction would magnify the change far beyond the residual.
/// </remarks>
internal sealed class KrylovStages : IPreconditioned
{
    // The shares of the allowed error that the iteration may leave in the stages, and in an estimate of the error.
    private const double StageTolerance = 0.01;
    private const double EstimateTolerance = 0.02;

    // Fill that is this share of the shift does not slow the iteration.
    private const double Negligible = 0.01;

    // In a very long step the shift is lost in rounding, and each conservation law would leave a pivot of 0.
    private const double LeastShift = 1e-12;

    // A law is an eigenvalue 0 of J, so rounding would decide how far a very long step breaks it. A breach is made to
    // decay at this share of the fastest rate, which changes no solution that keeps the laws.
    private const double BreachDecay = 1e-9;

    private readonly SparseMatrix jacobian;
    private readonly HeldLaws laws;
    private readonly StageLanes method;
    private readonly ErrorScale scale;
    private readonly Budget budget;

    // -J as it was at the last factorisation, with each row's diagonal entry first, and where J's entries are in it.
    private readonly SparseMatrix matrix;
    private readonly int[] places;
    private readonly ComplexLanes[] entries;

    // The variables, and then the laws.
    private readonly ComplexLanes[] vector;
    private readonly double[] weights;
    private readonly BiCgStab iteration;
    private SparseLu<ComplexLanes>? lu;
    private ComplexLanes shift;
    private double decay;

    public KrylovStages(SparseMatrix jacobian, HeldLaws laws, StageLanes method, ErrorScale scale, Budget budget)
    {
        (this.jacobian, this.laws, this.method, this.scale, this.budget) = (jacobian, laws, method, scale, budget);
        var (size, columns) = (jacobian.RowCount, new List<int>());
        var starts = new int[size + 1];
        places = new int[jacobian.Columns.Length];
        for (var i = 0; i < size; starts[++i] = columns.Count)
        {
            columns.Add(i);
            for (var k = jacobian.Starts[i]; k < jacobian.Starts[i + 1]; k++)
            {
                places[k] = jacobian.Columns[k] == i ? starts[i] : columns.Count;
                if (jacobian.Columns[k] != i)
                {
                    columns.Add(jacobian.Columns[k]);
                }
            }
        }

        var rows = size + laws.Dependents.Length;
        (matrix, iteration) = (new(size, starts, [.. columns]), new(rows));
        (entries, vector, weights) = (new ComplexLanes[columns.Count], new ComplexLanes[rows], new double[rows]);
    }

    /// <summary>The preconditioned products of the last solution.</summary>
    public int Products => iteration.Products;

    /// <summary>The multiplications in one of them, with those on the iteration's vectors.</summary>
    public long ProductWork =>
        entries.Length + lu!.Factors.Length + (2L * laws.Rows.Columns.Length) + (8L * vector.Length);

    private int Size => matrix.RowCount;

    /// <summary>Takes the Jacobian's present values, for a step of this length.</summary>
    public void Load(double step)
    {
        shift = method.Shifts * (1 / step);
        decay = BreachDecay * jacobian.LargestOnDiagonal();
        for (var k = 0; k < places.Length; k++)
        {
            entries[places[k]] = ComplexLanes.Of(matrix.Values[places[k]] = -jacobian.Values[k]);
        }

        for (var i = 0; i < Size; i++)
        {
            var own = matrix.Values[matrix.Starts[i]];
            entries[matrix.Starts[i]] = ComplexLanes.Of(own + (LeastShift * Math.Abs(own))) + shift;
        }
    }

    /// <summary>Chooses the preconditioner's pattern, with the fill that so many multiplications allow.</summary>
    public void Plan(long mostWork)
    {
        // In units of the allowed errors, every entry is a rate.
        var scaled = new SparseMatrix(Size, matrix.Starts, matrix.Columns);
        for (var i = 0; i < Size; i++)
        {
            for (var k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                scaled.Values[k] = entries[k].Real[0] * (scale.Weights[i] / scale.Weights[matrix.Columns[k]]);
            }
        }

        lu = new(IncompleteElimination.Of(scaled, Negligible * shift.Real[0], mostWork, budget));
    }

    /// <summary>Says whether the preconditioner is regular.</summary>
    public bool Factor() => lu!.Factor(entries);

    /// <summary>Solves for every mode in place, and says whether it could.</summary>
    public bool Solve(Span<ComplexLanes> modes, int mostProducts) =>
        Solve(modes, Vector256.Create(StageTolerance) / method.Shares, mostProducts);

    /// <summary>The same for the first lane alone, to the accuracy of an estimate of the error.</summary>
    public bool SolveReal(Span<ComplexLanes> pair, int mostProducts) =>
        Solve(pair, Vector256.Create(EstimateTolerance), mostProducts);

    public void Multiply(ComplexLanes[] vector, ComplexLanes[] product)
    {
        for (var i = 0; i < Size; i++)
        {
            product[i] = ComplexLanes.RowTimes(matrix, i, vector) + (shift * vector[i]);
        }

        for (var law = 0; law < laws.Dependents.Length; law++)
        {
            product[laws.Dependents[law]] += ComplexLanes.RowTimes(laws.Rows, law, vector) * decay;
        }

        SumLaws(product);
    }

    public void Precondition(ComplexLanes[] vector)
    {
        budget.Check();
        lu!.Solve(vector);
    }

    public Vector256<double> RowMagnitude(int row, ComplexLanes[] vector) =>
        OverSources(
            row,
            i =>
                matrix
                    .Row(i)
                    .Aggregate(
                        shift.Size * vector[i].Size,
                        (sum, entry) => sum + (vector[entry.Key].Size * Math.Abs(entry.Value))
                    )
        );

    public Vector256<double> Noise(int row) => OverSources(row, i => Vector256.Create(scale.Noise(i)) / method.Shares);

    /// <summary>A bound for a row. That of a law is made of its members'.</summary>
    private Vector256<double> OverSources(int row, Func<int, Vector256<double>> bound) =>
        row >= Size
            ? laws
                .Rows.Row(row - Size)
                .Select(entry => bound(entry.Key) * Math.Abs(entry.Value))
                .Aggregate(Vector256.Add)
            : bound(row);

    private bool Solve(Span<ComplexLanes> modes, Vector256<double> tolerance, int mostProducts)
    {
        modes.CopyTo(vector);
        KeepLaws(vector);
        SumLaws(vector);
        scale.Weights.CopyTo(weights, 0);
        for (var law = 0; law < laws.Dependents.Length; law++)
        {
            weights[Size + law] = weights[laws.Dependents[law]];
        }

        if (!iteration.Solve(this, vector, weights, tolerance * shift.Size, mostProducts))
        {
            return false;
        }

        KeepLaws(vector);
        vector.AsSpan(0, Size).CopyTo(modes);
        return true;
    }

    private void SumLaws(ComplexLanes[] rows)
    {
        for (var law = 0; law < laws.Dependents.Length; law++)
        {
            rows[Size + law] = ComplexLanes.RowTimes(laws.Rows, law, rows);
        }
    }

    private void KeepLaws(ComplexLanes[] change)
    {
        for (var law = 0; law < laws.Dependents.Length; law++)
        {
            change[laws.Dependents[law]] = default;
            change[laws.Dependents[law]] = ComplexLanes.RowTimes(laws.Rows, law, change) * -1;
        }
    }
}
