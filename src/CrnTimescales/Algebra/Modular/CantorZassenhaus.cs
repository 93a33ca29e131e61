using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Modular;

/// <summary>Factors a square-free polynomial in one variable modulo an odd prime.</summary>
internal static class CantorZassenhaus
{
    /// <summary>The monic irreducible factors.</summary>
    public static List<ulong[]> Factor(UnivariateRing ring, ulong[] polynomial)
    {
        var (factors, random, rest) = (new List<ulong[]>(), new SplitMix(1), ring.Monic(polynomial));
        ulong[] x = [0, 1],
            frobenius = x;

        // The irreducibles of degree d are the new factors of x^(p^d) - x.
        for (var degree = 1; 2 * degree < rest.Length; degree++)
        {
            frobenius = ring.PowModulo(frobenius, ring.Modulus.Value, rest);
            var block = ring.Gcd(rest, ring.Subtract(frobenius, x));
            if (block.Length > 1)
            {
                SplitEqualDegrees(ring, block, degree, random, factors);
                rest = ring.Quotient(rest, block);
            }
        }

        if (rest.Length > 1)
        {
            factors.Add(rest);
        }

        return factors;
    }

    private static void SplitEqualDegrees(
        UnivariateRing ring,
        ulong[] block,
        int degree,
        SplitMix random,
        List<ulong[]> factors
    )
    {
        while (block.Length - 1 > degree)
        {
            // A random element's norm is a square modulo about half of the factors.
            var conjugate = new ulong[block.Length - 1];
            for (var i = 0; i < conjugate.Length; i++)
            {
                conjugate[i] = random.Next();
            }

            var norm = conjugate;
            for (var i = 1; i < degree; i++)
            {
                conjugate = ring.PowModulo(conjugate, ring.Modulus.Value, block);
                norm = ring.Remainder(ring.Multiply(norm, conjugate), block);
            }

            var part = ring.Gcd(block, ring.Subtract(ring.PowModulo(norm, ring.Modulus.Value / 2, block), [1]));
            if (part.Length > 1 && part.Length < block.Length)
            {
                SplitEqualDegrees(ring, part, degree, random, factors);
                block = ring.Quotient(block, part);
            }
        }

        factors.Add(block);
    }
}
