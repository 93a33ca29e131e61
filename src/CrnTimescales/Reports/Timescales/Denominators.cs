using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;

namespace CrnTimescales.Reports.Timescales;

/// <summary>
/// Names the long sums that several formulas divide by, as a textbook writes D under each term of an enzyme's law.
/// </summary>
internal sealed class Denominators(Network network)
{
    private const int ShortestNamed = 20;

    private readonly Dictionary<Expr, Expr> names = [];
    private FreshNames? fresh;

    public IEnumerable<Definition> Definitions => names.Select(pair => new Definition(pair.Value.Name, pair.Key));

    public void Name(IEnumerable<Expr> formulas)
    {
        var shared = formulas
            .SelectMany(formula => formula.Nodes().Where(IsLongDivisor).Select(power => power.Arguments[0]).Distinct())
            .CountBy(sum => sum)
            .Where(count => count.Value > 1 && !names.ContainsKey(count.Key))
            .Select(count => count.Key)
            .ToList();
        foreach (var sum in shared)
        {
            fresh ??= network.FreshNames();
            names[sum] = Expr.Symbol(
                fresh.Take(
                    shared.Count + names.Count == 1
                        ? "D"
                        : string.Create(CultureInfo.InvariantCulture, $"D{names.Count + 1}")
                )
            );
        }
    }

    public Expr Shorten(Expr formula) =>
        names.Count == 0
            ? formula
            : formula.Fold<Expr>((node, operands) => names.GetValueOrDefault(node) ?? node.With(operands));

    private static bool IsLongDivisor(Expr node) =>
        node
            is
        {
            Kind: ExprKind.Power,
            Arguments: [{ Kind: ExprKind.Sum, Size: >= ShortestNamed }, { IsNumber: true, Value.Sign: < 0 }]
        };
}
