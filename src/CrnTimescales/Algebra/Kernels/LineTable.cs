using System.Numerics;
using System.Runtime.InteropServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Terms that follow each other along a line, from the place <see cref="Top"/> down, with their coefficients as
/// residues.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct TermRun
{
    public const int Words = 3;

    /// <summary>The key of its line.</summary>
    public ulong Key;
    public ulong* Residues;
    public int Top;
    public int Length;
}

/// <summary>
/// Adds up products of runs. Each line of the result is a dense array of sums, from the highest place down.
/// </summary>
internal sealed unsafe class LineTable(ResidueBasis basis, int highestPlace) : IDisposable
{
    private const ulong Multiplier = 0x9E3779B97F4A7C15;
    private const int SlotsPerLine = 4;

    private readonly Scratch sums = Scratch.Rent(0);
    private readonly long width = (highestPlace + 1L + ResidueBasis.Overshoot) * basis.Lanes;
    private Line[] lines = new Line[16];

    // One more than a line's index, or 0.
    private int[] slots = new int[16 * SlotsPerLine];
    private int count;

    /// <summary>No fewer than the terms that <see cref="Drain"/> will write.</summary>
    public long Places => count * (highestPlace + 1L);

    public void Add(ulong key, TermRun* a, TermRun* b)
    {
        var index = Find(key);
        ref var line = ref lines[index];
        var start = sums.Start + index * width;
        var (first, length) = (highestPlace - a->Top - b->Top, a->Length + b->Length - 1);
        if ((line.Rows += a->Length) > ResidueBasis.ProductsPerFold)
        {
            for (var i = line.First; i < line.End; i++)
            {
                basis.Fold(start + (long)i * basis.Lanes);
            }

            line.Rows = a->Length;
        }

        (line.First, line.End) = (Math.Min(line.First, first), Math.Max(line.End, first + length));
        basis.Convolve(start + (long)first * basis.Lanes, a->Residues, a->Length, b->Residues, b->Length);
    }

    /// <summary>Empties the table into records with nonzero coefficients, in no order, and counts them.</summary>
    public int Drain(Lines along, int limbs, ulong* target)
    {
        var write = target;
        for (var index = 0; index < count; index++)
        {
            var line = lines[index];
            for (var i = line.First; i < line.End; i++)
            {
                write[0] = along.Monomial(line.Key, highestPlace - i);
                basis.Rebuild(sums.Start + index * width + (long)i * basis.Lanes, limbs, write + 1);
                write += Widths.IsZero(new ManyWords(limbs), write + 1) ? 0 : 1 + limbs;
            }
        }

        Array.Clear(slots);
        count = 0;
        return (int)((write - target) / (1 + limbs));
    }

    public void Dispose() => sums.Dispose();

    private ref int Slot(ulong key)
    {
        var slot = (int)((key * Multiplier) >> (64 - BitOperations.Log2((uint)slots.Length)));
        while (slots[slot] != 0 && lines[slots[slot] - 1].Key != key)
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return ref slots[slot];
    }

    private int Find(ulong key) => Slot(key) is > 0 and var found ? found - 1 : Open(key);

    private int Open(ulong key)
    {
        if (count == lines.Length)
        {
            Array.Resize(ref lines, 2 * count);
            slots = new int[lines.Length * SlotsPerLine];
            for (var index = 0; index < count; index++)
            {
                Slot(lines[index].Key) = index + 1;
            }
        }

        NativeMemory.Clear(sums.Reserve((count + 1) * width, count * width) + count * width, (nuint)(8 * width));
        lines[count] = new Line { Key = key, First = int.MaxValue };
        Slot(key) = count + 1;
        return count++;
    }

    private struct Line
    {
        public ulong Key;

        // The sums that are in use, and the most products that any has taken since it was folded.
        public int First;
        public int End;
        public int Rows;
    }
}
