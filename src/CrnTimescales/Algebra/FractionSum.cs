using System.Numerics;
using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra;

/// <summary>
/// Gathers products of rational functions, and adds them over one common denominator with one cancellation at the end.
/// </summary>
internal sealed class FractionSum(Ring ring)
{
    // An operand this short takes the missing factors itself, which saves a pass over the product.
    private const int ShortOperand = 4;

    private readonly List<Summand> summands = [];

    public void Add(RationalFunction term) => Add(term, ring.One);

    public void Add(RationalFunction a, RationalFunction b)
    {
        if (!a.IsZero && !b.IsZero)
        {
            summands.Add(new Summand(a, b));
        }
    }

    public RationalFunction Total()
    {
        if (summands.Count <= 1)
        {
            return summands.Count == 0 ? ring.Zero : summands[0].Left * summands[0].Right;
        }

        ring.Budget.Spend(summands.Count);
        var (common, top, bottom) = (ImmutableArray<Factor>.Empty, BigInteger.Zero, BigInteger.One);
        foreach (var summand in summands)
        {
            common = FactorLists.LeastCommonMultiple(common, summand.Denominator);
            top = top.IsOne ? top : BigInteger.GreatestCommonDivisor(top, summand.Coefficient.Numerator);
            var own = summand.Coefficient.Denominator;
            bottom = own.IsOne ? bottom : bottom / BigInteger.GreatestCommonDivisor(bottom, own) * own;
            Coefficients.CheckLength(bottom.GetBitLength());
        }

        foreach (var summand in summands)
        {
            summand.Prepare(common, summand.Coefficient.Numerator / top * (bottom / summand.Coefficient.Denominator));
        }

        var sum = Numerator(summands, common);
        if (sum.IsZero)
        {
            return ring.Zero;
        }

        var numerator = sum.PrimitivePart;
        var denominator = FactorLists.Cancel(
            ref numerator,
            common,
            factor => MayCancel(factor, FactorLists.Exponent(common, factor))
        );
        return new RationalFunction(new Rational(top * sum.Content, bottom), numerator, denominator);
    }

    /// <summary>
    /// A factor cannot cancel if just one summand has its full power, and does not divide that summand's numerators.
    /// </summary>
    private bool MayCancel(Polynomial factor, int exponent)
    {
        var full = summands.FindAll(summand => FactorLists.Exponent(summand.Denominator, factor) == exponent);
        bool MayDivide(RationalFunction f) =>
            !FactorLists.Contains(f.DenominatorFactors, factor) && f.Numerator.MultiplicityBound(factor, 1) > 0;
        return full.Count > 1 || MayDivide(full[0].Left) || MayDivide(full[0].Right);
    }

    /// <summary>
    /// Horner's rule over the missing factors: summands that lack the same factor are added before they are multiplied
    /// by it.
    /// </summary>
    private Polynomial Numerator(List<Summand> rest, ImmutableArray<Factor> common)
    {
        var products = new List<Product>();
        while (MostMissed(rest, common.Length) is var place and >= 0)
        {
            var lacking = rest.FindAll(summand => summand.Missing[place] > 0);
            rest = rest.FindAll(summand => summand.Missing[place] == 0);
            var (factor, exponent) = (common[place].Base, int.MaxValue);
            lacking.ForEach(summand => exponent = Math.Min(exponent, summand.Missing[place]));
            lacking.ForEach(summand => summand.Missing[place] -= exponent);
            if (
                lacking is [{ Product: var product } only]
                && product.Short.TermCount <= ShortOperand
                && IsBestExpanded(factor, exponent)
            )
            {
                only.Product = new Product(product.Scale, product.Short * factor.Pow(exponent), product.Long);
                rest.Add(only);
                continue;
            }

            var inner = lacking is [{ Product.Short.IsOne: true, IsComplete: true } plain]
                ? plain.Product
                : new Product(BigInteger.One, ring.OnePolynomial, Numerator(lacking, common));
            var partial = inner.Short.IsOne ? inner.Long : inner.Short;
            for (; !IsBestExpanded(factor, exponent) && partial.TermCount > factor.TermCount; exponent--)
            {
                partial *= factor;
            }

            products.Add(new Product(inner.Scale, partial, factor.Pow(exponent)));
        }

        rest.ForEach(summand => products.Add(summand.Product));
        return ProductSum.Of(ring, products);
    }

    /// <summary>
    /// Whether one product with the power is quicker than a product with each factor, which costs a pass over the
    /// result as well.
    /// </summary>
    private static bool IsBestExpanded(Polynomial factor, int exponent)
    {
        const int Pass = 8;
        double terms = 1;
        for (var i = 1; i <= exponent && terms < int.MaxValue; i++)
        {
            terms *= (factor.TermCount - 1.0 + i) / i;
        }

        return terms <= (double)exponent * (factor.TermCount + Pass);
    }

    private static int MostMissed(List<Summand> summands, int factors)
    {
        var (best, most) = (-1, 0);
        for (var place = 0; place < factors; place++)
        {
            var count = 0;
            foreach (var summand in summands)
            {
                count += summand.Missing[place] > 0 ? 1 : 0;
            }

            (best, most) = count > most ? (place, count) : (best, most);
        }

        return best;
    }

    private sealed class Summand(RationalFunction left, RationalFunction right)
    {
        public RationalFunction Left => left;

        public RationalFunction Right => right;

        public Rational Coefficient { get; } =
            right.Coefficient.IsOne ? left.Coefficient : left.Coefficient * right.Coefficient;

        public ImmutableArray<Factor> Denominator { get; } =
            FactorLists.Multiply(left.DenominatorFactors, right.DenominatorFactors);

        /// <summary>
        /// The power of each factor of the common denominator that the product has still to be multiplied by.
        /// </summary>
        public int[] Missing { get; private set; } = [];

        public Product Product { get; set; } = null!;

        public bool IsComplete => !Missing.AsSpan().ContainsAnyExcept(0);

        public void Prepare(ImmutableArray<Factor> common, BigInteger scale)
        {
            var (product, monomial) = (new Product(scale, left.Numerator, right.Numerator), left.Ring.OnePolynomial);
            Missing = new int[common.Length];
            for (var i = 0; i < common.Length; i++)
            {
                var (factor, missing) = (
                    common[i].Base,
                    common[i].Exponent - FactorLists.Exponent(Denominator, common[i].Base)
                );
                (monomial, Missing[i]) =
                    factor.TermCount == 1 ? (monomial * factor.Pow(missing), 0) : (monomial, missing);
            }

            Product = new Product(scale, product.Short * monomial, product.Long);
        }
    }
}
