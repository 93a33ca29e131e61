using CrnTimescales.Expressions;
using CrnTimescales.Networks.Conservation;

namespace CrnTimescales.Networks;

/// <summary>
/// Turns algebraic rules into definitions, one after another, where they are linear or quadratic in an unknown once
/// their denominators are cleared.
/// </summary>
internal sealed class RuleElimination
{
    private const int LargestResidual = 20_000;
    private const int DeepestResidual = 100;

    // The degree of what is no polynomial.
    private const int Beyond = 3;

    private readonly Network network;
    private readonly HashSet<string> open;
    private readonly List<Expr> residuals;
    private readonly OrderedDictionary<string, Expr> solved = [];

    private RuleElimination(Network network)
    {
        (this.network, open) = (network, [.. network.Rules.Select(rule => rule.Unknown)]);
        var hiding = new Dictionary<string, Expr>();
        foreach (var (name, value) in network.Definitions)
        {
            if (value.Symbols().Any(used => open.Contains(used) || hiding.ContainsKey(used)))
            {
                hiding[name] = value.Substitute(hiding);
            }
        }

        residuals = [.. network.Rules.Select(rule => rule.Residual.Substitute(hiding))];
    }

    /// <summary>Solves only where that divides by a number, so that no singular point is hidden from a run.</summary>
    public static Network WhereSafe(Network network) =>
        network.Rules.IsEmpty ? network : new RuleElimination(network).SolveLinear(slope => slope.IsNumber).Result();

    /// <summary>Solves all that it can. Rules that it cannot solve are left.</summary>
    /// <param name="network">One with rules.</param>
    /// <param name="atStart">A formula's value at time 0, which chooses among roots, or NaN if it is unknown.</param>
    public static Network AsFarAsPossible(Network network, Func<Expr, double> atStart)
    {
        var work = new RuleElimination(network).SolveLinear(slope => slope.IsNumber);
        var constants = network.Constants.Select(one => one.Name).ToHashSet();
        work.SolveLinear(slope => slope.Symbols().All(constants.Contains));
        work.SolveLinear(_ => true);
        while (
            work.Pass((residual, name) => Linear(Numerator(residual, name), name, _ => true))
            || work.Pass((residual, name) => Quadratic(Numerator(residual, name), name, atStart))
        ) { }

        return work.Result();
    }

    private static int Degree(Expr residual, string name) =>
        residual.Fold<int>(
            (node, degrees) =>
                node switch
                {
                    { Kind: ExprKind.Symbol } => node.Name == name ? 1 : 0,
                    _ when degrees.All(degree => degree == 0) => 0,
                    { Kind: ExprKind.Sum } => degrees.Max(),
                    { Kind: ExprKind.Product } => Math.Min(Beyond, degrees.Sum()),
                    { Kind: ExprKind.Power } when node.Arguments[1].Equals(2) => Math.Min(Beyond, 2 * degrees[0]),
                    _ => Beyond,
                }
        );

    private static Expr AtZero(Expr formula, string name) => formula.Replace(leaf => leaf.Name == name ? 0 : null);

    private static Expr Negated(Expr formula) => Expr.Sum(formula.Terms.Select(term => -term));

    private static bool Vanishes(Expr formula) => Directions.Columns([formula]).Count == 0;

    /// <summary>The residual times those of its denominators that hold the name.</summary>
    private static Expr Numerator(Expr residual, string name)
    {
        static (Expr, Expr) Add((Expr Above, Expr Below) a, (Expr Above, Expr Below) b) =>
            a.Below.Equals(b.Below)
                ? (a.Above + b.Above, a.Below)
                : ((a.Above * b.Below) + (b.Above * a.Below), a.Below * b.Below);
        bool Divides(Expr node) =>
            node
                is
            {
                Kind: ExprKind.Power,
                Arguments: [var basis, { IsNumber: true, Value: { Sign: < 0, IsInteger: true } }]
            }
            && basis.Symbols().Contains(name);
        if (residual.Nodes().Count(Divides) is 0 or > Beyond)
        {
            return residual;
        }

        return residual
            .Fold<(Expr Above, Expr Below)>(
                (node, parts) =>
                    node switch
                    {
                        { Kind: ExprKind.Sum } => parts.Aggregate((a, b) => Add(a, b)),
                        { Kind: ExprKind.Product } => (
                            Expr.Product(parts.Select(part => part.Above)),
                            Expr.Product(parts.Select(part => part.Below))
                        ),
                        { Arguments: [_, var power] } when Divides(node) => (
                            Expr.Power(parts[0].Below, -power),
                            Expr.Power(parts[0].Above, -power)
                        ),
                        _ => (node, Expr.One),
                    }
            )
            .Above;
    }

