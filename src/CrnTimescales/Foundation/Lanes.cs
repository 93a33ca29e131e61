using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CrnTimescales.Foundation;

/// <summary>
/// Eight numbers side by side, such as one variable at every stage of a step. The width is fixed and no operations are
/// fused, so each lane has the bits that plain arithmetic would give it.
/// </summary>
internal readonly record struct Lanes(Vector256<double> Low, Vector256<double> High)
{
    public const int Count = 8;

    [MethodImpl(AggressiveInlining)]
    public static Lanes Of(double value) => new(Vector256.Create(value), Vector256.Create(value));

    /// <summary>The lanes beyond those given repeat the last.</summary>
    public static Lanes Of(ReadOnlySpan<double> values)
    {
        Span<double> all = stackalloc double[Count];
        all.Fill(values[^1]);
        values.CopyTo(all);
        return MemoryMarshal.Cast<double, Lanes>(all)[0];
    }

    /// <summary>The same memory, with lane k of entry i at 8i + k.</summary>
    public static Span<double> Numbers(Span<Lanes> vector) => MemoryMarshal.Cast<Lanes, double>(vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) =>
        Vector256.IsHardwareAccelerated ? new(a.Low + b.Low, a.High + b.High) : Quarters.Sum(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) =>
        Vector256.IsHardwareAccelerated ? new(a.Low - b.Low, a.High - b.High) : Quarters.Difference(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) =>
        Vector256.IsHardwareAccelerated ? new(a.Low * b.Low, a.High * b.High) : Quarters.Product(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator /(Lanes a, Lanes b) => new(a.Low / b.Low, a.High / b.High);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes a, double b) =>
        Vector256.IsHardwareAccelerated ? a * Of(b) : Quarters.Multiple(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Lanes AddMultiple(Lanes sum, Lanes lanes, double factor) =>
        Vector256.IsHardwareAccelerated ? sum + (lanes * factor) : Quarters.AddMultiple(sum, lanes, factor);

    /// <summary>The largest size of a lane times its entry's weight, or NaN if there is one.</summary>
    public static double WeightedNorm(ReadOnlySpan<Lanes> vector, double[] weights)
    {
        // The processor's own maximum may lose a NaN, which the sum keeps.
        var (largest, sum) = (Vector256<double>.Zero, Vector256<double>.Zero);
        for (var i = 0; i < vector.Length; i++)
        {
            var weighted = vector[i] * weights[i];
            var (low, high) = (Vector256.Abs(weighted.Low), Vector256.Abs(weighted.High));
            largest = Vector256.MaxNative(largest, Vector256.MaxNative(low, high));
            sum += low + high;
        }

        var half = Vector128.MaxNative(largest.GetLower(), largest.GetUpper());
        return Vector256.EqualsAll(sum, sum) ? double.MaxNative(half[0], half[1]) : double.NaN;
    }
}
