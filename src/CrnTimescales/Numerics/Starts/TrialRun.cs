using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Formulas;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Starts;

/// <summary>
/// A reduced model's run as another simulator would make it: nothing is watched, clipped or restored.
/// </summary>
internal sealed class TrialRun(
    ReducedModel model,
    FormulaSystem system,
    double start,
    double[] variables,
    double end,
    long mostSteps,
    Budget budget,
    EventRun? events = null,
    double accuracy = TrialRun.Accuracy
) : IRun
{
    public const double Accuracy = 1e-8;

    // What a step costs for each node of the formulas.
    private const int InClosedForm = 5;
    private const int WithConstraints = 50;

    // Beyond so many unknowns, the dense elimination in Newton's steps counts too, by the cube of their number.
    private const int FewUnknowns = 20;
    private const int ForElimination = 6;

    private readonly long workOfAStep =
        (model.Size * (model.Implicit is null ? InClosedForm : WithConstraints))
        + (model.Unknowns.Length > FewUnknowns ? ForElimination * (long)Math.Pow(model.Unknowns.Length, 3) : 0);
    private readonly Integrator integrator = new(
        system,
        start,
        variables,
        end,
        new(accuracy) { Depth = 1e-4, MaxSteps = mostSteps },
        budget,
        events
    );

    public IReadOnlyList<FiredEvent> Fired => events?.Fired ?? [];

    /// <summary>The full model's species.</summary>
    public double[] At(double time) => system.Species(time, VariablesAt(time));

    /// <summary>The variables followed by the unknowns.</summary>
    public double[] PointAt(double time) => system.Complete(time, VariablesAt(time));

    private double[] VariablesAt(double time)
    {
        var before = integrator.Attempts;
        try
        {
            return integrator.At(time);
        }
        finally
        {
            budget.Spend((integrator.Attempts - before) * workOfAStep);
        }
    }
}
