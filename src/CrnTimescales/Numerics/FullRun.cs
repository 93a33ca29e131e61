using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Integration;

namespace CrnTimescales.Numerics;

/// <summary>A solution that is worked out as it is read.</summary>
internal interface IRun
{
    /// <summary>The state, in a new array. Times must not fall from one call to the next.</summary>
    double[] At(double time);
}

/// <summary>The full model's solution from its initial values.</summary>
internal sealed class FullRun(NumericModel model, double until, Tolerances tolerances) : IRun
{
    // A value this share of its peak below zero is still taken for the solver's error.
    private const double Undershoot = 1e-6;

    private ImmutableArray<int> relativeOnly = [];
    private TapeSystem? system;
    private Integrator? integrator;
    private RegrowthWatch? watch;
    private long earlierAttempts;

    public long Attempts => earlierAttempts + (integrator?.Attempts ?? 0);

    /// <summary>The model's own solution, which for infinitely fast reactions is a limit.</summary>
    public static IRun Of(NumericModel model, double until, Tolerances tolerances) =>
        model.Network.IsSingularLimit ? new SingularLimitRun(model, until, tolerances) : new FullRun(model, until, tolerances);

    /// <summary>The network's own equations, at its own eps.</summary>
    public static TapeSystem SystemOf(NumericModel model, Func<int, double>? undershoot = null) =>
        new(model.Names, model.Laws, (builder, ramps) => model.WriteEquations(builder, Term.Constant(model.Eps), ramps))
        {
            Undershoot = undershoot ?? (_ => 0),
        };

    public double[] At(double time)
    {
        if (time <= 0)
        {
            return [.. model.Initial];
        }

        while ((integrator ??= Start()).Time < Math.Min(time, until))
        {
            integrator.Step();
            if (watch?.Check() is { Length: > 0 } sunk)
            {
                (earlierAttempts, integrator, relativeOnly) = (Attempts, null, relativeOnly.AddRange(sunk));
            }
        }

        var (state, species) = (integrator.At(time), model.Network.Species);
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = state[i] < 0 && species[i].Equation is null && -state[i] <= integrator.AllowedError(i) ? 0 : state[i];
        }

        return state;
    }

    private Integrator Start()
    {
        var own = tolerances with { Scale = model.Scale, RelativeOnly = relativeOnly, MaxSteps = tolerances.MaxSteps - earlierAttempts };
        system ??= SystemOf(model, i => integrator is null ? 0 : (Undershoot * integrator.Peak(i)) + integrator.AllowedError(i));
        var run = new Integrator(system, 0, [.. model.Initial], until, own, model.Budget);
        watch = tolerances.Absolute is null ? new(system, run, own) : null;
        return run;
    }
}
