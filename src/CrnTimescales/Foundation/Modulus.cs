using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CrnTimescales.Foundation;

/// <summary>
/// Arithmetic on residues below a modulus of at most 63 bits. It divides by multiplying with a reciprocal, after Möller
/// and Granlund.
/// </summary>
internal readonly unsafe struct Modulus
{
    /// <summary>The largest prime below 2^62.</summary>
    public const ulong FirstPrime = (1UL << 62) - 57;

    private readonly ulong normalised;
    private readonly ulong reciprocal;
    private readonly int shift;

    public Modulus(ulong value)
    {
        (Value, shift) = (value, BitOperations.LeadingZeroCount(value));
        normalised = value << shift;

        // Long division of 2^128 - 1, less its leading 1. UInt128 would do, but it is not compiled ahead of time.
        var rest = ~normalised;
        for (var bit = 0; bit < 64; bit++)
        {
            var fits = (long)rest < 0 || 2 * rest + 1 >= normalised;
            (rest, reciprocal) = (2 * rest + 1 - (fits ? normalised : 0), 2 * reciprocal + (fits ? 1UL : 0UL));
        }
    }

    public static Modulus First { get; } = new(FirstPrime);

    public ulong Value { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong HighProduct(ulong a, ulong b) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b) : Math.BigMul(a, b, out _);

    /// <summary>The next prime below this odd modulus.</summary>
    public Modulus NextPrime()
    {
        var candidate = new Modulus(Value - 2);
        while (!candidate.IsPrime())
        {
            candidate = new Modulus(candidate.Value - 2);
        }

        return candidate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Add(ulong a, ulong b) => Lift(a + b - Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Subtract(ulong a, ulong b) => Lift(a - b);

    /// <summary>The product of a residue and any word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Multiply(ulong a, ulong b)
    {
        a <<= shift;
        Divide(HighProduct(a, b), a * b, out var remainder);
        return remainder >> shift;
    }

    /// <summary>Divides a number of two words whose high word is a residue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong DivRem(ulong high, ulong low, out ulong remainder)
    {
        var quotient = Divide((high << shift) | (low >> (64 - shift)), low << shift, out remainder);
        remainder >>= shift;
        return quotient;
    }

    public ulong Pow(ulong value, ulong exponent)
    {
        ulong power = 1;
        for (; exponent > 0; exponent >>= 1, value = Multiply(value, value))
        {
            power = (exponent & 1) == 1 ? Multiply(power, value) : power;
        }

        return power;
    }

    /// <summary>The inverse of a residue that is coprime to the modulus.</summary>
    public ulong Inverse(ulong value)
    {
        long a = (long)Value,
            b = (long)value,
            s = 0,
            t = 1;
        while (b != 0)
        {
            var quotient = a / b;
            (a, b, s, t) = (b, a - quotient * b, t, s - quotient * t);
        }

        return Lift((ulong)s);
    }

    public ulong Reduce(BigInteger value) => Lift((ulong)(long)(value % Value));

    /// <summary>The residue of a signed integer in limbs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Reduce(int limbs, ulong* value)
    {
        var remainder = (Value - 1) & (ulong)((long)value[limbs - 1] >> 63);
        for (var i = limbs - 1; i >= 0; i--)
        {
            DivRem(remainder, value[i], out remainder);
        }

        return remainder;
    }

    /// <summary>The integer nearest zero with this residue.</summary>
    public long Symmetric(ulong residue) => residue > Value / 2 ? (long)(residue - Value) : (long)residue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Lift(ulong difference) => difference + (Value & (ulong)((long)difference >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Divide(ulong high, ulong low, out ulong remainder)
    {
        var fraction = reciprocal * high + low;
        var quotient = HighProduct(reciprocal, high) + high + (fraction < low ? 1UL : 0UL) + 1;
        var rest = low - quotient * normalised;
        var tooLarge = 0 - (rest > fraction ? 1UL : 0UL);
        rest += normalised & tooLarge;
        quotient += tooLarge;
        if (rest >= normalised)
        {
            rest -= normalised;
            quotient++;
        }

        remainder = rest;
        return quotient;
    }

    /// <summary>The test of Miller and Rabin, which the first twelve primes make certain for every word.</summary>
    private bool IsPrime()
    {
        var twos = BitOperations.TrailingZeroCount(Value - 1);
        foreach (var witness in (ReadOnlySpan<byte>)[2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37])
        {
            var power = Pow(witness, (Value - 1) >> twos);
            var passed = power == 1;
            for (var i = 0; i < twos && !passed; i++, power = Multiply(power, power))
            {
                passed = power == Value - 1;
            }

            if (!passed)
            {
                return false;
            }
        }

        return true;
    }
}
