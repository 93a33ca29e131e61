using CrnTimescales.Algebra.Kernels;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Modular;

/// <summary>Evaluates each term of a polynomial modulo an odd prime.</summary>
internal static unsafe class TermValues
{
    // A table of the products of up to three variables' powers may have one entry for so many terms.
    private const int TermsPerEntry = 4;

    /// <summary>
    /// The value of each term, or of each monomial alone, where the point gives a residue for each variable.
    /// </summary>
    public static ulong[] Of(
        Polynomial polynomial,
        Modulus modulus,
        Func<int, ulong> point,
        bool withCoefficients = true
    )
    {
        var (variables, count, limbs) = (polynomial.Variables, polynomial.TermCount, polynomial.LimbCount);
        polynomial.Ring.Budget.Spend(count);
        var values = new ulong[count];
        var small = polynomial.Bits < Limbs.BitLength(modulus.Value);
        fixed (ulong* digits = polynomial.Digits)
        {
            for (var term = 0; term < count; term++)
            {
                values[term] =
                    !withCoefficients ? 1
                    : small ? modulus.Subtract(digits[term], 0)
                    : modulus.Reduce(limbs, digits + term * limbs);
            }
        }

        using var scratch = Scratch.Rent(0);
        var columns = stackalloc Column[3];
        for (var next = 0; next < variables.Length;)
        {
            // Entries carry a factor 2^64, which Montgomery's multiplication takes out again.
            modulus.DivRem(1, 0, out *scratch.Start);
            var (size, used) = (1, 0);
            for (; used < 3 && next < variables.Length; used++, next++)
            {
                var (field, height) = (
                    polynomial.Layout.Field(variables[next]),
                    polynomial.Degree(variables[next]) + 1
                );
                if (used > 0 && (long)size * height * TermsPerEntry > count)
                {
                    break;
                }

                columns[used] = new Column(polynomial.Layout.Word(field), polynomial.Layout.Shift(field), size);
                var table = scratch.Reserve(size * height, size);
                var value = point(variables[next]);
                for (var i = size; i < size * height; i++)
                {
                    table[i] = modulus.Multiply(table[i - size], value);
                }

                size *= height;
            }

            Multiply(
                values,
                polynomial,
                scratch.Start,
                columns[0],
                used > 1 ? columns[1] : default,
                used > 2 ? columns[2] : default,
                modulus
            );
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

    private static void Multiply(
        ulong[] values,
        Polynomial polynomial,
        ulong* table,
        Column a,
        Column b,
        Column c,
        Modulus modulus
    )
    {
        var (prime, inverse, words, mask) = (
            modulus.Value,
            modulus.Value,
            polynomial.Layout.Words,
            polynomial.Layout.MaxDegree
        );
        for (var correct = 3; correct < 64; correct *= 2)
        {
            inverse *= 2 - prime * inverse;
        }

        fixed (ulong* monomials = polynomial.Monomials)
        {
            var monomial = monomials;
            for (var term = 0; term < values.Length; term++, monomial += words)
            {
                var power = table[
                    ((int)(monomial[a.Word] >> a.Shift) & mask)
                        + ((int)(monomial[b.Word] >> b.Shift) & mask) * b.Step
                        + ((int)(monomial[c.Word] >> c.Shift) & mask) * c.Step
                ];
                var difference =
                    Modulus.HighProduct(values[term], power)
                    - Modulus.HighProduct(values[term] * power * inverse, prime);
                values[term] = difference + (prime & (ulong)((long)difference >> 63));
            }
        }
    }

    /// <summary>
    /// Where a variable's exponent lies in a monomial, and how far apart its powers lie in the table.
    /// </summary>
    private readonly record struct Column(int Word, int Shift, int Step);
}
