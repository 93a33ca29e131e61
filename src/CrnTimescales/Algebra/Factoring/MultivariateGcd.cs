using System.Numerics;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Factoring;

/// <summary>
/// Greatest common divisors over the integers. Images in one variable bound the divisor's degrees, which settles most
/// cases; the rest are lifted from one image. A result is proved by those bounds and by exact division.
/// </summary>
internal static class MultivariateGcd
{
    public static Polynomial Of(Polynomial a, Polynomial b)
    {
        if (a.IsZero || b.IsZero)
        {
            var other = a.IsZero ? b : a;
            return other.LeadingCoefficient.Sign < 0 ? -other : other;
        }

        var integer = BigInteger.GreatestCommonDivisor(a.Content, b.Content);
        var (left, right) = (a.MonomialContent, b.MonomialContent);
        var monomial = left.IsConstant || right.IsConstant ? a.Ring.OnePolynomial : (left + right).MonomialContent;
        return OfStripped(a.PrimitivePart.DivideByMonomial(left), b.PrimitivePart.DivideByMonomial(right))
            * monomial
            * integer;
    }

    /// <summary>The greatest common divisor of the coefficients in one variable, without its integer content.</summary>
    public static Polynomial Content(Polynomial polynomial, int variable) =>
        OfAll(Coefficients(polynomial, [variable]));

    private static List<Polynomial> Coefficients(Polynomial polynomial, ReadOnlySpan<int> variables) =>
        polynomial.Collect(variables).ConvertAll(part => part.Coefficient);

    /// <summary>
    /// The primitive divisor of several polynomials. The shortest come first, since they end the search soonest.
    /// </summary>
    private static Polynomial OfAll(List<Polynomial> polynomials)
    {
        Polynomial? divisor = null;
        foreach (var polynomial in polynomials.OrderBy(polynomial => polynomial.TermCount))
        {
            divisor = divisor is null ? polynomial.PrimitivePart : Of(divisor, polynomial);
            if (divisor.IsConstant)
            {
                break;
            }
        }

        return divisor!;
    }

    /// <summary>For primitive polynomials that no variable divides.</summary>
    private static Polynomial OfStripped(Polynomial a, Polynomial b)
    {
        if (a.IsConstant || b.IsConstant)
        {
            return a.Ring.OnePolynomial;
        }

        if (a.Equals(b))
        {
            return a;
        }

        var bounds = new Dictionary<int, int>();
        foreach (var variable in a.Variables)
        {
            if (b.Contains(variable) && a.Images.GcdDegreeBound(b.Images, variable) is var bound and > 0)
            {
                bounds[variable] = bound;
            }
        }

        if (bounds.Count == 0)
        {
            return a.Ring.OnePolynomial;
        }

        bool Divides(Polynomial divisor, Polynomial other) =>
            divisor.Variables.All(variable => bounds.GetValueOrDefault(variable) == divisor.Degree(variable))
            && other.DivideExactly(divisor) is not null;

        if (
            (
                Divides(a, b) ? a
                : Divides(b, a) ? b
                : null
            ) is
            { } whole
        )
        {
            return whole;
        }

        int[] absent = [.. a.Variables.Union(b.Variables).Where(variable => !bounds.ContainsKey(variable))];
        if (absent.Length > 0)
        {
            return OfAll([.. Coefficients(a, absent), .. Coefficients(b, absent)]);
        }

        // The lifted polynomial carries a divisor of the leading coefficients, so those should be short.
        var main = a.Variables.MinBy(variable =>
            Math.Min(a.Leading(variable).TermCount, b.Leading(variable).TermCount)
        );
        var (left, right) = (Content(a, main), Content(b, main));
        return left.IsConstant && right.IsConstant
            ? ByLifting(a, b, main)
            : Of(left, right) * OfStripped(a.DivideExactly(left)!, b.DivideExactly(right)!);
    }

    /// <summary>For polynomials that are primitive in the main variable.</summary>
    private static Polynomial ByLifting(Polynomial a, Polynomial b, int main)
    {
        var (lead, random, modulus) = (Of(a.Leading(main), b.Leading(main)), new SplitMix(3), Modulus.First);
        for (var attempt = 0; ; attempt++, modulus = modulus.NextPrime())
        {
            var point = a.Variables.ToDictionary(variable => variable, _ => random.Next());
            ulong[] Image(Polynomial polynomial, UnivariateRing field) =>
                Residues.Image(polynomial, main, field.Modulus, variable => point[variable]);
            ulong[] Common(UnivariateRing field) => field.Gcd(Image(a, field), Image(b, field));

            var first = new UnivariateRing(modulus, a.Ring.Budget);
            if (Image(a, first).Length <= a.Degree(main))
            {
                continue;
            }

            var degree = Common(first).Length - 1;
            if (degree == 0)
            {
                return a.Ring.OnePolynomial;
            }

            // Lifting needs a cofactor that is coprime to the divisor. All but a few combinations of a and b have one.
            var (shorter, longer) = a.TermCount <= b.TermCount ? (a, b) : (b, a);
            var multiple = attempt == 0 ? shorter : longer + (attempt - 1) * shorter;
            bool IsGreatest(Polynomial g) =>
                g.Degree(main) == degree && shorter.DivideExactly(g) is not null && longer.DivideExactly(g) is not null;

            if (
                multiple.Variables.Length == a.Variables.Length
                && new SparseLifting(multiple, main, lead, variable => point[variable]).Lift(
                    modulus,
                    Common,
                    IsGreatest
                )
                    is { } divisor
            )
            {
                return divisor;
            }
        }
    }
}
