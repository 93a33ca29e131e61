using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>x' = F0(x), with the clock stopped.</summary>
internal sealed class LayerProblem(FastSlowField fastSlow, double now, SparseMatrix totals) : OdeSystem
{
    private const int MostSteps = 2000;

    private readonly double[] inputs = new double[fastSlow.Size + 1];

    public override IReadOnlyList<string> Names => fastSlow.Model.Names;

    public override SparseMatrix Laws => totals;

    /// <summary>Where the flow from these variables comes to rest, or null if it does not.</summary>
    public double[]? Limit(double[] variables, double relative) =>
        RestState.Of(
            this,
            variables[..fastSlow.Size],
            new(relative) { Scale = fastSlow.Model.Scale, MaxSteps = MostSteps },
            fastSlow.Model.Budget
        )
            is { } rest
            ? [.. rest.State, 0]
            : null;

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        state.CopyTo(inputs);
        return fastSlow.Fast.Evaluate(now, inputs, slope, null);
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        state.CopyTo(inputs);
        return fastSlow.Fast.Jacobian(now, inputs, null);
    }
}
