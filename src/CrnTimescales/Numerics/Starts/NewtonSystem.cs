using CrnTimescales.Solvers.Integration;
using CrnTimescales.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Numerics.Starts;

/// <summary>A reduced model whose unknowns are solved for at every evaluation, by the same steps as in the code that is exported.</summary>
/// <param name="whole">The variables' rates and then the residuals, as functions of the variables and then the unknowns.</param>
/// <param name="size">The number of variables.</param>
/// <param name="isFastFlow">Whether a root must have the determinant of one that attracts.</param>
internal sealed class NewtonSystem(OdeSystem whole, int size, bool isFastFlow) : OdeSystem
{
    public const int MostIterations = 60;
    public const double Accuracy = 1e-8;

    /// <summary>An evaluation costs about this many of a closed form's.</summary>
    public const int UsualCost = 10;

    /// <summary>An unknown this share of the largest value counts as zero.</summary>
    public const double Floor = 1e-14;

    private readonly int count = whole.Names.Count - size;
    private readonly double[] outputs = new double[whole.Names.Count];
    private readonly SparseMatrix reduced = SparseMatrix.Full(size);
    private double[] first = [];
    private double[] last = [];

    public override IReadOnlyList<string> Names { get; } = [.. whole.Names.Take(size)];

    public override bool IsForced => whole.IsForced;

    public void StartFrom(double[] point) => first = last = point[size..];

    /// <summary>The variables followed by the unknowns, which are not numbers if there is no root.</summary>
    public double[] Complete(double time, ReadOnlySpan<double> state)
    {
        foreach (var guess in (double[][])[last, first, new double[count]])
        {
            double[] point = [.. state, .. guess];
            if (Converges(time, point))
            {
                last = point[size..];
                return point;
            }
        }

        return [.. state, .. Enumerable.Repeat(double.NaN, count)];
    }

    public override bool Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        var exists = Read(time, Complete(time, state));
        outputs.AsSpan(0, size).CopyTo(slope);
        return exists;
    }

    public override SparseMatrix Jacobian(double time, ReadOnlySpan<double> state)
    {
        var point = Complete(time, state);
        Read(time, point);
        var all = Matrix<double>.Build.DenseOfArray(whole.Jacobian(time, point).ToDense());
        var slopes = all.SubMatrix(size, count, size, count).Solve(all.SubMatrix(size, count, 0, size));
        var along = all.SubMatrix(0, size, 0, size) - (all.SubMatrix(0, size, size, count) * slopes);
        along.Map(entry => double.IsFinite(entry) ? entry : 0).ToRowMajorArray().CopyTo(reduced.Values, 0);
        return reduced;
    }

    private bool Read(double time, double[] point)
    {
        whole.HoldSwitches(time, point);
        return whole.Evaluate(time, point, outputs);
    }

    private bool Converges(double time, double[] point)
    {
        for (var iteration = 0; iteration < MostIterations && Array.TrueForAll(point, double.IsFinite); iteration++)
        {
            Read(time, point);
            var jacobian = whole.Jacobian(time, point).ToDense();
            var factors = Matrix<double>.Build.Dense(count, count, (i, j) => -jacobian[size + i, size + j]).LU();
            var (step, floor, isSmall) = (factors.Solve(Vector<double>.Build.Dense(outputs[size..])), Floor * Vectors.Largest(point), true);
            for (var k = 0; k < count; k++)
            {
                // What is positive stays so, which keeps the iteration from a root that has no meaning.
                ref var value = ref point[size + k];
                value = value > floor && value + step[k] < value / 10 ? value / 10 : value + step[k];
                isSmall &= Math.Abs(step[k]) <= (Accuracy * Math.Abs(value)) + floor && double.IsFinite(value);
            }

            if (isSmall)
            {
                return !isFastFlow || !double.IsNegative(factors.Determinant);
            }
        }

        return false;
    }
}
