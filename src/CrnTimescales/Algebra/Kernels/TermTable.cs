using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// An open-addressed table that adds up rows. A slot holds a monomial and the place of its sum; the sums lie in the
/// order first met.
/// </summary>
internal sealed unsafe class TermTable<TWords, TArithmetic>(TWords words, TArithmetic arithmetic) : IDisposable
    where TWords : struct, IWidth
    where TArithmetic : struct, IArithmetic
{
    // The top bit of a monomial's first word is free, and marks a slot in use.
    private const ulong Used = 1UL << 63;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    // A collision costs a mispredicted branch, which is dearer than the rest of a product, so the table is kept thin.
    private const int SlotsPerTerm = 4;

    private readonly Scratch table = Scratch.Rent(0);
    private readonly Scratch monomials = Scratch.Rent(0);
    private readonly Scratch sums = Scratch.Rent(0);
    private int slots;
    private int rowsSinceFold;

    public int Count { get; private set; }

    public void Add(in ProductRow row)
    {
        if (SlotsPerTerm * (Count + (long)row.Length / 2 + 1) > slots)
        {
            Grow(Count + row.Length);
        }

        if (++rowsSinceFold == arithmetic.ProductsPerFold)
        {
            for (long term = 0; term < Count; term++)
            {
                arithmetic.Fold(sums.Start + term * arithmetic.Count);
            }

            rowsSinceFold = 0;
        }

        Accumulate(words, arithmetic, row);
    }

    /// <summary>
    /// Empties the table into descending records with nonzero coefficients, and counts them. The target needs room for
    /// twice <see cref="Count"/>.
    /// </summary>
    public int Drain<TLimbs>(TLimbs limbs, ulong* target)
        where TLimbs : struct, IWidth
    {
        var (width, numbers, count) = (words, arithmetic, 0);
        nint stride = width.Count + limbs.Count;
        ulong* write = target,
            monomial = monomials.Start,
            sum = sums.Start;
        for (var i = 0; i < Count; i++, monomial += width.Count, sum += numbers.Count)
        {
            Widths.Copy(width, write, monomial);
            numbers.Store(sum, limbs.Count, write + width.Count);
            count += Widths.IsZero(limbs, write + width.Count) ? 0 : 1;
            write = target + count * stride;
        }

        Records.Sort(width, limbs, target, write, count);

        // The next slice is likely to be about as large.
        slots = Math.Min(slots, (int)BitOperations.RoundUpToPowerOf2((uint)(2 * SlotsPerTerm * Count)));
        NativeMemory.Clear(table.Start, (nuint)(8L * slots * (width.Count + 1)));
        (Count, rowsSinceFold) = (0, 0);
        return count;
    }

    public void Dispose()
    {
        sums.Dispose();
        monomials.Dispose();
        table.Dispose();
    }

    private void Accumulate(TWords width, TArithmetic numbers, in ProductRow row)
    {
        var drop = 64 - BitOperations.Log2((uint)slots);
        ulong* start = table.Start,
            shift = row.Shift,
            factor = row.Factor,
            digit = row.Digits,
            end = row.Monomials + row.Length * width.Count;
        var first = shift[0] | Used;
        for (var monomial = row.Monomials; monomial < end; monomial += width.Count, digit += numbers.Count)
        {
            var key = first + monomial[0];
            var hash = key * Multiplier;
            for (var i = 1; i < width.Count; i++)
            {
                hash = (hash + shift[i] + monomial[i]) * Multiplier;
            }

            var slot = start + (nint)(hash >> drop) * (width.Count + 1);
            while (true)
            {
                var difference = slot[0] ^ key;
                for (var i = 1; i < width.Count; i++)
                {
                    difference |= slot[i] ^ (shift[i] + monomial[i]);
                }

                if (difference == 0)
                {
                    break;
                }

                if (slot[0] == 0)
                {
                    var sum = sums.Start + (nint)Count * numbers.Count;
                    Widths.MultiplyMonomials(width, monomials.Start + (nint)Count++ * width.Count, shift, monomial);
                    Widths.MultiplyMonomials(width, slot, shift, monomial);
                    Widths.Clear(numbers, sum);
                    (slot[0], slot[width.Count]) = (key, (ulong)sum);
                    break;
                }

                slot = Next(width, slot);
            }

            numbers.MultiplyAdd((ulong*)slot[width.Count], factor, digit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* Next(TWords width, ulong* slot) =>
        (slot == table.Start ? slot + (nint)slots * (width.Count + 1) : slot) - (width.Count + 1);

    private void Grow(int terms)
    {
        var width = words;
        slots = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2L * slots, SlotsPerTerm * (terms + 1L)));
        var (drop, room) = (64 - BitOperations.Log2((uint)slots), 2L * slots / SlotsPerTerm);
        var start = table.Reserve((long)slots * (width.Count + 1));
        var monomial = monomials.Reserve(room * width.Count, (long)Count * width.Count);
        var sum = sums.Reserve(room * arithmetic.Count, (long)Count * arithmetic.Count);
        NativeMemory.Clear(start, (nuint)(8L * slots * (width.Count + 1)));
        for (var term = 0; term < Count; term++, monomial += width.Count, sum += arithmetic.Count)
        {
            var hash = (monomial[0] | Used) * Multiplier;
            for (var i = 1; i < width.Count; i++)
            {
                hash = (hash + monomial[i]) * Multiplier;
            }

            var slot = start + (nint)(hash >> drop) * (width.Count + 1);
            while (slot[0] != 0)
            {
                slot = Next(width, slot);
            }

            Widths.Copy(width, slot, monomial);
            (slot[0], slot[width.Count]) = (monomial[0] | Used, (ulong)sum);
        }
    }
}
