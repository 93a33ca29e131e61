using System.Numerics;
using CrnTimescales.Algebra.Modular;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Factoring;

/// <summary>
/// Factors in one variable over the integers: factor modulo a prime, lift by Hensel's lemma, and try products of the
/// lifted factors.
/// </summary>
internal static class Zassenhaus
{
    private const int PrimesCompared = 4;

    /// <summary>
    /// The irreducible factors of a primitive, square-free polynomial that the variable does not divide.
    /// </summary>
    public static List<Polynomial> Factor(Polynomial polynomial, int variable)
    {
        var degree = polynomial.Degree(variable);

        // Bit d is set while every prime so far allows a factor of degree d.
        var (possible, trivial) = (BigInteger.MinusOne, (BigInteger.One << degree) + 1);
        (UnivariateRing Ring, List<ulong[]> Factors)? best = null;
        var modulus = Modulus.First;
        for (var good = 0; good < PrimesCompared; modulus = modulus.NextPrime())
        {
            var (ring, image) = (
                new UnivariateRing(modulus, polynomial.Ring.Budget),
                Residues.Image(polynomial, variable, modulus)
            );
            if (image.Length <= degree || !ring.IsSquareFree(image))
            {
                continue;
            }

            var factors = CantorZassenhaus.Factor(ring, image);
            possible &= factors.Aggregate(BigInteger.One, (sums, factor) => sums | (sums << (factor.Length - 1)));
            if (possible == trivial)
            {
                return [polynomial];
            }

            best = best is null || factors.Count < best.Value.Factors.Count ? (ring, factors) : best;

            // With so few factors, trying their products is quicker than another prime.
            good = factors.Count <= 4 ? PrimesCompared : good + 1;
        }

        var lifted = Lift(polynomial, variable, best!.Value.Ring, best.Value.Factors, out var power);
        return Recombine(polynomial, variable, lifted, power, possible);
    }

    /// <summary>
    /// Lifts monic factors, one power of the prime at a time, until the power exceeds twice any true factor's
    /// coefficients.
    /// </summary>
    private static List<Polynomial> Lift(
        Polynomial polynomial,
        int variable,
        UnivariateRing field,
        List<ulong[]> factors,
        out BigInteger power
    )
    {
        var (ring, modulus, bits) = (polynomial.Ring, field.Modulus, Residues.FactorBits(polynomial));
        var image = Residues.Image(polynomial, variable, modulus);
        var inverses = factors.ConvertAll(factor => field.Inverse(field.Quotient(image, factor), factor)!);
        var lifted = factors.ConvertAll(factor => Residues.Lift(ring, factor, variable, modulus));
        for (power = modulus.Value; power.GetBitLength() <= bits + 1; power *= modulus.Value)
        {
            var product = Product(lifted, polynomial.LeadingCoefficient, power * modulus.Value);
            var error = Residues.Image(Kernels.Coefficients.Divide(polynomial - product, power), variable, modulus);
            for (var i = 0; i < lifted.Count; i++)
            {
                lifted[i] +=
                    power
                    * Residues.Lift(
                        ring,
                        field.Remainder(field.Multiply(error, inverses[i]), factors[i]),
                        variable,
                        modulus
                    );
            }
        }

        return lifted;
    }

    private static List<Polynomial> Recombine(
        Polynomial rest,
        int variable,
        List<Polynomial> lifted,
        BigInteger power,
        BigInteger possible
    )
    {
        var found = new List<Polynomial>();
        for (var size = 1; 2 * size <= lifted.Count; size++)
        {
            for (var chosen = Enumerable.Range(0, size).ToArray(); 2 * size <= lifted.Count;)
            {
                var subset = Array.ConvertAll(chosen, i => lifted[i]);
                if (
                    Candidate(rest, variable, subset, power, possible) is { } factor
                    && rest.DivideExactly(factor) is { } quotient
                )
                {
                    found.Add(factor);
                    lifted.RemoveAll(subset.Contains);
                    (rest, chosen) = (quotient, [.. Enumerable.Range(0, size)]);
                }
                else if (!Advance(chosen, lifted.Count))
                {
                    break;
                }
            }
        }

        return [.. found, rest];
    }

    /// <summary>The product of a subset, unless its degree or its constant term rules it out.</summary>
    private static Polynomial? Candidate(
        Polynomial rest,
        int variable,
        Polynomial[] subset,
        BigInteger power,
        BigInteger possible
    )
    {
        static BigInteger ConstantTerm(Polynomial p) =>
            p.MonomialContent.IsConstant ? p.Coefficient(p.TermCount - 1) : BigInteger.Zero;

        rest.Ring.Budget.Spend(100L * subset.Length);
        if ((possible >> subset.Sum(factor => factor.Degree(variable))).IsEven)
        {
            return null;
        }

        var lead = rest.LeadingCoefficient;
        var constant = subset.Aggregate(
            lead,
            (product, factor) => Residues.Symmetric(product * ConstantTerm(factor), power)
        );
        return constant.IsZero || !(lead * ConstantTerm(rest) % constant).IsZero
            ? null
            : Product(subset, lead, power).PrimitivePart;
    }

    private static Polynomial Product(IReadOnlyList<Polynomial> factors, BigInteger lead, BigInteger power) =>
        factors.Aggregate(
            Polynomial.Constant(factors[0].Ring, lead),
            (product, factor) => Residues.Symmetric(product * factor, power)
        );

    /// <summary>Moves to the next subset of the same size, if there is one.</summary>
    private static bool Advance(int[] chosen, int count)
    {
        var place = chosen.Length - 1;
        while (place >= 0 && chosen[place] == count - chosen.Length + place)
        {
            place--;
        }

        for (int i = place, next = place < 0 ? 0 : chosen[place] + 1; place >= 0 && i < chosen.Length; i++)
        {
            chosen[i] = next++;
        }

        return place >= 0;
    }
}
