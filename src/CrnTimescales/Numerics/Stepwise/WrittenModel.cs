using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Numerics.Ranges;
using CrnTimescales.Numerics.Starts;

namespace CrnTimescales.Numerics.Stepwise;

/// <summary>A reduced model with its start, as it would be written, and what is known of its errors.</summary>
/// <param name="flow">The model without a start.</param>
/// <param name="model">The same with one.</param>
internal sealed class WrittenModel(ReducedModel flow, ReducedModel model)
{
    public ReducedModel Flow => flow;

    public ReducedModel Model => model;

    /// <summary>By point. One beyond the tolerance may be less than the true one, since its run was ended.</summary>
    public OrderedDictionary<RangePoint, PointError> Errors { get; } = [];

    /// <summary>The largest of them.</summary>
    public Deviation Deviation => Errors.Values.MaxBy(one => one.Error)!.Deviation;

    /// <summary>Whether some species starts below 0 at one of those points.</summary>
    public bool StartsNegative => Errors.Values.Any(one => one.Deviation.Negative is not null);

    /// <summary>Null until its worst point has been searched for.</summary>
    public RangeError? Worst { get; set; }

    /// <summary>Its start, with the error at the worst point.</summary>
    public Start Start =>
        new([], model.Start!.Value, 0, Worst!.Error, Worst.Deviation.Species ?? Worst.Deviation.Failure!.Message)
        {
            Written = model,
            Worst = Worst,
            Timing = Worst.Deviation.Timing,
        };
}
