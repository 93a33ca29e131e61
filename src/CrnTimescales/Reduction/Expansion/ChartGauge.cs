using CrnTimescales.Algebra;
using CrnTimescales.Reduction.Charts;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Reduction.Expansion;

/// <summary>What fixes each phi_i along the manifold. It needs nothing of the fast dynamics.</summary>
internal sealed class ChartGauge
{
    /// <param name="field">The field above.</param>
    /// <param name="chart">phi0.</param>
    /// <param name="isGraph">Whether the coordinates stay uncorrected. Otherwise X_i = 0, but for the totals.</param>
    /// <param name="totals">
    /// The totals that this chart brings in as coordinates. They are exact in either gauge.
    /// </param>
    public ChartGauge(Field field, Chart chart, bool isGraph, IReadOnlyList<Total> totals)
    {
        var (space, ring) = (chart.Space, chart.Space.Ring);
        IsGraph = isGraph;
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
        Formulas = [.. space.Free.Select(v => field.Space.Coordinates.Contains(v) ? null : chart.Variables[v].Formula)];
        Tangent = space.Jacobian([.. field.Space.Free.Select(v => chart.Map[v])]);
        Rows = GaugeRows(field, chart);
        Inverse = (Rows * Tangent).Inverse(space.IsZero)!;
        var pinned = new Matrix(
            ring,
            field.Space.Dimension,
            space.Dimension,
            (i, c) => isGraph || Totals[c] is not null || Formulas[c] is not null ? Tangent[i, c] : ring.Zero
        );
        TotalsLift = -(pinned * Inverse);
    }

    public bool IsGraph { get; }

    /// <summary>For each free coordinate, the total that it is.</summary>
    public ImmutableArray<Total?> Totals { get; }

    /// <summary>
    /// For each that the user has defined and this chart brings in, its series. It is exact in either gauge.
    /// </summary>
    public ImmutableArray<Series?> Formulas { get; }

    /// <summary>Dphi0.</summary>
    public Matrix Tangent { get; }

    /// <summary>For each coordinate, the linear function above that the graph gauge leaves uncorrected.</summary>
    public Matrix Rows { get; }

    /// <summary>The inverse of Rows·Tangent.</summary>
    public Matrix Inverse { get; }

    /// <summary>The move along the manifold that takes away an excess in each of the functions that are held.</summary>
    public Matrix TotalsLift { get; }

    private Matrix GaugeRows(Field field, Chart chart)
    {
        var (ring, above) = (chart.Space.Ring, field.Space.Free);
        var own = chart
            .Space.Free.Select(
                (v, c) =>
                {
                    if (Formulas[c] is { } formula)
                    {
                        return chart.Restrict(above.Select(x => field.Space.Derivative(formula[0], x)));
                    }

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
