namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// Exact division after Monagan and Pearce. Each term of the divisor but the first walks along the quotient, and a heap
/// yields their products in descending order, so no remainder is ever stored and an inexact division stops at its first
/// bad term.
/// </summary>
internal unsafe struct HeapDivision(Polynomial dividend, Polynomial divisor, Layout layout) : IKernel
{
    private const int TermsPerCharge = 64;

    // Room for the sign, for the dividend's share of a sum, and for telling an exact quotient of coefficients from a
    // wrapped one.
    private const int SpareBits = 6;

    private bool overflowed;

    /// <summary>The quotient, or null. The divisor's degree in each variable must be at most the dividend's.</summary>
    public static Polynomial? Divide(Polynomial dividend, Polynomial divisor)
    {
        var layout = Layout.Common([dividend, divisor], dividend.MaxDegree);
        for (var limbs = Limbs.For(dividend.Bits + Headroom(divisor)); ; limbs += 1 + limbs / 2)
        {
            Coefficients.CheckLength(64L * limbs);
            Records.CheckRoom(dividend.Ring, dividend.TermCount, layout.Words + limbs);
            var kernel = new HeapDivision(dividend, divisor, layout);
            var quotient = Widths.Run(ref kernel, layout.Words, limbs);
            if (!kernel.overflowed)
            {
                return quotient;
            }
        }
    }

    public Polynomial? Run<TWords, TLimbs>(TWords words, TLimbs limbs)
        where TWords : struct, IWidth
        where TLimbs : struct, IWidth
    {
        var (ring, length, guards) = (dividend.Ring, divisor.TermCount, layout.Guards);
        nint stride = words.Count + limbs.Count,
            entry = words.Count + 1;
        using Scratch output = Scratch.Rent((dividend.TermCount + TermsPerCharge) * stride),
            top = Scratch.Rent(0),
            bottom = Scratch.Rent(0);
        using var state = Scratch.Rent((length + 1) * entry + 2 * length + 2 * stride);
        ulong* heap = state.Start,
            cursors = heap + (length + 1) * entry,
            waiting = cursors + length;
        ulong* monomial = waiting + length,
            sum = monomial + words.Count,
            bound = sum + limbs.Count,
            inverse = bound + words.Count;
        var digit = Coefficients.Scale(dividend, 1, limbs, top);
        var negated = Coefficients.Scale(divisor, -1, limbs, bottom);
        var (lead, quotientBits) = (divisor.LeadingCoefficient, 64 * limbs.Count - Headroom(divisor));
        var (monic, twos, leadBits) = (lead.IsOne, Limbs.Invert(limbs.Count, inverse, lead), (int)lead.GetBitLength());
        var (highest, divisorHighest) = (dividend.DegreesIn(layout), divisor.DegreesIn(layout));
        for (var i = 0; i < words.Count; i++)
        {
            bound[i] = highest[i] - divisorHighest[i];
        }

        int count = 0,
            size = 0,
            idle = length - 1;
        for (var j = 1; j < length; j++)
        {
            (waiting[j - 1], cursors[j]) = ((ulong)j, 0);
        }

        var quotient = output.Start;
        fixed (
            ulong* first = dividend.MonomialsIn(layout),
                shifts = divisor.MonomialsIn(layout)
        )
        {
            ulong* next = first,
                end = first + dividend.TermCount * words.Count;
            while (next < end || size > 0)
            {
                if (next < end && (size == 0 || Widths.CompareMonomials(words, next, heap) >= 0))
                {
                    Widths.Copy(words, monomial, next);
                    Widths.Copy(limbs, sum, digit);
                    next += words.Count;
                    digit += limbs.Count;
                }
                else
                {
                    Widths.Copy(words, monomial, heap);
                    Widths.Clear(limbs, sum);
                }

                while (size > 0 && Widths.CompareMonomials(words, heap, monomial) == 0)
                {
                    var j = (nint)heap[words.Count];
                    var term = quotient + (nint)cursors[j] * stride;
                    Limbs.MultiplyAdd(limbs, sum, negated + j * limbs.Count, term + words.Count);
                    if ((int)++cursors[j] < count)
                    {
                        var moved = heap + size * entry;
                        Widths.MultiplyMonomials(words, moved, term + stride, shifts + j * words.Count);
                        moved[words.Count] = (ulong)j;
                    }
                    else
                    {
                        waiting[idle++] = (ulong)j;
                        size--;
                    }

                    SiftDown(words, heap, size);
                }

                if (Widths.IsZero(limbs, sum))
                {
                    continue;
                }

                if (count % TermsPerCharge == 0)
                {
                    ring.Budget.Spend(
                        Coefficients.Weigh(
                            (long)Math.Min(TermsPerCharge, dividend.TermCount) * length,
                            words.Count,
                            limbs.Count
                        )
                    );
                    Records.CheckRoom(ring, count, (int)stride);
                    quotient = output.Reserve((count + TermsPerCharge) * stride, count * stride);
                }

                var found = quotient + count++ * stride;
                for (var i = 0; i < words.Count; i++)
                {
                    found[i] = monomial[i] - shifts[i];
                    if (((found[i] | (bound[i] - found[i])) & guards) != 0)
                    {
                        return null;
                    }
                }

                if (monic)
                {
                    Widths.Copy(limbs, found + words.Count, sum);
                }
                else if (Limbs.ShiftDown(limbs.Count, sum, twos))
                {
                    Limbs.Multiply(limbs, found + words.Count, sum, inverse);
                }
                else
                {
                    return null;
                }

                if (!Fits(limbs, found + words.Count, quotientBits))
                {
                    // If multiplying back does not wrap around, the coefficient is right and only needs more limbs.
                    overflowed = Fits(limbs, found + words.Count, 64 * limbs.Count - 2 - leadBits);
                    return null;
                }

                for (; idle > 0; size++)
                {
                    var j = (nint)waiting[--idle];
                    Widths.MultiplyMonomials(words, monomial, found, shifts + j * words.Count);
                    SiftUp(words, heap, size, monomial, j);
                }
            }
        }

        return Records.ToPolynomial(ring, layout, quotient, count, limbs.Count);
    }

