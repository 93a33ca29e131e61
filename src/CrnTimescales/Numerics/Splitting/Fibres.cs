using System.Runtime.CompilerServices;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Numerics.Splitting;

/// <summary>
/// The constant fast directions N of a split, in a <see cref="Linearisation"/>'s units: the identity in the fast rows,
/// and these in the slow.
/// </summary>
internal sealed record Fibres(int[] Fast, int[] Slow, SmallMatrix Lumps)
{
    // The refinement taken at about this many samples.
    private const int SampleCount = 8;

    private readonly int[] placeOf = PlacesOf(Fast, Slow);

    /// <summary>A basis of the changes to a column that keep the conservation laws, over the slow species.</summary>
    public IEnumerable<double[]> Moves { get; init; } = [];

    /// <summary>For each move, the slow species whose weight it sets. The laws set the others'.</summary>
    public int[] Free { get; init; } = [];

    /// <summary>
    /// The classical steady state: a fast species draws only on the largest pools that its conservation laws allow.
    /// Null if a law ties the fast species to each other.
    /// </summary>
    public static Fibres? Classical(int[] fast, MovingSubspace moving, Linearisation run)
    {
        int[] slow = [.. Enumerable.Range(0, run.Size).Except(fast)];
        var (placeOf, weights, basis) = (PlacesOf(fast, slow), run.Units.ToArray(), new ReducedBasis(run.Size));
        Array.ForEach(fast, species => weights[species] = 0);
        foreach (var law in moving.Laws)
        {
            basis.Add(law.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToDouble())), weights);
        }

        var (laws, lumps) = (basis.ToMatrix(), new SmallMatrix(slow.Length, fast.Length));
        foreach (var (law, pool) in basis.Pivots.Index())
        {
            if (placeOf[pool] < fast.Length)
            {
                return null;
            }

            foreach (var (species, weight) in laws.Row(law).Where(entry => placeOf[entry.Key] < fast.Length))
            {
                lumps[placeOf[pool] - fast.Length, placeOf[species]] = -weight * run.Units[species] / run.Units[pool];
            }
        }

        var pools = basis.Pivots.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        double Share(int moved, int other) =>
            pools.TryGetValue(other, out var law)
                ? -laws.Row(law).FirstOrDefault(entry => entry.Key == moved).Value * run.Units[moved] / run.Units[other]
            : other == moved ? 1
            : 0;
        return new(fast, slow, lumps)
        {
            Moves = slow.Except(pools.Keys).Select(moved => Array.ConvertAll(slow, other => Share(moved, other))),
            Free = [.. slow.Except(pools.Keys).Select(moved => placeOf[moved] - fast.Length)],
        };
    }

    public Fibres Moved(IEnumerable<(int Column, double[] Move, double Size)> changes)
    {
        var lumps = Lumps.Copy();
        foreach (var (column, move, size) in changes)
        {
            for (var i = 0; i < move.Length; i++)
            {
                lumps[i, column] += size * move[i];
            }
        }

        return this with
        {
            Lumps = lumps,
        };
    }

    /// <summary>The amount of a slow species, by its row, that a unit of a fast one counts as.</summary>
    public double Weight(int row, int column, Linearisation run) =>
        -Lumps[row, column] * run.Units[Slow[row]] / run.Units[Fast[column]];

    /// <summary>The same directions in the units of another run.</summary>
    public Fibres Rescaled(Linearisation from, Linearisation to)
    {
        var lumps = new SmallMatrix(Slow.Length, Fast.Length);
        for (var i = 0; i < Slow.Length; i++)
        {
            for (var j = 0; j < Fast.Length; j++)
            {
                lumps[i, j] = -Weight(i, j, from) * to.Units[Fast[j]] / to.Units[Slow[i]];
            }
        }

        return new(Fast, Slow, lumps);
    }

    /// <summary>Writes J·[N E], where E holds the slow species' unit vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Image(SparseMatrix jacobian, SmallMatrix image)
    {
        image.Clear();
        for (var row = 0; row < jacobian.RowCount; row++)
        {
            for (var k = jacobian.Starts[row]; k < jacobian.Starts[row + 1]; k++)
            {
                var place = placeOf[jacobian.Columns[k]];
                image[row, place] += jacobian.Values[k];
                if (place >= Fast.Length)
                {
                    SmallMatrix.Add(image[row], jacobian.Values[k], Lumps[place - Fast.Length]);
                }
            }
        }
    }

    /// <summary>
    /// One step of subspace iteration, N → J·N·A⁻¹, which turns N towards the fast eigenvectors. N must be constant,
    /// so each column is averaged over the run, with the most weight where its species moves most. Null if A is
    /// singular.
    /// </summary>
    public Fibres? Refined(Linearisation run)
    {
        var (m, s, stride) = (Fast.Length, Slow.Length, Math.Max(1, run.Samples.Length / SampleCount));
        var (image, transposed, lumps, totals) = (
            new SmallMatrix(m + s, m + s),
            new SmallMatrix(m, m + s),
            new SmallMatrix(s, m),
            new double[m]
        );
        for (var k = 0; k + stride < run.Samples.Length; k += stride)
        {
            Image(run.Samples[k + (stride / 2)].Jacobian, image);
            for (var row = 0; row < m + s; row++)
            {
                for (var j = 0; j < m; j++)
                {
                    transposed[j, placeOf[row]] = image[row, j];
                }
            }

            if (transposed.Solve() == 0)
            {
                return null;
            }

            for (var j = 0; j < m; j++)
            {
                var weight = 1e-9 + Math.Abs(run.Samples[k + stride].State[Fast[j]] - run.Samples[k].State[Fast[j]]);
                totals[j] += weight;
                for (var i = 0; i < s; i++)
                {
                    lumps[i, j] += (transposed[j, m + i] - lumps[i, j]) * weight / totals[j];
                }
            }
        }

        return this with
        {
            Lumps = lumps,
        };
    }

    private static int[] PlacesOf(int[] fast, int[] slow)
    {
        var places = new int[fast.Length + slow.Length];
        foreach (var (place, species) in fast.Concat(slow).Index())
        {
            places[species] = place;
        }

        return places;
    }
}
