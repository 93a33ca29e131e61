using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Integers of a fixed number of 64-bit limbs, lowest first, in two's complement. Arithmetic wraps around:
/// a kernel first bounds its results, and takes enough limbs for the bound.
/// </summary>
internal static unsafe class Limbs
{
    /// <summary>The limbs that hold a sign and this many bits.</summary>
    public static int For(long bits) => (int)(bits / 64) + 1;

    public static int BitLength(ulong value) => 64 - BitOperations.LeadingZeroCount(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyAdd<T>(T limbs, ulong* sum, ulong* a, ulong* b)
        where T : struct, IWidth
    {
        if (typeof(T) == typeof(OneWord))
        {
            *sum += *a * *b;
        }
        else if (typeof(T) == typeof(TwoWords))
        {
            var product = a[0] * b[0];
            var low = sum[0] + product;
            sum[1] += Modulus.HighProduct(a[0], b[0]) + a[0] * b[1] + a[1] * b[0] + (low < product ? 1UL : 0UL);
            sum[0] = low;
        }
        else
        {
            MultiplyAdd(limbs.Count, sum, a, b);
        }
    }

    /// <summary>Adds a·b to the sum, in time proportional to the true length of a.</summary>
    public static void MultiplyAdd(int limbs, ulong* sum, ulong* a, ulong* b)
    {
        var sign = (ulong)((long)a[limbs - 1] >> 63);
        var length = limbs;
        while (length > 1 && a[length - 1] == sign)
        {
            length--;
        }

        for (var i = 0; i < length; i++)
        {
            ulong carry = 0,
                digit = a[i];
            var target = sum + i;
            for (var j = 0; j < limbs - i; j++)
            {
                var product = digit * b[j];
                var partial = target[j] + product;
                var total = partial + carry;
                carry =
                    Modulus.HighProduct(digit, b[j]) + (partial < product ? 1UL : 0UL) + (total < partial ? 1UL : 0UL);
                target[j] = total;
            }
        }

        // The limbs of a negative number that were skipped stand for -2^(64·length).
        if (sign != 0)
        {
            ulong borrow = 0;
            for (var j = 0; j < limbs - length; j++)
            {
                var before = sum[length + j];
                var partial = before - b[j];
                sum[length + j] = partial - borrow;
                borrow = (before < b[j] ? 1UL : 0UL) + (partial < borrow ? 1UL : 0UL);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply<T>(T limbs, ulong* product, ulong* a, ulong* b)
        where T : struct, IWidth
    {
        Widths.Clear(limbs, product);
        MultiplyAdd(limbs, product, a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(int limbs, ulong* value, ulong factor)
    {
        ulong carry = 0;
        for (var i = 0; i < limbs; i++)
        {
            var low = value[i] * factor + carry;
            carry = Modulus.HighProduct(value[i], factor) + (low < carry ? 1UL : 0UL);
            value[i] = low;
        }
    }

    public static void Negate(int limbs, ulong* value)
    {
        ulong carry = 1;
        for (var i = 0; i < limbs; i++)
        {
            value[i] = ~value[i] + carry;
            carry &= value[i] == 0 ? 1UL : 0UL;
        }
    }

    /// <summary>Divides by a power of two, and says whether that was exact.</summary>
    public static bool ShiftDown(int limbs, ulong* value, int bits)
    {
        var (whole, part, sign) = (bits / 64, bits % 64, (ulong)((long)value[limbs - 1] >> 63));
        var lost = value[whole] & ((1UL << part) - 1);
        for (var i = 0; i < whole; i++)
        {
            lost |= value[i];
        }

        for (var i = 0; i < limbs; i++)
        {
            var (low, high) = (
                i + whole < limbs ? value[i + whole] : sign,
                i + whole + 1 < limbs ? value[i + whole + 1] : sign
            );
            value[i] = (low >> part) | (high << 1 << (63 - part));
        }

        return lost == 0;
    }

    /// <summary>
    /// The least b with -2^b ≤ value &lt; 2^b for all these values, which lie <paramref name="stride"/> words apart.
    /// </summary>
    public static int Bits(int limbs, ulong* values, int count, int stride)
    {
        for (var limb = limbs - 1; limb >= 0; limb--)
        {
            ulong any = 0;
            var value = values;
            for (var i = 0; i < count; i++, value += stride)
            {
                any |= value[limb] ^ (ulong)((long)value[limbs - 1] >> 63);
            }

            if (any != 0)
            {
                return 64 * limb + BitLength(any);
            }
        }

        return 0;
    }

    /// <summary>Copies a value into more limbs, or into fewer if it fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Resize<T>(T limbs, ulong* target, int sourceLimbs, ulong* source)
        where T : struct, IWidth
    {
        var sign = (ulong)((long)source[sourceLimbs - 1] >> 63);
        for (var i = 0; i < limbs.Count; i++)
        {
            target[i] = i < sourceLimbs ? source[i] : sign;
        }
    }

    public static BigInteger Read(ReadOnlySpan<ulong> value) =>
        value.Length == 1 ? (long)value[0] : new BigInteger(MemoryMarshal.AsBytes(value));

    /// <summary>Writes a value that fits.</summary>
    public static void Write(int limbs, ulong* target, BigInteger value)
    {
        if (limbs == 1)
        {
            *target = (ulong)(long)value;
            return;
        }

        var bytes = new Span<byte>(target, 8 * limbs);
        bytes.Fill(value.Sign < 0 ? byte.MaxValue : byte.MinValue);
        if (!value.TryWriteBytes(bytes, out _))
        {
            throw new OverflowException();
        }
    }

    /// <summary>
    /// Writes the inverse of a divisor's odd part, and returns its number of factors 2. A shift and a product then
    /// divide exactly.
    /// </summary>
    public static int Invert(int limbs, ulong* inverse, BigInteger divisor)
    {
        var twos = 0;
        for (; divisor.IsEven; twos++)
        {
            divisor >>= 1;
        }

        using var scratch = Scratch.Rent(3 * limbs);
        ulong* negated = scratch.Start,
            error = negated + limbs,
            previous = error + limbs;
        var width = new ManyWords(limbs);
        Write(limbs, negated, -divisor);
        Write(limbs, inverse, divisor);

        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the correct bits.
        for (var correct = 3; correct < 64 * limbs; correct *= 2)
        {
            Widths.Clear(width, error);
            error[0] = 1;
            MultiplyAdd(limbs, error, negated, inverse);
            Widths.Copy(width, previous, inverse);
            MultiplyAdd(limbs, inverse, previous, error);
        }

        return twos;
    }
}