    private static int Headroom(Polynomial divisor) =>
        divisor.Bits + Limbs.BitLength((ulong)divisor.TermCount) + SpareBits;

    private static bool Fits<T>(T limbs, ulong* value, int bits)
        where T : struct, IWidth =>
        bits >= 64 * (limbs.Count - 1)
            ? (ulong)(((long)value[limbs.Count - 1] >> bits) + 1) <= 1
            : Limbs.Bits(limbs.Count, value, 1, 0) <= bits;

    /// <summary>Replaces the root by the entry just past the heap's end.</summary>
    private static void SiftDown<T>(T words, ulong* heap, nint size)
        where T : struct, IWidth
    {
        nint entry = words.Count + 1,
            place = 0;
        var moved = heap + size * entry;
        for (nint child = 1; child < size; place = child, child = 2 * child + 1)
        {
            child +=
                child + 1 < size && Widths.CompareMonomials(words, heap + (child + 1) * entry, heap + child * entry) > 0
                    ? 1
                    : 0;
            if (Widths.CompareMonomials(words, moved, heap + child * entry) >= 0)
            {
                break;
            }

            Records.Copy(words, default(OneWord), heap + place * entry, heap + child * entry);
        }

        Records.Copy(words, default(OneWord), heap + place * entry, moved);
    }

    private static void SiftUp<T>(T words, ulong* heap, nint place, ulong* monomial, nint term)
        where T : struct, IWidth
    {
        nint entry = words.Count + 1;
        for (
            ;
            place > 0 && Widths.CompareMonomials(words, monomial, heap + ((place - 1) >> 1) * entry) > 0;
            place = (place - 1) >> 1
        )
        {
            Records.Copy(words, default(OneWord), heap + place * entry, heap + ((place - 1) >> 1) * entry);
        }

        Widths.Copy(words, heap + place * entry, monomial);
        heap[place * entry + words.Count] = (ulong)term;
    }
}
