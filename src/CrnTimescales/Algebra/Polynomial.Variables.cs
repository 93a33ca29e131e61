using CrnTimescales.Algebra.Kernels;

namespace CrnTimescales.Algebra;

internal sealed unsafe partial class Polynomial
{
    private ulong[]? lowestDegrees;

    /// <summary>The largest monomial that divides every term.</summary>
    public Polynomial MonomialContent =>
        IsZero ? Ring.OnePolynomial : new Polynomial(Ring, Layout, LowestDegrees, Ring.OnePolynomial.Digits);

    private ulong[] LowestDegrees => lowestDegrees ??= Layout.Extremes(Monomials, largest: false);

    /// <summary>The least exponent of one variable in any term.</summary>
    public int LowestDegree(int variable) =>
        Layout.Field(variable) is var field and >= 0 ? Layout.Exponent(LowestDegrees, 0, field) : 0;

    /// <summary>Divides by a monomial with the coefficient 1 that divides every term.</summary>
    public Polynomial DivideByMonomial(Polynomial monomial)
    {
        if (monomial.IsConstant)
        {
            return this;
        }

        Ring.Budget.Spend(TermCount);
        var (shift, source) = (monomial.MonomialsIn(Layout), Monomials);
        var shifted = GC.AllocateUninitializedArray<ulong>(source.Length);
        for (var word = 0; word < shift.Length; word++)
        {
            for (var i = word; i < shifted.Length; i += shift.Length)
            {
                shifted[i] = source[i] - shift[word];
            }
        }

        return new Polynomial(Ring, Layout, shifted, Digits, Bits);
    }

    public Polynomial Derivative(int variable)
    {
        if (!Contains(variable))
        {
            return Ring.ZeroPolynomial;
        }

        Ring.Budget.Spend(TermCount);
        var (field, words, own) = (Layout.Field(variable), new ManyWords(Layout.Words), LimbCount);
        var (word, shift, mask) = (Layout.Word(field), Layout.Shift(field), (ulong)Layout.MaxDegree);
        var (limbs, count) = (Limbs.For(Bits + Limbs.BitLength((ulong)Degree(variable))), 0);
        using var scratch = Scratch.Rent((long)TermCount * (words.Count + limbs));
        fixed (
            ulong* monomials = Monomials,
                digits = Digits
        )
        {
            var record = scratch.Start;
            for (var term = 0; term < TermCount; term++)
            {
                if (((monomials[term * words.Count + word] >> shift) & mask) is var exponent and > 0)
                {
                    Widths.Copy(words, record, monomials + term * words.Count);
                    record[word] -= 1UL << shift;
                    Limbs.Resize(new ManyWords(limbs), record + words.Count, own, digits + term * own);
                    Limbs.Scale(limbs, record + words.Count, exponent);
                    record += words.Count + limbs;
                    count++;
                }
            }
        }

        return Records.ToPolynomial(Ring, Layout, scratch.Start, count, limbs);
    }

    /// <summary>The coefficient of each power of a variable, from 0 to the degree.</summary>
    public ImmutableArray<Polynomial> Coefficients(int variable)
    {
        var coefficients = new Polynomial[Degree(variable) + 1];
        Ring.Budget.Spend(coefficients.Length);
        Array.Fill(coefficients, Ring.ZeroPolynomial);
        foreach (var part in Collect([variable]))
        {
            coefficients[part.Monomial.Degree(variable)] = part.Coefficient;
        }

        return [.. coefficients];
    }

    /// <summary>The coefficient of the highest power of a variable.</summary>
    public Polynomial Leading(int variable) => IsZero ? this : Collect([variable])[0].Coefficient;

    /// <summary>
    /// Writes this as a sum of descending monomials in the given variables, each times a nonzero coefficient that is
    /// free of them.
    /// </summary>
    public List<Part> Collect(ReadOnlySpan<int> collected)
    {
        var (words, limbs, selected) = (new ManyWords(Layout.Words), new ManyWords(LimbCount), new ulong[Layout.Words]);
        foreach (var variable in collected)
        {
            if (Layout.Field(variable) is var field and >= 0)
            {
                selected[Layout.Word(field)] |= (ulong)Layout.MaxDegree << Layout.Shift(field);
            }
        }

        // Keys are sorted with the complement of the term's place after them, so that each coefficient's terms keep
        // their order.
        Ring.Budget.Spend(TermCount);
        var (keyWords, stride, parts) = (words.Count + 1, words.Count + limbs.Count, new List<Part>());
        using Scratch keys = Scratch.Rent(2L * (TermCount + 1) * keyWords),
            records = Scratch.Rent((long)TermCount * stride);
        fixed (
            ulong* monomials = Monomials,
                digits = Digits
        )
        {
            ulong* key = keys.Start,
                end = key + TermCount * keyWords;
            for (var term = 0; term < TermCount; term++)
            {
                for (var word = 0; word < words.Count; word++)
                {
                    key[term * keyWords + word] = monomials[term * words.Count + word] & selected[word];
                }

                key[term * keyWords + words.Count] = (ulong)(TermCount - term);
            }

            Records.Sort(new ManyWords(keyWords), new ManyWords(0), key, end, TermCount);
            while (key < end)
            {
                var first = key;
                var count = 0;
                for (; key < end && Widths.CompareMonomials(words, key, first) == 0; key += keyWords, count++)
                {
                    var term = TermCount - (int)key[words.Count];
                    for (var word = 0; word < words.Count; word++)
                    {
                        records.Start[count * stride + word] = monomials[term * words.Count + word] - first[word];
                    }

                    Widths.Copy(limbs, records.Start + count * stride + words.Count, digits + term * limbs.Count);
                }

                var monomial = new Polynomial(
                    Ring,
                    Layout,
                    new Span<ulong>(first, words.Count).ToArray(),
                    Ring.OnePolynomial.Digits
                );
                parts.Add(new Part(monomial, Records.ToPolynomial(Ring, Layout, records.Start, count, limbs.Count)));
            }
        }

        return parts;
    }

    /// <summary>
    /// The remainder of c^(m - n + 1) times this, where the degrees are m ≥ n and c leads the divisor. For m &lt; n it
    /// is this itself.
    /// </summary>
    public Polynomial PseudoRemainder(Polynomial divisor, int variable) =>
        Subresultants.PseudoRemainder(this, divisor, variable);

    /// <summary>The determinant of Sylvester's matrix in one variable.</summary>
    public Polynomial Resultant(Polynomial other, int variable) => Subresultants.Resultant(this, other, variable);

    /// <summary>A monomial in some variables, and its coefficient in the others.</summary>
    internal sealed record Part(Polynomial Monomial, Polynomial Coefficient);
}
