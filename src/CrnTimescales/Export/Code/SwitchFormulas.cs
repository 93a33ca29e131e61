using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Code;

/// <summary>
/// Step functions of time that change at each jump, corner and turning point of a model's forcing. A program finds the
/// changes by bisection, with its own parameters, and starts its solver again at each.
/// <see cref="Solvers.Integration.TurningPoints"/> says why they are enough.
/// </summary>
internal static class SwitchFormulas
{
    /// <param name="rates">The formulas, with the definitions that vary written out.</param>
    /// <param name="readsState">Whether a name is a variable or an unknown.</param>
    public static ImmutableArray<Expr> Of(IReadOnlyList<Expr> rates, Func<Expr, bool> readsState)
    {
        var (ofTime, ofState) = (new HashSet<Expr> { Expr.Time }, new HashSet<Expr>());
        var (switches, watched) = (new List<Expr>(), new List<Expr>());
        foreach (var node in rates.Nodes())
        {
            if (readsState(node) || node.Arguments.Any(ofState.Contains))
            {
                ofState.Add(node);
            }
            else if (node.Arguments.Any(ofTime.Contains))
            {
                ofTime.Add(node);
                switches.AddRange(Steps(node));
            }

            var operands = node.Arguments.Where(operand => !ofState.Contains(operand)).ToList();
            if (!operands.Exists(ofTime.Contains))
            {
                continue;
            }

            if (
                node.Function is Function.Min or Function.Max or (>= Function.Eq and <= Function.Geq)
                && operands.Count > 1
            )
            {
                var pairs = operands.SelectMany((a, i) => operands.Skip(i + 1).Select(b => (a, b))).ToList();
                switches.AddRange(pairs.Select(pair => Expr.Call(Function.Lt, pair.a, pair.b)));
                watched.AddRange(pairs.Select(pair => pair.a - pair.b));
            }
            else if (
                node.Kind is ExprKind.Call or ExprKind.Power
                && node.Function is not (Function.Piecewise or Function.And or Function.Or)
            )
            {
                watched.AddRange(
                    node.Kind == ExprKind.Call
                    && node.Function is Function.Quotient or Function.Rem
                    && operands is [var a, var b]
                        ? [a / b]
                        : operands
                );
            }
        }

        var waves = watched
            .Nodes()
            .Where(node => node.Function is Function.Sin or Function.Cos or Function.Tan && ofTime.Contains(node));
        switches.AddRange(
            waves.Select(wave => Expr.Call(Function.Floor, 2 * wave.Arguments[0] / Expr.Call(Function.Pi)))
        );
        switches.AddRange(watched.Derivative(Expr.Time).Select(IsNegative));
        return [.. switches.Distinct().Where(formula => formula.Nodes().Contains(Expr.Time))];
    }

    /// <summary>Whole numbers that change wherever some formulas jump, with time or with the state.</summary>
    public static IEnumerable<Expr> Jumps(IEnumerable<Expr> formulas) =>
        formulas.Nodes().Where(SharedFormulas.IsStep).SelectMany(Steps);

    private static Expr IsNegative(Expr formula) => Expr.Call(Function.Lt, formula, 0);

    private static Expr[] Steps(Expr node) =>
        node switch
        {
            { Kind: ExprKind.Sum } => [IsNegative(node)],
            { Function: Function.Abs } => [IsNegative(node.Arguments[0])],
            {
                Function: Function.Floor
                    or Function.Ceiling
                    or Function.Quotient
                    or (>= Function.Lt and <= Function.Geq)
            } => [node],
            { Function: Function.Rem } => [Expr.Call(Function.Quotient, node.Arguments)],
            { Function: Function.Factorial } => [Expr.Call(Function.Floor, node.Arguments)],
            _ => [],
        };
}
