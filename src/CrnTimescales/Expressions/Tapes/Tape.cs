using System.Runtime.CompilerServices;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Evaluate(double time, ReadOnlySpan<double> inputs, Span<double> results, double[] registers, double[]? held = null)
    {
        (registers[0], registers[TimeRegister]) = (1, time);
        inputs[..inputCount].CopyTo(registers.AsSpan(FirstInput));
        var (next, all) = (FirstResult, terms);
        foreach (ref readonly var step in instructions.AsSpan())
        {
            double value;
            if (step.Operation == Operation.Linear)
            {
                value = 0;
                for (var k = step.A; k < step.B; k++)
                {
                    value += all[k].Coefficient * registers[all[k].Register];
                }
            }
            else if (step.Operation == Operation.Multiply)
            {
                value = registers[step.A] * registers[step.B];
            }
            else if (step.Operation == Operation.Select)
            {
                value = Instruction.Select(registers[step.C], registers[step.A], registers[step.B]);
            }
            else
            {
                value = step.Jumps && held is not null && step.C >= 0 ? held[step.C] : step.Apply(registers[step.A], registers[step.B]);
            }

            registers[next++] = value;
        }

        var finite = true;
        for (var i = 0; i < outputs.Length; i++)
        {
            finite &= double.IsFinite(results[i] = outputs[i].Coefficient * registers[outputs[i].Register]);
        }

        return finite;
    }
}
