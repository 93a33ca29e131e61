using System.Numerics;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// A point that moves over the critical manifold, with the factorisations that every order of the expansion shares.
/// </summary>
internal sealed class BasePoint
{
    private const int MostIterations = 25;
    private const int CautiousIterations = 6;
    private const double Converged = 1e-12;

    // A correction below this that no longer shrinks is rounding error.
    private const double Stagnant = 1e-7;
    private const double PivotThreshold = 1e-12;
    private const int LargestBlock = 100;

    private readonly FastSlowField fastSlow;
    private readonly double[] floors;
    private readonly double[] rates;
    private readonly double[] fast;
    private readonly RestrictedJacobian gauge;
    private readonly RestrictedJacobian fibres;
    private readonly SparseProduct? fibreColumns;
    private bool isFactored;

    /// <param name="fastSlow">The field.</param>
    /// <param name="chart">The coordinates.</param>
    /// <param name="near">Variables from which the first search starts.</param>
    /// <param name="sizes">How large each variable gets.</param>
    public BasePoint(FastSlowField fastSlow, FibreChart chart, double[] near, double[] sizes)
    {
        (this.fastSlow, Chart, Variables, rates, fast) = (
            fastSlow,
            chart,
            [.. near],
            new double[fastSlow.Size],
            new double[chart.Fast.Length]
        );
        var least = (1e-20 * Vectors.Largest(sizes)) + 1e-280;
        floors = Array.ConvertAll(sizes, size => (1e-9 * size) + least);
        fibres = gauge = new(Jacobian, chart.Directions, chart.Equations);
        if (chart.FibreColumns is { } columns)
        {
            var selection = SparseMatrix
                .FromRows(fastSlow.Size, columns.Select(j => new[] { KeyValuePair.Create(j, 1.0) }))
                .Transpose();
            fibreColumns = new(Jacobian, selection);
            fibres = new(Jacobian, fibreColumns.Result, chart.Equations);
        }
    }

    public FibreChart Chart { get; }

    /// <summary>The variables, then e = 0.</summary>
    public double[] Variables { get; }

    public double Time { get; private set; }

    /// <summary>DF0.</summary>
    public SparseMatrix Jacobian => fastSlow.Fast.Matrix;

    /// <summary>
    /// Whether the sign of the determinant allows every fast mode to decay. It changes across a fold.
    /// </summary>
    public bool MayAttract => gauge.HasStableSign;

    /// <summary>
    /// Finds the point with these coordinates by Newton's method from the last one, and says whether there is a regular
    /// one.
    /// </summary>
    public bool MoveTo(double time, ReadOnlySpan<double> coordinates)
    {
        var (x, slow, held) = (Variables, Chart.Slow, fastSlow.Switches?.Held);
        for (var k = 0; k < slow.Length; k++)
        {
            x[slow[k]] = 0;
            x[slow[k]] = coordinates[k] - Chart.Totals.RowTimes(k, x);
        }

        Time = time;
        var previous = double.PositiveInfinity;
        for (var iteration = isFactored ? -1 : 0; iteration < MostIterations; iteration++)
        {
            // The last point's factors serve for a first step along the tangent.
            isFactored = fastSlow.Fast.Evaluate(time, x, rates, held) && (iteration < 0 || Factor(held));
            if (!isFactored)
            {
                return false;
            }

            var size = Correct(isCautious: iteration < CautiousIterations);
            if (
                iteration >= 0
                && (
                    size <= Converged
                    || (size <= Stagnant && size > previous / 4 && size < 4 * previous && IsRoundingError())
                )
            )
            {
                fibreColumns?.Update();
                return fibreColumns is null || fibres.Factor();
            }

            previous = iteration < 0 ? previous : size;
        }

        return isFactored = false;
    }

    /// <summary>Makes the next search start from these variables.</summary>
    public void StartFrom(double[] variables)
    {
        variables.CopyTo(Variables, 0);
        isFactored = false;
    }

    /// <summary>
    /// Adds to the vector what makes DF0·vector = image: along the fibres, or else along the chart's directions.
    /// </summary>
    public void Solve(double[] vector, double[] image, bool alongFibres)
    {
        var along = alongFibres ? fibres : gauge;
        for (var k = 0; k < fast.Length; k++)
        {
            fast[k] = image[Chart.Equations[k]] - Jacobian.RowTimes(Chart.Equations[k], vector);
        }

        along.Solve(fast);
        along.Directions.AddProduct(1, fast, vector);
    }

    /// <summary>
    /// Whether the equations that the chart leaves out hold too, as they do on a manifold of the chart's dimension.
    /// </summary>
    public bool IsEquilibrium()
    {
        fastSlow.Fast.Evaluate(Time, Variables, rates, fastSlow.Switches?.Held);
        double[] sizes = [.. floors.Select((floor, i) => floor + Math.Abs(Variables[i]))];
        return Enumerable.Range(0, rates.Length).All(i => Math.Abs(rates[i]) <= 1e-8 * Jacobian.RowMagnitude(i, sizes));
    }

