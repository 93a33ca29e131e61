using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// Loops that give the same bits at every vector width. System.Numerics.Tensors, measured in their place, took 60 ms
/// more to compile at first use, and for <see cref="Combine"/> 5 times as long at 4 entries and as long at 1,000.
/// </summary>
internal static class Vectors
{
    public static double[][] New(int count, int size)
    {
        var vectors = new double[count][];
        for (var i = 0; i < count; i++)
        {
            vectors[i] = new double[size];
        }

        return vectors;
    }

    public static double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The largest size of an entry.</summary>
    public static double Largest(ReadOnlySpan<double> vector)
    {
        var (lanes, largest) = (Vector<double>.Zero, 0.0);
        var whole = MemoryMarshal.Cast<double, Vector<double>>(vector);
        foreach (var values in whole)
        {
            lanes = Vector.Max(lanes, Vector.Abs(values));
        }

        foreach (var value in vector[(whole.Length * Vector<double>.Count)..])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        for (var lane = 0; lane < Vector<double>.Count && !whole.IsEmpty; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        return largest;
    }

    /// <summary>Raises each peak to the size of the value beside it.</summary>
    public static void Raise(Span<double> peaks, ReadOnlySpan<double> values)
    {
        var i = 0;
        for (; i <= peaks.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector.Max(new(peaks[i..]), Vector.Abs(new Vector<double>(values[i..]))).CopyTo(peaks[i..]);
        }

        for (; i < peaks.Length; i++)
        {
            peaks[i] = Math.Max(peaks[i], Math.Abs(values[i]));
        }
    }

    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    public static void Sum(double[] target, double[] a, double[] b)
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(a, i) + new Vector<double>(b, i)).CopyTo(target, i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = a[i] + b[i];
        }
    }

    /// <summary>Sets the target to the start, or to zero without one, plus a combination of the sources.</summary>
    public static void Combine(
        double[] target,
        double[]? start,
        ReadOnlySpan<double> weights,
        double[][] sources,
        double scale = 1
    )
    {
        // Four vectors at a time share the cost of walking through the sources.
        var (i, lanes) = (0, Vector<double>.Count);
        for (; i <= target.Length - (4 * lanes); i += 4 * lanes)
        {
            Vector<double> a = default,
                b = default,
                c = default,
                d = default;
            for (var k = 0; k < weights.Length; k++)
            {
                var source = Block(sources[k], i);
                var weight = new Vector<double>(weights[k]);
                a += source[0] * weight;
                b += source[1] * weight;
                c += source[2] * weight;
                d += source[3] * weight;
            }

            (a, b, c, d) = (a * scale, b * scale, c * scale, d * scale);
            if (start is not null)
            {
                var first = Block(start, i);
                (a, b, c, d) = (a + first[0], b + first[1], c + first[2], d + first[3]);
            }

            var block = Block(target, i);
            (block[0], block[1], block[2], block[3]) = (a, b, c, d);
        }

        for (; i <= target.Length - lanes; i += lanes)
        {
            var sum = Vector<double>.Zero;
            for (var k = 0; k < weights.Length; k++)
            {
                sum += new Vector<double>(sources[k], i) * weights[k];
            }

            ((sum * scale) + (start is null ? Vector<double>.Zero : new(start, i))).CopyTo(target, i);
        }

        for (; i < target.Length; i++)
        {
            var sum = 0.0;
            for (var k = 0; k < weights.Length; k++)
            {
                sum += sources[k][i] * weights[k];
            }

            target[i] = (sum * scale) + (start is null ? 0 : start[i]);
        }
    }

    /// <summary>The largest size of an entry times its weight, or NaN if there is one.</summary>
    public static double WeightedNorm(double[] vector, double[] weights)
    {
        var (i, lanes, largest) = (0, Vector<double>.Zero, 0.0);
        for (; i <= weights.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            lanes = Vector.Max(lanes, Vector.Abs(new Vector<double>(vector, i) * new Vector<double>(weights, i)));
        }

        for (; i < weights.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(vector[i] * weights[i]));
        }

        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Block(double[] values, int start) =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<double, Vector<double>>(ref new Span<double>(values, start, 4 * Vector<double>.Count)[0]),
            4
        );
}
