using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Graphs;

namespace CrnTimescales.Reduction.Compact;

/// <summary>One order of the fibres: N_i and n_i, each by rows.</summary>
internal sealed record CompactFibre(Expr[][] Basis, Expr[][] Rates)
{
    public IEnumerable<Expr> Entries => Basis.Concat(Rates).SelectMany(row => row);

    public CompactFibre Map(Func<Expr, Expr> map)
    {
        Expr[] Row(Expr[] row) => [.. row.Select(map)];
        return new([.. Basis.Select(Row)], [.. Rates.Select(Row)]);
    }
}

/// <summary>
/// The orders of <see cref="Expansion.FibreBundle"/> on a graph, with solves in place of n0's inverse.
/// </summary>
internal sealed class CompactFibres
{
    private readonly CompactExpansion manifold;
    private readonly LevelGraph values;
    private readonly ExprGraph graph;
    private readonly SymbolicLu fromLeft;
    private readonly SymbolicLu fromRight;
    private readonly List<CompactFibre> terms;
    private readonly List<Expr[][]> jacobians = [];
    private readonly Dictionary<int, Expr[][]> linearisation = [];

    private CompactFibres(CompactExpansion manifold, SymbolicLu fromLeft, SymbolicLu fromRight)
    {
        (this.manifold, values, graph) = (manifold, manifold.Values, manifold.Graph);
        (this.fromLeft, this.fromRight) = (fromLeft, fromRight);
        Expr[][] Rows(Matrix matrix) =>
            Table(matrix.RowCount, matrix.ColumnCount, (i, j) => values.OnChart(matrix[i, j]));
        terms = [new(Rows(manifold.Level.Fast.Basis), Rows(manifold.Level.Fast.Rates))];
    }

    public CompactFibre this[int order]
    {
        get
        {
            while (terms.Count <= order)
            {
                terms.Add(Next(terms.Count));
            }

            return terms[order];
        }
    }

    /// <summary>Null if n0 has no safe pivots.</summary>
    public static CompactFibres? Of(CompactExpansion manifold) =>
        manifold.Values.Factorise(manifold.Level.Fast.Rates) is { } fromLeft
        && manifold.Values.Factorise(manifold.Level.Fast.Rates.Transpose()) is { } fromRight
            ? new(manifold, fromLeft, fromRight)
            : null;

    private static Expr[][] Table(int rows, int columns, Func<int, int, Expr> entry) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())];

    /// <summary>n_i = n0^-1·Df0·H_i, and N_i = (H_i - N0·n_i)·n0^-1.</summary>
    private CompactFibre Next(int order)
    {
        var (size, count) = (values.Above.Length, terms[0].Rates.Length);
        Expr Known(int j, int row, int column) =>
            graph.Sum(
                Entry(Linearisation(order - j), terms[j].Basis, row, column),
                -manifold.Drift(terms[j].Basis[row][column], order - j),
                j > 0 ? -Entry(terms[j].Basis, terms[order - j].Rates, row, column) : 0
            );
        Expr[] Solved(SymbolicLu lu, IEnumerable<Expr> right) => lu.Solve(right, (_, value) => graph.Intern(value));
        var columns = Table(
            count,
            size,
            (column, row) => graph.Sum([.. Enumerable.Range(0, order).Select(j => Known(j, row, column))])
        );
        var solved = columns.Select(h => Solved(fromLeft, values.Apply(manifold.Level.Fast.Gradient, h))).ToList();
        var rates = Table(count, count, (row, column) => solved[column][row]);
        var along = Table(size, count, (i, j) => graph.Sum(columns[j][i], -Entry(terms[0].Basis, rates, i, j)));
        return new([.. along.Select(row => Solved(fromRight, row))], rates);
    }

    private Expr Entry(Expr[][] left, Expr[][] right, int row, int column) =>
        graph.Sum([.. left[row].Select((entry, k) => entry.IsZero ? entry : graph.Product(entry, right[k][column]))]);

    /// <summary>The coefficient of eps^order in DF(phi, eps).</summary>
    private Expr[][] Linearisation(int order)
    {
        var size = values.Above.Length;
        while (jacobians.Count <= order)
        {
            var field = manifold.Term(jacobians.Count);
            var partials = values
                .Above.Select(by => new TaylorCoefficients(
                    graph,
                    (leaf, _) => values.Above.Contains(leaf) ? (leaf.Equals(by) ? Expr.One : Expr.Zero) : null
                ))
                .ToList();
            jacobians.Add(graph.Unbound(() => Table(size, size, (i, k) => partials[k].Of(field[i], new(1, 0)))));
        }

        return linearisation.GetValueOrDefault(order)
            ?? (
                linearisation[order] = Table(size, size, (i, k) => manifold.OnManifold(j => jacobians[j][i][k], order))
            );
    }
}
