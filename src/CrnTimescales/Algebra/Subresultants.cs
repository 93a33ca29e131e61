using System.Numerics;
using CrnTimescales.Algebra.Kernels;

namespace CrnTimescales.Algebra;

/// <summary>Elimination of one variable without fractions.</summary>
internal static class Subresultants
{
    public static Polynomial PseudoRemainder(Polynomial dividend, Polynomial divisor, int variable)
    {
        if (divisor.IsZero)
        {
            throw new DivideByZeroException();
        }

        var (ring, degree, lead) = (dividend.Ring, divisor.Degree(variable), divisor.Leading(variable));
        var (remainder, unused) = (dividend, Math.Max(0, dividend.Degree(variable) - degree + 1));
        for (; !remainder.IsZero && remainder.Degree(variable) >= degree; unused--)
        {
            var multiple =
                remainder.Leading(variable)
                * ring.Variable(variable).Numerator.Pow(remainder.Degree(variable) - degree);
            remainder = ProductSum.Of(
                ring,
                new Product(BigInteger.One, lead, remainder),
                new Product(BigInteger.MinusOne, multiple, divisor)
            );
        }

        return remainder.IsZero ? remainder : remainder * lead.Pow(unused);
    }

    /// <summary>
    /// The remainder sequence of Collins and Brown, which divides each pseudo-remainder by a factor known in advance.
    /// </summary>
    public static Polynomial Resultant(Polynomial a, Polynomial b, int variable)
    {
        var (lead, scale, negated) = (a.Ring.OnePolynomial, a.Ring.OnePolynomial, false);
        if (a.Degree(variable) < b.Degree(variable))
        {
            (a, b, negated) = (b, a, (a.Degree(variable) & b.Degree(variable) & 1) == 1);
        }

        while (b.Contains(variable))
        {
            var gap = a.Degree(variable) - b.Degree(variable);
            negated ^= (a.Degree(variable) & b.Degree(variable) & 1) == 1;
            (a, b) = (b, PseudoRemainder(a, b, variable).DivideExactly(lead * scale.Pow(gap))!);
            lead = a.Leading(variable);
            scale = Rescale(scale, lead, gap);
        }

        var resultant = a.IsZero || b.IsZero ? a.Ring.ZeroPolynomial : Rescale(scale, b, a.Degree(variable));
        return negated ? -resultant : resultant;
    }

    private static Polynomial Rescale(Polynomial scale, Polynomial lead, int gap) =>
        gap == 0 ? scale : lead.Pow(gap).DivideExactly(scale.Pow(gap - 1))!;
}
