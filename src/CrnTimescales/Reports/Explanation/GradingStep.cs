using CrnTimescales.Algebra;
using CrnTimescales.Expressions;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Fields;
using CrnTimescales.Reports.Documents;
using static CrnTimescales.Reports.Explanation.Blackboard;
using static CrnTimescales.Reports.Timescales.Wording;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The first step: the equations as a sum of N_i·f_i by powers of eps.</summary>
internal static class GradingStep
{
    // A rate law with eps inside it has terms of every order.
    private const int MostOrders = 8;

    public static void Write(Blackboard board, Findings findings)
    {
        var graded = findings.Graded!;
        var (orders, isWhole) = Orders(graded, Math.Max(findings.Options.Order, findings.Chain.Orders.Max()));
        var fast = graded.Species.Where(graded.IsFast).ToList();
        var hasReactions = fast.Count == 0 && graded.Network.Species.All(species => species.Equation is null);
        var x = new Notation("x");
        board.Step("Sort the terms by speed");
        board.Say(
            Prose.Of($"The state is {Line(x, Is, board.Names(graded.Species))}."),
            Scales(graded),
            fast.Count == 0
                ? null
                : Prose.Of(
                    $"We take the whole equation of {board.Words.Names(fast)} as fast. "
                        + $"It also stands in the row of any species that must give way to keep a sum unchanged."
                ),
            graded.TimeShift == 0 ? null : Prose.Of($"The fastest term is of order {EpsTo(graded.TimeShift)}, so time is rescaled by that factor."),
            Prose.Of($"Sorted by powers of {Expr.Eps}, the equations are")
        );
        var sum = orders.SelectMany(IEnumerable<Formula> (i) => i == 0 ? [Symbol("F", 0)] : [Plus, EpsTo(i), Times, Symbol("F", i)]);
        board.Show(
            new Equation(Line(x, new Sign("′")), Line([.. sum, .. isWhole ? [] : new Formula[] { Plus, new PowerSeries([], orders[^1] + 1) }]))
        );
        if (hasReactions)
        {
            board.Say(
                Prose.Of(
                    $"Each term is a matrix {new Notation("N", "i")} times a vector {new Notation("f", "i")}. "
                        + $"A column of the matrix says what one reaction does to each species, and the matching entry of the vector is that reaction's "
                        + $"net rate."
                )
            );
        }

        foreach (var order in orders)
        {
            if (hasReactions)
            {
                WriteProduct(board, graded, order);
            }
            else
            {
                board.Show(new Equation(Symbol("F", order), board.Vector(graded.Field[order])));
            }
        }
    }

    /// <summary>The orders that have a term, and whether they are all there is.</summary>
    private static (List<int> Orders, bool IsWhole) Orders(GradedField graded, int needed)
    {
        var orders = new List<int>();
        var rest = graded.Exact;
        for (var order = 0; order <= Math.Max(needed, MostOrders) && rest.Any(row => !row.IsZero); order++)
        {
            var term = graded.Field[order];
            orders.AddRange(order == 0 || term.Any(row => !row.IsZero) ? [order] : []);
            rest = [.. rest.Zip(term, (row, part) => row - graded.EpsTo(order) * part)];
            if (order >= needed && rest.Any(row => row.DenominatorFactors.Any(factor => graded.Variables.DependsOn(factor.Base, graded.Variables.Eps))))
            {
                break;
            }
        }

        return (orders.Count > 0 ? orders : [0], rest.All(row => row.IsZero));
    }

    private static Prose? Scales(GradedField graded)
    {
        var groups = graded
            .Network.Species.Where(species => graded.System.ScaleOf(species) != 0)
            .GroupBy(species => graded.System.ScaleOf(species))
            .Select(group =>
                Prose.Of($"{Prose.List(group.Select(species => Prose.Of($"{Expr.Symbol(species.Name)}")))} in units of {EpsTo(group.Key)}")
            )
            .ToList();
        return groups.Count == 0
            ? null
            : Prose.Of(
                $"From here on we measure {Prose.List(groups)}, and their totals likewise. So one reaction can act on a rare species at one order, "
                    + $"and on a plentiful one at a higher order."
            );
    }

    private static void WriteProduct(Blackboard board, GradedField graded, int order)
    {
        var columns = graded.System.Reactions.Select(reaction => Column(graded, reaction, order)).Where(column => column.Steps.Count > 0).ToList();
        if (columns.Count == 0)
        {
            board.Show(new Equation(Symbol("F", order), Expr.Zero));
            return;
        }

        var schemes = columns.Select(column =>
            Prose.Of($"{new Scheme(column.Steps[0].From, column.Steps[0].To, column.Steps.Count > 1 || column.Steps[0].Reaction.HasNetRate)}")
        );
        board.Say(Prose.Of($"At order {order}, the column{(columns.Count > 1 ? "s are" : " is")} {Prose.List(schemes)}:"));
        var matrix = board.Matrix(graded.Species.Select((_, i) => columns.Select(column => column.Change[i])));
        var rates = new FormulaGrid([
            .. columns.Select(column =>
                ImmutableArray.Create(
                    column.Rate.DenominatorFactors.IsEmpty && column.Rate.Size <= 2
                        ? board.Printer.Plain(column.Rate)
                        : board.Words.Shown(column.Rate)
                )
            ),
        ]);
        board.Show(
            new Equation(
                Symbol("F", order),
                Line(Symbol("N", order), Times, Symbol("f", order), Is, matrix, Times, rates.Rows is [[var only]] ? only : rates)
            )
        );
    }

    /// <summary>What a reaction adds at this order, as a column times a rate, and the directions that take part.</summary>
    private static (List<Step> Steps, ImmutableArray<RationalFunction> Change, RationalFunction Rate) Column(
        GradedField graded,
        Reaction reaction,
        int order
    )
    {
        var steps = reaction.Steps.Where(step => graded.Share(step, order).Any(entry => !entry.IsZero)).ToList();
        var share = graded.Species.Select((_, i) => RationalFunction.Sum(graded.Ring, steps.Select(step => graded.Share(step, order)[i]))).ToList();
        var row = share.FindIndex(entry => !entry.IsZero);
        if (row < 0)
        {
            return ([], [], graded.Ring.Zero);
        }

        var rate = share[row] * steps[0].Change.First(change => change.Name == graded.Network.Species[row].Name).Coefficient.Pow(-1);
        return (steps, [.. share.Select(entry => entry / rate)], rate);
    }
}
