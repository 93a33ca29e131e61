using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <param name="Place">What is assigned to, as code.</param>
/// <param name="Leaf">The name by which later formulas use it, if they do.</param>
/// <param name="Value">Its formula.</param>
internal sealed record Assignment(string Place, Expr? Leaf, Expr Value);

/// <summary>
/// The assignments of one function that an overflow may spoil. Any exponent that is a name may be steep.
/// </summary>
internal sealed class SteepTerms
{
    /// <param name="constants">Those that the function reads. They are right, but may be out of range.</param>
    /// <param name="assignments">In their order.</param>
    public SteepTerms(IEnumerable<(Expr Leaf, Expr Value)> constants, IReadOnlyList<Assignment> assignments)
    {
        foreach (var (leaf, value) in constants)
        {
            value.Nodes().ToList().ForEach(node => Guard.Note(node, OverflowScaling.CanBeSteep(node)));
            Guard.Define(leaf, value);
        }

        var spoilt = new HashSet<Expr>();
        foreach (var assignment in assignments)
        {
            var isAffected = false;
            foreach (var node in assignment.Value.Nodes())
            {
                isAffected |= Guard.Note(node, OverflowScaling.CanBeSteep(node)) || spoilt.Contains(node);
            }

            Affected.AddRange(isAffected ? [assignment] : []);
            if (assignment.Leaf is { } leaf)
            {
                Guard.Define(leaf, assignment.Value);
                spoilt.UnionWith(isAffected ? [leaf] : []);
            }
        }

        // A denominator within a piece that is not in use may not exist.
        var nodes = assignments.Select(assignment => assignment.Value).Nodes().ToList();
        var inPieces = nodes.Where(node => node.Function == Function.Piecewise).Nodes().ToHashSet();
        var divisions = nodes.Where(node => node.Kind == ExprKind.Power && Guard.DividesBySteep(node)).Except(inPieces);
        Denominators = [.. divisions.Select(node => node.Arguments[0]).Where(Guard.Holds).Distinct()];
        HasPieces = inPieces.Count > 0;
    }

    public OverflowGuard Guard { get; } = new();

    public List<Assignment> Affected { get; } = [];

    /// <summary>An overflow in one of these can leave a finite result, and a wrong one.</summary>
    public ImmutableArray<Expr> Denominators { get; }

    public bool HasPieces { get; }
}
