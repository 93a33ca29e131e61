using System.Numerics;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>One run of a reduced model's formulas, as an export writes them. The state is its variables.</summary>
/// <param name="reduction">The compiled model.</param>
/// <param name="flow">The variables' rates, as functions of the variables and then the unknowns.</param>
/// <param name="solver">Null if the model has no unknowns. The solver then sees the flow's own switches.</param>
internal sealed class FormulaSystem(FormulaReduction reduction, TapeSystem flow, ConstraintSolver? solver)
    : ReducedSystem
{
    private SparseMatrix? alongManifold;

    public override IReadOnlyList<string> Names => reduction.Variables;

    public override Switches? Switches => solver is null ? flow.Switches : null;

    public override Thresholds Thresholds => solver is null ? flow.Thresholds : base.Thresholds;

    public override bool IsForced => flow.IsForced || solver?.IsForced == true;

    public override int Dimension => reduction.Model.Names.Length - reduction.Formulas.FastModes;

    public override int FlowOrder => reduction.Formulas.FlowOrder;

    public override ImmutableArray<int> FastSpecies =>
        field.IsDefault ? field = [.. reduction.Model.Names.Except(Names).Select(reduction.Model.IndexOf)] : field;

    /// <summary>The variables followed by the unknowns.</summary>
    public double[] Complete(double time, ReadOnlySpan<double> state) => solver?.Complete(time, state) ?? [.. state];

    /// <summary>The full model's species. They are not numbers where there is no manifold.</summary>
    public double[] Species(double time, ReadOnlySpan<double> state) =>
        reduction.Embedding.Evaluate(time, Complete(time, state));

    public override double[]? Embed(double time, ReadOnlySpan<double> state) =>
        Species(time, state) is var species && double.IsFinite(Vectors.Largest(species)) ? species : null;

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        if (solver is null)
        {
            return flow.Evaluate(time, state, slope);
        }

        var point = OnManifold(time, state);
        return flow.Evaluate(time, point, slope) && double.IsFinite(point[^1]);
    }

    public override bool EvaluateTogether(
        in Lanes times,
        double[] state,
        ReadOnlySpan<Lanes> changes,
        Span<Lanes> slopes,
        int count
    ) => solver is null && flow.EvaluateTogether(times, state, changes, slopes, count);

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        if (solver is null)
        {
            return flow.Jacobian(time, state);
        }

        var point = OnManifold(time, state);
        var slopes = solver.AlongManifold(flow.Jacobian(time, point), time, point);
        alongManifold ??= SparseMatrix.Full(state.Length);
        slopes.Map(entry => double.IsFinite(entry) ? entry : 0).ToRowMajorArray().CopyTo(alongManifold.Values, 0);
        return alongManifold;
    }

    /// <summary>
    /// The full model's eigenvalues less those nearest the manifold's own, since a fast mode may have fallen below a
    /// slow one. Each total gives the manifold a zero.
    /// </summary>
    public override Complex[] FastEigenvalues(double time, ReadOnlySpan<double> state)
    {
        if (Embed(time, state) is not { } species)
        {
            return [0];
        }

        reduction.Full.HoldSwitches(time, species);
        List<Complex> rest = [.. Spectrum.Of(reduction.Full.Jacobian(time, species))!];
        var own = state.IsEmpty ? [] : Spectrum.Of(Jacobian(time, state))!;
        foreach (var slow in own.Concat(new Complex[Dimension - state.Length]))
        {
            rest.RemoveAt(rest.Index().Reverse().MinBy(other => (other.Item - slow).Magnitude).Index);
        }

        return [.. rest];
    }

    public override bool Accept(double time, ReadOnlySpan<double> state)
    {
        solver?.Anchor(time, state);
        return true;
    }

    /// <summary>A model that carries its own events has them over its variables and unknowns.</summary>
    public override double[] Quantities(double time, double[] state) =>
        reduction.Formulas.Network.Events.IsEmpty ? base.Quantities(time, state) : Complete(time, state);

    public override double[] Settled(double time, double[] quantities) =>
        reduction.Formulas.Network.Events.IsEmpty ? quantities : Complete(time, StateOf(time, quantities));

    public override double[] StateOf(double time, double[] quantities) => quantities[..Names.Count];

    public override bool ReplaceByRamp(int index, double width) => flow.ReplaceByRamp(index, width);

    public override OdeSystem Reversed(double origin, double[] state) =>
        reduction.ReversedNear(Complete(origin, state), origin);

    private double[] OnManifold(double time, ReadOnlySpan<double> state)
    {
        var point = Complete(time, state);
        flow.HoldSwitches(time, point);
        return point;
    }
}
