namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// Gaussian elimination on a sparse matrix of a graph's values, kept to solve for many right-hand sides.
/// </summary>
internal sealed class SymbolicLu
{
    private readonly ExprGraph graph;
    private readonly List<Pivot> pivots = [];

    private SymbolicLu(ExprGraph graph) => this.graph = graph;

    /// <summary>
    /// Pivots are safe to divide by, lie on the diagonal if they can, and make the least fill (Markowitz).
    /// Null if there are none such.
    /// </summary>
    public static SymbolicLu? Of(ExprGraph graph, IReadOnlyList<Expr> entries, int size, Func<Expr, bool> isSafe)
    {
        var result = new SymbolicLu(graph);
        var rows = Enumerable
            .Range(0, size)
            .ToDictionary(
                i => i,
                i =>
                    Enumerable
                        .Range(0, size)
                        .Where(j => !graph.IsZero(entries[(i * size) + j]))
                        .ToDictionary(j => j, j => entries[(i * size) + j])
            );
        while (rows.Count > 0)
        {
            var counts = rows.Values.SelectMany(row => row.Keys).CountBy(column => column).ToDictionary();
            var (row, column, pivot) = rows.SelectMany(one =>
                    one.Value.Select(entry => (Row: one.Key, Column: entry.Key, (Expr?)entry.Value))
                )
                .OrderBy(place => (place.Row != place.Column, (rows[place.Row].Count - 1) * (counts[place.Column] - 1)))
                .FirstOrDefault(place => isSafe(place.Item3!));
            if (pivot is null)
            {
                return null;
            }

            rows.Remove(row, out var tail);
            tail!.Remove(column);
            result.pivots.Add(
                new(
                    row,
                    column,
                    pivot,
                    tail,
                    [
                        .. rows.Where(other => other.Value.ContainsKey(column))
                            .Select(other => (other.Key, Clear(other.Value))),
                    ]
                )
            );

            Expr Clear(Dictionary<int, Expr> other)
            {
                other.Remove(column, out var entry);
                var multiple = -graph.Quotient(entry!, pivot);
                foreach (var (j, value) in tail)
                {
                    if (
                        (
                            other[j] = graph.Sum(other.GetValueOrDefault(j, Expr.Zero), graph.Product(multiple, value))
                        ).IsZero
                    )
                    {
                        other.Remove(j);
                    }
                }

                return multiple;
            }
        }

        return result;
    }

    /// <summary>
    /// The solution, each entry of which is passed through <paramref name="enter"/> before the next uses it.
    /// </summary>
    public Expr[] Solve(IEnumerable<Expr> right, Func<int, Expr, Expr> enter)
    {
        Expr[] side = [.. right];
        foreach (var pivot in pivots)
        {
            foreach (var (row, multiple) in pivot.Multiples)
            {
                side[row] = graph.Sum(side[row], graph.Product(multiple, side[pivot.Row]));
            }
        }

        var solution = new Expr[side.Length];
        foreach (var pivot in Enumerable.Reverse(pivots))
        {
            var rest = graph.Sum([
                side[pivot.Row],
                .. pivot.Tail.Select(entry => -graph.Product(entry.Value, solution[entry.Key])),
            ]);
            solution[pivot.Column] = enter(pivot.Column, graph.Quotient(rest, pivot.Value));
        }

        return solution;
    }

    private sealed record Pivot(
        int Row,
        int Column,
        Expr Value,
        Dictionary<int, Expr> Tail,
        ImmutableArray<(int Row, Expr Multiple)> Multiples
    );
}
