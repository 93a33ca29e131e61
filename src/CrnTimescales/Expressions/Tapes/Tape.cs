using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// Straight-line code for several functions of time and the inputs. The registers are 1, time, the inputs, and then one for each instruction.
/// A tape is immutable: each user brings registers of its own.
/// </summary>
internal sealed class Tape(int inputCount, Instruction[] instructions, Term[] terms, Term[] outputs)
{
    public const int TimeRegister = 1;
    public const int FirstInput = 2;

    public int InputCount => inputCount;

    public int FirstResult => FirstInput + inputCount;

    public ReadOnlySpan<Instruction> Instructions => instructions;

    public ReadOnlySpan<Term> Terms => terms;

    public ReadOnlySpan<Term> Outputs => outputs;

    public double[] NewRegisters() => new double[FirstResult + instructions.Length];

    public double[] Evaluate(double time, ReadOnlySpan<double> inputs)
    {
        var results = new double[outputs.Length];
        Evaluate(time, inputs, results, NewRegisters());
        return results;
    }

    /// <summary>Computes the outputs, and says whether all are finite. With <paramref name="held"/>, each switch keeps the value given there.</summary>
    public unsafe bool Evaluate(double time, ReadOnlySpan<double> inputs, Span<double> results, double[] registers, double[]? held = null)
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
                    value = step.Operation == Operation.Multiply ? r[step.A] * r[step.B] : Rarer(step, r, held);
                }

                *next++ = value;
            }

            // Zero times a number is zero, and times anything else NaN.
            var (all, zero) = (outputs, 0.0);
            results = results[..all.Length];
            for (var i = 0; i < all.Length; i++)
            {
                zero += 0 * (results[i] = all[i].Coefficient * r[all[i].Register]);
            }

            return zero == 0;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe double Rarer(in Instruction step, double* r, double[]? held) =>
        step.Operation == Operation.Select ? Instruction.Select(r[step.C], r[step.A], r[step.B])
        : step.Jumps && held is not null && step.C >= 0 ? held[step.C]
        : step.Apply(r[step.A], r[step.B]);
}
