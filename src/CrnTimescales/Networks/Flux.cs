using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>
/// One column of N and its entry of f, in a field that is the sum of eps^Order·N·f. It changes amounts, not
/// concentrations.
/// </summary>
/// <param name="Order">The power of eps.</param>
/// <param name="Label">The reaction, the direction, or the variable of the equation.</param>
/// <param name="Change">The column's entries that are not zero.</param>
/// <param name="Rate">The entry of f.</param>
internal sealed record Flux(int Order, string Label, ImmutableArray<Participant> Change, Expr Rate)
{
    private const int MostOrders = 16;

    /// <summary>
    /// The graded field, by rising order. Two directions of one order share a column.
    /// An eps that is no factor of a term, as in 1/(1 + eps), stays within the rate.
    /// </summary>
    public static ImmutableArray<Flux> Of(Network network)
    {
        var changing = network.Species.Select(species => species.Name).ToHashSet();
        var (system, fluxes) = (network.Graded, new List<Flux>());
        foreach (
            var steps in system.Columns.SelectMany(reaction =>
                reaction.Steps.GroupBy(step => step.Order, (_, same) => same.ToList())
            )
        )
        {
            var (first, change) = (steps[0], steps[0].Change.RemoveAll(one => !changing.Contains(one.Name)));
            var (label, rate) = steps is [_, var back]
                ? (first.Reaction.Label, first.Rate - back.Rate)
                : (first.Label, first.Rate);
            fluxes.AddRange(
                change.IsEmpty
                    ? []
                    : ByOrder(rate).Select(part => new Flux(first.Order + part.Key, label, change, part.Value))
            );
        }

        foreach (
            var (species, equation) in network.Species.Zip(system.Equations).Where(pair => pair.Second is not null)
        )
        {
            var amount = (species.Volume ?? Expr.One) * equation!;
            fluxes.AddRange(
                ByOrder(amount).Select(part => new Flux(part.Key, species.Name, [new(species.Name, 1)], part.Value))
            );
        }

        return [.. fluxes.Where(flux => !flux.Rate.IsZero).OrderBy(flux => flux.Order)];
    }

    private static Dictionary<int, Expr> ByOrder(Expr rate) =>
        rate.Nodes().Any(node => node.Kind == ExprKind.Eps)
            ? rate.Fold<Dictionary<int, Expr>>(Parts)
            : new() { [0] = rate };

    private static Dictionary<int, Expr> Parts(Expr node, Dictionary<int, Expr>[] operands) =>
        node switch
        {
            { Kind: ExprKind.Eps } => new() { [1] = Expr.One },
            {
                Kind: ExprKind.Power,
                Arguments: [{ Kind: ExprKind.Eps }, { IsNumber: true, Value.IsInteger: true } power]
            } when power.Value.Abs() <= 1000 => new() { [(int)power.Value.Numerator] = Expr.One },
            { Kind: ExprKind.Sum } => Collect(operands.SelectMany(operand => operand)),
            { Kind: ExprKind.Product }
                when operands.Aggregate(1.0, (count, operand) => count * operand.Count) <= MostOrders => Collect(
                Choices(operands)
            ),
            _ => new() { [0] = node },
        };

    // Each way to take one order from every factor.
    private static IEnumerable<KeyValuePair<int, Expr>> Choices(Dictionary<int, Expr>[] factors) =>
        Enumerable
            .Range(0, factors.Aggregate(1, (count, factor) => count * factor.Count))
            .Select(choice =>
            {
                var taken = new List<KeyValuePair<int, Expr>>();
                foreach (var factor in factors)
                {
                    taken.Add(factor.ElementAt(choice % factor.Count));
                    choice /= factor.Count;
                }

                return KeyValuePair.Create(taken.Sum(part => part.Key), Expr.Product(taken.Select(part => part.Value)));
            });

    private static Dictionary<int, Expr> Collect(IEnumerable<KeyValuePair<int, Expr>> parts) =>
        parts.GroupBy(part => part.Key, part => part.Value).ToDictionary(group => group.Key, Expr.Sum);
}
