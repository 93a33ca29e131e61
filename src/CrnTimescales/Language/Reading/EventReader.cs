using CrnTimescales.Expressions;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads a line such as <c>every 24 from 0 until 240: D += Dose</c>.</summary>
internal sealed class EventReader(FileContents file, Statement statement)
{
    private readonly SourceLine line = statement.Line;
    private readonly ExpressionReader expressions = new(file, statement);

    public void Read(EventLineContext written)
    {
        var timing = written.timing();
        var one = new Event(Label(written), Trigger(timing), []) { FiresAtStart = timing.WHEN() is null };
        var given = new HashSet<int>();
        foreach (var option in written.option())
        {
            var place = line.At(option.Start);
            if (!given.Add(option.Start.Type))
            {
                throw place.Refuse(Problem.GivenTwice, $"{place.Quoted} is given twice", "remove one of the two");
            }

            one = option.Start.Type switch
            {
                DELAY => one with { Delay = Time(option.quantity(), "a delay") },
                PRIORITY => one with { Priority = Quantity(option.quantity()) },
                TRIGGER_VALUES => one with { UsesTriggerValues = true },
                _ when timing.WHEN() is null => throw place.Refuse(
                    Problem.UnexpectedText,
                    $"{place.Quoted} is about a condition, and this event has none",
                    "remove it, or start the event with 'when'"
                ),
                AT_START => one with { FiresAtStart = true },
                _ => one with { IsPersistent = false },
            };
        }

        var sets = new OrderedDictionary<string, WrittenValue>();
        foreach (var change in written.change())
        {
            var place = line.At(change.Start);
            var name = file.Names.Declare(place);
            FileContents.Give(sets, name, new(NewValue(Expr.Symbol(name), change), place), "a new value");
        }

        one = one with { Assignments = [.. sets.Select(set => new EventAssignment(set.Key, set.Value.Value))] };
        file.Events.Add(new(one, line.Whole, sets));
    }

    private string Label(EventLineContext written)
    {
        if (written.LABEL() is not { } token)
        {
            return "";
        }

        var place = line.At(token);
        place = place with { End = place.Start + place.Text[..^1].TrimEnd().Length };
        var label = file.Names.Read(place);
        file.SetOnce($"an event labelled '{label}'", place);
        return label;
    }

    private Expr Trigger(TimingContext timing)
    {
        if (timing.WHEN() is not null)
        {
            var condition = Joined(Function.Or, timing.conjunction(), all => Joined(Function.And, all.test(), Test));
            if (condition is { IsNumber: true, IsZero: false, IsOne: false })
            {
                var (word, cause) = (line.At(timing.Start), "a number is no condition that can turn true");
                file.Report(word, Problem.DoubtfulReading, cause, "for a time, " + word.Write("at"));
            }

            return condition;
        }

        if (timing.EVERY() is null)
        {
            return Schedule.Since(Quantity(timing.moment));
        }

        var period = Time(timing.period, "a period");
        if (period.IsZero)
        {
            throw line.At(timing.period).Refuse(Problem.BadValue, "a period cannot be 0", "for one time, use 'at'");
        }

        var from = timing.first is null ? Expr.Zero : Time(timing.first, "the first time");
        var until = timing.last is null ? null : Quantity(timing.last);
        return until is { IsNumber: true } && from.IsNumber && until.Value < from.Value
            ? throw line.At(timing.last!)
                .Refuse(Problem.BadValue, "the event ends before it starts", "'until' is a time, and no duration")
            : new Schedule(period, from, until).Trigger;
    }

    private static Expr Joined<T>(Function function, T[] parts, Func<T, Expr> read) =>
        parts is [var only] ? read(only) : Expr.Call(function, parts.Select(read));

    private Expr Test(TestContext test) =>
        test.COMPARISON() is { } relation
            ? Expr.Call(BuiltInFunctions.Relation(relation.GetText()), test.quantity().Select(Quantity))
            : Quantity(test.quantity(0));

    private Expr NewValue(Expr old, ChangeContext change)
    {
        var value = Quantity(change.quantity());
        return change.CHANGES()?.GetText()[0] switch
        {
            '+' => old + value,
            '-' => old - value,
            '*' => old * value,
            '/' => value.IsZero ? throw NumberReader.DivisionByZero(line.At(change.quantity())) : old / value,
            _ => value,
        };
    }

    private Expr Time(QuantityContext quantity, string what) =>
        Quantity(quantity) is var value && value is { IsNumber: true, Value.Sign: < 0 }
            ? throw line.At(quantity).Refuse(Problem.BadValue, $"{what} cannot be negative", "make it 0 or more")
            : value;

    // Until the dimensions are checked, a number with a unit stands as a name.
    private Expr Quantity(QuantityContext quantity)
    {
        var value = expressions.Sum(quantity.sum());
        if (quantity.UNIT() is not { } unit)
        {
            return value;
        }

        var name = line.At(quantity).Text;
        file.Measures[name] = file.Units.Convert(value, line.At(unit), name);
        return Expr.Symbol(name);
    }
}

/// <summary>An event, whose label is empty if it was given none, and the places of what it sets.</summary>
internal sealed record WrittenEvent(Event Event, Place Place, OrderedDictionary<string, WrittenValue> Targets);
