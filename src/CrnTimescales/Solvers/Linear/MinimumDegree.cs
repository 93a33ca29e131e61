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

        var (neighbours, seen, stamp) = (new List<int>[size], new int[size], 0);
        var queue = new PriorityQueue<int, long>(size);
        void Connect(int node, ReadOnlySpan<int> some, ReadOnlySpan<int> more)
        {
            var all = new List<int>(some.Length + more.Length);
            seen[node] = ++stamp;
            for (var k = 0; k < some.Length + more.Length; k++)
            {
                var other = k < some.Length ? some[k] : more[k - some.Length];
                if (!gone[other] && seen[other] != stamp)
                {
                    seen[other] = stamp;
                    all.Add(other);
                }
            }

            neighbours[node] = all;
            queue.Enqueue(node, ((long)all.Count * size) + node);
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
            if (gone[node] || key / size != neighbours[node].Count)
            {
                continue;
            }

            // Whatever comes next, the neighbours are now a clique, and will cost a third of its cube.
            double degree = neighbours[node].Count;
            work += (degree + hubs.Count) * (degree + hubs.Count);
            if (work + (degree * degree * degree / 3) > mostWork)
            {
                return null;
            }

            order.Add(node);
            gone[node] = true;
            if (neighbours[node].Count == size - hubs.Count - order.Count)
            {
                // What is left is one clique.
                order.AddRange(neighbours[node]);
                break;
            }

            foreach (var other in neighbours[node])
            {
                Connect(other, AsSpan(neighbours[other]), AsSpan(neighbours[node]));
            }
        }

        return [.. order, .. hubs];
    }

    private static ReadOnlySpan<int> AsSpan(List<int> list) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(list);
}
