using CrnTimescales.Expressions;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Results.Symbolic;

namespace CrnTimescales.Reports.Explanation;

/// <summary>The first step: the equations as a sum of N_i·f_i by powers of eps.</summary>
internal static class GradingStep
{
    public static void Write(DerivationBuilder steps, List<FieldTerm> terms, bool isWhole)
    {
        var (words, graded) = (steps.Words, steps.Words.Graded);
        var fast = graded.Species.Where(graded.IsFast).ToList();
        var hasSmall = graded.Species.Any(v => words.Variables[v].Scale != 0);
        steps.Begin("Sort the terms by speed");
        steps.Sentences(
            Prose.Of($"The state is $x = {steps.Names(graded.Species)}$."),
            hasSmall
                ? Prose.Of(
                    $"A small species is measured in units of its own power of $eps$, which the hat marks. "
                        + $"So one reaction can act on a rare species at "
                        + $"one order, and on a plentiful one at a higher order."
                )
                : null,
            graded.System.SmallParameters.IsEmpty
                ? null
                : Prose.Of($"Each small parameter is measured in units of its own power of $eps$."),
            fast.Count == 0
                ? null
                : Prose.Of(
                    $"We take the whole equation of {words.Names(fast)} as fast. "
                        + $"It also stands in the row of any species that must give way to keep a sum unchanged."
                ),
            graded.TimeShift == 0
                ? null
                : Prose.Of(
                    $"The fastest term is of order $eps^{graded.TimeShift}$, so time is rescaled by that factor."
                ),
            Prose.Of($"Sorted by powers of $eps$, the equations are")
        );
        var sum = terms.Select(term => term.Order is > 0 and var i ? Formula.Of($"eps^{i}·F_{i}") : Formula.Of($"F_0"));
        sum = isWhole ? sum : sum.Append(new PowerSeries([], terms[^1].Order + 1));
        steps.Equations(Formula.Of($"x′ = {Formula.Joined("+", sum)}"));
        if (terms[0].Columns is not null)
        {
            steps.Text(
                $"Each term is a matrix $N_i$ times a vector $f_i$. "
                    + $"A column of the matrix says what one reaction does to each "
                    + $"species, and the matching entry of the vector is that reaction's net rate."
            );
        }

        terms.ForEach(term => Write(steps, term));
    }

    private static void Write(DerivationBuilder steps, FieldTerm term)
    {
        var order = term.Order;
        if (term.Columns is not [_, ..] columns)
        {
            steps.Equations(Formula.Of($"F_{order} = {(term.Columns is null ? steps.Vector(term.Value) : Expr.Zero)}"));
            return;
        }

        var schemes = Prose.List(
            columns,
            column =>
                column.Steps is [var only]
                    ? NetworkPhrases.SchemeOf(only)
                    : Scheme.Of(column.Steps[0], isReversible: true)
        );
        steps.Text($"At order {order}, the {English.Agree(columns.Count, "column is", "columns are")} {schemes}:");
        var matrix = steps.Matrix(term.Value.Select((_, i) => columns.Select(column => column.Change[i])));
        var rates = columns
            .Select(column => column.Rate)
            .Select(rate =>
                new[]
                {
                    rate.DenominatorFactors.IsEmpty && rate.Size <= 2
                        ? steps.Words.Printer.Plain(rate)
                        : steps.Words.Shown(rate),
                }
            );
        steps.Equations(Formula.Of($"F_{order} = N_{order}·f_{order} = {matrix}·{FormulaGrid.From(rates)}"));
    }
}
