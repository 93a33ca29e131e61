using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;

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
        var space = chart.Space;
        (FastPart, Gauge) = (fast, new(field, chart, isGraphGauge, totals));
        InverseRates = fast.Rates.Inverse(space.IsZero)!.Map(space.Simplify);
        Fast = (InverseRates * fast.Gradient).Map(space.Simplify);
        Slow = (Gauge.Inverse * (Gauge.Rows - Gauge.Rows * fast.Basis * Fast)).Map(space.Simplify);
        Lift = (-((fast.Basis + TotalsLift * (Gauge.Rows * fast.Basis)) * InverseRates * Fast)).Map(space.Simplify);
    }

    public ChartGauge Gauge { get; }

    public FastDynamics FastPart { get; }

    /// <summary>For each free coordinate, the total that it is.</summary>
    public ImmutableArray<Total?> Totals => Gauge.Totals;

    /// <summary>Dphi0.</summary>
    public Matrix Tangent => Gauge.Tangent;

    /// <summary>The inverse of n0.</summary>
    public Matrix InverseRates { get; }

    /// <summary>
    /// A vector's part along the manifold, in the coordinates: the paper's auxiliary projection. P0 is Tangent·Slow.
    /// </summary>
    public Matrix Slow { get; }

    /// <summary>A vector's part along the fibres, in the basis N0.</summary>
    public Matrix Fast { get; }

    public Matrix Lift { get; }

    public Matrix TotalsLift => Gauge.TotalsLift;
}
