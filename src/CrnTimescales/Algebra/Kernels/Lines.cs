using System.Numerics;

namespace CrnTimescales.Algebra.Kernels;

/// <summary>
/// A direction among monomials of one word, along which terms follow each other without gaps. Homogeneous formulas have
/// one too, such as k1/k2. A monomial is key + place·step, and in a product both the keys and the places add.
/// </summary>
internal readonly struct Lines
{
    /// <summary>Longer runs are cut, so that a product of two fits between two foldings.</summary>
    public const int LongestRun = ResidueBasis.ProductsPerFold / 2;

    private const int Sample = 128;

    // Going back along a line may pass zero, but never by this much.
    private const ulong KeyOffset = 1UL << 62;

    // The first variable that a step changes: where its exponent lies, and by how much.
    private readonly int shift;
    private readonly ulong mask;
    private readonly int rise;

    private Lines(Layout layout, ulong higher, ulong lower)
    {
        (Step, mask, shift) = (
            higher - lower,
            (ulong)layout.MaxDegree,
            BitOperations.Log2(higher ^ lower) / layout.Bits * layout.Bits
        );
        rise = (int)(((higher >> shift) & mask) - ((lower >> shift) & mask));
    }

    public ulong Step { get; }

    /// <summary>
    /// The step between most neighbours in the middle of at least two monomials, by Boyer and Moore's vote.
    /// </summary>
    public static Lines Of(Layout layout, ulong[] monomials)
    {
        var (leader, lead, first) = (0, 0, Math.Max(0, (monomials.Length - Sample) / 2));
        for (var i = first; i < Math.Min(first + Sample, monomials.Length - 1); i++)
        {
            leader = lead == 0 ? i : leader;
            lead += monomials[i] - monomials[i + 1] == monomials[leader] - monomials[leader + 1] ? 1 : -1;
        }

        return new(layout, monomials[leader], monomials[leader + 1]);
    }

    public int Place(ulong monomial) => (int)((monomial >> shift) & mask) / rise;

    public ulong Key(ulong monomial) => monomial - (ulong)Place(monomial) * Step + KeyOffset;

    /// <summary>The monomial of a product, from the sum of two keys and the sum of two places.</summary>
    public ulong Monomial(ulong keys, int places) => keys - 2 * KeyOffset + (ulong)places * Step;

    /// <summary>The length of the run that starts at a term.</summary>
    public int RunAt(ulong[] monomials, int start)
    {
        var (end, last) = (start + 1, Math.Min(monomials.Length, start + LongestRun));
        while (end < last && monomials[end - 1] - monomials[end] == Step)
        {
            end++;
        }

        return end - start;
    }

    public int CountRuns(ulong[] monomials)
    {
        var runs = 0;
        for (var term = 0; term < monomials.Length; term += RunAt(monomials, term))
        {
            runs++;
        }

        return runs;
    }
}
