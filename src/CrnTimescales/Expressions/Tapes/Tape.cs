using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// Straight-line code for several functions of time and the inputs. The registers are 1, time, the inputs, the
/// parameters, and then one for each instruction.
/// A tape is immutable: each user brings registers of its own.
/// </summary>
internal sealed class Tape(
    int inputCount,
    Instruction[] instructions,
    TapeValue[] terms,
    TapeValue[] outputs,
    double[] parameters
)
{
    public const int TimeRegister = 1;
    public const int FirstInput = 2;

    public int InputCount => inputCount;

    public int FirstResult => FirstInput + inputCount + parameters.Length;

    public ReadOnlySpan<Instruction> Instructions => instructions;

    public ReadOnlySpan<TapeValue> Terms => terms;

    public ReadOnlySpan<TapeValue> Outputs => outputs;

    /// <summary>The same code at other values of its parameters.</summary>
    public Tape At(double[] values) => new(inputCount, instructions, terms, outputs, values);

    public double[] NewRegisters()
    {
        var registers = new double[FirstResult + instructions.Length];
        parameters.CopyTo(registers, FirstInput + inputCount);
        return registers;
    }

    public double[] Evaluate(double time, ReadOnlySpan<double> inputs)
    {
        var results = new double[outputs.Length];
        Evaluate(time, inputs, results, NewRegisters());
        return results;
    }

    /// <summary>
    /// Computes the outputs, and says whether all are finite. With <paramref name="held"/>, each switch keeps the value
    /// given there.
    /// </summary>
    public unsafe bool Evaluate(
        double time,
        ReadOnlySpan<double> inputs,
        Span<double> results,
        double[] registers,
        double[]? held = null
    )
    {
        (registers[0], registers[TimeRegister]) = (1, time);
        inputs[..inputCount].CopyTo(registers.AsSpan(FirstInput));

        // Each instruction reads only earlier registers, so one check of the length does for all.
        fixed (double* r = registers.AsSpan(0, FirstResult + instructions.Length))
        {
            var next = r + FirstResult;
            ref var firstTerm = ref MemoryMarshal.GetArrayDataReference(terms);
            foreach (ref readonly var step in instructions.AsSpan())
            {
                double value;
                if (step.Operation == Operation.Linear)
                {
                    value = 0;
                    for (nint k = step.A, end = step.B; k < end; k++)
                    {
                        ref var term = ref Unsafe.Add(ref firstTerm, k);
                        value += term.Coefficient * r[term.Register];
                    }
                }
                else
                {
                    value =
                        step.Operation == Operation.Multiply ? r[step.A] * r[step.B]
                        : step.Operation == Operation.Divide ? r[step.A] / r[step.B]
                        : RareOperation(step, r, held);
                }

                *next++ = value;
            }

            // Only a finite number less itself is 0.
            var (all, bits) = (outputs, 0L);
            results = results[..all.Length];
            for (var i = 0; i < all.Length; i++)
            {
                var result = results[i] = all[i].Coefficient * r[all[i].Register];
                bits |= BitConverter.DoubleToInt64Bits(result - result);
            }

            return bits == 0;
        }
    }

    /// <summary>
    /// After an evaluation, computes the outputs again with zero times infinity taken for zero. That is the slope of a
    /// sigmoid whose denominator has overflowed.
    /// </summary>
    public bool RepeatWithFlatTails(Span<double> results, double[] registers, double[]? held) =>
        Repeat(
            results,
            registers,
            held,
            step => step.Operation == Operation.Multiply && (registers[step.A] == 0 || registers[step.B] == 0)
        );

    /// <summary>
    /// After an evaluation, computes the outputs again with the root of a difference taken for zero, where the
    /// difference
    /// is negative by no more than the given share of its terms.
    /// </summary>
    public bool RepeatWithRootsOfZero(Span<double> results, double[] registers, double[]? held, double share) =>
        Repeat(
            results,
            registers,
            held,
            step =>
                step.Operation == Operation.Power
                && registers[step.A] < 0
                && registers[step.B] > 0
                && !double.IsInteger(registers[step.B])
                && -registers[step.A] <= share * LargestTerm(step.A, registers)
        );

    private double LargestTerm(int register, double[] registers)
    {
        if (register < FirstResult || instructions[register - FirstResult] is not { Operation: Operation.Linear } sum)
        {
            return Math.Abs(registers[register]);
        }

        return terms[sum.A..sum.B].Max(term => Math.Abs(term.Coefficient) * LargestTerm(term.Register, registers));
    }

    private unsafe bool Repeat(Span<double> results, double[] registers, double[]? held, Func<Instruction, bool> isZero)
    {
        fixed (double* r = registers.AsSpan(0, FirstResult + instructions.Length))
        {
            var next = r + FirstResult;
            foreach (var step in instructions)
            {
                var value = step.Operation == Operation.Linear || isZero(step) ? 0 : RareOperation(step, r, held);
                foreach (var term in step.Operation == Operation.Linear ? Terms[step.A..step.B] : [])
                {
                    value += term.Coefficient * r[term.Register];
                }

                *next++ = value;
            }
        }

        var exist = true;
        for (var i = 0; i < outputs.Length; i++)
        {
            exist &= double.IsFinite(results[i] = outputs[i].Coefficient * registers[outputs[i].Register]);
        }

        return exist;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe double RareOperation(in Instruction step, double* r, double[]? held) =>
        step is { Operation: Operation.Smooth, C: (int)Function.Exp } ? Math.Exp(r[step.A])
        : step.Operation == Operation.Select ? Instruction.Select(r[step.C], r[step.A], r[step.B])
        : step.Jumps && held is not null && step.C >= 0 ? held[step.C]
        : step.Apply(r[step.A], r[step.B]);
}
