using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Foundation;

/// <summary>
/// A = D·Z·T·Zᵀ·D⁻¹, with D diagonal, Z orthogonal, and T triangular but for blocks of two on its diagonal:
/// Householder's reduction, and then Francis's double shifts. Math.NET's always forms the vectors, and cannot be
/// interrupted. </summary>
internal sealed class SchurForm
{
    private const double Ulp = 2.3e-16;
    private const int MostSweeps = 300;

    private readonly double[][] t;
    private readonly double[][]? z;
    private readonly Budget? budget;

    private SchurForm(double[][] rows, bool withVectors, Budget? budget)
    {
        (t, this.budget, Scales) = (rows, budget, [.. rows.Select(_ => 1.0)]);
        z = withVectors ? Array.ConvertAll(rows, _ => new double[rows.Length]) : null;
        for (var i = 0; i < z?.Length; i++)
        {
            z[i][i] = 1;
        }
    }

    /// <summary>T over <see cref="Unit"/>, by rows. Without vectors, only its diagonal blocks are right.</summary>
    public double[][] Triangle => t;

    /// <summary>The columns of Z.</summary>
    public double[][] Basis => z ?? throw new InvalidOperationException("The vectors were not asked for.");

    /// <summary>The diagonal of D.</summary>
    public double[] Scales { get; }

    /// <summary>
    /// A power of two near the norm of T, so that products of entries neither overflow nor underflow.
    /// </summary>
    public double Unit { get; private set; } = 1;

    /// <summary>Overwrites the rows. Null if an entry is not finite, or the iteration does not converge.</summary>
    public static SchurForm? Of(double[][] rows, bool withVectors, Budget? budget = null)
    {
        var form = new SchurForm(rows, withVectors, budget);
        return form.Balance() && form.ToHessenberg().Iterate() ? form : null;
    }

    /// <summary>The eigenvalues of [a b; c d], the larger first. A complex pair is exactly conjugate.</summary>
    public static (Complex, Complex) OfPair(double a, double b, double c, double d)
    {
        var (mean, half) = ((a + d) / 2, (a - d) / 2);
        var larger = mean + ((mean < 0 ? -1 : 1) * Complex.Sqrt((half * half) + (b * c)));
        return (
            larger,
            larger.Imaginary != 0 ? Complex.Conjugate(larger)
            : larger == 0 ? 0
            : ((a * d) - (b * c)) / larger.Real
        );
    }

    /// <summary>The eigenvalues, in the order of T's diagonal.</summary>
    public Complex[] Values()
    {
        var values = new Complex[t.Length];
        for (var k = 0; k < t.Length; k++)
        {
            values[k] = t[k][k];
            if (k > 0 && t[k][k - 1] != 0)
            {
                (values[k - 1], values[k]) = OfPair(t[k - 1][k - 1], t[k - 1][k], t[k][k - 1], t[k][k]);
            }
        }

        return Array.ConvertAll(values, value => value * Unit);
    }

    /// <summary>Osborne's similarity scaling, which undoes the species' different units.</summary>
    private bool Balance()
    {
        var norm = 0.0;
        for (var (changed, sweep) = (true, 0); changed && sweep < 50; sweep++)
        {
            (changed, norm) = (false, 0);
            for (var i = 0; i < t.Length; i++)
            {
                var (row, column) = (0.0, 0.0);
                for (var j = 0; j < t.Length; j++)
                {
                    (row, column) = j == i ? (row, column) : (row + Math.Abs(t[i][j]), column + Math.Abs(t[j][i]));
                }

                if (!double.IsFinite(norm = Math.Max(norm, row + Math.Abs(t[i][i]))))
                {
                    return false;
                }

                var power = row > 0 && column > 0 ? (Math.ILogB(row) - Math.ILogB(column)) / 2 : 0;
                var factor = Math.ScaleB(1, Math.Clamp(power, -500, 500));
                (Scales[i], changed) = (Scales[i] * factor, changed || power != 0);
                for (var j = 0; j < t.Length && power != 0; j++)
                {
                    (t[i][j], t[j][i]) = j == i ? (t[i][i], t[i][i]) : (t[i][j] / factor, t[j][i] * factor);
                }
            }
        }

        Unit = norm > 0 ? Math.ScaleB(1, Math.ILogB(norm)) : 1;
        foreach (var row in t)
        {
            for (var j = 0; j < row.Length; j++)
            {
                row[j] /= Unit;
            }
        }

        return true;
    }

    private SchurForm ToHessenberg()
    {
        var n = t.Length;
        var (whole, sum) = (new double[n], new double[n]);
        for (var k = 0; k < n - 2; k++)
        {
            var v = whole.AsSpan(k + 1);
            for (var i = 0; i < v.Length; i++)
            {
                (v[i], t[k + 1 + i][k]) = (t[k + 1 + i][k], i == 0 ? t[k + 1][k] : 0);
            }

            if (DenseRows.Dot(v[1..], v[1..]) < 1e-280)
            {
                continue;
            }

            budget?.Spend((long)n * (n - k) / (z is null ? 6 : 3));
            var length = Math.CopySign(Math.Sqrt(DenseRows.Dot(v, v)), v[0]);
            (v[0], t[k + 1][k]) = (v[0] + length, -length);
            var weight = -1 / (length * v[0]);
            ReflectRows(t, v, weight, sum.AsSpan(k + 1));
            ReflectRows(z, v, weight, sum);
            foreach (var row in t)
            {
                DenseRows.Add(row.AsSpan(k + 1), weight * DenseRows.Dot(row.AsSpan(k + 1), v), v);
            }
        }

        return this;
    }

