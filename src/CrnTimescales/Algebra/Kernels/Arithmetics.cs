using System.Numerics;
using System.Runtime.CompilerServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// How coefficients are held while products are added up. <see cref="IWidth.Count"/> is the words that one takes.
/// </summary>
internal unsafe interface IArithmetic : IWidth
{
    /// <summary>How many products a sum can take before it must be folded.</summary>
    int ProductsPerFold { get; }

    /// <summary>Writes the coefficients times a scale.</summary>
    void Load(Polynomial polynomial, BigInteger scale, ulong* target);

    void MultiplyAdd(ulong* sum, ulong* a, ulong* b);

    void Fold(ulong* sum);

    /// <summary>Uses up a sum, and writes it in limbs.</summary>
    void Store(ulong* sum, int limbs, ulong* target);
}

/// <summary>Coefficients as they are stored.</summary>
internal readonly unsafe struct InLimbs<T>(T width) : IArithmetic
    where T : struct, IWidth
{
    public int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => width.Count;
    }

    public int ProductsPerFold => int.MaxValue;

    public void Load(Polynomial polynomial, BigInteger scale, ulong* target) =>
        Coefficients.Scale(polynomial, scale, width, target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyAdd(ulong* sum, ulong* a, ulong* b) => Limbs.MultiplyAdd(width, sum, a, b);

    public void Fold(ulong* sum) { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ulong* sum, int limbs, ulong* target) => Widths.Copy(width, target, sum);
}

/// <summary>Coefficients as residues, in this many vectors.</summary>
internal readonly unsafe struct InResidues<T>(T vectors, ResidueBasis basis) : IArithmetic
    where T : struct, IWidth
{
    public int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 4 * vectors.Count;
    }

    public int ProductsPerFold => ResidueBasis.ProductsPerFold;

    public void Load(Polynomial polynomial, BigInteger scale, ulong* target) => basis.Split(polynomial, scale, target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyAdd(ulong* sum, ulong* a, ulong* b)
    {
        for (var i = 0; i < vectors.Count; i++)
        {
            ResidueBasis.MultiplyAdd(sum + 4 * i, a + 4 * i, b + 4 * i);
        }
    }

    public void Fold(ulong* sum) => basis.Fold(sum);

    public void Store(ulong* sum, int limbs, ulong* target) => basis.Rebuild(sum, limbs, target);
}
