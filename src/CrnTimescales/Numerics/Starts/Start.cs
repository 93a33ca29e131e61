using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;

namespace CrnTimescales.Numerics.Starts;

/// <summary>A point for time 0, and the error of the run from it. That is infinite if the run fails.</summary>
/// <param name="Point">The variables, and then the unknowns.</param>
/// <param name="Kind">How it was found.</param>
/// <param name="Time">The time of the full model's state that it comes from.</param>
/// <param name="Error">As <see cref="ErrorMeasure"/> measures it.</param>
/// <param name="Species">The species with that error, or why the run failed.</param>
internal sealed record Start(double[] Point, StartKind Kind, double Time, double Error, string Species)
{
    /// <summary>Null without events, and if the run fails.</summary>
    public EventTiming? Timing { get; init; }

    /// <summary>The model with this start, if that is a formula.</summary>
    public ReducedModel? Written { get; init; }

    /// <summary>Its errors over ranges of values, if it was judged on those. The error is then the largest.</summary>
    public RangeError? Worst { get; init; }

    /// <summary>The error of a run from the full model's state after the initial layer, if that was measured.</summary>
    public double? ErrorFromChangeOver { get; init; }

    /// <summary>The species that start below 0, and never are in the full model.</summary>
    public ImmutableArray<string> Negative { get; init; } = [];
}
