using System.Numerics;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// A square matrix that stays sparse although many rows hold multiples of a few long ones, as every rate with a third
/// body depends on all species. Each such long row g is a link: a further column z, and a further row g - z that may
/// hold earlier links. The matrix itself is what is left when the links are eliminated.
/// </summary>
/// <param name="Bordered">With the links' rows and columns last.</param>
/// <param name="Links">Their number.</param>
internal readonly record struct LinkedMatrix(SparseMatrix Bordered, int Links = 0)
{
    public int Size => Bordered.RowCount - Links;

    /// <summary>A bound for the number of entries that the matrix has without links.</summary>
    public long MostEntries()
    {
        var (widths, size) = (new long[Bordered.RowCount], Size);
        foreach (var row in LinksFirst(Enumerable.Range(0, size)))
        {
            foreach (var column in Bordered.ColumnsOf(row))
            {
                widths[row] +=
                    column < size ? 1
                    : column == row ? 0
                    : widths[column];
            }

            widths[row] = Math.Min(widths[row], size);
        }

        return widths.Take(size).Sum();
    }

    /// <summary>The <see cref="Spectrum.Blocks"/> of the given rows and the same columns, as lists of those rows.</summary>
    public List<int[]> Blocks(IReadOnlyList<int> indices)
    {
        var size = Size;
        int[] all = [.. indices, .. Enumerable.Range(size, Links)];
        return
        [
            .. Spectrum
                .Blocks(all.SequenceEqual(Enumerable.Range(0, Bordered.RowCount)) ? Bordered : Bordered.Among(all))
                .Select(places => Array.FindAll(Array.ConvertAll(places, k => all[k]), i => i < size))
                .Where(block => block.Length > 0),
        ];
    }

    /// <inheritdoc cref="Spectrum.OfBlockUnlessBelow"/>
    public Complex[] ModesUnlessBelow(int[] block, double bound)
    {
        var (bordered, size) = (Bordered, Size);
        return Links > 0 && Array.Exists(block, row => bordered.ColumnsOf(row).ContainsAnyInRange(size, int.MaxValue))
            ? Spectrum.OfBlockUnlessBelow(Among(block), [.. Enumerable.Range(0, block.Length)], bound)
            : Spectrum.OfBlockUnlessBelow(bordered, block, bound);
    }

    /// <summary>A vector, followed by the sum of the sizes of each link's terms in it.</summary>
    public double[] Magnitudes(double[] vector)
    {
        double[] sizes = [.. vector, .. new double[Links]];
        for (var link = Size; link < Bordered.RowCount; link++)
        {
            sizes[link] = Bordered.RowMagnitude(link, sizes);
        }

        return sizes;
    }

    /// <summary>The given rows and the same columns, without links. Its pattern does not depend on the values.</summary>
    public SparseMatrix Among(IReadOnlyList<int> indices)
    {
        var part = Bordered.Among([.. indices, .. Enumerable.Range(Size, Links)]);
        return Links == 0 ? part : new LinkedMatrix(part, Links).Eliminated();
    }

    /// <summary>The matrix without links. An earlier result for the same pattern may be given, to be overwritten.</summary>
    public SparseMatrix Eliminated(SparseMatrix? earlier = null)
    {
        if (Links == 0)
        {
            return Bordered;
        }

        var (result, size) = (earlier ?? Pattern(), Size);
        var (starts, columns, values) = (Bordered.Starts, Bordered.Columns, Bordered.Values);
        var work = new double[Bordered.RowCount];
        void Add(int row, double factor)
        {
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                work[columns[k]] += factor * values[k];
            }
        }

        for (var row = 0; row < size; row++)
        {
            Add(row, 1);
            for (var link = work.Length - 1; link >= size; link--)
            {
                if (work[link] != 0)
                {
                    Add(link, work[link]);
                    work[link] = 0;
                }
            }

            for (var k = result.Starts[row]; k < result.Starts[row + 1]; k++)
            {
                ref var sum = ref work[result.Columns[k]];
                (result.Values[k], sum) = (sum, 0);
            }
        }

        return result;
    }

    private IEnumerable<int> LinksFirst(IEnumerable<int> rows) => Enumerable.Range(Size, Links).Concat(rows);

    private SparseMatrix Pattern()
    {
        var (size, bordered) = (Size, Bordered);
        var (starts, columns, seen) = (new int[size + 1], new List<int>(), new int[bordered.RowCount]);
        var pending = new Stack<int>();
        for (var row = 0; row < size; starts[++row] = columns.Count)
        {
            for (pending.Push(row); pending.TryPop(out var source);)
            {
                foreach (var column in bordered.ColumnsOf(source))
                {
                    if (seen[column] != row + 1 && column < size)
                    {
                        columns.Add(column);
                    }
                    else if (seen[column] != row + 1)
                    {
                        pending.Push(column);
                    }

                    seen[column] = row + 1;
                }
            }

            columns.Sort(starts[row], columns.Count - starts[row], null);
        }

        return new(size, starts, [.. columns]);
    }
}
