using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// Coordinates for a critical manifold that need no formula. The columns of a constant matrix G span the fast fibres,
/// at one point or everywhere, and G is the identity in the rows of the fast variables. The coordinates are the totals
/// L·x with L·G = 0, one for each slow variable. All corrections lie along G, which fixes the gauge.
/// </summary>
internal sealed class FibreChart
{
    private const double Noise = 1e-11;

    public FibreChart(ReducedBasis directions, int[]? fibreColumns, int[]? equations = null)
    {
        (Directions, Fast, FibreColumns) = (directions.ToMatrix().Transpose(), [.. directions.Pivots], fibreColumns);
        (Slow, Equations) = ([.. Enumerable.Range(0, Directions.RowCount).Except(Fast)], equations ?? Fast);
        Totals = SparseMatrix.FromRows(
            Directions.RowCount,
            Slow.Select(i =>
                Directions.Row(i).Select(entry => KeyValuePair.Create(Fast[entry.Key], -entry.Value)).Prepend(new(i, 1))
            )
        );
    }

    /// <summary>G.</summary>
    public SparseMatrix Directions { get; }

    /// <summary>L.</summary>
    public SparseMatrix Totals { get; }

    public int[] Fast { get; }

    public int[] Slow { get; }

    /// <summary>The rows of F0 whose vanishing defines the manifold.</summary>
    public int[] Equations { get; }

    /// <summary>The columns of DF0 that span the fibres, or null if G does so everywhere.</summary>
    public int[]? FibreColumns { get; }

    /// <summary>
    /// The chart for fibres that fill the span of the fast stoichiometry. The smallest variables become the fast ones.
    /// </summary>
    public static FibreChart OfStoichiometry(FastSlowField fastSlow, double[] sizes)
    {
        var (basis, weights) = (new ReducedBasis(fastSlow.Size), Weights(sizes));

        // The sizes may put a pivot on a tiny coefficient, and rounding would then pass for a further direction. So the
        // rank is judged without them.
        var (independent, amounts) = (
            new ReducedBasis(fastSlow.Size),
            Enumerable.Range(0, fastSlow.Size).Select(i => Math.Abs(fastSlow.Model.VolumeOf(i))).ToArray()
        );
        foreach (
            var direction in fastSlow.FastDirections().Where(direction => independent.Add(direction, amounts, Noise))
        )
        {
            basis.Add(direction, weights);
        }

        return new(basis, null);
    }

    /// <summary>
    /// The chart from the image of DF0 at a point of the manifold, for fibres that fill less than that, or turn.
    /// </summary>
    public static FibreChart OfImage(SparseMatrix jacobian, double[] sizes)
    {
        var (basis, weights, columns) = (new ReducedBasis(jacobian.RowCount), Weights(sizes), jacobian.Transpose());
        int[] independent =
        [
            .. Enumerable
                .Range(0, columns.RowCount)
                .OrderByDescending(j =>
                    columns.Row(j).Where(entry => entry.Key == j).Sum(entry => Math.Abs(entry.Value))
                )
                .Where(j => basis.Add(columns.Row(j), weights)),
        ];
        return new(basis, independent);
    }

    public double[] Coordinates(ReadOnlySpan<double> variables)
    {
        var coordinates = new double[Slow.Length];
        Totals.AddProduct(1, variables, coordinates);
        return coordinates;
    }

    /// <summary>Those conservation laws that the fibres respect, over the coordinates.</summary>
    public SparseMatrix Restrict(SparseMatrix laws)
    {
        var placeOf = Slow.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var across = new SparseProduct(laws, Directions).Update();
        bool IsRespected(int law) =>
            Vectors.Largest(across.Values.AsSpan(across.Starts[law]..across.Starts[law + 1]))
            <= 1e-9
                * laws.Row(law)
                    .Max(entry =>
                        Math.Abs(entry.Value) * Directions.Row(entry.Key).Sum(direction => Math.Abs(direction.Value))
                    );
        return SparseMatrix.FromRows(
            Slow.Length,
            Enumerable
                .Range(0, laws.RowCount)
                .Where(IsRespected)
                .Select(law =>
                    laws.Row(law)
                        .Where(entry => placeOf.ContainsKey(entry.Key))
                        .Select(entry => KeyValuePair.Create(placeOf[entry.Key], entry.Value))
                )
        );
    }

    private static double[] Weights(double[] sizes)
    {
        var floor = (1e-12 * Vectors.Largest(sizes)) + 1e-200;
        return Array.ConvertAll(sizes, size => 1 / (size + floor));
    }
}
