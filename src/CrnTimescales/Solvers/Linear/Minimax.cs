using CrnTimescales.Foundation;

namespace CrnTimescales.Solvers.Linear;

/// <param name="Goal">An error that is small enough.</param>
/// <param name="Evaluations">No Jacobian is begun that would take the evaluations beyond this number.</param>
/// <param name="Step">By which differences are taken.</param>
internal readonly record struct FitTerms(double Goal, long Evaluations, double Step);

/// <summary>
/// Makes the largest of many errors small, where each evaluation is dear. A step solves the linearised problem by
/// Lawson's method, damped as Levenberg's is, and Broyden's update gets several steps out of one Jacobian.
/// </summary>
internal static class Minimax
{
    private const int StepsForAJacobian = 6;
    private const int Reweightings = 10;
    private const double FirstDamping = 0.03;

    // A Jacobian must gain this much, and at its pace reach the goal within so many more.
    private const double Gain = 0.95;
    private const double Patience = 4;

    /// <summary>The best point that was met on the way from the origin, and its largest error.</summary>
    /// <param name="size">The number of unknowns, each of which matters on a scale of about 1.</param>
    /// <param name="errorsOf">The signed errors, always as many. Null where there are none.</param>
    /// <param name="terms">When to stop.</param>
    /// <param name="account">What is charged for the linear algebra.</param>
    public static (double[] Point, double Error) Fit(
        int size,
        Func<double[], double[]?> errorsOf,
        FitTerms terms,
        Budget account
    )
    {
        var (goal, evaluations, step) = terms;
        var point = new double[size];
        if (errorsOf(point) is not { } errors)
        {
            return (point, double.PositiveInfinity);
        }

        var (least, damping) = (Vectors.Largest(errors), FirstDamping);
        while (least > goal && size > 0 && (evaluations -= size + StepsForAJacobian) >= 0)
        {
            var (slopes, before) = (Differences(point, errors, errorsOf, step), least);
            for (var k = 0; k < StepsForAJacobian && least > goal; k++)
            {
                var change = Step(slopes, errors, damping * least * least, account);
                double[] trial = [.. point.Zip(change, (a, b) => a + b)];
                var found = errorsOf(trial);
                var error = found is null ? double.PositiveInfinity : Vectors.Largest(found);

                // A wild trial says nothing of the slopes here.
                if (error < 2 * least)
                {
                    Update(slopes, change, errors, found!);
                }

                (point, errors, least, damping) =
                    error < least ? (trial, found!, error, damping / 3) : (point, errors, least, damping * 6);
            }

            damping = Math.Min(damping, 30 * FirstDamping);
            if (least > Gain * before || least * Math.Pow(least / before, Patience) > 1.25 * goal)
            {
                break;
            }
        }

        return (point, least);
    }

    private static SmallMatrix Differences(
        double[] point,
        double[] errors,
        Func<double[], double[]?> errorsOf,
        double step
    )
    {
        var slopes = new SmallMatrix(errors.Length, point.Length);
        for (var j = 0; j < point.Length; j++)
        {
            double[] moved = [.. point];
            moved[j] += step;
            var found = errorsOf(moved) ?? errors;
            for (var i = 0; i < errors.Length; i++)
            {
                slopes[i, j] = (found[i] - errors[i]) / step;
            }
        }

        return slopes;
    }

    /// <summary>Least squares again and again, with each weight multiplied by the error that is left.</summary>
    private static double[] Step(SmallMatrix slopes, double[] errors, double damping, Budget account)
    {
        var (size, weights) = (slopes.Columns, Array.ConvertAll(errors, Math.Abs));
        var (normal, change, floor) = (new SmallMatrix(size, size + 1), new double[size], 0.02 * weights.Max());
        weights = Array.ConvertAll(weights, weight => weight + floor);
        for (var round = 0; round < Reweightings; round++)
        {
            var (total, work) = (weights.Sum(), 0L);
            normal.Clear();
            for (var i = 0; i < errors.Length; i++)
            {
                // Most errors soon count for nothing.
                weights[i] = Math.Max(weights[i] / total, 1e-7 / errors.Length);
                var counts = weights[i] * errors.Length > 0.1;
                work += size * (counts ? 6 + (size / 8) : 1);
                for (var j = 0; j < size && counts; j++)
                {
                    SmallMatrix.Add(normal[j], weights[i] * slopes[i, j], slopes[i]);
                    normal[j, size] -= weights[i] * slopes[i, j] * errors[i];
                }
            }

            account.Spend(work);
            for (var j = 0; j < size; j++)
            {
                normal[j, j] += damping;
            }

            if (normal.Solve() == 0)
            {
                break;
            }

            for (var j = 0; j < size; j++)
            {
                change[j] = normal[j, size];
            }

            for (var i = 0; i < errors.Length; i++)
            {
                weights[i] *= Math.Abs(errors[i] + SmallMatrix.Dot(slopes[i], change)) + double.Epsilon;
            }
        }

        return change;
    }

    private static void Update(SmallMatrix slopes, double[] change, double[] before, double[] after)
    {
        var length = SmallMatrix.Dot(change, change);
        for (var i = 0; i < before.Length && length > 0; i++)
        {
            SmallMatrix.Add(slopes[i], (after[i] - before[i] - SmallMatrix.Dot(slopes[i], change)) / length, change);
        }
    }
}
