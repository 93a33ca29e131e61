using System.Numerics;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Factoring;

/// <summary>Passes between polynomials over the integers and their images.</summary>
internal static class Residues
{
    /// <summary>The image in one variable, with the others at a point.</summary>
    public static ulong[] Image(Polynomial polynomial, int variable, Modulus modulus, Func<int, ulong>? point = null)
    {
        var images = new UnivariateImages(polynomial, modulus, other => other == variable ? 1 : point!(other));
        return polynomial.Contains(variable)
            ? images.In(variable)
            : UnivariateRing.Trim([TermValues.Sum(polynomial, modulus, point!)]);
    }

    /// <summary>The polynomial in one variable whose coefficients are the residues nearest zero.</summary>
    public static Polynomial Lift(Ring ring, ulong[] image, int variable, Modulus modulus) =>
        Polynomial.FromTerms(
            ring,
            image.Select((residue, power) => new Term(modulus.Symmetric(residue), [(variable, power)]))
        );

    /// <summary>The integer nearest zero that is congruent to a value.</summary>
    public static BigInteger Symmetric(BigInteger value, BigInteger modulus)
    {
        value %= modulus;
        return 2 * BigInteger.Abs(value) > modulus ? value - value.Sign * modulus : value;
    }

    public static Polynomial Symmetric(Polynomial polynomial, BigInteger modulus) =>
        Polynomial.FromTerms(
            polynomial.Ring,
            polynomial.Terms.Select(term => term with { Coefficient = Symmetric(term.Coefficient, modulus) })
        );

    /// <summary>
    /// Bits enough for each coefficient of g·lc(f)/lc(g), for any factor g of f: a bound in the manner of Mignotte and
    /// Gelfond.
    /// </summary>
    public static long FactorBits(Polynomial polynomial) =>
        polynomial.Bits
        + BitOperations.Log2((uint)polynomial.TermCount)
        + 2
        + polynomial.Variables.Sum(variable => (long)polynomial.Degree(variable));
}
