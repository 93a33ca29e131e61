using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Modular;

/// <summary>
/// A polynomial modulo a prime, on the lines through one point: each variable in turn is multiplied by an unknown while
/// the others stay. Each image is a ring homomorphism, so an image that does not divide is a proof. One pass over the
/// terms serves all the variables.
/// </summary>
internal sealed class UnivariateImages(Polynomial polynomial, Modulus modulus, Func<int, ulong> point)
{
    private readonly Polynomial polynomial = polynomial;
    private readonly ulong[] values = TermValues.Of(polynomial, modulus, point);
    private readonly ulong[]?[] images = new ulong[]?[polynomial.Layout.Variables.Length];

    public UnivariateRing Ring { get; } = new(modulus, polynomial.Ring.Budget);

    /// <summary>The images at the one point that all polynomials share.</summary>
    public static UnivariateImages AtFixedPoint(Polynomial polynomial) =>
        new(polynomial, Modulus.First, variable => SplitMix.At((ulong)variable) >> 3);

    /// <summary>The image in a variable that occurs.</summary>
    public ulong[] In(int variable)
    {
        var (layout, monomials, field) = (polynomial.Layout, polynomial.Monomials, polynomial.Layout.Field(variable));
        if (images[field] is null)
        {
            var (image, prime) = (new ulong[polynomial.Degree(variable) + 1], Ring.Modulus);
            var (words, word, shift, mask) = (layout.Words, layout.Word(field), layout.Shift(field), layout.MaxDegree);
            for (var term = 0; term < values.Length; term++)
            {
                ref var sum = ref image[(int)(monomials[term * words + word] >> shift) & mask];
                sum = prime.Add(sum, values[term]);
            }

            images[field] = UnivariateRing.Trim(image);
        }

        return images[field]!;
    }

    /// <summary>
    /// How often, up to the limit, the divisor's image divides. Every variable of the divisor must occur here.
    /// </summary>
    public int MultiplicityBound(UnivariateImages divisor, int limit)
    {
        var variable = divisor.polynomial.Variables[0];
        var (rest, factor, count) = (In(variable), divisor.In(variable), 0);
        if (factor.Length <= 1)
        {
            return limit;
        }

        for (; count < limit; count++)
        {
            rest = Ring.Divide(rest, factor, out var remainder);
            if (remainder.Length > 0)
            {
                break;
            }
        }

        return count;
    }

    /// <summary>
    /// An upper bound on the degree of the greatest common divisor in a variable that occurs in both.
    /// </summary>
    public int GcdDegreeBound(UnivariateImages other, int variable)
    {
        var (degree, otherDegree) = (polynomial.Degree(variable), other.polynomial.Degree(variable));
        var keepsDegree = In(variable).Length > degree || other.In(variable).Length > otherDegree;
        return Math.Min(
            Math.Min(degree, otherDegree),
            keepsDegree ? Ring.Gcd(In(variable), other.In(variable)).Length - 1 : int.MaxValue
        );
    }
}
