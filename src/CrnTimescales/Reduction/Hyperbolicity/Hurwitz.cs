using CrnTimescales.Algebra;

namespace CrnTimescales.Reduction.Hyperbolicity;

/// <summary>The Routh-Hurwitz criterion for one irreducible block of n0.</summary>
internal sealed class Hurwitz(Matrix block, Domain domain)
{
    private readonly ImmutableArray<RationalFunction> coefficients =
    [
        .. block.CharacteristicPolynomial().Select(domain.Space.Simplify),
    ];
    private readonly Dictionary<int, RationalFunction> determinants = [];

    public int Size => block.RowCount;

    /// <summary>It vanishes where an eigenvalue is zero.</summary>
    public RationalFunction ConstantTerm => coefficients[0];

    /// <summary>
    /// By Orlando's formula, it vanishes where two eigenvalues add up to zero, as a pair on the imaginary axis does.
    /// </summary>
    public RationalFunction PairSums => Determinant(Size - 1);

    /// <summary>
    /// Liénard and Chipart: every eigenvalue has a negative real part exactly where all of these are positive.
    /// </summary>
    public IEnumerable<RationalFunction> Conditions =>
        coefficients
            .Take(Size)
            .Concat(Enumerable.Range(2, Math.Max(0, Size - 2)).Where(k => (Size - k) % 2 == 1).Select(Determinant));

    /// <summary>
    /// The number of eigenvalues with a positive real part, if it is proved the same wherever none is on the imaginary
    /// axis.
    /// </summary>
    public int? Unstable()
    {
        if (Conditions.All(condition => domain.WeakSign(condition) > 0))
        {
            return 0;
        }

        var last = domain.WeakSign(ConstantTerm);
        if (Size == 2 && last < 0)
        {
            return 1;
        }

        // The first column of Routh's table is 1, D1, D2/D1, …, a0: each of its changes of sign is one unstable
        // eigenvalue.
        var signs = Enumerable
            .Range(0, last == 0 ? 0 : Size)
            .Select(k => domain.WeakSign(Determinant(k)))
            .TakeWhile(sign => sign != 0)
            .ToList();
        List<int> column = [.. signs.Select((sign, k) => k == 0 ? 1 : sign * signs[k - 1]), last];
        return signs.Count < Size ? null : column.Zip(column.Skip(1)).Count(pair => pair.First != pair.Second);
    }

    private RationalFunction Determinant(int size)
    {
        var ring = block.Ring;
        RationalFunction Entry(int i, int j) =>
            Size - (2 * j - i + 1) is >= 0 and var power && power <= Size ? coefficients[power] : ring.Zero;
        return size == 0 ? ring.One
            : determinants.TryGetValue(size, out var known) ? known
            : determinants[size] = domain.Space.Simplify(new Matrix(ring, size, size, Entry).Determinant());
    }
}
