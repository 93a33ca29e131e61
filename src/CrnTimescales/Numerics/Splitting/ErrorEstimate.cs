using System.Runtime.CompilerServices;
using CrnTimescales.Solvers.Linear;
using static CrnTimescales.Solvers.Linear.SmallMatrix;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// Estimates a split's error from the linearisation about the full run, at a small part of the cost of a reduced run.
/// It only steers the search. With y the fast species and z the slow totals, write the Jacobian as [A B; C D]. The run
/// lags behind the critical manifold by u1 = A⁻¹·dy/dt, and behind the manifold of the next order by u(k+1) =
/// A⁻¹·(du(k)/dt - A⁻¹·B·C·u(k)). At order p the totals' error follows de/dt = (D - C·A⁻¹·B)·e - C·u(p), and the fast
/// species' is -u(p) - A⁻¹·B·e.
/// </summary>
internal static class ErrorEstimate
{
    // The linearisation holds only near the run, so a fit must also keep the lag of the order before within bounds.
    private const double ShareOfOrderBefore = 0.12;

    /// <summary>The error at each order from 1, or null if the fast block cannot attract at some time.</summary>
    public static double[]? Of(Linearisation run, Fibres fibres, int orders) =>
        Lags(run, fibres, orders) is { } points ? FollowErrors(points, run, fibres, orders, last: null) : null;

    /// <summary>What a fit should make small: the signed errors at one order, of all species and samples.</summary>
    public static double[]? Each(Linearisation run, Fibres fibres, int order)
    {
        var errors = new List<double>(run.Samples.Length * (run.Size + run.Samples[0].Outputs.RowCount));
        return
            Lags(run, fibres, order) is { } points
            && FollowErrors(points, run, fibres, order, errors) is [.., < double.PositiveInfinity]
            ? [.. errors]
            : null;
    }

    private static List<Blocks>? Lags(Linearisation run, Fibres fibres, int orders)
    {
        var (m, s) = (fibres.Fast.Length, fibres.Slow.Length);
        var image = new SmallMatrix(m + s, m + s);
        var points = new List<Blocks>();
        foreach (var sample in run.Samples)
        {
            var point = new Blocks(sample.Time, new(m, (2 * m) + s), new(s, m + s), new(orders, m));
            if (!Decompose(sample, fibres, image, point))
            {
                return null;
            }

            points.Add(point);
        }

        for (var order = 1; order < orders; order++)
        {
            RaiseLag(points, order);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Decompose(LinearSample sample, Fibres fibres, SmallMatrix image, Blocks point)
    {
        var (fast, slow, m, s) = (fibres.Fast, fibres.Slow, fibres.Fast.Length, fibres.Slow.Length);
        fibres.Image(sample.Jacobian, image);
        for (var i = 0; i < m; i++)
        {
            image[fast[i]].CopyTo(point.Fast[i]);
            point.Fast[i, m + s + i] = 1;
        }

        if (point.Fast.Solve() != (m % 2 == 0 ? 1 : -1))
        {
            return false;
        }

        for (var i = 0; i < s; i++)
        {
            var row = point.Slow[i];
            image[slow[i]].CopyTo(row);
            for (var j = 0; j < m; j++)
            {
                Add(row, -fibres.Lumps[i, j], image[fast[j]]);
            }

            for (var j = 0; j < m; j++)
            {
                Add(row[m..], -row[j], point.Fast[j].Slice(m, s));
            }
        }

        for (var i = 0; i < m; i++)
        {
            for (var j = 0; j < m; j++)
            {
                point.Lags[0, i] += point.Fast[i, m + s + j] * sample.Slope[fast[j]];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RaiseLag(List<Blocks> points, int order)
    {
        var (m, s) = (points[0].Fast.Rows, points[0].Slow.Rows);
        var (push, change) = (new double[s], new double[m]);
        for (var k = 0; k < points.Count; k++)
        {
            var (before, point, after) = (
                points[Math.Max(k - 1, 0)],
                points[k],
                points[Math.Min(k + 1, points.Count - 1)]
            );
            for (var i = 0; i < s; i++)
            {
                push[i] = Dot(point.Slow[i], point.Lags[order - 1]);
            }

            for (var i = 0; i < m; i++)
            {
                change[i] =
                    ((after.Lags[order - 1, i] - before.Lags[order - 1, i]) / (after.Time - before.Time))
                    - Dot(point.Fast[i][m..], push);
            }

            for (var i = 0; i < m; i++)
            {
                point.Lags[order, i] = Dot(point.Fast[i][(m + s)..], change);
            }
        }
    }

    /// <summary>Follows the totals' error by the implicit Euler method, which no step length upsets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[]? FollowErrors(
        List<Blocks> points,
        Linearisation run,
        Fibres fibres,
        int orders,
        List<double>? last
    )
    {
        var (m, s) = (fibres.Fast.Length, fibres.Slow.Length);
        var (system, drift, fast, worst) = (
            new SmallMatrix(s, s + orders),
            new SmallMatrix(orders, s),
            new double[m],
            new double[orders]
        );
        var errors = new double[m + s];
        for (var k = 0; k < points.Count; k++)
        {
            var (point, step) = (points[k], points[k].Time - points[Math.Max(k - 1, 0)].Time);
            system.Clear();
            for (var i = 0; i < s; i++)
            {
                Add(system[i], -step, point.Slow[i][m..]);
                system[i, i] += 1;
                for (var p = 0; p < orders; p++)
                {
                    system[i, s + p] = drift[p, i] - (step * Dot(point.Slow[i], point.Lags[p]));
                }
            }

            if (system.Solve() == 0)
            {
                return null;
            }

            for (var p = 0; p < orders; p++)
            {
                for (var i = 0; i < s; i++)
                {
                    drift[p, i] = system[i, s + p];
                }

                for (var i = 0; i < m; i++)
                {
                    errors[fibres.Fast[i]] = fast[i] = -point.Lags[p, i] - Dot(point.Fast[i][m..], drift[p]);
                }

                for (var i = 0; i < s; i++)
                {
                    errors[fibres.Slow[i]] = drift[p, i] + Dot(fibres.Lumps[i], fast);
                }

                var (kept, outputs) = (p == orders - 1 ? last : null, run.Samples[k].Outputs);
                for (var i = 0; i < errors.Length + outputs.RowCount; i++)
                {
                    var error =
                        run.Weights[i] * (i < errors.Length ? errors[i] : outputs.RowTimes(i - errors.Length, errors));
                    worst[p] = Math.Max(worst[p], Math.Abs(error));
                    kept?.Add(error);
                    if (p == orders - 2 && i < errors.Length)
                    {
                        last?.Add(ShareOfOrderBefore * error);
                    }
                }
            }
        }

        return Array.ConvertAll(worst, error => double.IsNaN(error) ? double.PositiveInfinity : error);
    }

    /// <summary>At one time: the rows [I A⁻¹B A⁻¹], the rows [C D-C·A⁻¹·B], and the lags from u1 on.</summary>
    private sealed record Blocks(double Time, SmallMatrix Fast, SmallMatrix Slow, SmallMatrix Lags);
}
