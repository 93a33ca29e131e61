using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Terms as kernels hold them: a monomial's words, then its coefficient's limbs, one term after another.
/// </summary>
internal static unsafe class Records
{
    private const int InsertionSortLimit = 12;

    /// <summary>The polynomial of records that descend strictly and have no zero coefficient.</summary>
    public static Polynomial ToPolynomial(Ring ring, Layout layout, ulong* records, int count, int limbs)
    {
        if (count == 0)
        {
            return ring.ZeroPolynomial;
        }

        ring.Budget.CheckTerms(count);
        var (words, stride) = (layout.Words, layout.Words + limbs);
        var bits = Limbs.Bits(limbs, records + words, count, stride);
        var monomials = Gather(records, count, words, stride);
        return new Polynomial(ring, layout, monomials, Gather(records + words, count, Limbs.For(bits), stride), bits);
    }

    /// <summary>The sum of records in any order. As much room again, and one record more, must follow them.</summary>
    public static Polynomial Collect(Ring ring, Layout layout, ulong* records, int count, int limbs)
    {
        var (words, width, stride) = (new ManyWords(layout.Words), new ManyWords(limbs), layout.Words + limbs);
        ulong* end = records + count * stride,
            write = records;
        Sort(words, width, records, end, count);
        Limbs.Write(limbs, end, BigInteger.One);
        for (var read = records; read < end;)
        {
            Copy(words, width, write, read);
            for (read += stride; read < end && Widths.CompareMonomials(words, read, write) == 0; read += stride)
            {
                Limbs.MultiplyAdd(limbs, write + words.Count, end, read + words.Count);
            }

            write += Widths.IsZero(width, write + words.Count) ? 0 : stride;
        }

        return ToPolynomial(ring, layout, records, (int)((write - records) / stride), limbs);
    }

    /// <summary>
    /// Refuses this many records if they are too many, or would fill as much memory as too many plain ones.
    /// </summary>
    public static void CheckRoom(Ring ring, long count, int stride) =>
        ring.Budget.CheckTerms(count * Math.Max(stride, 8) / 8);

    /// <summary>
    /// Sorts records into descending order, by the highest byte in which they differ and then within each bucket.
    /// </summary>
    public static void Sort<TWords, TLimbs>(TWords words, TLimbs limbs, ulong* records, ulong* spare, int count)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        nint stride = words.Count + limbs.Count;
        var end = records + count * stride;
        if (count <= InsertionSortLimit)
        {
            InsertionSort(words, limbs, records, spare, end);
            return;
        }

        var word = -1;
        ulong differing = 0;
        while (differing == 0 && ++word < words.Count)
        {
            for (var record = records; record < end; record += stride)
            {
                differing |= record[word] ^ records[word];
            }
        }

        if (differing == 0)
        {
            return;
        }

        var digitBits = count < 64 ? 5 : 8;
        var (shift, mask) = (Math.Max(0, BitOperations.Log2(differing) + 1 - digitBits), (1 << digitBits) - 1);
        var places = stackalloc int[mask + 1];
        for (var record = records; record < end; record += stride)
        {
            places[(int)(record[word] >> shift) & mask]++;
        }

        for (int digit = mask, place = 0; digit >= 0; digit--)
        {
            (places[digit], place) = (place, place + places[digit]);
        }

        for (var record = records; record < end; record += stride)
        {
            Copy(words, limbs, spare + places[(int)(record[word] >> shift) & mask]++ * stride, record);
        }

        Buffer.MemoryCopy(spare, records, 8 * count * stride, 8 * count * stride);
        for (int digit = mask, start = 0; digit >= 0; start = places[digit--])
        {
            if (places[digit] - start > 1)
            {
                Sort(words, limbs, records + start * stride, spare, places[digit] - start);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy<TWords, TLimbs>(TWords words, TLimbs limbs, ulong* target, ulong* source)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        Widths.Copy(words, target, source);
        Widths.Copy(limbs, target + words.Count, source + words.Count);
    }

    private static void InsertionSort<TWords, TLimbs>(
        TWords words,
        TLimbs limbs,
        ulong* records,
        ulong* held,
        ulong* end
    )
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        nint stride = words.Count + limbs.Count;
        for (var record = records + stride; record < end; record += stride)
        {
            Copy(words, limbs, held, record);
            var place = record;
            for (; place > records && Widths.CompareMonomials(words, place - stride, held) < 0; place -= stride)
            {
                Copy(words, limbs, place, place - stride);
            }

            Copy(words, limbs, place, held);
        }
    }

    public static ulong[] Gather(ulong* source, int count, int width, int stride)
    {
        var gathered = GC.AllocateUninitializedArray<ulong>(count * width);
        fixed (ulong* start = gathered)
        {
            for (var word = 0; word < width; word++)
            {
                ulong* read = source + word,
                    write = start + word;
                for (var i = 0; i < count; i++, read += stride, write += width)
                {
                    *write = *read;
                }
            }
        }

        return gathered;
    }
}
