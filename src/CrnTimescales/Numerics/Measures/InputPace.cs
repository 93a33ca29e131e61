using CrnTimescales.Expressions;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Numerics.Measures;

/// <summary>How quickly the fastest input changes during a run, beside the modes that must keep up with it.</summary>
/// <param name="Name">The input.</param>
/// <param name="Time">
/// Its largest value over its largest slope, or that over its largest curvature if this is less.
/// </param>
/// <param name="FastTime">The longest time among the modes that the last manifold eliminates.</param>
/// <param name="Until">The end of the times that were sampled.</param>
internal sealed record InputPace(string Name, double Time, double FastTime, double Until)
{
    private const int Samples = 2000;

    // The golden section, so that the samples keep step with no period.
    private const double Stride = 0.6180339887498949;

    public bool IsSlow => Time >= Modes.WideGap * FastTime;

    /// <summary>Null if no input is seen to change.</summary>
    public static InputPace? Of(Forcing forcing, NumericModel model, double fastTime, double until) =>
        forcing
            .Inputs.Select(input => new InputPace(input.Name, TimeOf(input.Value, model, until), fastTime, until))
            .Where(pace => double.IsFinite(pace.Time))
            .MinBy(pace => pace.Time);

    private static double TimeOf(Expr input, NumericModel model, double until)
    {
        var slope = input.Derivative(Expr.Time);
        var (tape, state, largest) = (
            model.Compile([input, slope, slope.Derivative(Expr.Time)]),
            model.Initial.ToArray(),
            new double[3]
        );
        for (var i = 1; i <= Samples; i++)
        {
            foreach (var (k, value) in tape.Evaluate(until * (i * Stride % 1), state).Index())
            {
                largest[k] = double.IsFinite(value) ? Math.Max(largest[k], Math.Abs(value)) : largest[k];
            }
        }

        return largest[1] == 0 ? double.PositiveInfinity : Math.Min(largest[0] / largest[1], largest[1] / largest[2]);
    }
}
