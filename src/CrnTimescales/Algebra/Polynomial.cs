using System.Numerics;
using System.Text;
using CrnTimescales.Algebra.Kernels;

namespace CrnTimescales.Algebra;

/// <summary>
/// An immutable polynomial over the integers. Its terms descend in lexicographic order, with variable 0 the most
/// significant, and no coefficient is zero. Equality is by value: how the monomials are packed plays no part in it.
/// </summary>
internal sealed unsafe partial class Polynomial : IEquatable<Polynomial>
{
    private ulong[]? degrees;
    private ImmutableArray<int> variables;
    private int maxDegree;
    private int totalDegree = -1;
    private Layout? otherLayout;
    private ulong[]? otherMonomials;

    /// <summary>Takes over arrays that are already in canonical form.</summary>
    public Polynomial(Ring ring, Layout layout, ulong[] monomials, ulong[] digits, int bits = 1)
    {
        (Ring, Layout, Monomials, Digits, Bits) = (ring, layout, monomials, digits, bits);
        TermCount = monomials.Length / layout.Words;
    }

    public Ring Ring { get; }

    public Layout Layout { get; }

    /// <summary>The packed monomials, one after another. Never written to.</summary>
    public ulong[] Monomials { get; }

    /// <summary>The coefficients, each in <see cref="LimbCount"/> limbs. Never written to.</summary>
    public ulong[] Digits { get; }

    /// <summary>The least b such that every coefficient lies in [-2^b, 2^b).</summary>
    public int Bits { get; }

    public int LimbCount => Bits / 64 + 1;

    public int TermCount { get; }

    public bool IsZero => TermCount == 0;

    public bool IsConstant => TermCount <= 1 && Variables.IsEmpty;

    public bool IsOne => TermCount == 1 && Bits == 1 && Digits[0] == 1 && Variables.IsEmpty;

    public BigInteger LeadingCoefficient => IsZero ? BigInteger.Zero : Coefficient(0);

    /// <summary>The variables that occur, ascending.</summary>
    public ImmutableArray<int> Variables
    {
        get
        {
            Measure();
            return variables;
        }
    }

    /// <summary>The largest exponent of any variable.</summary>
    public int MaxDegree
    {
        get
        {
            Measure();
            return maxDegree;
        }
    }

    /// <summary>The largest sum of a term's exponents; 0 for zero.</summary>
    public int TotalDegree
    {
        get
        {
            if (totalDegree < 0)
            {
                var sums = new long[TermCount];
                foreach (var variable in Variables)
                {
                    var exponents = Exponents(variable);
                    for (var term = 0; term < sums.Length; term++)
                    {
                        sums[term] += exponents[term];
                    }
                }

                totalDegree = IsZero ? 0 : (int)Math.Min(sums.Max(), int.MaxValue);
            }

            return totalDegree;
        }
    }

    public IEnumerable<Term> Terms => Enumerable.Range(0, TermCount).Select(TermAt);

    public static Polynomial Constant(Ring ring, BigInteger value) => ring.OnePolynomial * value;

    /// <summary>The sum of the terms, which may come in any order and may repeat monomials or variables.</summary>
    public static Polynomial FromTerms(Ring ring, IEnumerable<Term> terms)
    {
        var list = terms.ToList();
        var totals = new Dictionary<int, long>();
        long degree = 0,
            bits = 0;
        foreach (var term in list)
        {
            bits = Math.Max(bits, term.Coefficient.GetBitLength());
            foreach (var (variable, _) in term.Powers)
            {
                totals[variable] = 0;
            }

            foreach (var (variable, exponent) in term.Powers)
            {
                ArgumentOutOfRangeException.ThrowIfNegative(exponent);
                degree = Math.Max(degree, totals[variable] += exponent);
            }
        }

        var layout = ring.LayoutFor([.. totals.Keys.Order()], degree);
        var limbs = Limbs.For(bits + Limbs.BitLength((ulong)list.Count));
        var stride = layout.Words + limbs;
        Records.CheckRoom(ring, list.Count, stride);
        ring.Budget.Spend(list.Count);
        using var scratch = Scratch.Rent(2L * (list.Count + 1) * stride);
        var record = scratch.Start;
        foreach (var term in list)
        {
            Widths.Clear(new ManyWords(layout.Words), record);
            foreach (var (variable, exponent) in term.Powers)
            {
                var field = layout.Field(variable);
                record[layout.Word(field)] += (ulong)exponent << layout.Shift(field);
            }

            Limbs.Write(limbs, record + layout.Words, term.Coefficient);
            record += stride;
        }

        return Records.Collect(ring, layout, scratch.Start, list.Count, limbs);
    }

