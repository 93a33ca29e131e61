using CrnTimescales.Expressions;

namespace CrnTimescales.Export.Sheets;

/// <summary>Gaussian elimination on a sparse matrix of a sheet's values, kept to solve for many right-hand sides.</summary>
internal sealed class Factorisation
{
    private readonly Worksheet sheet;
    private readonly List<Pivot> pivots = [];

    private Factorisation(Worksheet sheet) => this.sheet = sheet;

    /// <summary>
    /// Pivots keep their sign at the samples, lie on the diagonal if they can, and make the least fill (Markowitz). Null if there are none such.
    /// </summary>
    public static Factorisation? Of(Worksheet sheet, IReadOnlyList<Expr> entries, int size, Samples samples)
    {
        var result = new Factorisation(sheet);
        var rows = Enumerable
            .Range(0, size)
            .ToDictionary(
                i => i,
                i => Enumerable.Range(0, size).Where(j => !sheet.IsZero(entries[(i * size) + j])).ToDictionary(j => j, j => entries[(i * size) + j])
            );
        while (rows.Count > 0)
        {
            var counts = rows.Values.SelectMany(row => row.Keys).CountBy(column => column).ToDictionary();
            var (row, column, pivot) = rows.SelectMany(one => one.Value.Select(entry => (Row: one.Key, Column: entry.Key, (Expr?)entry.Value)))
                .OrderBy(place => (place.Row != place.Column, (rows[place.Row].Count - 1) * (counts[place.Column] - 1)))
                .FirstOrDefault(place => samples.KeepsItsSign(place.Item3!));
            if (pivot is null)
            {
                return null;
            }

            rows.Remove(row, out var tail);
            tail!.Remove(column);
            result.pivots.Add(
                new(
                    row,
                    column,
                    pivot,
                    tail,
                    [.. rows.Where(other => other.Value.ContainsKey(column)).Select(other => (other.Key, Clear(other.Value)))]
                )
            );

            Expr Clear(Dictionary<int, Expr> other)
            {
                other.Remove(column, out var entry);
                var multiple = -sheet.Quotient(entry!, pivot);
                foreach (var (j, value) in tail)
                {
                    if ((other[j] = sheet.Sum(other.GetValueOrDefault(j, Expr.Zero), sheet.Product(multiple, value))).IsZero)
                    {
                        other.Remove(j);
                    }
                }

                return multiple;
            }
        }

        return result;
    }

    /// <summary>The solution, each entry of which is passed through <paramref name="enter"/> before the next uses it.</summary>
    public Expr[] Solve(IEnumerable<Expr> right, Func<int, Expr, Expr> enter)
    {
        Expr[] side = [.. right];
        foreach (var pivot in pivots)
        {
            foreach (var (row, multiple) in pivot.Multiples)
            {
                side[row] = sheet.Sum(side[row], sheet.Product(multiple, side[pivot.Row]));
            }
        }

        var solution = new Expr[side.Length];
        foreach (var pivot in Enumerable.Reverse(pivots))
        {
            var rest = sheet.Sum([side[pivot.Row], .. pivot.Tail.Select(entry => -sheet.Product(entry.Value, solution[entry.Key]))]);
            solution[pivot.Column] = enter(pivot.Column, sheet.Quotient(rest, pivot.Value));
        }

        return solution;
    }

    private sealed record Pivot(int Row, int Column, Expr Value, Dictionary<int, Expr> Tail, ImmutableArray<(int Row, Expr Multiple)> Multiples);
}
