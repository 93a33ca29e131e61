using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// Four complex numbers side by side, so that four systems with one pattern are solved for little more than the cost of
/// one. The width is fixed and no operations are fused, so every machine gives the same bits.
/// </summary>
internal readonly record struct ComplexLanes(Vector256<double> Real, Vector256<double> Imaginary)
    : ISubtractionOperators<ComplexLanes, ComplexLanes, ComplexLanes>,
        IMultiplyOperators<ComplexLanes, ComplexLanes, ComplexLanes>,
        IDivisionOperators<ComplexLanes, ComplexLanes, ComplexLanes>,
        IMultiplicativeIdentity<ComplexLanes, ComplexLanes>
{
    public const int Count = 4;

    public static ComplexLanes MultiplicativeIdentity => Of(1);

    public ComplexLanes Conjugate => new(Real, -Imaginary);

    /// <summary>The larger of the two parts' sizes, in each lane.</summary>
    public Vector256<double> Size
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector256.Max(Vector256.Abs(Real), Vector256.Abs(Imaginary));
    }

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Of(double value) => new(Vector256.Create(value), default);

    /// <summary>A real number, and then complex ones by their two parts. The other lanes are 0.</summary>
    public static ComplexLanes OfParts(IReadOnlyList<double> parts)
    {
        double Part(int k) => k < parts.Count ? parts[k] : 0;
        return new(
            Vector256.Create(Part(0), Part(1), Part(3), Part(5)),
            Vector256.Create(0, Part(2), Part(4), Part(6))
        );
    }

    /// <summary>The largest size of a part times its entry's weight, or NaN if there is one.</summary>
    public static double WeightedNorm(ReadOnlySpan<ComplexLanes> vector, double[] weights) =>
        Lanes.WeightedNorm(MemoryMarshal.Cast<ComplexLanes, Lanes>(vector), weights);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) =>
        Vector256.IsHardwareAccelerated ? new(a.Real + b.Real, a.Imaginary + b.Imaginary) : Quarters.Sum(a, b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) =>
        Vector256.IsHardwareAccelerated ? new(a.Real - b.Real, a.Imaginary - b.Imaginary) : Quarters.Difference(a, b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        Vector256.IsHardwareAccelerated
            ? new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real))
            : Quarters.ComplexProduct(a, b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector256<double> b) => new(a.Real * b, a.Imaginary * b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, double b) => a * Vector256.Create(b);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator /(ComplexLanes a, ComplexLanes b)
    {
        // Scaled first, since the square of a divisor may be out of range.
        var scale = Vector256<double>.One / Vector256.MaxNative(Vector256.Abs(b.Real), Vector256.Abs(b.Imaginary));
        var unit = b * scale;
        return a
            * new ComplexLanes(unit.Real, -unit.Imaginary)
            * (scale / ((unit.Real * unit.Real) + (unit.Imaginary * unit.Imaginary)));
    }

    /// <summary>A row of a real matrix times a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes RowTimes(SparseMatrix matrix, int row, ComplexLanes[] vector)
    {
        var (columns, values) = (matrix.Columns, matrix.Values);
        ComplexLanes sum = default;
        for (int k = matrix.Starts[row], end = matrix.Starts[row + 1]; k < end; k++)
        {
            sum += vector[columns[k]] * values[k];
        }

        return sum;
    }

    /// <summary>NaN equals nothing. Each pivot is tested by this, and a record's own would be far slower.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Equals(ComplexLanes other) => Real == other.Real && Imaginary == other.Imaginary;

    public override int GetHashCode() => HashCode.Combine(Real, Imaginary);

    /// <summary>This in the lanes of the mask, and 0 in the others.</summary>
    public ComplexLanes Where(Vector256<double> mask) => new(Real & mask, Imaginary & mask);
}
