using System.Runtime.CompilerServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// A kernel's working memory: pinned, aligned, not cleared, and handed back to the thread's pool on disposal.
/// </summary>
internal sealed unsafe class Scratch : IDisposable
{
    private const int CacheLine = 64;
    private const int SmallestBlock = 512;

    // A larger block goes back to the collector, so that one huge product does not hold its memory for ever.
    private const int LargestKept = 1 << 23;

    [ThreadStatic]
    private static Scratch? pool;

    private Scratch? next;
    private ulong[] block = [];

    public ulong* Start { get; private set; }

    public static Scratch Rent(long words)
    {
        var scratch = pool ?? new Scratch();
        pool = scratch.next;
        scratch.Reserve(words);
        return scratch;
    }

    /// <summary>
    /// Makes room for this many words, of which the first <paramref name="kept"/> keep their values.
    /// <see cref="Start"/> may move.
    /// </summary>
    public ulong* Reserve(long words, long kept = 0)
    {
        if (words + CacheLine / 8 > block.Length)
        {
            var larger = GC.AllocateUninitializedArray<ulong>(
                checked((int)Math.Max(words + words / 2, SmallestBlock) + CacheLine / 8),
                pinned: true
            );
            var start = (ulong*)(((nint)Unsafe.AsPointer(ref larger[0]) + CacheLine - 1) & -CacheLine);
            Buffer.MemoryCopy(Start, start, 8 * kept, 8 * kept);
            block = larger;
            Start = start;
        }

        return Start;
    }

    public void Dispose()
    {
        if (block.Length > LargestKept)
        {
            block = [];
        }

        (next, pool) = (pool, this);
    }
}
