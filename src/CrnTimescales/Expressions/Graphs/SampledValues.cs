using CrnTimescales.Expressions.Tapes;

namespace CrnTimescales.Expressions.Graphs;

/// <summary>
/// A graph's values at a few points of a run. They choose among roots and pivots, and never enter a formula.
/// </summary>
/// <param name="graph">Where the values live.</param>
/// <param name="count">The number of points.</param>
/// <param name="leaf">The values of a name, of eps, of time, or of an open placeholder.</param>
internal sealed class SampledValues(ExprGraph graph, int count, Func<Expr, double[]> leaf)
{
    private readonly Dictionary<Expr, double[]> known = [];
    private int revision;

    public double[] Of(Expr node)
    {
        if (revision != graph.Revision)
        {
            known.Clear();
            revision = graph.Revision;
        }

        return known.TryGetValue(node, out var values) ? values : known[node] = Compute(node);
    }

    /// <summary>Whether a value has one sign at every point, and so is safe to divide by.</summary>
    public bool KeepsItsSign(Expr value) =>
        Of(value) is var values && (Array.TrueForAll(values, x => x > 0) || Array.TrueForAll(values, x => x < 0));

    /// <summary>Whether a factor of a value is a sum whose terms cancel at every point, to within rounding.</summary>
    public bool Cancels(Expr value) =>
        value
            .Factors.Select(graph.DefinitionOf)
            .Any(sum =>
                sum is { Kind: ExprKind.Sum }
                && Of(sum)
                    .Index()
                    .All(point =>
                        Math.Abs(point.Item) < 1e-12 * sum.Arguments.Sum(term => Math.Abs(Of(term)[point.Index]))
                    )
            );

    private double[] Compute(Expr node)
    {
        if (node.Kind is ExprKind.Symbol or ExprKind.Eps or ExprKind.Time)
        {
            return graph.DefinitionOf(node) is { } meaning ? Of(meaning) : leaf(node);
        }

        double[][] operands = [.. node.Arguments.Select(Of)];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(k =>
                    node.Kind switch
                    {
                        ExprKind.Number => node.Value.ToDouble(),
                        ExprKind.Sum => operands.Sum(term => term[k]),
                        ExprKind.Product => operands.Aggregate(1.0, (product, factor) => product * factor[k]),
                        ExprKind.Power => Math.Pow(operands[0][k], operands[1][k]),
                        _ => ExprCompiler.Evaluate(
                            node.With([.. operands.Select((_, i) => Expr.Symbol(new('x', i + 1)))]),
                            x => operands[x.Name.Length - 1][k]
                        ),
                    }
                ),
        ];
    }
}
