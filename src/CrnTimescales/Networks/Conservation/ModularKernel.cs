using System.Numerics;
using CrnTimescales.Foundation;
using Vector = System.Collections.Generic.IReadOnlyDictionary<int, CrnTimescales.Foundation.Rational>;

namespace CrnTimescales.Networks.Conservation;

/// <summary>
/// A sparse kernel by structured Gaussian elimination (LaMacchia and Odlyzko) modulo a prime. A few columns become
/// unknowns, the rows give the others one by one, and the rows left over make a small dense system. Each solution is
/// lifted to fractions and checked exactly. The kernel can only grow modulo a prime, so if every solution passes, none
/// is missing.
/// </summary>
internal sealed class ModularKernel
{
    private const ulong Prime = int.MaxValue;
    private const int LargestLifted = 32_767;
    private const double MostEntries = 2e7;

    private readonly List<Vector> rows;
    private readonly List<int> unknowns = [];
    private readonly List<(int Row, int Column)> steps = [];

    public ModularKernel(List<Vector> rows, Budget budget)
    {
        this.rows = rows;
        Triangulate();
        var (size, columns) = ((double)unknowns.Count, unknowns.Count + steps.Count);
        if (
            (rows.Count - steps.Count) * size * size > Allowance.DenseLaws.Units
            || columns * size > MostEntries
            || rows.Exists(row =>
                row.Values.Any(entry => (entry.Numerator % Prime).IsZero || (entry.Denominator % Prime).IsZero)
            )
        )
        {
            return;
        }

        var solutions = DenseKernel(LeftOver(), budget);
        var effort = rows.Sum(row => row.Count);
        Basis = [.. solutions.Take((int)(MostEntries / 10 / Math.Max(1, effort)) + 1).Select(Lift).OfType<Vector>()];
        IsComplete = Basis.Count == solutions.Count;
    }

    public List<Vector> Basis { get; } = [];

    public bool IsComplete { get; }

    private static ulong Inverse(ulong value) =>
        value is 1 or Prime - 1 ? value : (ulong)BigInteger.ModPow(value, Prime - 2, Prime);

    private static ulong Residue(Rational value) =>
        (ulong)((value.Numerator % Prime) + Prime) % Prime * Inverse((ulong)(value.Denominator % Prime)) % Prime;

    private static void AddMultiple(uint[] sum, ulong multiple, uint[] other)
    {
        for (var i = 0; multiple != 0 && i < sum.Length; i++)
        {
            sum[i] = (uint)((sum[i] + (multiple * other[i])) % Prime);
        }
    }

    // Wang's rational reconstruction.
    private static Rational Fraction(uint residue)
    {
        var (previous, top, before, bottom) = ((long)Prime, (long)residue, 0L, 1L);
        while (top > LargestLifted)
        {
            var quotient = previous / top;
            (previous, top, before, bottom) = (top, previous - (quotient * top), bottom, before - (quotient * bottom));
        }

        return new(top, bottom);
    }

    /// <summary>Takes the row with the fewest open columns next, and makes unknowns of all but one of them.</summary>
    private void Triangulate()
    {
        var rowsOf = rows.Index()
            .SelectMany(row => row.Item.Keys, (row, column) => (row.Index, column))
            .ToLookup(one => one.column, one => one.Index);
        var (open, settled) = (rows.Select(row => row.Count).ToArray(), new HashSet<int>());
        var due = new PriorityQueue<int, int>(open.Index());
        while (due.TryDequeue(out var row, out var count))
        {
            if (count == 0 || count != open[row])
            {
                continue;
            }

            var column = rows[row]
                .Keys.Where(column => !settled.Contains(column))
                .MaxBy(column => rowsOf[column].Count());
            settled.Add(column);
            due.EnqueueRange(rowsOf[column].Select(other => (other, --open[other])));
            if (count == 1)
            {
                steps.Add((row, column));
            }
            else
            {
                unknowns.Add(column);
            }
        }
    }

    /// <summary>Every column's values, from those of the unknowns.</summary>
    private Dictionary<int, uint[]> Propagate(int width, Func<int, uint[]> ofUnknown)
    {
        var values = unknowns.Index().ToDictionary(unknown => unknown.Item, unknown => ofUnknown(unknown.Index));
        foreach (var (row, column) in steps)
        {
            values[column] = Combine(rows[row], Prime - Inverse(Residue(rows[row][column])), values, width);
        }

        return values;
    }

    private static uint[] Combine(Vector row, ulong factor, Dictionary<int, uint[]> values, int width)
    {
        var sum = new uint[width];
        foreach (var (column, entry) in row.Where(entry => values.ContainsKey(entry.Key)))
        {
            AddMultiple(sum, factor * Residue(entry) % Prime, values[column]);
        }

        return sum;
    }

    private uint[] Unit(int index)
    {
        var unit = new uint[unknowns.Count];
        unit[index] = 1;
        return unit;
    }

    private IEnumerable<uint[]> LeftOver()
    {
        var (values, used) = (Propagate(unknowns.Count, Unit), steps.Select(step => step.Row).ToHashSet());
        return rows.Where((_, i) => !used.Contains(i)).Select(row => Combine(row, 1, values, unknowns.Count));
    }

    // Each equation cuts one vector from the basis. The others keep 1 in their own column, and 0 in each other's.
    private List<uint[]> DenseKernel(IEnumerable<uint[]> equations, Budget budget)
    {
        var basis = Enumerable.Range(0, unknowns.Count).Select(Unit).ToList();
        foreach (var equation in equations.TakeWhile(_ => basis.Count > 0))
        {
            budget.Check();
            var products = basis.ConvertAll(vector => Dot(vector, equation));
            if (products.FindIndex(product => product != 0) is >= 0 and var cut)
            {
                var scale = Prime - Inverse(products[cut]);
                for (var i = cut + 1; i < basis.Count; i++)
                {
                    AddMultiple(basis[i], products[i] * scale % Prime, basis[cut]);
                }

                basis.RemoveAt(cut);
            }
        }

        return basis;
    }

    private static ulong Dot(uint[] a, uint[] b)
    {
        var sum = 0UL;
        for (var i = 0; i < a.Length; i++)
        {
            sum += (ulong)a[i] * b[i] % Prime;
        }

        return sum % Prime;
    }

    private Dictionary<int, Rational>? Lift(uint[] solution)
    {
        var law = Propagate(1, unknown => [solution[unknown]])
            .Where(one => one.Value[0] != 0)
            .ToDictionary(one => one.Key, one => Fraction(one.Value[0]));
        bool Annihilates(Vector row) =>
            row.Aggregate(
                Rational.Zero,
                (sum, one) => law.TryGetValue(one.Key, out var weight) ? sum + (weight * one.Value) : sum
            ).IsZero;
        return rows.TrueForAll(Annihilates) ? law : null;
    }
}
