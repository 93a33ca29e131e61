using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Numerics.Formulas;

/// <summary>Finds a reduced model's unknowns by Newton's method, in the same steps as an exported program.</summary>
/// <param name="constraints">The residuals, as functions of the variables and then the unknowns.</param>
/// <param name="first">The first guess.</param>
/// <param name="isFastFlow">Whether a root must have the determinant of one that attracts.</param>
internal sealed class ConstraintSolver(TapeSystem constraints, double[] first, bool isFastFlow)
{
    public const int MostIterations = 60;
    public const double Accuracy = 1e-8;

    /// <summary>An unknown this share of the largest value counts as zero.</summary>
    public const double Floor = 1e-14;

    private readonly int size = constraints.Names.Count - first.Length;
    private readonly double[] residuals = new double[first.Length];
    private readonly SmallMatrix system = new(first.Length, first.Length + 1);
    private double[]? last;
    private double[]? anchor;

    public bool IsForced => constraints.IsForced;

    /// <summary>The variables followed by the unknowns, which are not numbers if there is no root.</summary>
    public double[] Complete(double time, ReadOnlySpan<double> state)
    {
        double[][] guesses = anchor is null ? [last ?? first, first, new double[first.Length]] : [anchor];
        foreach (var guess in guesses)
        {
            double[] point = [.. state, .. guess];
            if (Converges(time, point))
            {
                last = point[size..];
                return point;
            }
        }

        return [.. state, .. first.Select(_ => double.NaN)];
    }

    /// <summary>
    /// Makes later searches start from this root alone, so that a wild step cannot change the branch.
    /// </summary>
    public void Anchor(double time, ReadOnlySpan<double> state) =>
        anchor = Array.TrueForAll(Complete(time, state), double.IsFinite) ? last : anchor;

    /// <summary>Turns derivatives by the variables and the unknowns into those along the manifold.</summary>
    public Matrix<double> AlongManifold(SparseMatrix derivatives, double time, double[] point)
    {
        var (outer, inner) = (CreateMatrix.DenseOfArray(derivatives.ToDense()), Jacobian(time, point));
        var slopes = ByUnknowns(inner).Solve(ByVariables(inner));
        return ByVariables(outer) - (ByUnknowns(outer) * slopes);
    }

    private Matrix<double> Jacobian(double time, double[] point) =>
        CreateMatrix.DenseOfArray(constraints.Jacobian(time, point).ToDense());

    private Matrix<double> ByVariables(Matrix<double> all) => all.SubMatrix(0, all.RowCount, 0, size);

    private Matrix<double> ByUnknowns(Matrix<double> all) => all.SubMatrix(0, all.RowCount, size, first.Length);

    /// <summary>Newton's step at a point, and the determinant of minus the Jacobian.</summary>
    public (double[] Step, double Determinant) NewtonStep(double time, double[] point)
    {
        constraints.Evaluate(time, point, residuals);
        var (jacobian, step) = (constraints.Jacobian(time, point), new double[first.Length]);
        system.Clear();
        for (var row = 0; row < step.Length; row++)
        {
            system[row, step.Length] = residuals[row];
            for (var k = jacobian.Starts[row]; k < jacobian.Starts[row + 1]; k++)
            {
                if (jacobian.Columns[k] >= size)
                {
                    system[row, jacobian.Columns[k] - size] = -jacobian.Values[k];
                }
            }
        }

        var isRegular = system.Solve(out var determinant) != 0;
        for (var row = 0; row < step.Length; row++)
        {
            step[row] = isRegular ? system[row, step.Length] : double.NaN;
        }

        return (step, determinant);
    }

    /// <summary>Moves a point's unknowns towards a root, and says whether they reach one.</summary>
    public bool Converges(double time, double[] point)
    {
        for (var iteration = 0; iteration < MostIterations && Array.TrueForAll(point, double.IsFinite); iteration++)
        {
            constraints.HoldSwitches(time, point);
            var (step, determinant) = NewtonStep(time, point);
            var (floor, isSmall) = (Floor * Vectors.Largest(point), true);
            for (var k = 0; k < first.Length; k++)
            {
                // What is positive stays so, which keeps the iteration from a root that has no meaning.
                ref var value = ref point[size + k];
                value = value > floor && value + step[k] < value / 10 ? value / 10 : value + step[k];
                isSmall &= Math.Abs(step[k]) <= (Accuracy * Math.Abs(value)) + floor && double.IsFinite(value);
            }

            if (isSmall)
            {
                return !isFastFlow || !double.IsNegative(determinant);
            }
        }

        return false;
    }
}
