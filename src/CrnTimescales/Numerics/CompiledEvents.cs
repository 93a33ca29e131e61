using CrnTimescales.Expressions;
using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Solvers.Integration;

namespace CrnTimescales.Numerics;

/// <summary>Compiles a model's events, with its state as their quantities.</summary>
internal static class CompiledEvents
{
    /// <exception cref="InputException">A repeated event has impossible times.</exception>
    public static EventCode Of(NumericModel model)
    {
        var events = model.Network.Events;
        ImmutableArray<EventRule> rules = [.. events.Select(one => RuleOf(one, model))];
        var (triggers, switches) = Conditions(
            model,
            [.. events.Zip(rules, (one, rule) => rule.Times is null ? one.Trigger : Expr.Zero)]
        );
        return new(rules, triggers, switches, model.Names, model.Network.TimeSuffix());
    }

    private static EventRule RuleOf(Event one, NumericModel model)
    {
        var builder = new TapeBuilder(model.Names.Length);
        var compiler = model.Compiler(builder, one.Formulas);
        Tape Compile(params IEnumerable<Expr> formulas) => builder.Build([.. formulas.Select(compiler.Compile)]);
        double? Constant(Expr? formula) =>
            formula is null ? double.PositiveInfinity
            : compiler.Compile(formula) is { IsConstant: true } value ? value.Coefficient
            : null;
        return new(
            one.Label,
            [.. one.Assignments.Select(set => model.IndexOf(set.Target))],
            Compile(one.Assignments.Select(set => set.Value)),
            Compile(one.Assignments.Select(set => set.Size ?? Expr.One))
        )
        {
            Delay = one.Delay is null ? null : Compile(one.Delay),
            Priority = one.Priority is null ? null : Compile(one.Priority),
            IsPersistent = one.IsPersistent,
            FiresAtStart = one.FiresAtStart,
            UsesTriggerValues = one.UsesTriggerValues,
            Times = TimesOf(one, Constant),
        };
    }

    private static (double, double, double)? TimesOf(Event one, Func<Expr?, double?> constant)
    {
        if (one.At is { } at && constant(at) is { } time and not double.NaN)
        {
            return (Math.Max(0, time), double.PositiveInfinity, double.PositiveInfinity);
        }

        return
            one.Schedule is { } times
            && (constant(times.From), constant(times.Period), constant(times.Until))
                is ({ } from, { } period, { } until)
            ? from >= 0 && period > 0
                ? (from, period, until)
                : throw new InputException(
                    $"the event '{one.Label}' is repeated every {Figures.Short(period)} from {Figures.Short(from)}",
                    "Give it a positive period, and a start that is not negative."
                )
            : null;
    }

    private static (Tape, Switches?) Conditions(NumericModel model, List<Expr> triggers)
    {
        var builder = new TapeBuilder(model.Names.Length);
        var compiler = model.Compiler(builder, triggers);
        var truths = triggers.ConvertAll(trigger => compiler.Compile(Expr.Call(Function.And, trigger)));

        // An equality holds for too short a time to be seen, but the order of its sides changes for good.
        foreach (var (_, a, b, _) in builder.Switches.Where(jump => jump.Operation == Operation.Equal).ToList())
        {
            builder.Jump(Operation.Less, new(1, a), new(1, b), isSwitch: true);
        }

        var switches = Switches.Of(builder, truths);
        return (builder.Build(truths), switches);
    }
}
