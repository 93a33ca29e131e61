using System.Runtime.InteropServices;

namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// A sparse Jacobian by rows: the tape's outputs Starts[i] to Starts[i + 1] are row i, in the given columns. The
/// last rows and columns may be links.
/// </summary>
internal sealed record JacobianTape(Tape Tape, int[] Starts, int[] Columns, int Links);

/// <summary>Differentiates a tape forwards, keeping for each register only the inputs that it depends on.</summary>
internal static class TapeDerivatives
{
    // A link saves about as many entries as the product of these two.
    private const int FewestLinkedInputs = 16;
    private const int FewestLinkedUses = 4;

    /// <summary>The derivatives of the outputs by the first <paramref name="columnCount"/> inputs.</summary>
    /// <remarks>
    /// With <paramref name="mayLink"/>, a value z that reads many inputs and has many uses becomes a further column, with
    /// the further row dz - z, so that its uses do not each get all its derivatives.
    /// </remarks>
    public static JacobianTape Jacobian(
        this TapeBuilder tape,
        IReadOnlyList<TapeValue> outputs,
        int columnCount,
        bool mayLink = false
    )
    {
        var links = new List<Partial[]>();
        var gradients = Gradients(tape, outputs, Tape.FirstInput, columnCount, mayLink ? links : null);
        var (starts, columns, entries) = (
            new int[outputs.Count + links.Count + 1],
            new List<int>(),
            new List<TapeValue>()
        );
        for (var row = 0; row < starts.Length - 1; row++)
        {
            var (gradient, factor) =
                row < outputs.Count
                    ? (gradients[outputs[row].Register], outputs[row].Coefficient)
                    : (links[row - outputs.Count], 1);
            foreach (var partial in gradient)
            {
                columns.Add(partial.Input);
                entries.Add(partial.Value.Times(factor));
            }

            starts[row + 1] = columns.Count;
        }

        return new(tape.Build(entries), starts, [.. columns], links.Count);
    }

    /// <summary>The derivatives by time of those outputs that depend on it.</summary>
    public static List<TapeValue> TimeDerivatives(this TapeBuilder tape, IReadOnlyList<TapeValue> outputs)
    {
        var gradients = Gradients(tape, outputs, Tape.TimeRegister, 1, null);
        return
        [
            .. outputs.SelectMany(output =>
                gradients[output.Register].Select(by => by.Value.Times(output.Coefficient))
            ),
        ];
    }

    /// <summary>f'(u), for the instruction f(u).</summary>
    public static TapeValue Slope(this TapeBuilder tape, Instruction smooth) =>
        smooth.C == (int)Function.Exp
            ? tape.Emit(smooth)
            : new ExprCompiler(tape, _ => new(1, smooth.A)).Compile(
                Derivatives.Slope((Function)smooth.C, Expr.Symbol("u"))
            );

    /// <summary>The register as a constant, if it is one.</summary>
    public static TapeValue Operand(this TapeBuilder tape, int register) =>
        register >= tape.FirstResult
        && tape[register] is { Operation: Operation.Linear } step
        && tape.TermsOf(step) is [{ IsConstant: true } constant]
            ? constant
            : new(1, register);

    private static Partial[][] Gradients(
        TapeBuilder tape,
        IReadOnlyList<TapeValue> outputs,
        int first,
        int columnCount,
        List<Partial[]>? links
    )
    {
        var needed = tape.Needed(outputs);
        var gradients = new Partial[needed.Length][];
        var gather = new GradientSum(tape, columnCount);
        var uses = links is null || columnCount < FewestLinkedInputs ? null : Uses(tape, needed);
        for (var register = 0; register < needed.Length; register++)
        {
            var input = register - first;
            gradients[register] =
                input >= 0 && input < columnCount ? [new(input, TapeValue.One)]
                : register < tape.FirstResult || !needed[register] ? []
                : Gradient(tape, register, gradients, gather);
            if (uses?[register] >= FewestLinkedUses && gradients[register].Length >= FewestLinkedInputs)
            {
                var column = gather.NewColumn();
                links!.Add([.. gradients[register], new(column, TapeValue.Constant(-1))]);
                gradients[register] = [new(column, TapeValue.One)];
            }
        }

        return gradients;
    }

