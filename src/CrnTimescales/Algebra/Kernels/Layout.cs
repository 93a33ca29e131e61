using System.Globalization;
using System.Numerics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// How a monomial is packed into words: one field for each of some variables, the first variable highest in the first
/// word. So monomials compare as their words do, and multiply by addition. The top bit of each field is a guard that
/// stays clear: a subtraction sets it just where a monomial does not divide.
/// </summary>
internal sealed unsafe class Layout : IEquatable<Layout>
{
    public const int DegreeLimit = (1 << (WidestField - 1)) - 1;

    private const int WidestField = 21;

    private readonly int fieldsPerWord;

    public Layout(int[] variables, long degree)
    {
        CheckDegree(degree);
        var mostPerWord = 64 / (BitOperations.Log2((ulong)degree) + 2);
        Variables = variables;
        Words = Math.Max(1, (variables.Length + mostPerWord - 1) / mostPerWord);
        fieldsPerWord = Math.Max(1, (variables.Length + Words - 1) / Words);
        Bits = Math.Min(64 / fieldsPerWord, WidestField);
        for (var i = 0; i < fieldsPerWord; i++)
        {
            Guards |= 1UL << (i * Bits + Bits - 1);
        }
    }

    /// <summary>The variable of each field, ascending.</summary>
    public int[] Variables { get; }

    public int Words { get; }

    public int Bits { get; }

    /// <summary>The guard bits of one word.</summary>
    public ulong Guards { get; }

    /// <summary>The largest exponent that a field holds, which is also the mask of a field.</summary>
    public int MaxDegree => (1 << (Bits - 1)) - 1;

    public static void CheckDegree(long degree)
    {
        if (degree > DegreeLimit)
        {
            throw new LimitException(
                string.Create(CultureInfo.InvariantCulture, $"an exponent grew beyond {DegreeLimit:N0}")
            );
        }
    }

    /// <summary>
    /// A layout for all the operands up to this degree. It is the longest operand's own where that will do, which saves
    /// repacking.
    /// </summary>
    public static Layout Common(ReadOnlySpan<Polynomial> operands, long degree)
    {
        var longest = operands[0];
        foreach (var operand in operands)
        {
            longest = operand.TermCount > longest.TermCount || longest.IsConstant ? operand : longest;
        }

        var own = longest.Layout;
        var fits = degree <= own.MaxDegree;
        foreach (var operand in operands)
        {
            fits = fits && own.Covers(operand);
        }

        if (fits && own.Words == 1)
        {
            return own;
        }

        int[] union = [];
        foreach (var operand in operands)
        {
            union = Union(union, operand.Variables.AsSpan());
        }

        var tight = longest.Ring.LayoutFor(union, degree);
        return fits && own.Words <= tight.Words ? own : tight;
    }

    /// <summary>The union of two ascending lists.</summary>
    public static int[] Union(int[] a, ReadOnlySpan<int> b)
    {
        var union = new int[a.Length + b.Length];
        int i = 0,
            j = 0,
            count = 0;
        while (i < a.Length || j < b.Length)
        {
            var next = j == b.Length || (i < a.Length && a[i] < b[j]) ? a[i] : b[j];
            i += i < a.Length && a[i] == next ? 1 : 0;
            j += j < b.Length && b[j] == next ? 1 : 0;
            union[count++] = next;
        }

        return count == a.Length ? a : union.AsSpan(0, count).ToArray();
    }

    /// <summary>The field of a variable, or -1.</summary>
    public int Field(int variable)
    {
        int low = 0,
            high = Variables.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Variables[middle] < variable ? (middle + 1, high) : (low, middle);
        }

        return low < Variables.Length && Variables[low] == variable ? low : -1;
    }

    public int Word(int field) => field / fieldsPerWord;

    public int Shift(int field) => (fieldsPerWord - 1 - field % fieldsPerWord) * Bits;

    public int Exponent(ulong[] monomials, int term, int field) =>
        (int)(monomials[term * Words + Word(field)] >> Shift(field)) & MaxDegree;

    /// <summary>The largest, or the smallest, exponent of each field, as one packed monomial.</summary>
    public ulong[] Extremes(ulong[] monomials, bool largest)
    {
        var extremes = new ulong[Words];
        var (guards, drop, flip) = (Guards, Bits - 1, largest ? 0 : ulong.MaxValue);
        for (var word = 0; word < Words && monomials.Length > 0; word++)
        {
            var extreme = monomials[word];
            for (var i = word; i < monomials.Length; i += extremes.Length)
            {
                var atLeast = ((monomials[i] | guards) - extreme) & guards;
                extreme ^= (extreme ^ monomials[i]) & ((atLeast - (atLeast >> drop)) ^ flip);
            }

            extremes[word] = extreme;
        }

        return extremes;
    }

    /// <summary>
    /// Moves monomials into another layout, which must have room for the given variables: the only ones that occur.
    /// </summary>
    public ulong[] Repack(ulong[] monomials, ReadOnlySpan<int> variables, Layout target)
    {
        var count = monomials.Length / Words;
        var packed = new ulong[count * target.Words];
        fixed (
            ulong* source = monomials,
                destination = packed
        )
        {
            foreach (var variable in variables)
            {
                var (from, to) = (Field(variable), target.Field(variable));
                ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(from, to), nameof(variables));
                var (down, up, mask, readStep, writeStep) = (
                    Shift(from),
                    target.Shift(to),
                    (ulong)MaxDegree,
                    Words,
                    target.Words
                );
                ulong* read = source + Word(from),
                    write = destination + target.Word(to);
                for (var i = 0; i < count; i++, read += readStep, write += writeStep)
                {
                    *write |= ((*read >> down) & mask) << up;
                }
            }
        }

        return packed;
    }

    public bool Equals(Layout? other) =>
        other is not null && Words == other.Words && Variables.AsSpan().SequenceEqual(other.Variables);

    public override bool Equals(object? obj) => Equals(obj as Layout);

    public override int GetHashCode()
    {
        var hash = Words;
        foreach (var variable in Variables)
        {
            hash = hash * 1_000_003 + variable;
        }

        return hash;
    }

    private bool Covers(Polynomial polynomial)
    {
        if (ReferenceEquals(polynomial.Layout, this))
        {
            return true;
        }

        foreach (var variable in polynomial.Variables)
        {
            if (Field(variable) < 0)
            {
                return false;
            }
        }

        return true;
    }
}
