using CrnTimescales.Numerics.Linear;
using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Symbols;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The reduction to one level of the chain, by its exact formulas.</summary>
internal sealed class FormulaReduction(LevelFormulas formulas, NumericModel model) : IReduction
{
    private const int MostIterations = 200;

    private readonly TapeSystem full = FullRun.SystemOf(model);

    public NumericModel Model => model;

    public int Order => formulas.Order;

    public int Level => formulas.Level.Number;

    public bool HasFormulas => true;

    public double Pace(double time, double[] state) => full.Jacobian(time, state).LargestOnDiagonal();

    public Entry? Enter(double time, double[] state, double[] sizes)
    {
        // After the initial layer the state is as near the manifold as the series is, so any way onto it is good enough.
        var (space, values) = (formulas.Level.Space, formulas.PointOf(model, state));
        double[] near = [.. space.Coordinates.Select(variable => values[variable] is var value && double.IsFinite(value) ? value : 1)];
        var system = new FormulaSystem(formulas, model, full, near);
        var coordinates = near[..space.Dimension];
        int[] unknowns = [.. Enumerable.Range(0, space.Dimension).Where(k => formulas.Alphabet[space.Free[k]].Role != Role.Total)];
        if (unknowns.Length > 0 && !(formulas.Level.Lineage.All(level => level.IsGraphGauge) && unknowns.All(k => model.IndexOf(formulas.Names[k]) >= 0)))
        {
            var least = (1e-9 * Vectors.Largest(sizes)) + double.Epsilon;
            Fit(coordinates, unknowns, point => system.Embed(time, point)?.Select((value, i) => (value - state[i]) / Math.Max(sizes[i], least)).ToArray());
        }

        system.Accept(time, coordinates);
        return system.Evaluate(time, coordinates, new double[coordinates.Length]) ? new(system, coordinates) : null;
    }

    /// <summary>Levenberg and Marquardt's least squares, over some entries of a point.</summary>
    private static void Fit(double[] point, int[] unknowns, Func<double[], double[]?> misfit)
    {
        var (normal, damping, residual) = (SparseMatrix.Full(unknowns.Length), 1e-6, misfit(point));
        var solver = new SparseSolver(normal, threshold: 0);
        for (var iteration = 0; iteration < MostIterations && residual is not null && damping < 1e8; iteration++)
        {
            var slopes = Array.ConvertAll(unknowns, k =>
            {
                double[] moved = [.. point];
                var step = 1e-7 * (point[k] == 0 ? 1e-6 : point[k]);
                moved[k] += step;
                return (misfit(moved) ?? residual).Zip(residual, (after, before) => (after - before) / step).ToArray();
            });
            for (var k = 0; k < normal.Values.Length; k++)
            {
                var (i, j) = Math.DivRem(k, unknowns.Length);
                normal.Values[k] = Vectors.Dot(slopes[i], slopes[j]) * (i == j ? 1 + damping : 1);
            }

            if (!solver.Factor())
            {
                return;
            }

            var (change, trial) = (Array.ConvertAll(slopes, slope => Vectors.Dot(slope, residual)), point.ToArray());
            solver.Solve(change);
            foreach (var (i, k) in unknowns.Index())
            {
                trial[k] -= change[i];
            }

            if (misfit(trial) is { } better && Vectors.Length(better) < Vectors.Length(residual))
            {
                trial.CopyTo(point, 0);
                (residual, damping) = (better, damping / 10);
            }
            else
            {
                damping = Math.Max(100 * damping, 1e-6);
            }
        }
    }
}
