using System.Numerics;

namespace CrnTimescales.Algebra.Modular;

/// <summary>Evaluates each term of a polynomial modulo a prime.</summary>
internal static unsafe class TermValues
{
    /// <summary>The value of each term, or of each monomial alone, where the point gives a residue for each variable.</summary>
    public static ulong[] Of(Polynomial polynomial, Modulus modulus, Func<int, ulong> point, bool withCoefficients = true)
    {
        var (layout, variables, count, limbs) = (polynomial.Layout, polynomial.Variables, polynomial.TermCount, polynomial.LimbCount);
        polynomial.Ring.Budget.Spend(count);
        var (words, mask) = (layout.Words, layout.MaxDegree);
        var (places, shifts, powers) = (new int[variables.Length], new int[variables.Length], new ulong[variables.Length][]);

        // For each bit of a monomial, the first variable whose field is not above it.
        var firstChanged = new int[64 * words];
        for (var i = 0; i < variables.Length; i++)
        {
            var field = layout.Field(variables[i]);
            (places[i], shifts[i]) = (layout.Word(field), layout.Shift(field));
            powers[i] = Powers(modulus, point(variables[i]), polynomial.Degree(variables[i]));
            firstChanged.AsSpan(64 * places[i] + shifts[i], layout.Bits).Fill(i);
        }

        // Neighbours share their first exponents, and so the product of those powers.
        var (values, prefixes) = (GC.AllocateUninitializedArray<ulong>(count), new ulong[variables.Length + 1]);
        prefixes[0] = 1;
        fixed (ulong* monomials = polynomial.Monomials, digits = polynomial.Digits)
        {
            var monomial = monomials;
            for (var term = 0; term < count; term++, monomial += words)
            {
                var first = 0;
                if (term > 0)
                {
                    var word = 0;
                    while (monomial[word] == monomial[word - words])
                    {
                        word++;
                    }

                    first = firstChanged[64 * word + BitOperations.Log2(monomial[word] ^ monomial[word - words])];
                }

                var value = prefixes[first];
                for (var i = first; i < powers.Length; i++)
                {
                    prefixes[i + 1] = value = modulus.Multiply(value, powers[i][(int)(monomial[places[i]] >> shifts[i]) & mask]);
                }

                values[term] = withCoefficients ? modulus.Multiply(value, modulus.Reduce(limbs, digits + term * limbs)) : value;
            }
        }

        return values;
    }

    public static ulong Sum(Polynomial polynomial, Modulus modulus, Func<int, ulong> point)
    {
        ulong sum = 0;
        foreach (var value in Of(polynomial, modulus, point))
        {
            sum = modulus.Add(sum, value);
        }

        return sum;
    }

    private static ulong[] Powers(Modulus modulus, ulong value, int degree)
    {
        var powers = new ulong[degree + 1];
        powers[0] = 1;
        for (var i = 1; i <= degree; i++)
        {
            powers[i] = modulus.Multiply(powers[i - 1], value);
        }

        return powers;
    }
}
