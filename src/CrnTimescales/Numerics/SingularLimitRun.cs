using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Integration;
using CrnTimescales.Numerics.Pointwise;
using CrnTimescales.Numerics.Reduced;

namespace CrnTimescales.Numerics;

/// <summary>A model whose fast reactions are infinitely fast: the leading flow on the critical manifold, from the limit of the fast flow.</summary>
internal sealed class SingularLimitRun : IRun
{
    private readonly NumericModel model;
    private readonly PointwiseReduction reduction;
    private readonly double until;
    private readonly Tolerances tolerances;
    private ReducedSystem system;
    private Integrator integrator;

    public SingularLimitRun(NumericModel model, double until, Tolerances tolerances)
    {
        (this.model, reduction, this.until, this.tolerances) = (model, new(Split.Of(model), 1), until, tolerances);
        (system, integrator) = Enter(0, [.. model.Initial]);
    }

    public double[] At(double time)
    {
        while (integrator.Time < Math.Min(time, until))
        {
            if (!system.Accept(integrator.Time, integrator.At(integrator.Time)))
            {
                (system, integrator) = Enter(integrator.Time, State(integrator.Time));
            }

            integrator.Step();
        }

        return State(time);
    }

    private static NoReductionException NoEquilibrium(double time) => new(
        $"at time {Figures.Precise(time)}, the fast reactions do not come to a regular, attracting equilibrium", "Give them finite rates instead of fast=\"true\".");

    private double[] State(double time) => system.Embed(time, integrator.At(time)) ?? throw NoEquilibrium(time);

    private (ReducedSystem System, Integrator Integrator) Enter(double time, double[] state)
    {
        var entry = reduction.EnterLimit(time, state) ?? throw NoEquilibrium(time);
        return (entry.System, new(entry.System, time, entry.Coordinates, until, tolerances, model.Budget));
    }
}
