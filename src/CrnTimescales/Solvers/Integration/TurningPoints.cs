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
    // Each switch restarts the solver at each of its zeros, and the series of a forced model holds hundreds of smooth
    // functions of its forcing. So only the first few of each kind are watched. What a switch tests always is.
    private const int MostDerived = 16;

    public static void AddSwitches(TapeBuilder builder, IEnumerable<TapeValue> outputs)
    {
        var needed = builder.Needed(outputs);
        if (!needed[Tape.TimeRegister] && builder.Switches.Count == 0)
        {
            return;
        }

        var tested = builder.Switches.ToList().SelectMany(jump => Tested(builder, jump)).ToList();
        var registers = Enumerable.Range(builder.FirstResult, needed.Length - builder.FirstResult);
        var ofTime = registers.Where(register => needed[register] && !builder.ReadsInputs(register)).ToList();
        var forcings = ofTime.FindAll(register => builder[register].Operation == Operation.Smooth);
        IEnumerable<TapeValue> FirstFew(IEnumerable<TapeValue> terms)
        {
            var isForced = builder.Reading(forcings);
            var isDerived = terms.ToLookup(term => isForced[term.Register] && !builder.ReadsInputs(term.Register));
            return isDerived[false].Concat(isDerived[true].Take(MostDerived));
        }

        var sums = ofTime.Where(register =>
            builder[register] is { Operation: Operation.Linear } sum && sum.B - sum.A > 1
        );
        foreach (var sum in FirstFew(sums.Select(register => new TapeValue(1, register))))
        {
            builder.Jump(Operation.Less, sum, TapeValue.Zero, isSwitch: true);
        }

        List<TapeValue> watched = [.. tested, .. FirstFew(builder.CurvedOperands(outputs))];
        var (isTested, isWatched) = (builder.Needed(tested), builder.Needed(watched));
        for (var register = builder.FirstResult; register < needed.Length; register++)
        {
            var (step, isOfTime) = (builder[register], !builder.ReadsInputs(register));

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
