using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Modular;

/// <summary>
/// Dense polynomials in one variable modulo a prime. The index is the power, the last entry is not zero, and no array
/// is ever changed.
/// </summary>
internal sealed class UnivariateRing(Modulus modulus, Budget budget)
{
    public Modulus Modulus => modulus;

    public static ulong[] Trim(ulong[] a)
    {
        var length = a.Length;
        while (length > 0 && a[length - 1] == 0)
        {
            length--;
        }

        return length == a.Length ? a : a.AsSpan(0, length).ToArray();
    }

    /// <summary>a + scale·b.</summary>
    public ulong[] AddMultiple(ulong[] a, ulong scale, ulong[] b)
    {
        var sum = new ulong[Math.Max(a.Length, b.Length)];
        budget.Spend(sum.Length);
        a.CopyTo(sum, 0);
        Accumulate(sum, 0, scale, b);
        return Trim(sum);
    }

    public ulong[] Subtract(ulong[] a, ulong[] b) => AddMultiple(a, modulus.Value - 1, b);

    public ulong[] Scale(ulong[] a, ulong scale) => AddMultiple([], scale, a);

    public ulong[] Monic(ulong[] a) => a.Length == 0 || a[^1] == 1 ? a : Scale(a, modulus.Inverse(a[^1]));

    public ulong[] Multiply(ulong[] a, ulong[] b)
    {
        if (a.Length == 0 || b.Length == 0)
        {
            return [];
        }

        budget.Spend((long)a.Length * b.Length);
        var product = new ulong[a.Length + b.Length - 1];
        for (var i = 0; i < a.Length; i++)
        {
            Accumulate(product, i, a[i], b);
        }

        return product;
    }

    public ulong[] Divide(ulong[] a, ulong[] b, out ulong[] remainder)
    {
        if (a.Length < b.Length)
        {
            remainder = a;
            return [];
        }

        var (rest, quotient) = (a.AsSpan().ToArray(), new ulong[a.Length - b.Length + 1]);
        budget.Spend((long)quotient.Length * b.Length);
        var inverse = b[^1] == 1 ? 1 : modulus.Inverse(b[^1]);
        for (var i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = modulus.Multiply(rest[i + b.Length - 1], inverse);
            Accumulate(rest, i, modulus.Subtract(0, quotient[i]), b);
        }

        remainder = Trim(rest);
        return quotient;
    }

    public ulong[] Quotient(ulong[] a, ulong[] b) => Divide(a, b, out _);

    public ulong[] Remainder(ulong[] a, ulong[] b)
    {
        Divide(a, b, out var remainder);
        return remainder;
    }

    /// <summary>The monic greatest common divisor.</summary>
    public ulong[] Gcd(ulong[] a, ulong[] b)
    {
        while (b.Length > 0)
        {
            (a, b) = (b, Remainder(a, b));
        }

        return Monic(a);
    }

    /// <summary>The inverse of a modulo m, or null if they have a common factor.</summary>
    public ulong[]? Inverse(ulong[] a, ulong[] m)
    {
        ulong[] previous = m,
            current = Remainder(a, m),
            s = [],
            t = [1];
        while (current.Length > 1)
        {
            var quotient = Divide(previous, current, out var remainder);
            (previous, current, s, t) = (current, remainder, t, Subtract(s, Multiply(quotient, t)));
        }

        return current.Length == 0 ? null : Scale(t, modulus.Inverse(current[0]));
    }

    public ulong[] PowModulo(ulong[] a, ulong exponent, ulong[] m)
    {
        ulong[] power = [1];
        for (; exponent > 0; exponent >>= 1, a = Remainder(Multiply(a, a), m))
        {
            power = (exponent & 1) == 1 ? Remainder(Multiply(power, a), m) : power;
        }

        return power;
    }

    public bool IsSquareFree(ulong[] a)
    {
        var derivative = new ulong[a.Length - 1];
        for (var i = 1; i < a.Length; i++)
        {
            derivative[i - 1] = modulus.Multiply(a[i], (ulong)i);
        }

        return Gcd(a, Trim(derivative)).Length == 1;
    }

    private void Accumulate(ulong[] sum, int offset, ulong scale, ulong[] b)
    {
        budget.Check();
        var field = modulus;
        for (var j = 0; j < b.Length && scale != 0; j++)
        {
            sum[offset + j] = field.Add(sum[offset + j], field.Multiply(scale, b[j]));
        }
    }
}
