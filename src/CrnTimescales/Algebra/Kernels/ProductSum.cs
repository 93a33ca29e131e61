using System.Numerics;
using System.Runtime.InteropServices;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// One summand, scale·short·long. A kernel runs along the long operand once for each term of the short one: a row.
/// </summary>
internal sealed class Product(BigInteger scale, Polynomial a, Polynomial b)
{
    public BigInteger Scale { get; } = scale;

    public Polynomial Short { get; } = a.TermCount <= b.TermCount ? a : b;

    public Polynomial Long { get; } = a.TermCount <= b.TermCount ? b : a;
}

/// <summary>
/// A sum of products of polynomials, which every addition and multiplication is. It bounds the result and chooses the
/// kernel.
/// </summary>
internal sealed class ProductSum
{
    // Up to here, merging the rows one by one is quicker than hashing them and sorting the result.
    private const int MergedRowLimit = 6;

    private const int WorkPerSlice = 16384;
    private const int ShortestCut = 96;
    private const int MostSlices = 4096;

    // Convolving beats hashing once a pair of runs stands for this many products, unless the result's lines are mostly
    // empty.
    private const int ProductsPerPair = 10;
    private const int MostSlack = 32;

    public ProductSum(Ring ring, IReadOnlyList<Product> products)
    {
        Ring = ring;
        var operands = new List<Polynomial>(2 * products.Count);
        long degree = 0,
            bits = 0;
        foreach (var product in products)
        {
            if (product.Short.IsZero || product.Scale.IsZero)
            {
                continue;
            }

            Products.Add(product);
            operands.Add(product.Short);
            operands.Add(product.Long);
            degree = Math.Max(degree, product.Short.MaxDegree + product.Long.MaxDegree);
            bits = Math.Max(bits, product.Scale.GetBitLength() + product.Short.Bits + product.Long.Bits);
            OperandTerms += product.Short.TermCount + product.Long.TermCount;
            Rows += product.Short.TermCount;
            Work += (long)product.Short.TermCount * product.Long.TermCount;
            LongestRow = Math.Max(LongestRow, product.Long.TermCount);
        }

        Layout = Rows == 0 ? ring.ConstantLayout : Layout.Common(CollectionsMarshal.AsSpan(operands), degree);

        // Each row adds at most one term to a coefficient.
        Bits = bits + Limbs.BitLength((ulong)Rows);
    }

    public Ring Ring { get; }

    public List<Product> Products { get; } = [];

    public Layout Layout { get; }

    /// <summary>Every partial sum of coefficients is below 2^Bits in magnitude.</summary>
    public long Bits { get; }

    public int LimbCount => Limbs.For(Bits);

    /// <summary>The terms of all the operands.</summary>
    public long OperandTerms { get; }

    public long Rows { get; }

    public int LongestRow { get; }

    /// <summary>The number of products of two terms.</summary>
    public long Work { get; }

    /// <summary>Whether the products outweigh the conversion of each term of the operands and of the result.</summary>
    private bool PaysToUseResidues =>
        LimbCount > 1
        && Work > WorkPerSlice / 16
        && Work > (LimbCount == 2 ? 16 : 2) * (OperandTerms + 2L * LongestRow);

    /// <summary>
    /// Enough slices that each one's table stays in the cache, but not so many that the rows are cut short.
    /// </summary>
    private int Slices => (int)Math.Clamp(Math.Min(Work / WorkPerSlice, Work / Rows / ShortestCut), 1, MostSlices);

    /// <summary>
    /// Likewise for lines, which need no more cuts than keep the cores busy and a slice of the result in the cache.
    /// </summary>
    private int LineSlices => (int)Math.Clamp(Math.Min(Work / (4 * WorkPerSlice), LongestRow / 256 + 8), 1, MostSlices);

    public static Polynomial Of(Ring ring, params IReadOnlyList<Product> products)
    {
        var sum = new ProductSum(ring, products);
        if (sum.Rows == 0)
        {
            return ring.ZeroPolynomial;
        }

        Coefficients.CheckLength(64L * sum.LimbCount);
        Records.CheckRoom(ring, sum.LongestRow, sum.Layout.Words + sum.LimbCount);
        ring.Budget.Spend(Coefficients.Weigh(sum.Work, sum.Layout.Words, sum.LimbCount));
        if (sum.Rows <= MergedRowLimit)
        {
            return sum.ByMerging();
        }

        var basis = sum.PaysToUseResidues ? ResidueBasis.For(sum.Bits) : null;
        return
            basis is not null
            && sum.Layout.Words == 1
            && new ConvolvedSum(sum) is { Slack: < MostSlack } dense
            && sum.Work > ProductsPerPair * dense.Pairs
            ? dense.Total(basis, sum.LineSlices)
            : sum.ByHashing(basis, sum.Slices);
    }

    public Polynomial ByMerging()
    {
        var kernel = new MergedSum(this);
        return Widths.Run(ref kernel, Layout.Words, LimbCount)!;
    }

    /// <summary>With a basis, coefficients are multiplied as residues.</summary>
    public Polynomial ByHashing(ResidueBasis? basis, int slices)
    {
        var kernel = new HashedSum(this, basis, slices);
        return Widths.Run(ref kernel, Layout.Words, LimbCount)!;
    }
}
