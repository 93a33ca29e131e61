using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CrnTimescales.Foundation;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CrnTimescales.Solvers.Linear;

/// <summary>A matrix of five or seven columns, which mixes the lanes of one entry.</summary>
/// <remarks>The products are written out, since the solver spends a tenth of its time in them.</remarks>
internal readonly struct LaneMatrix
{
    private const int Fewest = 5;
    private const int Most = 7;

    private readonly Aligned<Lanes> storage;

    public LaneMatrix(IEnumerable<Lanes> columns)
    {
        Lanes[] given = [.. columns];
        storage = given.Length is Fewest or Most
            ? new(given.Length)
            : throw new ArgumentException("there must be five or seven", nameof(columns));
        given.CopyTo(storage.Span);
    }

    public Span<Lanes> Columns => storage.Span;

    /// <summary>The lanes beyond the last row repeat it.</summary>
    public static LaneMatrix OfRows(double[][] rows) =>
        new(rows[0].Select((_, k) => Lanes.Of(Array.ConvertAll(rows, row => row[k]))));

    /// <summary>The product with the first lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes Times(ref Lanes entry) => Times(ref Unsafe.As<Lanes, double>(ref entry), 1, 2, 3, 4, 5, 6);

    /// <summary>The product with the parts that <see cref="ComplexLanes.OfParts"/> takes.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes Times(ref ComplexLanes entry) =>
        Times(ref Unsafe.As<ComplexLanes, double>(ref entry), 1, 5, 2, 6, 3, 7);

    [MethodImpl(AggressiveInlining)]
    private Lanes Times(ref double x, int k1, int k2, int k3, int k4, int k5, int k6)
    {
        var columns = storage.Span;
        ref var column = ref MemoryMarshal.GetReference(columns);
        var sum = column * x;
        sum = Lanes.AddMultiple(sum, Unsafe.Add(ref column, 1), Unsafe.Add(ref x, k1));
        sum = Lanes.AddMultiple(sum, Unsafe.Add(ref column, 2), Unsafe.Add(ref x, k2));
        sum = Lanes.AddMultiple(sum, Unsafe.Add(ref column, 3), Unsafe.Add(ref x, k3));
        sum = Lanes.AddMultiple(sum, Unsafe.Add(ref column, 4), Unsafe.Add(ref x, k4));
        if (columns.Length == Most)
        {
            sum = Lanes.AddMultiple(sum, Unsafe.Add(ref column, 5), Unsafe.Add(ref x, k5));
            sum = Lanes.AddMultiple(sum, Unsafe.Add(ref column, 6), Unsafe.Add(ref x, k6));
        }

        return sum;
    }
}
