namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Sums products by merging each row into the sum so far. Best for a few rows, since nothing has to be sorted.
/// </summary>
internal readonly unsafe struct MergedSum(ProductSum sum) : IKernel
{
    public Polynomial? Run<TWords, TLimbs>(TWords words, TLimbs limbs)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        using Scratch first = Scratch.Rent(0),
            second = Scratch.Rent(0),
            shortDigits = Scratch.Rent(0),
            longDigits = Scratch.Rent(0);
        var (current, next, count, stride) = (first, second, 0, words.Count + limbs.Count);
        foreach (var product in sum.Products)
        {
            var length = product.Long.TermCount;
            var factors = Coefficients.Scale(product.Short, product.Scale, limbs, shortDigits);
            var digits = Coefficients.Scale(product.Long, 1, limbs, longDigits);
            fixed (
                ulong* shifts = product.Short.MonomialsIn(sum.Layout),
                    monomials = product.Long.MonomialsIn(sum.Layout)
            )
            {
                for (var i = 0; i < product.Short.TermCount; i++)
                {
                    sum.Ring.Budget.Check();
                    Records.CheckRoom(sum.Ring, count, stride);
                    var row = new ProductRow(
                        shifts + i * words.Count,
                        factors + i * limbs.Count,
                        monomials,
                        digits,
                        length
                    );
                    count = Merge(
                        words,
                        limbs,
                        next.Reserve((count + length + 1L) * stride),
                        current.Start,
                        count,
                        row
                    );
                    (current, next) = (next, current);
                }
            }
        }

        return Records.ToPolynomial(sum.Ring, sum.Layout, current.Start, count, limbs.Count);
    }

    private static int Merge<TWords, TLimbs>(
        TWords words,
        TLimbs limbs,
        ulong* target,
        ulong* old,
        int count,
        in ProductRow row
    )
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        nint stride = words.Count + limbs.Count;
        ulong* write = target,
            oldEnd = old + count * stride,
            shift = row.Shift,
            factor = row.Factor,
            digit = row.Digits;
        ulong* end = row.Monomials + row.Length * words.Count,
            held = target + (count + row.Length) * stride;
        for (var monomial = row.Monomials; monomial < end; monomial += words.Count, digit += limbs.Count)
        {
            Widths.MultiplyMonomials(words, held, shift, monomial);
            long order = -1;
            for (
                ;
                old < oldEnd && (order = Widths.CompareMonomials(words, old, held)) > 0;
                old += stride, write += stride
            )
            {
                Records.Copy(words, limbs, write, old);
            }

            Widths.Copy(words, write, held);
            if (order == 0)
            {
                Widths.Copy(limbs, write + words.Count, old + words.Count);
                old += stride;
            }
            else
            {
                Widths.Clear(limbs, write + words.Count);
            }

            Limbs.MultiplyAdd(limbs, write + words.Count, factor, digit);
            write += Widths.IsZero(limbs, write + words.Count) ? 0 : stride;
        }

        for (; old < oldEnd; old += stride, write += stride)
        {
            Records.Copy(words, limbs, write, old);
        }

        return (int)((write - target) / stride);
    }
}
