using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>The solution within one accepted step, kept after the solver has gone on.</summary>
internal sealed class StepPolynomial
{
    private readonly RadauTableau tableau;
    private readonly (double Start, double End, double Length) step;

    // For each variable: its value at the start and at the end, its allowed error, and its change at each stage.
    private readonly double[] rows;

    public StepPolynomial(
        RadauTableau tableau,
        (double Start, double End, double Length) step,
        double[] first,
        double[] last,
        double[] weights,
        Span<Lanes> stages
    )
    {
        (this.tableau, this.step) = (tableau, step);
        rows = new double[first.Length * Width];
        for (var i = 0; i < first.Length; i++)
        {
            var row = rows.AsSpan(i * Width, Width);
            (row[0], row[1], row[2]) = (first[i], last[i], 1 / weights[i]);
            Lanes.Numbers(stages).Slice(i * Lanes.Count, tableau.Stages).CopyTo(row[3..]);
        }
    }

    /// <summary>About how many bytes it holds.</summary>
    public int Bytes => 100 + (sizeof(double) * rows.Length);

    private int Width => 3 + tableau.Stages;

    public double AllowedError(int index) => rows[(index * Width) + 2];

    /// <summary>The same bits as <see cref="RadauSolver.Interpolate"/> gave, unless it goes on past its end.</summary>
    public double[] At(double time, bool extrapolates = false)
    {
        Span<double> weights = stackalloc double[tableau.Stages];
        tableau.ValueWeights((time - step.Start) / step.Length, weights);
        var state = new double[rows.Length / Width];
        for (var i = 0; i < state.Length; i++)
        {
            var row = rows.AsSpan(i * Width, Width);
            state[i] = time >= step.End && !extrapolates ? row[1] : row[0] + Vectors.Dot(weights, row[3..]);
        }

        return state;
    }
}
