namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Sums products in hash tables, which is best where many products share each monomial. This chooses how the
/// coefficients are held.
/// </summary>
internal readonly struct HashedSum(ProductSum sum, ResidueBasis? basis, int slices) : IKernel
{
    public Polynomial? Run<TWords, TLimbs>(TWords words, TLimbs limbs)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        var any = new ManyWords(limbs.Count);
        return basis?.Lanes switch
        {
            null => Run(words, limbs, new InLimbs<TLimbs>(limbs)),
            4 => Run(words, any, new InResidues<OneWord>(default, basis)),
            8 => Run(words, any, new InResidues<TwoWords>(default, basis)),
            _ => Run(words, any, new InResidues<ManyWords>(new ManyWords(basis.Lanes / 4), basis)),
        };
    }

    private Polynomial Run<TWords, TLimbs, TArithmetic>(TWords words, TLimbs limbs, TArithmetic arithmetic)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
        where TArithmetic : struct, IArithmetic =>
        new SlicedSum<TWords, TLimbs, TArithmetic>(sum, words, limbs, arithmetic, slices).Run();
}
