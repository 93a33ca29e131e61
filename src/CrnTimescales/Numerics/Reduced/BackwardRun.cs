using CrnTimescales.Foundation;
using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Reduced;

/// <summary>The reduced model before the change-over: the solution on the slow manifold that the full one joins.</summary>
internal static class BackwardRun
{
    private const int MostSteps = 2000;

    // Backwards, a stiff slow mode grows from any small error. A state that has left the run's own range is that, and no solution.
    private const double MostGrowth = 3;

    /// <summary>The states at rising times up to the change-over. Those before the solution leaves the attracting manifold are null.</summary>
    public static double[]?[] Before(this ReducedRun run, IReadOnlyList<double> times)
    {
        var (model, start, states) = (run.Reduction.Model, run.Start, new double[]?[times.Count]);
        if (run.Reduction.Enter(start.Time, start.State, start.Sizes) is not var (system, coordinates))
        {
            return states;
        }

        var largest = Vectors.Largest(start.Sizes);
        bool IsPlausible(double value, int i) => Math.Abs(value) <= MostGrowth * Math.Max(start.Sizes[i], largest / 100);
        try
        {
            var back = new Integrator(
                new Reversed(system, start.Time),
                0,
                coordinates,
                start.Time,
                new(1e-9) { Depth = 1e-3, MaxSteps = MostSteps },
                model.Budget
            );
            for (var k = times.Count - 1; k >= 0; k--)
            {
                var here = back.At(start.Time - times[k]);
                if (
                    system.FastRate(times[k], here) <= 0
                    || system.Embed(times[k], here) is not { } state
                    || !state.Select(IsPlausible).All(holds => holds)
                )
                {
                    break;
                }

                states[k] = state;
            }
        }
        catch (LimitException)
        {
            // The solution has left the manifold, and the earlier states stay null.
        }

        return states;
    }

    /// <summary>
    /// States on the slow manifold that may stand for the initial values, best first: the reduced solution run back to time 0,
    /// the initial state carried along its fast fibre, and the state at the change-over. The caller measures which serves.
    /// </summary>
    public static IEnumerable<double[]> SlowStarts(this ReducedRun run)
    {
        if (run.Before([0])[0] is { } back)
        {
            yield return back;
        }

        if (
            run.Reduction.Enter(0, [.. run.Reduction.Model.Initial], run.Start.Sizes) is var (system, coordinates)
            && system.Embed(0, coordinates) is { } carried
        )
        {
            yield return carried;
        }

        yield return run.Start.OnManifold;
    }

    /// <summary>The switches keep the values that they had at the change-over.</summary>
    private sealed class Reversed(ReducedSystem forward, double origin) : OdeSystem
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
}