    private static int[] Uses(TapeBuilder tape, bool[] needed)
    {
        var uses = new int[needed.Length];
        for (var register = tape.FirstResult; register < needed.Length; register++)
        {
            var step = tape[register];
            if (needed[register] && step.Operation == Operation.Linear)
            {
                foreach (var term in tape.TermsOf(step))
                {
                    uses[term.Register]++;
                }
            }
            else if (needed[register])
            {
                uses[step.A]++;
                uses[step.B]++;
            }
        }

        return uses;
    }

    private static Partial[] Gradient(TapeBuilder tape, int register, Partial[][] gradients, GradientSum gather)
    {
        var step = tape[register];
        if (step.Operation == Operation.Linear)
        {
            foreach (var term in tape.TermsOf(step))
            {
                gather.Add(gradients[term.Register], TapeValue.Constant(term.Coefficient));
            }

            return gather.Take();
        }

        if (gradients[step.A].Length + gradients[step.B].Length == 0 && step.Operation != Operation.Select)
        {
            return [];
        }

        var (a, b, result) = (tape.Operand(step.A), tape.Operand(step.B), new TapeValue(1, register));
        switch (step.Operation)
        {
            case Operation.Multiply:
                gather.Add(gradients[step.A], b);
                gather.Add(gradients[step.B], a);
                break;
            case Operation.Divide:
                gather.Add(gradients[step.A], tape.Divide(TapeValue.One, b));
                gather.Add(gradients[step.B], tape.Divide(result, b).Times(-1));
                break;
            case Operation.Power:
                gather.Add(gradients[step.A], tape.Multiply(b, tape.Power(a, tape.Sum(b, TapeValue.Constant(-1)))));
                gather.Add(gradients[step.B], tape.Multiply(result, tape.Smooth(Function.Log, a)));
                break;
            case Operation.Smooth:
                gather.Add(gradients[step.A], tape.Slope(step));
                break;
            case Operation.ToWhole:
                gather.Add(gradients[step.A], TapeValue.One);
                break;
            case Operation.Select:
                // A product with the truth value would not do: the branch not taken may be no number.
                var truth = new TapeValue(1, step.C);
                gather.Add(
                    [
                        .. gradients[step.A]
                            .Select(partial =>
                                partial with
                                {
                                    Value = tape.Select(truth, partial.Value, TapeValue.Zero),
                                }
                            ),
                    ],
                    TapeValue.One
                );
                gather.Add(
                    [
                        .. gradients[step.B]
                            .Select(partial =>
                                partial with
                                {
                                    Value = tape.Select(truth, TapeValue.Zero, partial.Value),
                                }
                            ),
                    ],
                    TapeValue.One
                );
                gather.Add(gradients[step.C], tape.Sum(a, b.Times(-1)));
                break;
        }

        return gather.Take();
    }

    private readonly record struct Partial(int Input, TapeValue Value);

    /// <summary>Adds up multiples of sparse gradients.</summary>
    private sealed class GradientSum(TapeBuilder tape, int columnCount)
    {
        private readonly List<List<TapeValue>?> summands = [.. new List<TapeValue>?[columnCount]];
        private readonly List<int> touched = [];

        public int NewColumn()
        {
            summands.Add(null);
            return summands.Count - 1;
        }

        public void Add(Partial[] gradient, TapeValue factor)
        {
            foreach (var partial in factor.IsZero ? [] : gradient)
            {
                var list = summands[partial.Input] ??= [];
                if (list.Count == 0)
                {
                    touched.Add(partial.Input);
                }

                list.Add(tape.Multiply(factor, partial.Value));
            }
        }

        public Partial[] Take()
        {
            touched.Sort();
            var gradient = new Partial[touched.Count];
            for (var k = 0; k < gradient.Length; k++)
            {
                var list = summands[touched[k]]!;
                var sum = list is [{ IsZero: false } only] ? only : tape.Sum(CollectionsMarshal.AsSpan(list));
                gradient[k] = new(touched[k], sum);
                list.Clear();
            }

            touched.Clear();
            return gradient;
        }
    }
}
