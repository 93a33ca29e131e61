using CrnTimescales.Algebra.Modular;

namespace CrnTimescales.Algebra.Factoring;

/// <summary>
/// Hensel lifting modulo a prime, for polynomials in x and y that are held as a polynomial in x for each power of y.
/// </summary>
internal static class BivariateHensel
{
    /// <summary>
    /// The factor g of lead·f that has the leading coefficient <paramref name="lead"/> in x and is
    /// <paramref name="start"/> at y = origin. Null if there is none, or if the origin is unlucky.
    /// </summary>
    public static ulong[][]? Lift(UnivariateRing field, ulong[][] f, ulong[][] lead, ulong[] start, ulong origin)
    {
        (f, lead) = (Shift(field, f, origin), Shift(field, lead, origin));
        if (lead[0].Length == 0 || start.Length < 2)
        {
            return null;
        }

        List<ulong[]> g = [start],
            h = [field.Divide(field.Multiply(lead[0], f[0]), start, out var remainder)];
        if (remainder.Length > 0 || field.Inverse(h[0], start) is not { } inverse)
        {
            return null;
        }

        var monic = field.Monic(start);
        for (var order = 1; order <= f.Length; order++)
        {
            ulong[] error = [];
            for (var i = Math.Max(0, order - f.Length + 1); i <= order && i < lead.Length; i++)
            {
                error = lead[i].Length == 0 ? error : field.AddMultiple(error, lead[i][0], f[order - i]);
            }

            for (var i = 1; i < order; i++)
            {
                error = field.Subtract(error, field.Multiply(g[i], h[order - i]));
            }

            var next = field.Remainder(field.Multiply(field.Remainder(error, monic), inverse), monic);
            next =
                order < lead.Length && lead[order].Length > 0 ? field.AddMultiple(next, lead[order][0], monic) : next;

            // At a random origin, the first Taylor coefficient that vanishes is the one past the degree.
            if (next.Length == 0)
            {
                return Shift(field, [.. g], field.Modulus.Subtract(0, origin));
            }

            g.Add(next);
            h.Add(field.Quotient(field.Subtract(error, field.Multiply(next, h[0])), start));
        }

        return null;
    }

    /// <summary>Replaces y by y + amount.</summary>
    private static ulong[][] Shift(UnivariateRing field, ulong[][] polynomial, ulong amount)
    {
        ulong[][] shifted = [.. polynomial];
        for (var i = 0; i < shifted.Length - 1; i++)
        {
            for (var j = shifted.Length - 2; j >= i; j--)
            {
                shifted[j] = field.AddMultiple(shifted[j], amount, shifted[j + 1]);
            }
        }

        return shifted;
    }
}
