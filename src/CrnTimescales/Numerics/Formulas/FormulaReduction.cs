using CrnTimescales.Numerics.Reduced;
using CrnTimescales.Reduction.Symbols;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>The reduction to one level of the chain, by its exact formulas.</summary>
internal sealed class FormulaReduction(LevelFormulas formulas, NumericModel model) : IReduction
{
    private const int MostIterations = 200;

    private readonly TapeSystem full = model.NewSystem();

    public NumericModel Model => model;

    public int Order => formulas.Truncation.Order;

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
        int[] unknowns = [.. Enumerable.Range(0, space.Dimension).Where(k => formulas.Variables[space.Free[k]].Role != Role.Total)];
        if (
            unknowns.Length > 0
            && !(formulas.Level.LevelsFromFirst.All(level => level.IsGraphGauge) && unknowns.All(k => model.IndexOf(formulas.Names[k]) >= 0))
        )
        {
            var least = (1e-9 * Vectors.Largest(sizes)) + double.Epsilon;
            double[] With(double[] some) =>
                [.. near[..space.Dimension].Select((value, k) => Array.IndexOf(unknowns, k) is >= 0 and var i ? some[i] : value)];
            double[] Misfit(double[] some) =>
                system.Embed(time, With(some)) is { } there
                    ? [.. there.Select((value, i) => (value - state[i]) / Math.Max(sizes[i], least))]
                    : Array.ConvertAll(state, _ => double.NaN);
            var guess = Array.ConvertAll(unknowns, k => near[k]);
            coordinates = With(
                LeastSquares.Fit(guess, Array.ConvertAll(guess, value => value == 0 ? 1 : Math.Abs(value)), MostIterations, 1e-7, Misfit)
            );
        }

        system.Accept(time, coordinates);
        return system.Evaluate(time, coordinates, new double[coordinates.Length]) ? new(system, coordinates) : null;
    }
}
