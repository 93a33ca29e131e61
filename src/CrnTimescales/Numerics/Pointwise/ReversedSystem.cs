using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>A system in the time that has passed backwards from an origin. Its switches keep their values.</summary>
internal sealed class ReversedSystem(OdeSystem forward, double origin) : OdeSystem
{
    public override IReadOnlyList<string> Names => forward.Names;

    public override SparseMatrix? Laws => forward.Laws;

    public override bool HasCostlyJacobian => forward.HasCostlyJacobian;

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        var exists = forward.Evaluate(origin - time, state, slope);
        Negate(slope);
        return exists;
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        var jacobian = forward.Jacobian(origin - time, state);
        Negate(jacobian.Values);
        return jacobian;
    }

    private static void Negate(Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = -value;
        }
    }
}
