using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Numerics.Linear;

namespace CrnTimescales.Numerics.Integration;

/// <summary>
/// Linear functions of the state, at whose zeros a law may change within a very narrow layer: S in S/(Km + S), or
/// 1 - x in (1 - x)/(J + 1 - x).
/// </summary>
internal sealed record Thresholds(SparseMatrix Rows, double[] Offsets)
{
    public int Count => Offsets.Length;

    public static Thresholds EveryVariable(int size) =>
        new(
            new(size, [.. Enumerable.Range(0, size + 1)], [.. Enumerable.Range(0, size)], [.. Enumerable.Repeat(1.0, size)]),
            new double[size]
        );

    /// <summary>Those that stand in a quotient, a power or a function. A polynomial has none.</summary>
    public static Thresholds Of(TapeBuilder builder, IEnumerable<Term> outputs)
    {
        var inside = builder.Needed(builder.CurvedOperands(outputs, withNumerators: true));

        // The constant term is kept under the key -1.
        var forms = new Dictionary<int, Dictionary<int, double>> { [0] = new() { [-1] = 1 } };
        for (var register = Tape.FirstInput; register < inside.Length; register++)
        {
            if (!inside[register])
            {
                continue;
            }

            if (register < builder.FirstResult)
            {
                forms[register] = new() { [register - Tape.FirstInput] = 1 };
            }
            else if (builder[register].Operation == Operation.Linear && Sum(builder.TermsOf(builder[register])) is { } sum)
            {
                forms[register] = sum;
            }
        }

        var kept = forms.Where(form => form.Key < builder.FirstResult ? form.Key > 0 : form.Value.Count > 1).ToList();
        return new(
            SparseMatrix.FromRows(builder.InputCount, kept.Select(form => form.Value.Where(entry => entry.Key >= 0))),
            [.. kept.Select(form => form.Value.GetValueOrDefault(-1))]
        );

        Dictionary<int, double>? Sum(ReadOnlySpan<Term> terms)
        {
            var sum = new Dictionary<int, double>();
            foreach (var term in terms)
            {
                if (!forms.TryGetValue(term.Register, out var form))
                {
                    return null;
                }

                foreach (var (column, value) in form)
                {
                    sum[column] = sum.GetValueOrDefault(column) + (term.Coefficient * value);
                }
            }

            return sum;
        }
    }

    public double At(int index, double[] state) => Offsets[index] + Rows.RowTimes(index, state);
}