    /// <summary>
    /// A total order: shorter polynomials first, then term by term, with earlier variables and lower powers first.
    /// </summary>
    public static int Compare(Polynomial a, Polynomial b)
    {
        if (ReferenceEquals(a, b) || a.TermCount != b.TermCount)
        {
            return a.TermCount.CompareTo(b.TermCount);
        }

        for (var term = 0; term < a.TermCount; term++)
        {
            int i = 0,
                j = 0;
            while (a.NextPower(term, ref i) is var (x, m) && b.NextPower(term, ref j) is var (y, n) && (m | n) != 0)
            {
                if (x != y || m != n)
                {
                    return x != y ? x.CompareTo(y) : m.CompareTo(n);
                }
            }

            if (a.Coefficient(term).CompareTo(b.Coefficient(term)) is var order and not 0)
            {
                return order;
            }
        }

        return 0;
    }

    public BigInteger Coefficient(int term) => Limbs.Read(Digits.AsSpan(term * LimbCount, LimbCount));

    public Term TermAt(int term)
    {
        var powers = ImmutableArray.CreateBuilder<(int Variable, int Exponent)>();
        for (var field = 0; NextPower(term, ref field) is (_, > 0) power;)
        {
            powers.Add(power);
        }

        return new Term(Coefficient(term), powers.DrainToImmutable());
    }

    public bool Contains(int variable) => Degree(variable) > 0;

    /// <summary>The degree in one variable; 0 for zero.</summary>
    public int Degree(int variable) =>
        Layout.Field(variable) is var field and >= 0 ? Layout.Exponent(Measure(), 0, field) : 0;

    /// <summary>The exponent of one variable in each term.</summary>
    public int[] Exponents(int variable)
    {
        var exponents = new int[TermCount];
        if (Layout.Field(variable) is var field and >= 0)
        {
            var (monomials, words, word, shift, mask) = (
                Monomials,
                Layout.Words,
                Layout.Word(field),
                Layout.Shift(field),
                Layout.MaxDegree
            );
            for (var term = 0; term < exponents.Length; term++)
            {
                exponents[term] = (int)(monomials[term * words + word] >> shift) & mask;
            }
        }

        return exponents;
    }

    /// <summary>
    /// The monomials in a layout that has room for them. The last repacking is kept, since a recursion asks for it
    /// again.
    /// </summary>
    public ulong[] MonomialsIn(Layout layout)
    {
        if (ReferenceEquals(layout, Layout))
        {
            return Monomials;
        }

        if (!ReferenceEquals(layout, otherLayout))
        {
            (otherMonomials, otherLayout) = (Layout.Repack(Monomials, Variables.AsSpan(), layout), layout);
        }

        return otherMonomials!;
    }

    /// <summary>The degree in each variable, as one packed monomial.</summary>
    public ulong[] DegreesIn(Layout layout) =>
        ReferenceEquals(layout, Layout) ? Measure() : Layout.Repack(Measure(), Variables.AsSpan(), layout);

    public bool Equals(Polynomial? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && TermCount == other.TermCount
            && Digits.AsSpan().SequenceEqual(other.Digits)
            && MaxDegree == other.MaxDegree
            && Variables.AsSpan().SequenceEqual(other.Variables.AsSpan())
            && Monomials.AsSpan().SequenceEqual(other.MonomialsIn(Layout))
        );

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode()
    {
        var hash = TermCount;
        for (var term = 0; term < TermCount; term += 1 + TermCount / 8)
        {
            hash = hash * 1_000_003 + (int)Digits[term * LimbCount];
            for (var field = 0; NextPower(term, ref field) is (var variable, > 0 and var exponent);)
            {
                hash = (hash * 8191 + variable) * 127 + exponent;
            }
        }

        return hash;
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        new InfixWriter(piece => text.Append(piece), Ring.Name).Write(this);
        return text.ToString();
    }

    /// <summary>A term's first power from this field on, or (-1, 0). Moves the field past it.</summary>
    private (int Variable, int Exponent) NextPower(int term, ref int field)
    {
        while (field < Layout.Variables.Length)
        {
            if (Layout.Exponent(Monomials, term, field++) is var exponent and > 0)
            {
                return (Layout.Variables[field - 1], exponent);
            }
        }

        return (-1, 0);
    }

    private ulong[] Measure() => degrees ?? MeasureOnce();

    private ulong[] MeasureOnce()
    {
        var highest = Layout.Extremes(Monomials, largest: true);
        var (present, count) = (new int[Layout.Variables.Length], 0);
        for (var field = 0; field < present.Length; field++)
        {
            if (Layout.Exponent(highest, 0, field) is var degree and > 0)
            {
                present[count++] = Layout.Variables[field];
                maxDegree = Math.Max(maxDegree, degree);
            }
        }

        variables = ImmutableArray.Create(present, 0, count);
        return degrees = highest;
    }
}
