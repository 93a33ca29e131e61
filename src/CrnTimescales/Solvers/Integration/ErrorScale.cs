using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>The error that each variable may have, which follows the run's own magnitudes.</summary>
internal sealed class ErrorScale
{
    // A variable that has not risen yet is taken to have a peak of this share of the model's scale.
    private const double PeakBeforeRising = 1e-6;

    private const double RoundingErrors = 20 * 2.2e-16;
    private const double Tiny = 1e-290;

    // Near a narrow layer, a tolerance may fall to this share of its usual floor.
    private const double Deepest = 1e-8;

    // A law such as 1 + cos(t) near its zero has rounding errors that no Jacobian shows, and they hold the steps so
    // short that nothing changes in them. While that lasts, the floor of the default tolerance is lifted.
    private const int Window = 32;
    private const double Lift = 32;
    private const double HighestLift = 1e15;
    private const double LeastChange = 3e-3;

    private readonly Tolerances tolerances;
    private readonly double[] peaks;
    private readonly bool[] isRelativeOnly;
    private readonly double[] turnover;
    private readonly double[] damping;
    private (int Steps, int Stalled) window;
    private double lift = 1;

    public ErrorScale(Tolerances tolerances, double[] initial)
    {
        (this.tolerances, peaks) = (tolerances, Array.ConvertAll(initial, Math.Abs));
        (turnover, damping, Weights) = (new double[peaks.Length], new double[peaks.Length], new double[peaks.Length]);
        isRelativeOnly = new bool[peaks.Length];
        foreach (var i in tolerances.RelativeOnly)
        {
            isRelativeOnly[i] = true;
        }

        Update(initial, new double[peaks.Length], 0);
    }

    /// <summary>The reciprocals of the allowed errors.</summary>
    public double[] Weights { get; }

    /// <summary>Variables that are near a narrow layer, each with the error that would not hide it.</summary>
    public List<(int Index, double Error)> Ceilings { get; } = [];

    public ReadOnlySpan<double> Peaks => peaks;

    /// <summary>How far rounding may put a variable's rate off.</summary>
    public double Noise(int index) => RoundingErrors * turnover[index];

    public void Accept(double[] state) => Vectors.Raise(peaks, state);

    /// <summary>Notes the change in an accepted step, and whether the error held its length back.</summary>
    public void Count(double[] change, bool isHeldBack)
    {
        var isStalled = isHeldBack && Vectors.WeightedNorm(change, Weights) * tolerances.Relative < LeastChange;
        window = (window.Steps + 1, window.Stalled + (isStalled ? 1 : 0));
        if (window.Steps == Window)
        {
            lift = Math.Clamp(
                window.Stalled > Window / 2 ? lift * Lift
                    : window.Stalled == 0 ? lift / Lift
                    : lift,
                1,
                HighestLift
            );
            window = default;
        }
    }

    /// <summary>
    /// Notes how large the terms of each equation are: no tolerance can be met below their rounding errors.
    /// </summary>
    public void Observe(SparseMatrix jacobian, double[] state)
    {
        var (starts, columns, values) = (jacobian.Starts, jacobian.Columns, jacobian.Values);
        for (var i = 0; i < turnover.Length; i++)
        {
            var (terms, own) = (0.0, 0.0);
            for (int k = starts[i], end = starts[i + 1]; k < end; k++)
            {
                var column = columns[k];
                terms += (uint)column < (uint)state.Length ? Math.Abs(values[k] * state[column]) : 0;
                own = column == i ? values[k] : own;
            }

            (turnover[i], damping[i]) = (terms, Math.Abs(own));
        }
    }

    /// <summary>Sets the weights for a step of the given length and change.</summary>
    public void Update(double[] state, double[] change, double step)
    {
        var (relative, weights) = (tolerances.Relative, Weights);
        var (depth, absolute) = tolerances.Absolute is { } given ? (0, given) : (tolerances.Depth * relative, 0.0);
        var modelScale =
            tolerances.Scale > 0 || depth == 0
                ? tolerances.Scale
                : Math.Max(Vectors.Largest(peaks), Vectors.Largest(change));
        absolute += Tiny + (Math.Min(depth * lift, relative) * PeakBeforeRising * modelScale);
        for (var i = 0; i < weights.Length; i++)
        {
            var floor = isRelativeOnly[i] && Math.Abs(state[i]) > Tiny / relative ? 0 : absolute + (depth * peaks[i]);
            var size = double.MaxNative(Math.Abs(state[i]), Math.Abs(state[i] + change[i]));
            var (allowed, slowing) = (floor + (relative * size), 1 + (damping[i] * step));
            weights[i] = slowing / double.MaxNative(allowed * slowing, RoundingErrors * turnover[i] * step);
        }

        foreach (var (i, error) in Ceilings)
        {
            var least = Math.Max(Math.Max(Tiny, Deepest * depth * peaks[i]), RoundingErrors * Math.Abs(state[i]));
            weights[i] = Math.Max(weights[i], 1 / Math.Max(error, least + (Deepest * absolute)));
        }
    }
}
