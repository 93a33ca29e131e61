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
    public SparseMatrix ToMatrix() => SparseMatrix.FromRows(size, vectors);

    /// <summary>
    /// Adds a vector if it is independent of those before. Its pivot is where it is largest after weighting.
    /// </summary>
    /// <remarks>
    /// What the others leave of it counts as nothing if it is below <paramref name="noise"/> times its own weighted
    /// size.
    /// </remarks>
    public bool Add(IEnumerable<KeyValuePair<int, double>> entries, double[] weights, double noise = 0)
    {
        var vector = new Dictionary<int, double>(entries.Where(entry => entry.Value != 0));
        var least =
            noise == 0
                ? 0
                : noise * vector.Select(entry => Math.Abs(entry.Value) * weights[entry.Key]).DefaultIfEmpty().Max();
        foreach (var place in vector.Keys.Where(vectorAt.ContainsKey).ToList())
        {
            Subtract(vector, -1, vectorAt[place]);
        }

        if (vector.All(entry => Math.Abs(entry.Value) * weights[entry.Key] < least))
        {
            return false;
        }

        foreach (var place in vector.Keys)
        {
            (users[place] ??= []).Add(Count);
        }

        vectors.Add(vector);
        pivots.Add(-1);
        MovePivot(Count - 1, Largest(Count - 1, weights).Place);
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
                if (Largest(i, weights) is var (place, largest) && largest > slack * weights[pivots[i]])
                {
                    MovePivot(i, place);
                    moved = true;
                }
            }
        }
    }

    private (int Place, double Size) Largest(int index, double[] weights)
    {
        var (best, largest) = (-1, -1.0);
        foreach (var (place, value) in vectors[index])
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

        users[place] = [index];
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
