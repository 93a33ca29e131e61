using System.Runtime.CompilerServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// A number of words. As a type argument it lets the compiler turn one kernel into loop-free code for one word and for
/// two.
/// </summary>
internal interface IWidth
{
    int Count { get; }
}

/// <summary>An inner loop, written once for every width of monomial and of coefficient.</summary>
internal interface IKernel
{
    Polynomial? Run<TWords, TLimbs>(TWords words, TLimbs limbs)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth;
}

internal readonly struct OneWord : IWidth
{
    public int Count => 1;
}

internal readonly struct TwoWords : IWidth
{
    public int Count => 2;
}

internal readonly struct ManyWords(int count) : IWidth
{
    public int Count => count;
}

/// <summary>Chooses a kernel's widths, and works on packed monomials of any width.</summary>
internal static unsafe class Widths
{
    public static Polynomial? Run<TKernel>(ref TKernel kernel, int words, int limbs)
        where TKernel : struct, IKernel =>
        words switch
        {
            1 => Run(ref kernel, default(OneWord), limbs),
            2 => Run(ref kernel, default(TwoWords), limbs),
            _ => Run(ref kernel, new ManyWords(words), limbs),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy<T>(T width, ulong* target, ulong* source)
        where T : struct, IWidth
    {
        for (var i = 0; i < width.Count; i++)
        {
            target[i] = source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear<T>(T width, ulong* target)
        where T : struct, IWidth
    {
        for (var i = 0; i < width.Count; i++)
        {
            target[i] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero<T>(T width, ulong* value)
        where T : struct, IWidth
    {
        var any = value[0];
        for (var i = 1; i < width.Count; i++)
        {
            any |= value[i];
        }

        return any == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyMonomials<T>(T words, ulong* product, ulong* a, ulong* b)
        where T : struct, IWidth
    {
        for (var i = 0; i < words.Count; i++)
        {
            product[i] = a[i] + b[i];
        }
    }

    /// <summary>
    /// Positive if the first monomial is the larger. The top bit of every word is clear, so the difference cannot
    /// overflow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CompareMonomials<T>(T words, ulong* a, ulong* b)
        where T : struct, IWidth
    {
        var difference = (long)(a[0] - b[0]);
        for (var i = 1; i < words.Count && difference == 0; i++)
        {
            difference = (long)(a[i] - b[i]);
        }

        return difference;
    }

    private static Polynomial? Run<TKernel, TWords>(ref TKernel kernel, TWords words, int limbs)
        where TKernel : struct, IKernel
        where TWords : struct, IWidth =>
        limbs switch
        {
            1 => kernel.Run(words, default(OneWord)),
            2 => kernel.Run(words, default(TwoWords)),
            _ => kernel.Run(words, new ManyWords(limbs)),
        };
}
