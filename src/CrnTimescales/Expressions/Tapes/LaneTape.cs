using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CrnTimescales.Foundation;

namespace CrnTimescales.Expressions.Tapes;

/// <summary>
/// Runs a tape at several points at once, one in each lane, so that each instruction is decoded once for all of them.
/// </summary>
internal sealed class LaneTape(Tape tape)
{
    private readonly Aligned<Lanes> storage = NewRegisters(tape);

    /// <summary>
    /// Computes the outputs at the origin plus each lane of the offsets, and says whether all are finite. The lanes
    /// from <paramref name="count"/> on must repeat the one before.
    /// </summary>
    public unsafe bool Evaluate(
        in Lanes times,
        ReadOnlySpan<double> origin,
        ReadOnlySpan<Lanes> offsets,
        Span<Lanes> results,
        int count,
        double[]? held
    )
    {
        var registers = storage.Span;
        registers[Tape.TimeRegister] = times;
        var inputs = registers.Slice(Tape.FirstInput, tape.InputCount);
        for (var i = 0; i < inputs.Length; i++)
        {
            inputs[i] = Lanes.Of(origin[i]) + offsets[i];
        }

        // Each instruction reads only earlier registers.
        fixed (Lanes* r = registers)
        fixed (TapeValue* terms = tape.Terms)
        {
            var next = r + tape.FirstResult;
            foreach (ref readonly var step in tape.Instructions)
            {
                if (step.Operation == Operation.Linear)
                {
                    Lanes sum = default;
                    for (TapeValue* term = terms + step.A, end = terms + step.B; term < end; term++)
                    {
                        sum = Lanes.AddMultiple(sum, r[term->Register], term->Coefficient);
                    }

                    *next = sum;
                }
                else if (step.Operation == Operation.Multiply)
                {
                    *next = r[step.A] * r[step.B];
                }
                else if (step.Operation == Operation.Divide)
                {
                    *next = r[step.A] / r[step.B];
                }
                else if (
                    Vector256.IsHardwareAccelerated && step is { Operation: Operation.Smooth, C: (int)Function.Exp }
                )
                {
                    Exp(r + step.A, next);
                }
                else
                {
                    RareOperation(step, r, next, count, held);
                }

                next++;
            }

            // Only a finite number less itself is 0.
            var outputs = tape.Outputs;
            var zero = Vector256<double>.Zero;
            results = results[..outputs.Length];
            for (var i = 0; i < outputs.Length; i++)
            {
                var result = r[outputs[i].Register] * outputs[i].Coefficient;
                results[i] = result;
                zero |= (result.Low - result.Low) | (result.High - result.High);
            }

            return zero == Vector256<double>.Zero;
        }
    }

    private static Aligned<Lanes> NewRegisters(Tape tape)
    {
        var scalars = tape.NewRegisters();
        var registers = new Aligned<Lanes>(scalars.Length);
        for (var i = 0; i < tape.FirstResult; i++)
        {
            registers.Span[i] = Lanes.Of(i == 0 ? 1 : scalars[i]);
        }

        return registers;
    }

    // Gas kinetics has one in every rate. It may differ from Math.Exp in the last bit.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe void Exp(Lanes* exponents, Lanes* result) =>
        *result = new(Vector256.Exp(exponents->Low), Vector256.Exp(exponents->High));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe void RareOperation(in Instruction step, Lanes* r, Lanes* result, int count, double[]? held)
    {
        if (step.Jumps && held is not null && step.C >= 0)
        {
            *result = Lanes.Of(held[step.C]);
            return;
        }

        // A switch that is held has one value in all lanes.
        if (step.Operation == Operation.Select && (r[step.C] == Lanes.Of(1) || r[step.C] == default))
        {
            *result = r[r[step.C].Low[0] == 1 ? step.A : step.B];
            return;
        }

        double* a = (double*)(r + step.A),
            b = (double*)(r + step.B),
            values = (double*)result;
        for (var k = 0; k < Lanes.Count; k++)
        {
            // A function of constants is worked out once.
            values[k] =
                k >= count ? values[k - 1]
                : step.Operation == Operation.Select ? Instruction.Select(((double*)(r + step.C))[k], a[k], b[k])
                : k > 0 && a[k] == a[k - 1] && b[k] == b[k - 1] ? values[k - 1]
                : step.Apply(a[k], b[k]);
        }
    }
}
