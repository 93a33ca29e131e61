using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Expansion;

/// <summary>
/// The solution of the infinitesimal conjugacy equation Dphi0·r_i - DF0·phi_i = G_i, as matrices that are inverted
/// once: r_i = Slow·G_i and phi_i = Lift·G_i + TotalsLift·(what the totals still owe from lower orders).
/// </summary>
internal sealed class Projections
{
    /// <param name="field">The field above.</param>
    /// <param name="chart">phi0.</param>
    /// <param name="fast">N0 and n0, which must be invertible.</param>
    /// <param name="isGraphGauge">
    /// Whether the coordinates stay uncorrected. Otherwise X_i = 0, but for the totals.
    /// </param>
    /// <param name="totals">
    /// The totals that this chart brings in as coordinates. They are exact in either gauge.
    /// </param>
    public Projections(Field field, Chart chart, FastDynamics fast, bool isGraphGauge, IReadOnlyList<Total> totals)
    {
        var (space, ring, size) = (chart.Space, chart.Space.Ring, field.Space.Dimension);
        FastPart = fast;
        Totals =
        [
            .. space.Free.Select(v =>
                totals.FirstOrDefault(t => t.Variable == v) is { } total
                    ? total with
                    {
                        Weights = chart.Restrict(total.Weights),
                    }
                    : null
            ),
        ];
        Tangent = space.Jacobian([.. field.Space.Free.Select(v => chart.Map[v])]);
        InverseRates = fast.Rates.Inverse(space.IsZero)!.Map(space.Simplify);
        Fast = (InverseRates * fast.Gradient).Map(space.Simplify);

        var gauge = GaugeRows(field, chart);
        var inverse = (gauge * Tangent).Inverse(space.IsZero)!;
        Slow = (inverse * (gauge - gauge * fast.Basis * Fast)).Map(space.Simplify);

        var pinned = new Matrix(
            ring,
            size,
            space.Dimension,
            (i, c) => isGraphGauge || Totals[c] is not null ? Tangent[i, c] : ring.Zero
        );
        TotalsLift = -(pinned * inverse);
        Lift = (-((fast.Basis + TotalsLift * (gauge * fast.Basis)) * InverseRates * Fast)).Map(space.Simplify);
    }

    public FastDynamics FastPart { get; }

    /// <summary>For each free coordinate, the total that it is.</summary>
    public ImmutableArray<Total?> Totals { get; }

    /// <summary>Dphi0.</summary>
    public Matrix Tangent { get; }

    /// <summary>The inverse of n0.</summary>
    public Matrix InverseRates { get; }

    /// <summary>
    /// A vector's part along the manifold, in the coordinates: the paper's auxiliary projection. P0 is Tangent·Slow.
    /// </summary>
    public Matrix Slow { get; }

    /// <summary>A vector's part along the fibres, in the basis N0.</summary>
    public Matrix Fast { get; }

    public Matrix Lift { get; }

    public Matrix TotalsLift { get; }

    /// <summary>For each coordinate, the linear function above that the graph gauge leaves uncorrected.</summary>
    private Matrix GaugeRows(Field field, Chart chart)
    {
        var (ring, above) = (chart.Space.Ring, field.Space.Free);
        var own = chart
            .Space.Free.Select(
                (v, c) =>
                {
                    var place = above.IndexOf(v) is >= 0 and var index
                        ? index
                        : above.IndexOf(chart.Variables[v].RootOf?.Radicand.Variables[0] ?? -1);
                    return Totals[c]?.At(0)
                        ?? (place >= 0 ? ring.Unit(above.Length, place) : (ImmutableArray<RationalFunction>?)null);
                }
            )
            .ToList();

        // A coordinate that names nothing above takes the first variable that is still independent of the others.
        List<ImmutableArray<RationalFunction>> candidates =
        [
            .. own.OfType<ImmutableArray<RationalFunction>>(),
            .. above.Select((_, i) => ring.Unit(above.Length, i)),
        ];
        var chosen = own.Contains(null)
            ? (Tangent.Transpose() * Matrix.FromColumns(ring, above.Length, candidates)).IndependentColumns(
                chart.Space.IsZero
            )
            : [];
        var spare = new Queue<int>(chosen.Where(i => i >= own.Count(row => row is not null)));
        return Matrix
            .FromColumns(ring, above.Length, [.. own.Select(row => row ?? candidates[spare.Dequeue()])])
            .Transpose();
    }
}
