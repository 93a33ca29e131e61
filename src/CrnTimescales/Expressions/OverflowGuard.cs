namespace CrnTimescales.Expressions;

/// <summary>
/// Is shown nodes, each after its operands, and picks out those that can be of ordinary size although a steep power or
/// an exponential within them overflows. <see cref="OverflowScaling"/> rewrites them.
/// </summary>
internal sealed class OverflowGuard
{
    private readonly HashSet<Expr> steep = [];
    private readonly HashSet<Expr> holdsSteep = [];
    private readonly HashSet<Expr> dividesBySteep = [];
    private readonly Dictionary<string, Expr> definitions = [];

    /// <inheritdoc cref="OverflowScaling" path="/param[@name='share']"/>
    public OverflowScaling NewScaling(Func<Expr, Expr> share) =>
        new(steep.Contains, definitions.GetValueOrDefault, share);

    public bool Holds(Expr node) => holdsSteep.Contains(node);

    public bool DividesBySteep(Expr node) => dividesBySteep.Contains(node);

    public void Define(Expr symbol, Expr value)
    {
        if (holdsSteep.Contains(value))
        {
            holdsSteep.Add(symbol);
            definitions[symbol.Name] = value;
        }

        if (dividesBySteep.Contains(value))
        {
            dividesBySteep.Add(symbol);
        }
    }

    /// <summary>Notes a node, and says whether it needs scaling.</summary>
    public bool Note(Expr node, bool isSteep)
    {
        if (isSteep)
        {
            steep.Add(node);
        }

        var count = steep.Count == 0 ? 0 : node.Arguments.Count(holdsSteep.Contains);
        if (!isSteep && count == 0)
        {
            return false;
        }

        if (isSteep || node.Kind != ExprKind.Call)
        {
            holdsSteep.Add(node);
        }

        var divides = node.Kind switch
        {
            ExprKind.Number => node.Value.Abs() < 1,
            ExprKind.Power => node.Arguments[1].Coefficient.Sign < 0 || dividesBySteep.Contains(node.Arguments[0]),
            ExprKind.Product => node.Arguments.Any(dividesBySteep.Contains),
            _ => false,
        };
        if (divides)
        {
            dividesBySteep.Add(node);
        }

        return node switch
        {
            { Kind: ExprKind.Product } => divides && count > 1,
            { Kind: ExprKind.Power, Arguments: [var basis, var power] } => holdsSteep.Contains(basis)
                && !(power.IsNumber && power.Value.IsInteger),
            _ => node is { Kind: ExprKind.Call, Function: Function.Log },
        };
    }
}
