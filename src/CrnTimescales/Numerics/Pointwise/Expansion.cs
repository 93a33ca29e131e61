using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// The slow trajectory through a base point as a series x = Σ x_ij e^i τ^j, in the small parameter and the slow time.
/// In e·∂x/∂τ = F(x, e), the power e^i τ^j reads (j+1)·x_(i-1,j+1) = DF0·x_ij + R_ij, where R_ij has only terms of
/// lower total degree. That fixes the fast part of x_ij. Its slow part makes equation (i+1, j-1) solvable, or for j = 0
/// is zero by the gauge.
/// </summary>
internal sealed class Expansion(FastSlowField fastSlow, BasePoint point, int degree)
{
    // A rate this small beside its own terms is rounding error, and would swamp the hidden flow of a later order.
    private const double Cancellation = 4e-15;

    private readonly double[][] coefficients = Vectors.New(TaylorTape.Place(0, degree + 1), fastSlow.Size);
    private readonly double[][] remainders = Vectors.New(degree + 1, fastSlow.Size);
    private readonly double[][] flows = Vectors.New(degree + 1, point.Chart.Slow.Length);
    private readonly double[] image = new double[fastSlow.Size];

    public int Degree => degree;

    /// <summary>phi_i·eps^i, in the field's variables.</summary>
    public ReadOnlySpan<double> Embedding(int order) =>
        order == 0 ? point.Variables.AsSpan(0, fastSlow.Size) : coefficients[TaylorTape.Place(order, 0)];

    /// <summary>The part of order eps^i of the variables' velocity along the manifold, in the user's time.</summary>
    public ReadOnlySpan<double> Velocity(int order) => coefficients[TaylorTape.Place(order - 1, 1)];

    /// <summary>r_i·eps^i: the same part of the velocity of the chart's coordinates.</summary>
    public ReadOnlySpan<double> Flow(int order) => flows[order];

    /// <summary>Expands at the base point as it is now.</summary>
    public void Update()
    {
        var series = fastSlow.Series;
        series.Start(degree, point.Time, point.Variables, fastSlow.Switches?.Held);
        series.Input(fastSlow.Size, TaylorTape.Place(1, 0)) = 1;
        series.Time(TaylorTape.Place(0, 1)) = 1;
        for (var d = 1; d <= degree; d++)
        {
            series.Advance(d);
            for (var i = 0; i <= d; i++)
            {
                series.ReadOutputs(TaylorTape.Place(i, d - i), remainders[i]);
            }

            for (var i = 0; i <= d; i++)
            {
                Solve(i, d - i);
            }

            ReadFlow(d);
            if (d < degree)
            {
                for (var place = TaylorTape.Place(0, d); place < TaylorTape.Place(0, d + 1); place++)
                {
                    series.WriteInputs(place, coefficients[place]);
                }

                series.Advance(d);
            }
        }
    }

    private void Solve(int i, int j)
    {
        var x = coefficients[TaylorTape.Place(i, j)];
        Vectors.Combine(
            image,
            null,
            [-1, i > 0 ? j + 1 : 0],
            [remainders[i], i > 0 ? coefficients[TaylorTape.Place(i - 1, j + 1)] : remainders[i]]
        );
        if (j > 0)
        {
            Vectors.Combine(x, null, [1.0 / j], [remainders[i + 1]]);
        }
        else
        {
            Array.Clear(x);
        }

        point.Solve(x, image, alongFibres: j > 0);
    }

    private void ReadFlow(int order)
    {
        // Constant fibres add nothing to the totals, so their part is left out, and its rounding error with it.
        var (totals, push) = (point.Chart.Totals, remainders[order]);
        var velocity = point.Chart.FibreColumns is null ? push : coefficients[TaylorTape.Place(order - 1, 1)];
        for (var k = 0; k < totals.RowCount; k++)
        {
            var rate = totals.RowTimes(k, velocity);
            flows[order][k] = Math.Abs(rate) < Cancellation * totals.RowMagnitude(k, push) ? 0 : rate;
        }
    }
}
