using System.Globalization;
using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>Operations on all the coefficients of a polynomial.</summary>
internal static unsafe class Coefficients
{
    private const long BitLimit = 1 << 20;

    public static void CheckLength(long bits)
    {
        if (bits > BitLimit)
        {
            throw new LimitException(
                string.Create(CultureInfo.InvariantCulture, $"an integer grew beyond {BitLimit:N0} bits")
            );
        }
    }

    /// <summary>Counts products of long terms as the number of plain ones that take as long.</summary>
    public static long Weigh(long products, int words, int limbs) =>
        (long)Math.Min(products * (1.0 + words / 4 + (long)limbs * limbs / 8), 1e17);

    /// <summary>Writes the coefficients times a scale, each in the given number of limbs.</summary>
    public static ulong* Scale<T>(Polynomial polynomial, BigInteger scale, T limbs, ulong* target)
        where T : struct, IWidth
    {
        var own = polynomial.LimbCount;
        var end = target + (long)polynomial.TermCount * limbs.Count;
        fixed (ulong* digits = polynomial.Digits)
        {
            var source = digits;
            if (scale.IsOne)
            {
                for (var value = target; value < end; value += limbs.Count, source += own)
                {
                    Limbs.Resize(limbs, value, own, source);
                }

                return target;
            }

            using var scratch = Scratch.Rent(2 * limbs.Count);
            ulong* factor = scratch.Start,
                held = factor + limbs.Count;
            Limbs.Write(limbs.Count, factor, scale);
            for (var value = target; value < end; value += limbs.Count, source += own)
            {
                Limbs.Resize(limbs, held, own, source);
                Limbs.Multiply(limbs, value, factor, held);
            }
        }

        return target;
    }

    public static ulong* Scale<T>(Polynomial polynomial, BigInteger scale, T limbs, Scratch scratch)
        where T : struct, IWidth =>
        Scale(polynomial, scale, limbs, scratch.Reserve((long)polynomial.TermCount * limbs.Count));

    /// <summary>The greatest common divisor of the coefficients.</summary>
    public static BigInteger Content(Polynomial polynomial)
    {
        var (count, limbs, next) = (polynomial.TermCount, polynomial.LimbCount, 0);
        var content = count == 0 ? BigInteger.Zero : BigInteger.Abs(polynomial.Coefficient(count - 1));
        while (next < count - 1 && content.GetBitLength() > 62)
        {
            content = BigInteger.GreatestCommonDivisor(content, polynomial.Coefficient(next++));
        }

        if (next >= count - 1 || content.IsOne)
        {
            return content;
        }

        var modulus = new Modulus((ulong)content);
        fixed (ulong* digits = polynomial.Digits)
        {
            for (; next < count - 1 && modulus.Value > 1; next++)
            {
                var (divisor, remainder) = (modulus.Value, modulus.Reduce(limbs, digits + next * limbs));
                if (remainder != 0)
                {
                    while (remainder != 0)
                    {
                        (divisor, remainder) = (remainder, divisor % remainder);
                    }

                    modulus = new Modulus(divisor);
                }
            }
        }

        return modulus.Value;
    }

    /// <summary>Divides by an integer that divides every coefficient.</summary>
    public static Polynomial Divide(Polynomial polynomial, BigInteger divisor)
    {
        if (divisor.IsOne || polynomial.IsZero)
        {
            return polynomial;
        }

        // One spare bit, since the most negative number has no opposite.
        var (count, limbs) = (polynomial.TermCount, Limbs.For(polynomial.Bits + 1));
        polynomial.Ring.Budget.Spend(Weigh(count, 1, limbs));
        using var scratch = Scratch.Rent((count + 2L) * limbs);
        var values = Scale(polynomial, BigInteger.One, new ManyWords(limbs), scratch);
        ulong* inverse = values + count * limbs,
            held = inverse + limbs;
        var (twos, width) = (Limbs.Invert(limbs, inverse, divisor), new ManyWords(limbs));
        for (var value = values; value < inverse; value += limbs)
        {
            if (limbs == 1)
            {
                *value = (ulong)((long)*value >> twos) * *inverse;
                continue;
            }

            Widths.Copy(width, held, value);
            Limbs.ShiftDown(limbs, held, twos);
            Limbs.Multiply(width, value, inverse, held);
        }

        var bits = Limbs.Bits(limbs, values, count, limbs);
        var digits = Records.Gather(values, count, Limbs.For(bits), limbs);
        return new Polynomial(polynomial.Ring, polynomial.Layout, polynomial.Monomials, digits, bits);
    }
}
