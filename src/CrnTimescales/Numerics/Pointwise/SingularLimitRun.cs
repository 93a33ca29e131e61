using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// A model whose fast reactions are infinitely fast: the leading flow on the critical manifold, from the limit of the
/// fast flow.
/// </summary>
internal sealed class SingularLimitRun : IRun
{
    private const int MostJumps = 200;
    private const double JumpShare = 1e-10;

    private readonly NumericModel model;
    private readonly FastSlowField fastSlow;
    private readonly PointwiseReduction reduction;
    private readonly double until;
    private readonly Tolerances tolerances;
    private readonly List<EventJump> eventJumps = [];
    private ReducedSystem system;
    private Integrator integrator;
    private EventRun? events;
    private int jumps;
    private double lastRead;

    public SingularLimitRun(NumericModel model, double until, Tolerances tolerances)
    {
        (this.model, fastSlow, this.until, this.tolerances) = (model, FastSlowField.Of(model), until, tolerances);
        reduction = new(fastSlow, 1);
        events = model.NewEvents();
        (system, integrator) = Enter(0, [.. model.Initial]);
    }

    public IReadOnlyList<FiredEvent> Fired => events?.Fired ?? [];

    /// <summary>What events did after the start, as far as the run has gone.</summary>
    public IReadOnlyList<EventJump> Jumps => eventJumps;

    /// <summary>The model's own solution, which for infinitely fast reactions is a limit.</summary>
    public static IRun OrTrajectory(NumericModel model, double until, Tolerances tolerances) =>
        model.Network.Graded.IsSingularLimit
            ? new SingularLimitRun(model, until, tolerances)
            : new Trajectory(model, until, tolerances);

    /// <summary>Going back in time costs a new run.</summary>
    public double[] At(double time)
    {
        if (time < lastRead)
        {
            events = model.NewEvents();
            eventJumps.Clear();
            ((system, integrator), jumps) = (Enter(0, [.. model.Initial]), 0);
        }

        lastRead = time;
        while (integrator.Time < Math.Min(time, until))
        {
            if (integrator.Jump is not null || !system.Accept(integrator.Time, integrator.At(integrator.Time)))
            {
                (system, integrator) = Enter(integrator.Time, State(integrator.Time));
            }

            var start = integrator.Time;
            if (Outcome.Of(() => integrator.Step()) is { } failure)
            {
                // What fails after the solver has moved on is an event, and no fold.
                (system, integrator) =
                    integrator.Time == start && ++jumps <= MostJumps && integrator.Attempts < tolerances.MaxSteps
                        ? Jump()
                        : throw failure.ToException();
            }

            eventJumps.AddRange(integrator.Jump is { } jump ? [jump] : []);
        }

        return State(Math.Max(time, integrator.LastTime));
    }

    private NoReductionException NoEquilibrium(double time) =>
        new(
            $"at time {Figures.Precise(time)}{model.Network.TimeSuffix()}, "
                + "the fast reactions do not come to a regular, attracting equilibrium",
            "Give them finite rates instead of fast=\"true\"."
        );

    /// <summary>
    /// Where a branch of the manifold ends, the slow terms push the state just past the end, and the fast flow takes it
    /// to another.
    /// </summary>
    private (ReducedSystem System, Integrator Integrator) Jump()
    {
        var (time, step) = (integrator.Time, JumpShare * until);
        var variables = fastSlow.ToVariables(State(time));
        var (whole, fast) = (new double[fastSlow.Size], new double[fastSlow.Size]);
        fastSlow.Whole.Evaluate(time, variables, whole, null);
        fastSlow.Fast.Evaluate(time, variables, fast, null);
        return Enter(
            time + step,
            fastSlow.ToState([.. whole.Select((rate, i) => variables[i] + (step * (rate - fast[i])))])
        );
    }

    private double[] State(double time) =>
        integrator.Jump is { } jump && time >= jump.Time
            ? [.. jump.After]
            : system.Embed(time, integrator.At(time)) ?? throw NoEquilibrium(time);

    private ReducedState Entry(double time, double[] state) =>
        UnreducedSystem.Enter(model, state) ?? reduction.EnterLimit(time, state) ?? throw NoEquilibrium(time);

    private double[] Equilibrium(double time, double[] state)
    {
        var entry = Entry(time, state);
        return entry.System.Quantities(time, entry.Coordinates);
    }

    private (ReducedSystem System, Integrator Integrator) Enter(double time, double[] state)
    {
        var entry = Entry(time, events?.Execute(time, Equilibrium(time, state), Equilibrium) ?? state);
        (entry.System.TimeSuffix, entry.System.Settle) = (model.Network.TimeSuffix(), Equilibrium);
        return (
            entry.System,
            new(
                entry.System,
                time,
                entry.Coordinates,
                until,
                tolerances with
                {
                    Scale = model.Scale,
                },
                model.Budget,
                events
            )
        );
    }
}
