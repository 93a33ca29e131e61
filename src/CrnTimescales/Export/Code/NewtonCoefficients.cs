using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// The dear parts of the constraints that do not depend on the unknowns, such as rate coefficients in a temperature. A
/// program works them out once before Newton's method, and hands them on behind the unknowns.
/// </summary>
internal static class NewtonCoefficients
{
    public const string Comment = "What the constraints need and the unknowns do not change. It follows the unknowns.";

    /// <param name="shared">Holds the operations.</param>
    /// <param name="formulas">All that one of Newton's steps works out.</param>
    /// <param name="unknowns">Their entries.</param>
    public static ImmutableArray<Expr> Of(SharedFormulas shared, IEnumerable<Expr> formulas, IEnumerable<Expr> unknowns)
    {
        Expr[] results = [.. formulas.Select(shared.Share)];
        var (dependent, dear, wanted) = (unknowns.ToHashSet(), new HashSet<Expr>(), results.Nodes().ToHashSet());
        var leaves = shared.Uses(results).Keys;
        foreach (var leaf in leaves)
        {
            var operation = shared.OperationOf(leaf)!;
            var nodes = operation.Nodes().ToList();
            if (nodes.Exists(dependent.Contains))
            {
                dependent.Add(leaf);
            }
            else if (nodes.Exists(node => dear.Contains(node) || IsDear(node)))
            {
                dear.Add(leaf);
            }

            // A steep denominator is tested for overflow wherever the quotient is used.
            wanted.UnionWith(dependent.Contains(leaf) || shared.IsSteepDivision(operation) ? nodes : []);
        }

        return [.. leaves.Where(leaf => dear.Contains(leaf) && wanted.Contains(leaf))];
    }

    private static bool IsDear(Expr node) =>
        node
            is { Kind: ExprKind.Power, Arguments: [_, { IsNumber: false } or { Value.IsInteger: false }] }
                or
            {
                Kind: ExprKind.Call,
                Function: Function.Exp or Function.Log or (>= Function.Factorial and <= Function.Arctanh)
            };
}
