using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The derivatives of shared formulas that are not zero: backwards through what is used once, and forwards from one
/// shared name to the next.
/// </summary>
/// <remarks>
/// A sum over all species, such as a third body, would give every rate that reads it a term for each. So such a name z
/// = g(x) may become a link: a further column, with the further row g(x) - z. A program eliminates the links in
/// numbers, as it does the unknowns of constraints.
/// </remarks>
internal sealed class SparseSlopes
{
    private const int WidestGradient = 32;

    private readonly SharedFormulas shared;
    private readonly HashSet<Expr> moving;
    private readonly Dictionary<Expr, List<(int Column, Expr Value)>> gradients = [];

    /// <param name="shared">Holds the definitions, and takes the new operations.</param>
    /// <param name="formulas">The first rows.</param>
    /// <param name="inputs">The first columns, which are as many.</param>
    /// <param name="mayLink">Whether the program can eliminate links.</param>
    public SparseSlopes(SharedFormulas shared, IEnumerable<Expr> formulas, IReadOnlyList<Expr> inputs, bool mayLink)
    {
        (this.shared, moving, Size) = (shared, [.. inputs], inputs.Count);
        foreach (var (column, input) in inputs.Index())
        {
            gradients[input] = [(column, Expr.One)];
        }

        Expr[] rows = [.. formulas.Select(shared.Share)];
        var uses = shared.Uses(rows);
        var denominators = uses.Where(use => use.Value > 1)
            .Select(use => Denominator(use.Key)?.Factors[^1])
            .ToHashSet();
        foreach (var (leaf, count) in uses.Where(use => Moves(shared.OperationOf(use.Key)!)))
        {
            moving.Add(leaf);
            if (count > 1 || !SharedFormulas.IsUnnamed(leaf) || denominators.Contains(leaf))
            {
                var gradient = Gradient(leaf);
                gradients[leaf] = mayLink && gradient.Count > WidestGradient ? Link(gradient) : gradient;
            }
        }

        foreach (var (row, formula) in rows.Index())
        {
            Entries.AddRange(Gradient(formula).Select(entry => (row, entry.Column, entry.Value)));
        }
    }

    /// <summary>The number of rows and of columns, with the links.</summary>
    public int Size { get; private set; }

    public List<(int Row, int Column, Expr Value)> Entries { get; } = [];

    /// <summary>
    /// At 0 the slope of a root is infinite, which would stall a solver's iteration unnoticed. It is taken from the left.
    /// </summary>
    private static Expr Chain(Expr node, Expr[] slopes)
    {
        if (node is not { Kind: ExprKind.Power, Arguments: [var x, { IsNumber: false } or { Value.IsInteger: false }] })
        {
            return Derivatives.Chain(node, slopes);
        }

        var n = node.Arguments[1];
        var atZero = n.IsNumber ? Expr.Zero : Expr.Call(Function.Eq, n, 1);
        var byBasis = Expr.Call(Function.Piecewise, n * node / x, x, atZero);
        var byPower = Expr.Call(Function.Piecewise, node * Expr.Call(Function.Log, x), Expr.Call(Function.Gt, x, 0), 0);
        return (byBasis * slopes[0]) + (byPower * slopes[1]);
    }

    private static Expr Slope(Expr operation, Expr by, Expr? name) =>
        operation
            .Fold<Expr>(
                (node, slopes) =>
                    node.Equals(by) ? Expr.One
                    : Array.TrueForAll(slopes, slope => slope.IsZero) ? Expr.Zero
                    : Chain(node, slopes)
            )
            .Fold<Expr>((node, operands) => name is not null && node.Equals(operation) ? name : node.With(operands));

    private List<(int, Expr)> Link(List<(int Column, Expr Value)> gradient)
    {
        var place = Size++;
        Entries.AddRange(
            gradient.Append((Column: place, Value: (Expr)(-1))).Select(one => (place, one.Column, one.Value))
        );
        return [(place, Expr.One)];
    }

    private bool Moves(Expr formula) =>
        formula.Arguments.IsEmpty ? moving.Contains(formula) : formula.Nodes().Any(moving.Contains);

    private Expr? Denominator(Expr leaf) =>
        shared.OperationOf(leaf) is { Kind: ExprKind.Power, Arguments: [var basis, var power] }
        && power.Equals((Expr)(-1))
            ? basis
            : null;

    private List<(int Column, Expr Value)> Gradient(Expr formula)
    {
        var partials = new List<(Expr Leaf, Expr Value)>();
        Spread(formula, null, Expr.One, partials);
        return
        [
            .. partials
                .GroupBy(one => one.Leaf, one => one.Value, (leaf, all) => (leaf, slope: shared.Share(Expr.Sum(all))))
                .SelectMany(one => gradients[one.leaf], (one, by) => (by.Column, Value: one.slope * by.Value))
                .GroupBy(
                    one => one.Column,
                    one => one.Value,
                    (at, all) => (Column: at, Value: shared.Share(Expr.Sum(all)))
                )
                .Where(one => !one.Value.IsZero)
                .OrderBy(one => one.Column),
        ];
    }

    /// <summary>Adds a multiple of a node's derivatives by the names whose gradients are known.</summary>
    private void Spread(Expr node, Expr? name, Expr weight, List<(Expr, Expr)> partials)
    {
        void Pass(Expr operand, Expr slope) => Spread(operand, null, shared.Share(weight * slope), partials);

        if (weight.IsZero || !Moves(node))
        {
            return;
        }

        switch (node.Kind)
        {
            case ExprKind.Symbol when gradients.ContainsKey(node):
                partials.Add((node, weight));
                break;
            case ExprKind.Symbol:
                Spread(shared.OperationOf(node)!, node, weight, partials);
                break;
            case ExprKind.Sum:
                node.Terms.ToList().ForEach(term => Pass(term, Expr.One));
                break;
            case ExprKind.Product:
                foreach (var (i, factor) in node.Factors.Index().Where(one => Moves(one.Item)))
                {
                    // The quotient over the denominator stays in range where the denominator's square would not.
                    var below = name is null ? null : Denominator(factor);
                    Pass(below ?? factor, below is null ? Expr.Product(node.Factors.RemoveAt(i)) : -name! * factor);
                }

                break;
            default:
                node.Nodes().Where(moving.Contains).ToList().ForEach(leaf => Pass(leaf, Slope(node, leaf, name)));
                break;
        }
    }
}
