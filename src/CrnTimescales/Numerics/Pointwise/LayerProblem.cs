using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>x' = F0(x), with the clock stopped.</summary>
internal sealed class LayerProblem(FastSlowField split, double now, SparseMatrix totals) : OdeSystem
{
    // In units of the fastest time, long enough for the slowest fast mode that double precision can tell from none.
    private const double Forever = 1e13;
    private const double Vanished = 1e-11;
    private const double Rest = 1e-14;

    private readonly double[] inputs = new double[split.Size + 1];

    public override IReadOnlyList<string> Names => split.Model.Names;

    public override SparseMatrix Laws => totals;

    /// <summary>Where the flow from these variables comes to rest, or null if it does not.</summary>
    public double[]? Limit(double[] variables, double relative)
    {
        var (start, slope) = (variables[..split.Size], new double[split.Size]);
        if (IsAtRest(start, slope))
        {
            return variables;
        }

        var pace = Jacobian(0, start).LargestOnDiagonal() is > 0 and var rate
            ? rate
            : Vectors.Largest(slope) / (Vectors.Largest(start) is > 0 and var size ? size : 1);
        try
        {
            var run = new Integrator(
                this,
                0,
                start,
                Forever / pace,
                new(relative)
                {
                    Depth = 1e-6,
                    MaxSteps = 2000,
                    Scale = split.Model.Scale,
                },
                split.Model.Budget
            );
            do
            {
                run.Step();

                // What has died out is made exactly zero, so that the rank of DF0 is plain.
                start = [.. run.At(run.Time).Select((value, i) => Math.Abs(value) < (Vanished * run.Peak(i)) + run.AllowedError(i) ? 0 : value)];
            } while (run.Time < run.End && !IsAtRest(start, slope));
            return [.. start, 0];
        }
        catch (LimitException)
        {
            return null;
        }
    }

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        state.CopyTo(inputs);
        return split.Fast.Evaluate(now, inputs, slope, null);
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        state.CopyTo(inputs);
        return split.Fast.Jacobian(now, inputs, null);
    }

    // Going on from here would only let rounding errors carry the state along the manifold.
    private bool IsAtRest(double[] state, double[] slope)
    {
        var jacobian = Jacobian(0, state);
        return Evaluate(0, state, slope) && Enumerable.Range(0, slope.Length).All(i => Math.Abs(slope[i]) <= Rest * jacobian.RowMagnitude(i, state));
    }
}
