using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CrnTimescales.Foundation;

/// <summary>
/// The inner loops of dense eigenproblems. Always four lanes, so that every machine gets the same bits.
/// </summary>
internal static class DenseRows
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Span<double> a, Span<double> b)
    {
        var lanes = Vector256<double>.Zero;
        var x = Lanes(a);
        var y = Lanes(b);
        for (var i = 0; i < x.Length; i++)
        {
            lanes += x[i] * y[i];
        }

        var sum = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (var i = 4 * x.Length; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Adds a multiple of the source to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> target, double factor, Span<double> source)
    {
        if (factor == 0)
        {
            return;
        }

        var x = Lanes(target);
        var y = Lanes(source);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] += factor * y[i];
        }

        for (var i = 4 * x.Length; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <inheritdoc cref="Add(Span{double}, double, Span{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<Complex> target, Complex factor, Span<Complex> source)
    {
        if (factor == 0)
        {
            return;
        }

        var x = Lanes(MemoryMarshal.Cast<Complex, double>(target));
        var y = Lanes(MemoryMarshal.Cast<Complex, double>(source));
        var turn = factor.Imaginary * Vector256.Create(-1.0, 1, -1, 1);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] += (factor.Real * y[i]) + (turn * Vector256.Shuffle(y[i], Vector256.Create(1L, 0, 3, 2)));
        }

        for (var i = 2 * x.Length; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>
    /// Multiplies three rows by I - tau·w·wᵀ, where w is (1, u, v). If v is 0, the third may be the second.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Reflect(Span<double> a, Span<double> b, Span<double> c, double tau, double u, double v)
    {
        var x = Lanes(a);
        var y = Lanes(b);
        var z = Lanes(c);
        for (var i = 0; i < x.Length; i++)
        {
            var sum = tau * (x[i] + (u * y[i]) + (v * z[i]));
            z[i] -= sum * v;
            y[i] -= sum * u;
            x[i] -= sum;
        }

        for (var i = 4 * x.Length; i < a.Length; i++)
        {
            var sum = tau * (a[i] + (u * b[i]) + (v * c[i]));
            c[i] -= sum * v;
            b[i] -= sum * u;
            a[i] -= sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector256<double>> Lanes(Span<double> row) =>
        MemoryMarshal.Cast<double, Vector256<double>>(row);
}
