using System.Numerics;
using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>
/// A way from the full model's states onto a slow manifold: by formulas, or by the pointwise expansion.
/// </summary>
internal interface IReduction
{
    NumericModel Model { get; }

    int Order { get; }

    int Level { get; }

    bool HasFormulas { get; }

    /// <summary>A cheap rate that the fast modes at a state do not exceed by much.</summary>
    double FastestRate(double time, double[] state);

    /// <summary>
    /// The reduced model near a state, or null if the manifold has no regular point there. The sizes are the species'
    /// peaks so far.
    /// </summary>
    ReducedState? Enter(double time, double[] state, double[] sizes);
}

internal sealed record ReducedState(ReducedSystem System, double[] Coordinates);

/// <summary>The flow on a slow manifold, in its coordinates and the user's time.</summary>
internal abstract class ReducedSystem : OdeSystem
{
    private const int LargestBlock = 100;

    /// <summary>The manifold's dimension. It counts the conserved totals, which need not be coordinates.</summary>
    public virtual int Dimension => Names.Count;

    /// <summary>The order in eps at which the flow starts, in the user's time.</summary>
    public abstract int FlowOrder { get; }

    /// <summary>The species that are no coordinates.</summary>
    public abstract ImmutableArray<int> FastSpecies { get; }

    /// <summary>The full model's state on the manifold, or null where there is none.</summary>
    public abstract double[]? Embed(double time, ReadOnlySpan<double> state);

    /// <summary>Where fast reactions are infinitely fast, the state to which they take one that an event has set.</summary>
    public Func<double, double[], double[]>? Settle { get; set; }

    public override double[] Quantities(double time, double[] state) =>
        Embed(time, state) ?? throw new NoReductionException($"at time {Moment(time)}, the slow manifold ends");

    public override double[] Settled(double time, double[] quantities) =>
        Settle?.Invoke(time, quantities) ?? quantities;

    /// <summary>The eigenvalues across the manifold, largest first.</summary>
    public abstract Complex[] FastEigenvalues(double time, ReadOnlySpan<double> state);

    /// <summary>The flow in the time that has passed backwards from a point of a solution.</summary>
    public abstract OdeSystem Reversed(double origin, double[] state);

    /// <summary>Notes a point of the solution, and says whether these coordinates are still good there.</summary>
    public virtual bool Accept(double time, ReadOnlySpan<double> state) => true;

    /// <summary>
    /// Gives up a cheap likeness of the Jacobian for the true one, and says whether that changed anything.
    /// </summary>
    public virtual bool RefineJacobian() => false;

    /// <summary>
    /// How fast the slowest of the fast modes decays. It is not positive where the manifold does not attract.
    /// </summary>
    public double FastRate(double time, ReadOnlySpan<double> state) => Modes.SlowestDecay(FastEigenvalues(time, state));

    /// <summary>How fast that rate falls along the flow, as a share of itself, by a difference over a step.</summary>
    public double Fall(double time, double[] state, double rate, double step)
    {
        var ahead = new double[state.Length];
        Evaluate(time, state, ahead);
        Vectors.Combine(ahead, state, [step], [ahead]);
        return (1 - (FastRate(time + step, ahead) / rate)) / step;
    }

    /// <summary>In how many fast lifetimes the attraction would be gone, if it went on falling as it does.</summary>
    public double Lead(double time, double[] state) =>
        FastRate(time, state) is > 0 and var rate ? rate / Math.Max(0, Fall(time, state, rate, 0.01 / rate)) : 0;

    /// <summary>The largest modulus of an eigenvalue along the manifold.</summary>
    public double SlowRate(double time, double[] state)
    {
        if (state.Length == 0)
        {
            return 0;
        }

        var jacobian = Jacobian(time, state);
        if (Spectrum.Of(jacobian, LargestBlock) is { } all)
        {
            return all[jacobian.RowCount - state.Length].Magnitude;
        }

        var (slope, moved, step) = (new double[state.Length], new double[state.Length], 1e-7 * Vectors.Length(state));
        Evaluate(time, state, slope);
        return Spectrum
            .Dominant(
                state.Length,
                vector =>
                {
                    Vectors.Combine(moved, state, [step], [vector]);
                    Evaluate(time, moved, vector);
                    Vectors.Combine(vector, null, [1, -1], [vector, slope], 1 / step);
                }
            )
            .Magnitude;
    }
}
