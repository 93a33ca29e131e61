using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Numerics.Linear;

internal static class Vectors
{
    public static double[][] New(int count, int size) => [.. Enumerable.Range(0, count).Select(_ => new double[size])];

    public static double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));

    public static double Dot(double[] a, double[] b)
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
        var largest = 0.0;
        foreach (var value in vector)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>Raises each peak to the size of the value beside it.</summary>
    public static void Raise(Span<double> peaks, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < peaks.Length; i++)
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

    /// <summary>Sets the target to the start, or to zero without one, plus a combination of the sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double[] target, double[]? start, ReadOnlySpan<double> weights, double[][] sources, double scale = 1)
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
}
