using System.Runtime.InteropServices;

namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// A basis of sparse vectors in reduced echelon form: each is 1 at its pivot, where the others are 0.
/// </summary>
internal sealed class ReducedBasis(int size)
{
    // A difference this much smaller than its operands is taken for rounding error.
    private const double Cancellation = 1e-11;

    private readonly List<Dictionary<int, double>> vectors = [];
    private readonly List<int> pivots = [];
    private readonly Dictionary<int, int> vectorAt = [];

    // The vectors that are, or once were, not zero in each place.
    private readonly List<int>?[] users = new List<int>?[size];

    public int Count => vectors.Count;

    public IReadOnlyList<int> Pivots => pivots;

    /// <summary>The vectors, as rows.</summary>
    public SparseMatrix ToMatrix()
    {
        var (starts, count) = (new int[Count + 1], vectors.Sum(vector => vector.Count));
        var (columns, values) = (new int[count], new double[count]);
        for (var i = 0; i < Count; i++)
        {
            var k = starts[i];
            foreach (var (place, value) in vectors[i])
            {
                (columns[k], values[k++]) = (place, value);
            }

            starts[i + 1] = k;
        }

        return new(size, starts, columns, values);
    }

    /// <summary>
    /// Adds a vector if it is independent of those before. Its pivot is where it is largest after weighting.
    /// </summary>
    /// <remarks>
    /// What the others leave of it counts as nothing if it is below <paramref name="noise"/> times its own weighted
    /// size.
    /// </remarks>
    public bool Add(IEnumerable<KeyValuePair<int, double>> entries, double[] weights, double noise = 0)
    {
        var (vector, shared) = (new Dictionary<int, double>(), (List<int>?)null);
        foreach (var (place, value) in entries)
        {
            if (value != 0)
            {
                vector.Add(place, value);
                if (vectorAt.TryGetValue(place, out var other))
                {
                    (shared ??= []).Add(other);
                }
            }
        }

        var least =
            noise == 0
                ? 0
                : noise * vector.Select(entry => Math.Abs(entry.Value) * weights[entry.Key]).DefaultIfEmpty().Max();
        foreach (var other in CollectionsMarshal.AsSpan(shared))
        {
            Subtract(vector, -1, other);
        }

        var (pivot, largest) = Largest(vector, weights);
        if (pivot < 0 || largest < least)
        {
            return false;
        }

        foreach (var place in vector.Keys)
        {
            (users[place] ??= []).Add(Count);
        }

        vectors.Add(vector);
        pivots.Add(-1);
        MovePivot(Count - 1, pivot);
        return true;
    }

    /// <summary>
    /// Moves pivots until no weighted entry is more than <paramref name="slack"/> times its vector's pivot.
    /// </summary>
    public void Rebalance(double[] weights, double slack)
    {
        // Each move multiplies the weighted volume of the pivots' minor by more than the slack, so this ends.
        for (var moved = true; moved;)
        {
            moved = false;
            for (var i = 0; i < Count; i++)
            {
                if (Largest(vectors[i], weights) is var (place, largest) && largest > slack * weights[pivots[i]])
                {
                    MovePivot(i, place);
                    moved = true;
                }
            }
        }
    }

    private static (int Place, double Size) Largest(Dictionary<int, double> vector, double[] weights)
    {
        var (best, largest) = (-1, -1.0);
        foreach (var (place, value) in vector)
        {
            if (Math.Abs(value) * weights[place] > largest || best < 0)
            {
                (best, largest) = (place, Math.Abs(value) * weights[place]);
            }
        }

        return (best, largest);
    }

    private void MovePivot(int index, int place)
    {
        var vector = vectors[index];
        var divisor = vector[place];
        foreach (var key in vector.Keys)
        {
            CollectionsMarshal.GetValueRefOrNullRef(vector, key) /= divisor;
        }

        vectorAt.Remove(pivots[index]);
        (pivots[index], vectorAt[place]) = (place, index);
        foreach (var other in users[place]!)
        {
            if (other != index)
            {
                Subtract(vectors[other], other, index);
            }
        }

        users[place]!.Clear();
        users[place]!.Add(index);
    }

    /// <summary>Clears the target at the source's pivot.</summary>
    private void Subtract(Dictionary<int, double> target, int targetIndex, int source)
    {
        if (!target.TryGetValue(pivots[source], out var factor))
        {
            return;
        }

        foreach (var (place, value) in vectors[source])
        {
            if (!target.TryGetValue(place, out var old) && targetIndex >= 0)
            {
                users[place]!.Add(targetIndex);
            }

            if (Math.Abs(target[place] = old - (factor * value)) <= Cancellation * Math.Abs(old))
            {
                target.Remove(place);
            }
        }
    }
}