    // The last rows, as many as v has entries, in the last columns, as many as the working space has.
    private static void ReflectRows(double[][]? rows, Span<double> v, double weight, Span<double> sum)
    {
        sum.Clear();
        for (var i = 0; i < v.Length && rows is not null; i++)
        {
            DenseRows.Add(sum, v[i], rows[^(v.Length - i)].AsSpan(^sum.Length));
        }

        for (var i = 0; i < v.Length && rows is not null; i++)
        {
            DenseRows.Add(rows[^(v.Length - i)].AsSpan(^sum.Length), weight * v[i], sum);
        }
    }

    private bool Iterate()
    {
        for (var (last, sweeps) = (t.Length - 1, 0); last > 0;)
        {
            // Among eigenvalues that are all rounding errors, only the norm can say what is small.
            var (first, floor) = (last, sweeps > 30 ? Ulp : 1e-140);
            while (
                first > 0
                && Math.Abs(t[first][first - 1])
                    > floor + (Ulp * (Math.Abs(t[first][first]) + Math.Abs(t[first - 1][first - 1])))
            )
            {
                first--;
            }

            if (first > 0)
            {
                t[first][first - 1] = 0;
            }

            if (first >= last - 1)
            {
                (last, sweeps) = (first - 1, 0);
            }
            else if (++sweeps > MostSweeps)
            {
                return false;
            }
            else
            {
                budget?.Spend((long)(last - first) * (z is null ? (last - first) / 3 : t.Length / 2));
                Sweep(first, last, sweeps);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int first, int last, int count)
    {
        var (a, d, bc) = (t[last - 1][last - 1], t[last][last], t[last - 1][last] * t[last][last - 1]);
        if (count % 10 == 0)
        {
            // The usual shifts can cycle on a matrix as regular as a ring's.
            var size = (Math.Abs(t[last][last - 1]) + Math.Abs(t[last - 1][last - 2])) * 10 / count;
            (a, d, bc) = (d + (0.75 * size), d + (0.75 * size), -0.4375 * size * size);
        }

        // Two small entries in a row below the diagonal would swallow the shifts, so the sweep starts after them.
        double p,
            q,
            r;
        var start = last - 2;
        for (; ; start--)
        {
            var (corner, next) = (t[start][start], t[start + 1][start + 1]);
            p = ((((corner - a) * (corner - d)) - bc) / t[start + 1][start]) + t[start][start + 1];
            (q, r) = (next - corner - (a - corner) - (d - corner), t[start + 2][start + 1]);
            if (
                start == first
                || Math.Abs(t[start][start - 1]) * (Math.Abs(q) + Math.Abs(r))
                    <= Ulp * Math.Abs(p) * (Math.Abs(t[start - 1][start - 1]) + Math.Abs(corner) + Math.Abs(next))
            )
            {
                break;
            }
        }

        var (top, end) = z is null ? (first, last + 1) : (0, t.Length);
        for (var k = start; k < last; k++)
        {
            // The last reflection has two rows. Its third is its second again, with no weight.
            var third = Math.Min(k + 2, last);
            (p, q, r) = k == start ? (p, q, r) : (t[k][k - 1], t[k + 1][k - 1], third > k + 1 ? t[third][k - 1] : 0);
            var scale = Math.Abs(p) + Math.Abs(q) + Math.Abs(r);
            if (scale == 0)
            {
                continue;
            }

            (p, q, r) = (p / scale, q / scale, r / scale);
            var length = Math.CopySign(Math.Sqrt((p * p) + (q * q) + (r * r)), p);
            var (tau, u, v) = ((p + length) / length, q / (p + length), r / (p + length));
            if (k > start)
            {
                (t[k][k - 1], t[k + 1][k - 1], t[third][k - 1]) = (-length * scale, 0, 0);
            }
            else if (start > first)
            {
                t[k][k - 1] *= 1 - tau;
            }

            DenseRows.Reflect(t[k].AsSpan(k..end), t[k + 1].AsSpan(k..end), t[third].AsSpan(k..end), tau, u, v);
            foreach (var row in t.AsSpan(top..(Math.Min(k + 3, last) + 1)))
            {
                var sum = tau * (row[k] + (u * row[k + 1]) + (v * row[third]));
                row[third] -= sum * v;
                row[k + 1] -= sum * u;
                row[k] -= sum;
            }

            if (z is not null)
            {
                DenseRows.Reflect(z[k], z[k + 1], z[third], tau, u, v);
            }
        }
    }
}
