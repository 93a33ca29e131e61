using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>Sums products in one open-addressed table of records, and sorts what is left. Best where many products share each monomial.</summary>
internal readonly unsafe struct HashedSum(ProductSum sum) : IKernel
{
    // The top bit of a monomial's first word is free, and marks a slot in use.
    private const ulong Used = 1UL << 63;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    public Polynomial? Run<TWords, TLimbs>(TWords words, TLimbs limbs)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        using Scratch first = Scratch.Rent(0), second = Scratch.Rent(0), shortDigits = Scratch.Rent(0), longDigits = Scratch.Rent(0);
        var (table, spare, count, slots, stride) = (first, second, 0, 0, words.Count + limbs.Count);
        foreach (var product in sum.Products)
        {
            var length = product.Long.TermCount;
            var factors = Coefficients.Scale(product.Short, product.Scale, limbs, shortDigits);
            var digits = Coefficients.Widen(product.Long, limbs.Count, longDigits);
            fixed (ulong* shifts = product.Short.MonomialsIn(sum.Layout), monomials = product.Long.MonomialsIn(sum.Layout))
            {
                for (var i = 0; i < product.Short.TermCount; i++)
                {
                    sum.Ring.Budget.Check();
                    Records.CheckRoom(sum.Ring, count, stride);
                    if (2L * (count + length) > slots)
                    {
                        var larger = (int)BitOperations.RoundUpToPowerOf2((uint)(3 * (count + sum.LongestRow)));
                        Rehash(words, limbs, table.Start, slots, spare.Reserve((long)larger * stride), larger);
                        (table, spare, slots) = (spare, table, larger);
                    }

                    count += Add(words, limbs, table.Start, slots, new Row(shifts + i * words.Count, factors + i * limbs.Count, monomials, digits, length));
                }
            }
        }

        count = Compact(words, limbs, table.Start, slots);
        Records.Sort(words, limbs, table.Start, table.Start + (long)count * stride, count);
        return Records.ToPolynomial(sum.Ring, sum.Layout, table.Start, count, limbs.Count);
    }

    /// <summary>Adds a row, and returns the number of new monomials.</summary>
    private static int Add<TWords, TLimbs>(TWords words, TLimbs limbs, ulong* table, int slots, in Row row)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        nint stride = words.Count + limbs.Count, mask = slots - 1;
        int added = 0, drop = 64 - BitOperations.Log2((uint)slots);
        ulong* shift = row.Shift, factor = row.Factor, digit = row.Digits, end = row.Monomials + row.Length * words.Count;
        var head = shift[0] | Used;
        for (var monomial = row.Monomials; monomial < end; monomial += words.Count, digit += limbs.Count)
        {
            var key = head + monomial[0];
            var hash = key * Multiplier;
            for (var i = 1; i < words.Count; i++)
            {
                hash = Mix(hash, shift[i] + monomial[i]);
            }

            var place = (nint)(hash >> drop);
            var slot = table + place * stride;
            while (true)
            {
                var difference = slot[0] ^ key;
                for (var i = 1; i < words.Count; i++)
                {
                    difference |= slot[i] ^ (shift[i] + monomial[i]);
                }

                if (difference == 0)
                {
                    break;
                }

                if (slot[0] == 0)
                {
                    Widths.MultiplyMonomials(words, slot, shift, monomial);
                    slot[0] = key;
                    added++;
                    break;
                }

                place = (place + 1) & mask;
                slot = table + place * stride;
            }

            Limbs.MultiplyAdd(limbs, slot + words.Count, factor, digit);
        }

        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong hash, ulong word) => (hash + word) * Multiplier;

    private static void Rehash<TWords, TLimbs>(TWords words, TLimbs limbs, ulong* old, int oldSlots, ulong* table, int slots)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        nint stride = words.Count + limbs.Count;
        var drop = 64 - BitOperations.Log2((uint)slots);
        NativeMemory.Clear(table, (nuint)(8 * slots * stride));
        for (var record = old; record < old + oldSlots * stride; record += stride)
        {
            if (record[0] == 0)
            {
                continue;
            }

            var hash = record[0] * Multiplier;
            for (var i = 1; i < words.Count; i++)
            {
                hash = Mix(hash, record[i]);
            }

            var place = (nint)(hash >> drop);
            while (table[place * stride] != 0)
            {
                place = (place + 1) & (slots - 1);
            }

            Records.Copy(words, limbs, table + place * stride, record);
        }
    }

    /// <summary>Moves the records with a coefficient to the front, and counts them.</summary>
    private static int Compact<TWords, TLimbs>(TWords words, TLimbs limbs, ulong* table, int slots)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        nint stride = words.Count + limbs.Count;
        var write = table;
        for (var slot = table; slot < table + slots * stride; slot += stride)
        {
            var kept = Widths.IsZero(limbs, slot + words.Count) ? 0 : 1;
            Records.Copy(words, limbs, write, slot);
            write[0] &= ~Used;
            write += kept * stride;
        }

        return (int)((write - table) / stride);
    }
}
