namespace CrnTimescales.Solvers.Linear;

/// <summary>
/// Tinney and Walker's ordering: always eliminating the unknown with the fewest neighbours keeps the factors sparse.
/// </summary>
internal static class MinimumDegree
{
    private const int SmallestHub = 16;

    /// <summary>
    /// Null as soon as the factorisation is seen to need more than so many multiplications, which costs no more than
    /// they would. Every hub counts as a neighbour of every unknown.
    /// </summary>
    public static int[]? Order(SparseMatrix matrix, long mostWork)
    {
        var size = matrix.RowCount;
        var transposed = matrix.Transpose();

        // Hubs, such as ATP or a long conservation law, come last whatever happens, and keeping count of their
        // neighbours would cost n² steps.
        var hubDegree = Math.Max(SmallestHub, 10 * Math.Sqrt(size));
        var gone = new bool[size];
        var hubs = new List<int>();
        for (var i = 0; i < size; i++)
        {
            if (gone[i] = Math.Max(matrix.ColumnsOf(i).Length, transposed.ColumnsOf(i).Length) > hubDegree)
            {
                hubs.Add(i);
            }
        }

        var (neighbours, degrees, seen, stamp) = (new int[size][], new int[size], new int[size], 0);
        var (queue, found) = (new PriorityQueue<int, long>(size), new int[size]);
        ReadOnlySpan<int> Around(int node) => neighbours[node].AsSpan(0, degrees[node]);
        void Connect(int node, ReadOnlySpan<int> some, ReadOnlySpan<int> more)
        {
            var count = 0;
            seen[node] = ++stamp;
            for (var k = 0; k < some.Length + more.Length; k++)
            {
                var other = k < some.Length ? some[k] : more[k - some.Length];
                if (!gone[other] && seen[other] != stamp)
                {
                    (seen[other], found[count++]) = (stamp, other);
                }
            }

            if (neighbours[node] is null || count != degrees[node])
            {
                queue.Enqueue(node, ((long)count * size) + node);
            }

            if (!(neighbours[node]?.Length >= count))
            {
                neighbours[node] = new int[count + (count / 2)];
            }

            found.AsSpan(0, degrees[node] = count).CopyTo(neighbours[node]);
        }

        for (var i = 0; i < size; i++)
        {
            if (!gone[i])
            {
                Connect(i, matrix.ColumnsOf(i), transposed.ColumnsOf(i));
            }
        }

        var (order, work) = (new List<int>(size), Math.Pow(hubs.Count, 3) / 3);
        while (queue.TryDequeue(out var node, out var key))
        {
            if (gone[node] || key / size != degrees[node])
            {
                continue;
            }

            // Whatever comes next, the neighbours are now a clique, and will cost a third of its cube.
            double degree = degrees[node];
            work += (degree + hubs.Count) * (degree + hubs.Count);
            if (work + (degree * degree * degree / 3) > mostWork)
            {
                return null;
            }

            order.Add(node);
            gone[node] = true;
            if (degrees[node] == size - hubs.Count - order.Count)
            {
                // What is left is one clique.
                order.AddRange(Around(node));
                break;
            }

            foreach (var other in Around(node))
            {
                Connect(other, Around(other), Around(node));
            }
        }

        order.AddRange(hubs);
        return [.. order];
    }
}
