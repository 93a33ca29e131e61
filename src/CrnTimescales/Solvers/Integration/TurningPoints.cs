using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;

namespace CrnTimescales.Solvers.Integration;

/// <summary>
/// A narrow pulse lies about a time at which something turns round: a quantity that a switch tests, or the operand of
/// a steep function. These times become switches too. Between two of them each such quantity is monotonic, so the ends
/// of a step tell whether it has met a pulse.
/// </summary>
internal static class TurningPoints
{
    public static void AddSwitches(TapeBuilder builder, IEnumerable<TapeValue> outputs)
    {
        var needed = builder.Needed(outputs);
        if (!needed[Tape.TimeRegister] && builder.Switches.Count == 0)
        {
            return;
        }

        var tested = builder.Switches.ToList().SelectMany(jump => Tested(builder, jump)).ToList();
        List<TapeValue> watched = [.. tested, .. builder.CurvedOperands(outputs)];
        var (isTested, isWatched) = (builder.Needed(tested), builder.Needed(watched));
        for (var register = builder.FirstResult; register < needed.Length; register++)
        {
            var (step, isOfTime) = (builder[register], !builder.ReadsInputs(register));
            if (needed[register] && isOfTime && step.Operation == Operation.Linear && step.B - step.A > 1)
            {
                builder.Jump(Operation.Less, new(1, register), TapeValue.Zero, isSwitch: true);
            }

            // A sign can change twice between two samples, but a count of quarter periods never comes back.
            if (
                step is { Operation: Operation.Smooth, C: (int)Function.Sin or (int)Function.Cos or (int)Function.Tan }
                && (isOfTime ? isWatched : isTested)[register]
            )
            {
                builder.Jump(Operation.Floor, new(2 / Math.PI, step.A), TapeValue.One, isSwitch: true);
            }
        }

        foreach (var slope in builder.TimeDerivatives([.. watched.Where(term => !builder.ReadsInputs(term.Register))]))
        {
            builder.Jump(Operation.Less, slope with { Coefficient = 1 }, TapeValue.Zero, isSwitch: true);
        }
    }

    private static TapeValue[] Tested(TapeBuilder builder, Instruction jump) =>
        builder.ReadsInputs(jump.A) || builder.ReadsInputs(jump.B)
            ? [new(1, jump.A), new(1, jump.B)]
            : [builder.Sum(new(1, jump.A), new(-1, jump.B))];
}
