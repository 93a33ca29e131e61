using CrnTimescales.Expressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Networks;

/// <summary>What the small parameters do to a network's laws.</summary>
internal sealed class ParameterSizes
{
    private readonly Network network;
    private readonly ImmutableDictionary<string, int> small;
    private readonly Dictionary<string, double> with;
    private readonly Dictionary<string, double> without;

    /// <summary>Read <see cref="GradedSystem.Sizes"/>, which keeps it.</summary>
    public ParameterSizes(Network network)
    {
        (this.network, small) = (network, network.Graded.SmallParameters);
        (with, without) = (small.ToDictionary(one => one.Key, one => (double)one.Value), []);
        foreach (var (name, value) in small.IsEmpty ? [] : network.Graded.Definitions)
        {
            (with[name], without[name]) = (GradedTerms.OrderOf(value, with), GradedTerms.OrderOf(value, without));
        }
    }

    /// <summary>By how many orders they make a formula smaller; 0 where that is no whole number.</summary>
    public int OrderOf(Expr formula) =>
        !small.IsEmpty
        && GradedTerms.OrderOf(formula, with) - GradedTerms.OrderOf(formula, without) is var order
        && double.IsInteger(order)
            ? (int)order
            : 0;

    /// <summary>A step's order with theirs, so that a small constant makes it slow.</summary>
    public int SpeedOf(Step step) => step.Order + (small.IsEmpty ? 0 : OrderOf(step.Rate));

    /// <summary>The formula with eps^j·p for each small p, which then stands for its value over eps^j.</summary>
    public Expr Spelt(Expr formula) =>
        small.IsEmpty
            ? formula
            : formula.Replace(leaf =>
                leaf.Kind == ExprKind.Symbol && small.TryGetValue(leaf.Name, out var order)
                    ? Expr.Power(Expr.Eps, order) * leaf
                    : null
            );

    /// <summary>
    /// The same model with powers of eps in their place, as if the steps had been marked. It is for the classical
    /// steady state, which reads speeds, and writes a slow step's constant without its eps.
    /// </summary>
    public Network AsMarks()
    {
        if (small.IsEmpty)
        {
            return network;
        }

        // An eps that stands in no law may as well be 1, and the constants then keep their values.
        var isIdle =
            !network.Split.SetsSpeeds
            && network.Steps.All(step => step.Order == 0)
            && !network.AllExpressions().Nodes().Contains(Expr.Eps);
        var eps = isIdle ? Rational.One : network.Eps;
        Expr? Optional(Expr? formula) => formula is null ? null : Spelt(formula);
        Expr? Value(string name, Expr? value) =>
            value is null
                ? null
                : Regrading.AtOwnEps(Spelt(value), network with { Eps = eps })
                    * eps.Pow(-small.GetValueOrDefault(name));
        Participant Product(Participant one) => one with { Yield = Optional(one.Yield) };
        return network with
        {
            Eps = eps,
            Species =
            [
                .. network.Species.Select(one =>
                    one with
                    {
                        Initial = Value(one.Name, one.Initial),
                        Equation = Optional(one.Equation),
                    }
                ),
            ],
            Parameters =
            [
                .. network.Parameters.Select(one => one with { Value = Value(one.Name, one.Value), DeclaredScale = 0 }),
            ],
            Definitions = [.. network.Definitions.Select(one => one with { Value = Spelt(one.Value) })],
            Reactions =
            [
                .. network.Reactions.Select(one =>
                    one.WithLaws(Marked) with
                    {
                        Products = [.. one.Products.Select(Product)],
                    }
                ),
            ],
            Split = network.Split with
            {
                Scales = network.Split.Scales.RemoveRange(small.Keys),
                Eps = isIdle ? eps : network.Split.Eps,
            },
        };
    }

    private Kinetics Marked(Step step)
    {
        int? Own(Expr factor) =>
            IntermediateOrders.PowerOf(factor, with.Keys) is var (name, power) && small.TryGetValue(name, out var order)
                ? power * order
                : null;
        var law = step.Kinetics;
        var whole = step.Order + step.Rate.Factors.Sum(factor => Own(factor) ?? 0);
        var rest = Expr.Product(law.Expression.Factors.Select(factor => Own(factor) is null ? Spelt(factor) : factor));
        return law with { Expression = Expr.Power(Expr.Eps, Math.Min(0, whole)) * rest, Order = Math.Max(0, whole) };
    }
}
