using CrnTimescales.Algebra;
using CrnTimescales.Networks;
using CrnTimescales.Reduction.Fields;

namespace CrnTimescales.Results.Symbolic;

/// <summary>What a reaction adds at one order, as a column times a rate, and the directions that take part.</summary>
internal sealed record ReactionColumn(List<Step> Steps, ImmutableArray<RationalFunction> Change, RationalFunction Rate);

/// <summary>The term F_i of the equations.</summary>
/// <param name="Order">Its power of eps.</param>
/// <param name="Value">Its entry for each species.</param>
/// <param name="Columns">The same as N_i·f_i. Null unless the reactions alone make the terms.</param>
internal sealed record FieldTerm(int Order, ImmutableArray<RationalFunction> Value, List<ReactionColumn>? Columns)
{
    // A rate law with eps inside it has terms of every order.
    private const int MostOrders = 8;

    /// <summary>
    /// F_0 and the other terms that are not zero, at least through an order, and whether they are all there is.
    /// </summary>
    public static (List<FieldTerm> Terms, bool IsWhole) Of(GradedField graded, int needed)
    {
        var network = graded.Network;
        var hasColumns = !graded.Species.Any(graded.IsFast) && network.Species.All(species => species.Equation is null);
        var (terms, rest) = (new List<FieldTerm>(), graded.Exact);
        bool DividesByEps(RationalFunction row) =>
            row.DenominatorFactors.Any(factor => graded.Variables.DependsOn(factor.Base, graded.Variables.Eps));
        for (
            var order = 0;
            order == 0 || (order <= Math.Max(needed, MostOrders) && rest.Any(row => !row.IsZero));
            order++
        )
        {
            var term = graded.Field[order];
            if (order == 0 || term.Any(row => !row.IsZero))
            {
                var columns = graded.System.Reactions.Select(reaction => ColumnOf(graded, reaction, order));
                terms.Add(new(order, term, hasColumns ? [.. columns.OfType<ReactionColumn>()] : null));
            }

            rest = [.. rest.Zip(term, (row, part) => row - graded.EpsTo(order) * part)];
            if (order >= needed && rest.Any(DividesByEps))
            {
                break;
            }
        }

        return (terms, rest.All(row => row.IsZero));
    }

    private static ReactionColumn? ColumnOf(GradedField graded, Reaction reaction, int order)
    {
        var steps = reaction.Steps.Where(step => graded.Share(step, order).Any(entry => !entry.IsZero)).ToList();
        var share = graded
            .Species.Select(
                (_, i) => RationalFunction.Sum(graded.Ring, steps.Select(step => graded.Share(step, order)[i]))
            )
            .ToList();
        var row = share.FindIndex(entry => !entry.IsZero);
        if (row < 0)
        {
            return null;
        }

        var name = graded.Network.Species[row].Name;
        var rate = share[row] / graded.AmountOf(steps[0].Amounts.First(change => change.Name == name));
        return new(steps, [.. share.Select(entry => entry / rate)], rate);
    }
}
