using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrnTimescales.Foundation;

/// <summary>
/// An array that starts at a cache line, so that no vector in it straddles two. If the collector moves it, only speed
/// is lost.
/// </summary>
internal readonly struct Aligned<T>
    where T : unmanaged
{
    private const int Line = 64;

    private readonly T[] storage;
    private readonly int offset;
    private readonly int length;

    public unsafe Aligned(int length)
    {
        (storage, this.length) = (new T[length + (Line / sizeof(T)) + 1], length);
        fixed (T* first = storage)
        {
            offset = (int)(-(nint)first & (Line - 1));
        }
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateSpan(
                ref Unsafe.AddByteOffset(ref MemoryMarshal.GetArrayDataReference(storage), offset),
                length
            );
    }
}
