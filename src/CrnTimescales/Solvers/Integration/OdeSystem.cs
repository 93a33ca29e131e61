using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// y' = f(t, y), as a solver sees it. A system has working space of its own, and so serves one run at a time.
/// </summary>
internal abstract class OdeSystem
{
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>What follows a time in a message: its unit, if it has one.</summary>
    public string TimeSuffix { get; set; } = "";

    /// <summary>Rows l for which l·y never changes.</summary>
    public virtual SparseMatrix? Laws => null;

    public virtual Switches? Switches => null;

    /// <summary>Where a step may jump a narrow layer.</summary>
    public virtual Thresholds Thresholds => Thresholds.EveryVariable(Names.Count);

    /// <summary>Whether f depends on time itself.</summary>
    public virtual bool IsForced => false;

    /// <summary>Whether the Jacobian costs many evaluations of f.</summary>
    public virtual bool HasCostlyJacobian => false;

    /// <summary>A time of a run, for a message.</summary>
    public string Moment(double time) => Figures.Precise(time) + TimeSuffix;

    /// <summary>Computes f, and says whether it exists there.</summary>
    public abstract bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope);

    /// <summary>
    /// Computes f at the state plus each lane of the changes, of which those from <paramref name="count"/> on repeat
    /// the one before. False leaves the points to <see cref="Evaluate"/>.
    /// </summary>
    public virtual bool EvaluateTogether(
        in Lanes times,
        double[] state,
        ReadOnlySpan<Lanes> changes,
        Span<Lanes> slopes,
        int count
    ) => false;

    /// <summary>
    /// Df, in a matrix that the next call may overwrite. It only steers Newton's method, so an approximation will do:
    /// a reduced model may give that of a larger system, whose first unknowns are its own.
    /// </summary>
    public abstract SparseMatrix Jacobian(double time, ReadOnlySpan<double> state);

    /// <summary>The same, with links where they keep it sparse. The caller must not change it.</summary>
    public virtual LinkedMatrix LinkedJacobian(double time, ReadOnlySpan<double> state) => new(Jacobian(time, state));

    /// <summary>The inputs of the switches' tape.</summary>
    public virtual ReadOnlySpan<double> SwitchInputs(double time, ReadOnlySpan<double> state) => state;

    /// <summary>Takes the switches' values from this point, to keep until the next call.</summary>
    public virtual void HoldSwitches(double time, ReadOnlySpan<double> state) =>
        Switches?.Hold(time, SwitchInputs(time, state));

    /// <summary>What events read and set: the full model's state.</summary>
    public virtual double[] Quantities(double time, double[] state) => state;

    /// <summary>The state from which the run goes on, once events have set the quantities.</summary>
    public virtual double[] StateOf(double time, double[] quantities) => quantities;

    /// <summary>The quantities that the next event sees, after one has set these.</summary>
    public virtual double[] Settled(double time, double[] quantities) => quantities;

    /// <summary>Has the solver take a step. A system that reads its own past may shorten or repeat it.</summary>
    public virtual void Step(RadauSolver solver, double limit, double longest) => solver.Step(limit, longest);

    /// <summary>Replaces a switch by a narrow ramp, if the system can.</summary>
    public virtual bool ReplaceByRamp(int index, double width) => false;
}
