using CrnTimescales.Expressions.Tapes;
using CrnTimescales.Foundation;

namespace CrnTimescales.Numerics.Pointwise;

/// <summary>
/// A quantity e^Order·Regular, where Regular is Leading at e = 0 and Actual at e = 1. Rest is Actual less Leading,
/// without the rounding error of that difference.
/// </summary>
internal readonly record struct FactoredValue(
    int Order,
    TapeValue Regular,
    TapeValue Leading,
    TapeValue Actual,
    TapeValue Rest
)
{
    public static FactoredValue Of(TapeValue term, int order = 0) => new(order, term, term, term, TapeValue.Zero);

    public bool IsZero => Regular.IsZero;

    public FactoredValue Times(double factor) =>
        new(Order, Regular.Times(factor), Leading.Times(factor), Actual.Times(factor), Rest.Times(factor));
}

/// <summary>
/// Rewrites a tape with every power of the small parameter e taken out in front, so that it has a Taylor series. It
/// assigns no orders: those of its inputs, and the powers of e on the tape, are the graded system's.
/// </summary>
internal sealed class EpsFactoring(TapeBuilder builder, TapeValue e)
{
    [Flags]
    private enum Reads
    {
        None = 0,
        Time = 1,
        State = 2,
    }

    /// <summary>The tape's inputs are the species and then e. In its laws, e^clock·time is of order 1.</summary>
    public FactoredValue[] Run(Tape tape, FactoredValue[] species, int clock)
    {
        List<FactoredValue> values = [FactoredValue.Of(TapeValue.One), FactoredValue.Of(TapeBuilder.Time, -clock)];
        values.AddRange([.. species, FactoredValue.Of(TapeValue.One, 1)]);
        List<Reads> reads = [Reads.None, Reads.Time, .. species.Select(_ => Reads.State), Reads.None];

        // An input such as sin(eps·time) is not expanded: its argument does not stay small.
        FactoredValue Argument(int register, bool isCalled) =>
            isCalled && reads[register] == Reads.Time ? FactoredValue.Of(values[register].Actual) : values[register];
        foreach (var step in tape.Instructions)
        {
            if (step.Operation == Operation.Linear)
            {
                var summands = new FactoredValue[step.B - step.A];
                reads.Add(Reads.None);
                for (var k = 0; k < summands.Length; k++)
                {
                    reads[^1] |= reads[tape.Terms[step.A + k].Register];
                    summands[k] = values[tape.Terms[step.A + k].Register].Times(tape.Terms[step.A + k].Coefficient);
                }

                values.Add(Sum(summands));
            }
            else
            {
                var truth = step.Operation == Operation.Select ? step.C : 0;
                var a = Argument(step.A, step.Operation == Operation.Smooth);
                values.Add(Apply(step, a, Argument(step.B, step.Operation == Operation.Power), values[truth]));
                reads.Add(reads[step.A] | reads[step.B] | reads[truth]);
            }
        }

        return [.. tape.Outputs.ToArray().Select(output => values[output.Register].Times(output.Coefficient))];
    }

    public FactoredValue Sum(params ReadOnlySpan<FactoredValue> summands)
    {
        var order = int.MaxValue;
        foreach (var summand in summands)
        {
            order = summand.IsZero ? order : Math.Min(order, summand.Order);
        }

        var (regular, leading, actual) = (
            new TapeValue[summands.Length],
            new TapeValue[summands.Length],
            new TapeValue[summands.Length]
        );
        var rest = new TapeValue[summands.Length];
        for (var k = 0; k < summands.Length; k++)
        {
            (_, regular[k], leading[k], actual[k], rest[k]) = AtOrder(summands[k], order);
        }

        return order == int.MaxValue
            ? default
            : new(order, builder.Sum(regular), builder.Sum(leading), builder.Sum(actual), builder.Sum(rest));
    }

    /// <summary>The same quantity with no more than the given power in front.</summary>
    public FactoredValue AtOrder(FactoredValue value, int order) =>
        value.IsZero || value.Order == order ? value with { Order = order }
        : value.Order > order
            ? new(
                order,
                builder.Multiply(value.Regular, builder.Power(e, TapeValue.Constant(value.Order - order))),
                TapeValue.Zero,
                value.Actual,
                value.Actual
            )
        : throw NoSeries();

    private static NoReductionException NoSeries() =>
        new(
            "a rate law is no power series in eps",
            "Where it takes a root of something small, multiply all orders so that the powers of eps are whole."
        );

    private FactoredValue Each(
        int order,
        FactoredValue a,
        FactoredValue b,
        Func<TapeValue, TapeValue, TapeValue> operation,
        Func<TapeValue, TapeValue>? rest = null
    )
    {
        var (leading, actual) = (operation(a.Leading, b.Leading), operation(a.Actual, b.Actual));
        var beyond =
            a.Rest.IsZero && b.Rest.IsZero
                ? TapeValue.Zero
                : rest?.Invoke(leading) ?? builder.Sum(actual, leading.Times(-1));
        return new(order, operation(a.Regular, b.Regular), leading, actual, beyond);
    }

    private FactoredValue Apply(Instruction step, FactoredValue a, FactoredValue b, FactoredValue truth)
    {
        switch (step.Operation)
        {
            case Operation.Multiply:
                return Each(
                    a.Order + b.Order,
                    a,
                    b,
                    builder.Multiply,
                    _ => builder.Sum(builder.Multiply(a.Rest, b.Actual), builder.Multiply(a.Leading, b.Rest))
                );
            case Operation.Divide:
                return Each(
                    a.Order - b.Order,
                    a,
                    b,
                    builder.Divide,
                    leading =>
                        builder.Divide(builder.Sum(a.Rest, builder.Multiply(leading, b.Rest).Times(-1)), b.Actual)
                );
            case Operation.Power when a.Order != 0:
                var order = b.Regular.IsConstant && b.Order == 0 ? a.Order * b.Regular.Coefficient : double.NaN;
                return Math.Abs(order - Math.Round(order)) < 1e-9
                    ? Each((int)Math.Round(order), a, b, builder.Power)
                    : throw NoSeries();
            case Operation.Power:
                return Each(0, a, AtOrder(b, 0), builder.Power);
            case Operation.Smooth:
                return Each(0, AtOrder(a, 0), b, (u, _) => builder.Smooth((Expressions.Function)step.C, u));
            case Operation.Select:
                var common = Math.Min(a.IsZero ? b.Order : a.Order, b.IsZero ? a.Order : b.Order);
                return Each(
                    common,
                    AtOrder(a, common),
                    AtOrder(b, common),
                    (yes, no) => builder.Select(truth.Actual, yes, no)
                );
            default:
                // Which branch holds is a fact about the actual values, whatever their orders.
                return FactoredValue.Of(builder.Jump(step.Operation, a.Actual, b.Actual, isSwitch: step.C >= 0));
        }
    }
}
