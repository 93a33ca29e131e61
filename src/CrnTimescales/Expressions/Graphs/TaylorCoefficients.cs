using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// The coefficient of e^I·τ^J. Its rest is what it would be if the leaves' unknown parts of that same power were zero.
/// </summary>
internal readonly record struct TaylorDegree(int I, int J, bool IsRest = false)
{
    public bool IsZero => I == 0 && J == 0;
}

/// <summary>
/// The Taylor coefficients of a graph's values in two variables, as further values, by the <see cref="TaylorRule"/>.
/// </summary>
/// <param name="graph">Where the values live.</param>
/// <param name="leaf">
/// A coefficient of a variable, or null for anything else: a subexpression is then opened, and a name is constant.
/// </param>
internal sealed class TaylorCoefficients(ExprGraph graph, Func<Expr, TaylorDegree, Expr?> leaf)
{
    private readonly Dictionary<(Expr, TaylorDegree), Expr> known = [];
    private readonly Dictionary<(Expr, int), Expr> partials = [];

    public Expr Of(Expr node, TaylorDegree degree) =>
        degree.I < 0 || degree.J < 0 ? Expr.Zero
        : degree.IsZero ? node
        : node.IsNumber ? Expr.Zero
        : known.GetValueOrDefault((node, degree)) ?? (known[(node, degree)] = Compute(node, degree));

    private Expr Compute(Expr node, TaylorDegree degree)
    {
        if (node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time)
        {
            return leaf(node, degree) ?? (graph.DefinitionOf(node) is { } meaning ? Of(meaning, degree) : Expr.Zero);
        }

        if (node.Kind == ExprKind.Sum)
        {
            return graph.Sum([.. node.Arguments.Select(term => Of(term, degree))]);
        }

        // Each branch keeps its condition, since it may have no value where that fails.
        if (node is { Kind: ExprKind.Call, Function: Function.Piecewise })
        {
            Expr[] pieces = [.. node.Arguments.Select((piece, k) => k % 2 == 0 ? Of(piece, degree) : piece)];
            return pieces.Where((_, k) => k % 2 == 0).All(piece => piece.IsZero)
                ? Expr.Zero
                : graph.Apply(node, pieces);
        }

        var terms = new List<Expr>();
        foreach (var (k, operand) in node.Arguments.Index())
        {
            foreach (var (p, q, share, whole) in TaylorRule.Terms(degree.I, degree.J))
            {
                var part = Of(operand, p == degree.I && q == degree.J ? degree : new(p, q));
                terms.Add(
                    part.IsZero
                        ? part
                        : graph.Product(
                            new Rational(share, whole),
                            Of(Partial(node, k), new(degree.I - p, degree.J - q)),
                            part
                        )
                );
            }
        }

        return graph.Sum(terms);
    }

    /// <summary>The derivative of a node by one of its operands.</summary>
    private Expr Partial(Expr node, int operand)
    {
        if (partials.TryGetValue((node, operand), out var partial))
        {
            return partial;
        }

        var u = node.Arguments;
        return partials[(node, operand)] = graph.Unbound(() =>
            node.Kind switch
            {
                ExprKind.Product => Expr.Product(u.RemoveAt(operand)),
                ExprKind.Power when operand == 0 && u[1].Equals(Expr.Number(new(1, 2))) => graph.Quotient(
                    u[1],
                    graph.Power(u[0], u[1])
                ),
                ExprKind.Power when operand == 0 => graph.Product(u[1], graph.Power(u[0], graph.Sum(u[1], -1))),
                _ => graph.Import(
                    node.With([.. u.Select((_, k) => Slot(k))]).Derivative(Slot(operand)),
                    slot => u[slot.Name.Length - 1]
                ),
            }
        );

        static Expr Slot(int place) => Expr.Symbol(new('x', place + 1));
    }
}
