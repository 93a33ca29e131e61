using MathNet.Numerics.LinearAlgebra;

namespace CrnTimescales.Solvers.Linear;

internal static class LeastSquares
{
    private const int MostRetreats = 6;

    /// <summary>
    /// Levenberg and Marquardt's method, over the first entries of a point. It damps by their sizes, so one that hardly
    /// matters stays where it is.
    /// </summary>
    /// <remarks>
    /// Each misfit may cost a run. In a trial, Math.NET's minimiser asked for 32 where this asks for 13, and it gave up
    /// where a step left the misfit's domain.
    /// </remarks>
    /// <param name="point">Where to start.</param>
    /// <param name="sizes">The size of each entry that may change.</param>
    /// <param name="iterations">The most Jacobians to work out.</param>
    /// <param name="step">The share of a size by which differences are taken.</param>
    /// <param name="misfit">
    /// What should be small. It holds something that is not a number where it does not exist.
    /// </param>
    public static double[] Fit(
        double[] point,
        double[] sizes,
        int iterations,
        double step,
        Func<double[], double[]> misfit
    )
    {
        var (residual, damping) = (misfit(point), 1e-3);
        for (
            var iteration = 0;
            iteration < iterations && Vectors.Length(residual) is > 0 and < double.PositiveInfinity and var before;
            iteration++
        )
        {
            var slopes = Matrix<double>.Build.DenseOfColumnArrays(
                sizes.Select(
                    (_, k) =>
                        misfit(Moved(i => i == k ? step : 0))
                            .Zip(residual, (after, here) => double.IsFinite(after) ? (after - here) / step : 0)
                            .ToArray()
                )
            );
            var (normal, pull) = (
                slopes.TransposeThisAndMultiply(slopes),
                slopes.TransposeThisAndMultiply(Vector<double>.Build.Dense(residual))
            );
            for (var retreat = 0; retreat < MostRetreats; retreat++, damping *= 30)
            {
                var change = (normal + (damping * Matrix<double>.Build.DenseIdentity(sizes.Length))).Solve(pull);
                var trial = Moved(i => -change[i]);
                if (misfit(trial) is var better && Vectors.Length(better) < before)
                {
                    (point, residual, damping) = (trial, better, damping / 30);
                    break;
                }
            }

            if (Vectors.Length(residual) > 0.97 * before)
            {
                break;
            }
        }

        return point;

        double[] Moved(Func<int, double> share) =>
            [.. point.Select((value, i) => i < sizes.Length ? value + (share(i) * sizes[i]) : value)];
    }
}