    /// <summary>
    /// The fast eigenvalues, largest first. Of a large coupled matrix, only the largest and the smallest.
    /// </summary>
    public Complex[] FastEigenvalues()
    {
        var along = gauge;
        if (fibreColumns is not null)
        {
            var here = FibreChart.OfImage(Columns(fibreColumns.Result), floors);
            if (here.Fast.Length < fast.Length || !(along = new(Jacobian, here.Directions, here.Fast)).Factor())
            {
                return [0];
            }
        }

        return along.Eigenvalues();
    }

    /// <summary>The diagonal of the fast matrix, as it would be if none of its terms cancelled.</summary>
    public IEnumerable<double> OwnRates()
    {
        var columns = Chart.Directions.Transpose();
        return Chart.Equations.Select(
            (row, k) =>
                Jacobian
                    .Row(row)
                    .Join(columns.Row(k), a => a.Key, b => b.Key, (a, b) => Math.Abs(a.Value * b.Value))
                    .Sum()
        );
    }

    /// <summary>
    /// How far the fibres have turned from the chart's directions: the largest change that they make in a total, for a
    /// unit change of their own.
    /// </summary>
    public double FibreRotation(double[] sizes)
    {
        if (fibreColumns is null)
        {
            return 0;
        }

        var (columns, across) = (
            fibreColumns.Result.Transpose(),
            new SparseProduct(Chart.Totals, fibreColumns.Result).Update().Transpose()
        );
        double Size(int i) => sizes[i] + floors[i];
        return Enumerable
            .Range(0, fast.Length)
            .Max(j =>
                across
                    .Row(j)
                    .Select(entry => Math.Abs(entry.Value) / Size(Chart.Slow[entry.Key]))
                    .DefaultIfEmpty()
                    .Max() / columns.Row(j).Max(entry => Math.Abs(entry.Value) / Size(entry.Key))
            );
    }

    // As a square matrix, with zeros in the other columns.
    private static SparseMatrix Columns(SparseMatrix some) =>
        new(some.RowCount, some.Starts, some.Columns, some.Values);

    private bool Factor(double[]? held)
    {
        fastSlow.Fast.Jacobian(Time, Variables, held);
        return gauge.Factor();
    }

    private bool IsRoundingError()
    {
        foreach (var row in Chart.Equations)
        {
            if (
                Math.Abs(rates[row])
                > 1e-10 * (Jacobian.RowMagnitude(row, Variables) + Jacobian.RowMagnitude(row, floors))
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes one Newton step, and gives its relative size.</summary>
    private double Correct(bool isCautious)
    {
        for (var k = 0; k < fast.Length; k++)
        {
            fast[k] = -rates[Chart.Equations[k]];
        }

        gauge.Solve(fast);
        var (size, x, directions) = (0.0, Variables, Chart.Directions);
        for (var k = 0; isCautious && k < fast.Length; k++)
        {
            // A step far through zero may land beyond the pole of a saturating law, on a branch that has no meaning.
            var i = Chart.Fast[k];
            fast[k] = x[i] > floors[i] && x[i] + fast[k] < -floors[i] ? -0.9 * x[i] : fast[k];
        }

        for (var i = 0; i < floors.Length; i++)
        {
            var change = directions.RowTimes(i, fast);
            size = Math.Max(size, Math.Abs(change) / (Math.Abs(x[i] += change) + floors[i]));
        }

        return size;
    }

    /// <summary>The square matrix Df0·N, for solving along the columns of N.</summary>
    private sealed class RestrictedJacobian
    {
        private readonly SparseMatrix jacobian;
        private readonly int[] equations;
        private readonly BorderedProduct product;
        private readonly SparseSolver solver;
        private readonly double[] padded;

        public RestrictedJacobian(SparseMatrix jacobian, SparseMatrix directions, int[] equations)
        {
            (this.jacobian, this.equations, Directions, product) = (
                jacobian,
                equations,
                directions,
                new(jacobian, directions, equations)
            );
            (solver, padded) = (new(product.Result, PivotThreshold), new double[product.Result.RowCount]);
        }

        public SparseMatrix Directions { get; }

        /// <summary>
        /// Whether the determinant has the sign of a stable matrix's. Each row of the border adds a factor -1, as a
        /// decaying mode would.
        /// </summary>
        public bool HasStableSign => solver.Sign() == (padded.Length % 2 == 0 ? 1 : -1);

        public bool Factor()
        {
            product.Update();
            return solver.Factor();
        }

        public void Solve(double[] vector)
        {
            vector.CopyTo(padded, 0);
            padded.AsSpan(vector.Length).Clear();
            solver.Solve(padded);
            padded.AsSpan(0, vector.Length).CopyTo(vector);
        }

        public Complex[] Eigenvalues() =>
            (product.Border == 0 ? Spectrum.Of(product.Result, LargestBlock) : null)
            ?? [Spectrum.Dominant(equations.Length, Multiply), 1 / Spectrum.Dominant(equations.Length, Solve)];

        private void Multiply(double[] vector)
        {
            var moved = new double[Directions.RowCount];
            Directions.AddProduct(1, vector, moved);
            for (var k = 0; k < vector.Length; k++)
            {
                vector[k] = jacobian.RowTimes(equations[k], moved);
            }
        }
    }
}
