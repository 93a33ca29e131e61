using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Solvers.Linear;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// Linear functions of the state, at whose zeros a law may change within a very narrow layer: S in S/(Km + S), or
/// 1 - x in (1 - x)/(J + 1 - x).
/// </summary>
internal sealed record Thresholds(SparseMatrix Rows, double[] Offsets)
{
    public int Count => Offsets.Length;

    public static Thresholds EveryVariable(int size) =>
        new(
            new(
                size,
                [.. Enumerable.Range(0, size + 1)],
                [.. Enumerable.Range(0, size)],
                [.. Enumerable.Repeat(1.0, size)]
            ),
            new double[size]
        );

    /// <summary>The operands in which thresholds are sought: those of quotients, powers and functions.</summary>
    public static Tape Operands(TapeBuilder builder, IEnumerable<TapeValue> outputs) =>
        builder.Build(builder.CurvedOperands(outputs, withNumerators: true));

    /// <summary>The linear functions within the <see cref="Operands"/>, at the tape's parameters.</summary>
    public static Thresholds Of(Tape operands)
    {
        if (operands.Outputs.IsEmpty)
        {
            return EveryVariable(0);
        }

        var (size, values) = (operands.InputCount, operands.NewRegisters());
        operands.Evaluate(0, new double[size], new double[operands.Outputs.Length], values);

        // The constant term is kept under the key -1.
        var (forms, used) = (new Dictionary<int, double>?[values.Length], new bool[values.Length]);
        foreach (var output in operands.Outputs)
        {
            used[output.Register] = true;
        }

        for (var register = 0; register < values.Length; register++)
        {
            forms[register] = FormOf(register);
        }

        var kept = Enumerable
            .Range(0, forms.Length)
            .Where(register =>
                forms[register] is not null
                && (register < operands.FirstResult ? used[register] && !IsConstant(register) : IsSum(register))
            )
            .Select(register => forms[register]!)
            .ToList();
        return new(
            SparseMatrix.FromRows(size, kept.Select(form => form.Where(entry => entry.Key >= 0))),
            [.. kept.Select(form => form.GetValueOrDefault(-1))]
        );

        bool IsConstant(int register) => forms[register] is { Count: 1 } form && form.ContainsKey(-1);

        // A multiple of a sum has the same zero, and need not be watched too.
        bool IsSum(int register) =>
            forms[register]!.Count > 1
            && operands.Instructions[register - operands.FirstResult] is { Operation: Operation.Linear } sum
            && sum.B - sum.A > 1;

        Dictionary<int, double>? FormOf(int register)
        {
            if (register < operands.FirstResult)
            {
                var input = register - Tape.FirstInput;
                return register == Tape.TimeRegister ? null
                    : input >= 0 && input < size ? new() { [input] = 1 }
                    : new() { [-1] = values[register] };
            }

            var step = operands.Instructions[register - operands.FirstResult];
            if (step.Operation == Operation.Linear)
            {
                var terms = operands.Terms[step.A..step.B];
                foreach (var term in terms)
                {
                    used[term.Register] = true;
                }

                return Sum(terms);
            }

            used[step.A] = used[step.B] = true;
            return (step.Operation, IsConstant(step.A), IsConstant(step.B)) switch
            {
                (not Operation.Select, true, true) => new() { [-1] = values[register] },
                (Operation.Multiply, true, _) => Sum([new(values[step.A], step.B)]),
                (Operation.Multiply, _, true) => Sum([new(values[step.B], step.A)]),
                (Operation.Divide, _, true) => Sum([new(1 / values[step.B], step.A)]),
                _ => null,
            };
        }

        Dictionary<int, double>? Sum(ReadOnlySpan<TapeValue> terms)
        {
            Dictionary<int, double>? sum = null;
            foreach (var term in terms)
            {
                if (forms[term.Register] is not { } form)
                {
                    return null;
                }

                sum ??= new(form.Count);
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
