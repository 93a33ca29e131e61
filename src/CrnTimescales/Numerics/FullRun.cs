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
    // So many tolerances below zero are no error of the solver's.
    private const double Clearly = 5;
    private const int Bisections = 30;

    private ImmutableArray<int> relativeOnly = [];
    private TapeSystem? system;
    private Integrator? integrator;
    private RegrowthWatch? watch;
    private GrowthWatch? growth;
    private long earlierAttempts;

    public long Attempts => earlierAttempts + (integrator?.Attempts ?? 0);

    /// <summary>
    /// The first species of reactions that has fallen clearly below zero, and a time by which it had.
    /// </summary>
    public (string Name, double Time)? Negative { get; private set; }

    /// <summary>The model's own solution, which for infinitely fast reactions is a limit.</summary>
    public static IRun Of(NumericModel model, double until, Tolerances tolerances) =>
        model.Network.Graded.IsSingularLimit ? new SingularLimitRun(model, until, tolerances) : new FullRun(model, until, tolerances);

    /// <summary>The network's own equations, at its own eps.</summary>
    public static TapeSystem SystemOf(NumericModel model, Func<int, double>? undershoot = null) =>
        model.Compiled.SystemAt(model, undershoot);

    public double[] At(double time)
    {
        if (time <= 0)
        {
            return [.. model.Initial];
        }

        while ((integrator ??= Start()).Time < Math.Min(time, until))
        {
            integrator.Step(growth!.LongestStep);
            var state = integrator.At(integrator.Time);
            Negative ??= FirstNegative(state, integrator);
            if (watch?.Check(state) is { Length: > 0 } sunk)
            {
                StartAgainWith(sunk);
            }
            else if (growth.Check(state) is { Length: > 0 } seeds)
            {
                StartAgainWith(seeds);
            }
        }

        var (row, species) = (integrator.At(time), model.Network.Species);
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = row[i] < 0 && species[i].Equation is null && -row[i] <= integrator.AllowedError(i) ? 0 : row[i];
        }

        return row;
    }

    private void StartAgainWith(int[] further) =>
        (earlierAttempts, integrator, relativeOnly) = (Attempts, null, relativeOnly.AddRange(further));

    private (string, double)? FirstNegative(double[] state, Integrator run)
    {
        for (var i = 0; i < state.Length; i++)
        {
            if (state[i] >= 0 || model.Initial[i] < 0 || model.Network.Species[i].Equation is not null)
            {
                continue;
            }

            var bound = -(Math.Max(TapeSystem.Slack, tolerances.Relative) * run.Peak(i)) - (Clearly * run.AllowedError(i));
            var (before, after) = (run.LastTime, run.Time);
            for (var k = 0; k < Bisections && state[i] < bound; k++)
            {
                var middle = (before + after) / 2;
                (before, after) = run.At(middle)[i] < 0 ? (before, middle) : (middle, after);
            }

            if (state[i] < bound)
            {
                return (model.Names[i], after);
            }
        }

        return null;
    }

    private Integrator Start()
    {
        var own = tolerances with { Scale = model.Scale, RelativeOnly = relativeOnly, MaxSteps = tolerances.MaxSteps - earlierAttempts };
        system ??= SystemOf(model, i => integrator is null ? 0 : (TapeSystem.Slack * integrator.Peak(i)) + integrator.AllowedError(i));
        var run = new Integrator(system, 0, [.. model.Initial], until, own, model.Budget);
        watch = tolerances.Absolute is null ? new(system, run, own) : null;
        growth = new(system, run, own);
        growth.Check([.. model.Initial]);
        return run;
    }
}