    private static Expr? Linear(Expr residual, string name, Func<Expr, bool> mayDivideBy)
    {
        var slope = Degree(residual, name) == 1 ? residual.Derivative(Expr.Symbol(name)) : Expr.Zero;
        return !mayDivideBy(slope) || Vanishes(slope) ? null
            : slope.Terms[0].Coefficient.Sign < 0 ? AtZero(residual, name) / Negated(slope)
            : Negated(AtZero(residual, name)) / slope;
    }

    // While a rule has index 1 its slope keeps its sign, and that is the sign of the root.
    private static Expr? Quadratic(Expr residual, string name, Func<Expr, double> atStart)
    {
        var symbol = Expr.Symbol(name);
        if (Degree(residual, name) != 2)
        {
            return null;
        }

        var slope = residual.Derivative(symbol);
        var (a, b, c) = (slope.Derivative(symbol) / 2, AtZero(slope, name), AtZero(residual, name));
        if (Vanishes(a) || atStart(slope) is not (< 0 or > 0))
        {
            return null;
        }

        // Of its two forms, the one in which nothing cancels at the start.
        var root = Math.Sign(atStart(slope)) * Expr.Sqrt(Expr.Power(b, 2) - (4 * a * c));
        return atStart(slope) * atStart(b) > 0 ? 2 * Negated(c) / (b + root) : (Negated(b) + root) / (2 * a);
    }

    private RuleElimination SolveLinear(Func<Expr, bool> mayDivideBy)
    {
        while (Pass((residual, name) => Linear(residual, name, mayDivideBy))) { }

        return this;
    }

    /// <summary>Tries each rule once, and says whether any was solved.</summary>
    private bool Pass(Func<Expr, string, Expr?> solve)
    {
        static bool IsSmall(Expr formula) => formula is { Size: <= LargestResidual, Depth: <= DeepestResidual };
        var before = solved.Count;
        for (var i = 0; i < residuals.Count; i++)
        {
            while (IsSmall(residuals[i]) && residuals[i].Symbols().Any(solved.ContainsKey))
            {
                residuals[i] = residuals[i].Substitute(solved);
            }

            foreach (var name in IsSmall(residuals[i]) ? residuals[i].Symbols().Where(open.Contains) : [])
            {
                if (solve(residuals[i], name) is { } value)
                {
                    solved[name] = value;
                    open.Remove(name);
                    residuals.RemoveAt(i--);
                    break;
                }
            }
        }

        return solved.Count > before;
    }

    private Network Result()
    {
        var definitions = network
            .Rules.Where(rule => solved.ContainsKey(rule.Unknown))
            .Select(rule => new Definition(rule.Unknown, solved[rule.Unknown]) { IsSpecies = rule.IsSpecies });
        var result = network with
        {
            Parameters = network.Parameters.RemoveAll(one => solved.ContainsKey(one.Name)),
            Definitions = DependencyOrder.Sorted<Definition>(
                [.. network.Definitions, .. definitions],
                one => one.Name,
                one => one.Value
            ),
            Rules =
            [
                .. network
                    .Rules.Where(rule => open.Contains(rule.Unknown))
                    .Zip(residuals, (rule, residual) => rule with { Residual = residual }),
            ],
        };

        // An initial value that is written in an unknown which rests on it must be solved for together with that.
        var (formulas, isCircular) = (result.FormulasAtStart(), false);
        DependencyOrder.Of(solved.Keys, formulas.GetValueOrDefault, _ => isCircular = true);
        return isCircular ? network : result;
    }
}
