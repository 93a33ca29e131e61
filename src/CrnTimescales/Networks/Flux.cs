using CrnTimescales.Expressions;

namespace CrnTimescales.Networks;

/// <summary>
/// One column of N and its entry of f, in a field that is the sum of eps^EpsPower·N·f. It changes amounts, not
/// concentrations.
/// </summary>
/// <param name="Order">The power of eps, with that of the small parameters in the rate.</param>
/// <param name="Label">The reaction, the direction, or the variable of the equation.</param>
/// <param name="Change">The column's entries that are not zero.</param>
/// <param name="Rate">The entry of f.</param>
internal sealed record Flux(int Order, string Label, ImmutableArray<Participant> Change, Expr Rate)
{
    private const int MostOrders = 16;

    /// <summary>The part of the order that small parameters give.</summary>
    public int Size { get; init; }

    /// <summary>The part that stands in front of the rate.</summary>
    public int EpsPower => Order - Size;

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
                change.IsEmpty ? [] : ByOrder(rate, system).Select(part => Of(part, first.Order, label, change))
            );
        }

        foreach (
            var (species, equation) in network.Species.Zip(system.Equations).Where(pair => pair.Second is not null)
        )
        {
            var amount = (species.Volume ?? Expr.One) * equation!;
            fluxes.AddRange(ByOrder(amount, system).Select(part => Of(part, 0, species.Name, [new(species.Name, 1)])));
        }

        return [.. fluxes.Where(flux => !flux.Rate.IsZero).OrderBy(flux => flux.Order)];
    }

    private static Flux Of(
        KeyValuePair<Powers, Expr> part,
        int mark,
        string label,
        ImmutableArray<Participant> change
    ) => new(mark + part.Key.Eps + part.Key.Size, label, change, part.Value) { Size = part.Key.Size };

    private static Dictionary<Powers, Expr> ByOrder(Expr rate, GradedSystem system) =>
        !system.SmallParameters.IsEmpty || rate.Nodes().Any(node => node.Kind == ExprKind.Eps)
            ? rate.Fold<Dictionary<Powers, Expr>>((node, operands) => Parts(node, operands, system))
            : new() { [default] = rate };

    private static Dictionary<Powers, Expr> Parts(
        Expr node,
        Dictionary<Powers, Expr>[] operands,
        GradedSystem system
    ) =>
        node switch
        {
            { Kind: ExprKind.Eps } => new() { [new(1, 0)] = Expr.One },
            {
                Kind: ExprKind.Power,
                Arguments: [{ Kind: ExprKind.Eps }, { IsNumber: true, Value.IsInteger: true } power]
            } when power.Value.Abs() <= 1000 => new() { [new((int)power.Value.Numerator, 0)] = Expr.One },
            { Kind: ExprKind.Sum } => Collect(operands.SelectMany(operand => operand)),
            { Kind: ExprKind.Product }
                when operands.Aggregate(1.0, (count, operand) => count * operand.Count) <= MostOrders => Collect(
                Choices(operands)
            ),
            _ => new() { [new(0, system.Sizes.OrderOf(node))] = node },
        };

    // Each way to take one order from every factor.
    private static IEnumerable<KeyValuePair<Powers, Expr>> Choices(Dictionary<Powers, Expr>[] factors) =>
        Enumerable
            .Range(0, factors.Aggregate(1, (count, factor) => count * factor.Count))
            .Select(choice =>
            {
                var taken = new List<KeyValuePair<Powers, Expr>>();
                foreach (var factor in factors)
                {
                    taken.Add(factor.ElementAt(choice % factor.Count));
                    choice /= factor.Count;
                }

                return KeyValuePair.Create(
                    new Powers(taken.Sum(part => part.Key.Eps), taken.Sum(part => part.Key.Size)),
                    Expr.Product(taken.Select(part => part.Value))
                );
            });

    private static Dictionary<Powers, Expr> Collect(IEnumerable<KeyValuePair<Powers, Expr>> parts) =>
        parts.GroupBy(part => part.Key, part => part.Value).ToDictionary(group => group.Key, Expr.Sum);

    private readonly record struct Powers(int Eps, int Size);
}
