using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using CrnTimescales.Networks;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads a line with one arrow or a chain of them, and deals its laws and speeds out to the arrows.</summary>
internal sealed class ReactionReader(FileContents file, Statement statement, ReactionContext reaction)
{
    private readonly SourceLine line = statement.Line;
    private readonly ArrowContext[] arrows = reaction.arrow();

    public void Read()
    {
        var sides = ReadSides();
        var (label, number, speed) = ReadHeading();
        var laws = ReadLaws(speed);
        var hasNetRates = laws.Count != Directions;
        var next = 0;
        for (var i = 0; i < arrows.Length; i++)
        {
            var (left, right) = arrows[i].BACKWARD() is null ? (sides[i], sides[i + 1]) : (sides[i + 1], sides[i]);
            var isTwoWay = arrows[i].BOTH_WAYS() is not null;
            var forward = laws[next++];
            var isNet = isTwoWay && hasNetRates && !forward.IsMassAction;
            var backward = isTwoWay && !isNet ? laws[next++] : null;
            CheckMassAction(left, forward);
            CheckMassAction(right, backward);
            file.Arrows.Add(
                new(line.At(arrows[i]), left, right, forward, backward)
                {
                    Label = label is null || arrows.Length == 1 ? label : $"{label}_{i + 1}",
                    Number = arrows.Length == 1 ? number : null,
                    HasNetRate = isNet,
                }
            );
        }
    }

    private int Directions => arrows.Length + arrows.Count(arrow => arrow.BOTH_WAYS() is not null);

    private List<ImmutableArray<Participant>> ReadSides()
    {
        var (sides, reader) = (reaction.side(), new SideReader(file, statement));
        for (var i = 1; i < sides.Length; i++)
        {
            if (sides[i].ChildCount == 0 && (i + 1 < sides.Length || sides[i - 1].ChildCount == 0))
            {
                var remedy = "name the products, or write 0 for none";
                throw line.At(arrows[i - 1]).Refuse(Problem.MissingOperand, "no species follows this arrow", remedy);
            }
        }

        bool Reacts(int i) =>
            (i < arrows.Length && arrows[i].BACKWARD() is null) || (i > 0 && arrows[i - 1].FORWARD() is null);
        return [.. sides.Select((side, i) => reader.Read(side, Reacts(i)))];
    }

    private (string? Label, string? Number, Place? Speed) ReadHeading()
    {
        (string? label, string? number) = (null, null);
        var speed = reaction.SPEED() is { } mark ? line.At(mark) : null;
        if (reaction.number is { } step)
        {
            number = step.Text.Trim('(', ')', '[', ']', ':', '.', ' ');
            number =
                number.StartsWith("step", StringComparison.OrdinalIgnoreCase) && number.Any(char.IsAsciiDigit)
                    ? number[4..].Trim()
                    : number;
            (label, number) = IsStepNumber(number) ? (null, number) : (number, (string?)null);

            // The reverse of step (a) is often (-a), and no name starts with a sign.
            label = label is ['-', .. var forward] ? "back_" + forward : label;
        }

        if (reaction.trailing is { } trailing)
        {
            var (place, text) = (line.At(trailing), trailing.Text.Trim('(', ')', '[', ']'));
            number = text;
            if (!IsStepNumber(text))
            {
                var cause = $"{place.Quoted} is no speed, phase or step number";
                var remedy = "if it is the constant, " + place.Write("@ " + text);
                throw new InputException([
                    SpeedAdvice.Misspelt(place) ?? place.Report(Problem.MisplacedRate, cause, remedy),
                ]);
            }
        }

        if ((reaction.LABEL() ?? reaction.SPEED_LABEL()) is { } token)
        {
            var place = line.At(token);
            place = place with { End = place.Start + place.Text[..^1].TrimEnd().Length };
            if (token.Symbol.Type == SPEED_LABEL)
            {
                return (label, number, speed is null ? place : throw TwoSpeeds(speed));
            }

            label = place.Text[0] == '"' ? file.Names.Read(place) : place.Text.Replace(' ', '_');
            if (reaction.side(0).term(0) is { } term && line.At(term) is var first && first.Start == place.End + 1)
            {
                file.DeferredChecks.Add(new(label, DeferredKind.TouchingLabel, place.Through(first)));
            }
        }

        return (label, number, speed);
    }

    private static bool IsStepNumber(string text) =>
        text.Length < 10 && text is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..];

    private static InputException TwoSpeeds(Place speed) => new([SpeedAdvice.Doubled(speed)]);

    /// <summary>A law for each direction, or one for both where it is a net rate.</summary>
    private List<WrittenLaw> ReadLaws(Place? speedOfLine)
    {
        var written = reaction.law().ToList();
        var speeds = written.ConvertAll(law => law.SPEED() is { } speed ? line.At(speed) : null);
        if (
            written is [.., { expression: null }]
            && (written.Count == 1 || written[^2].expression is not null)
            && written.Count != Directions
        )
        {
            // "@ fast", or "@ k1, k-1, fast".
            speedOfLine = speedOfLine is null ? speeds[^1] : throw TwoSpeeds(speedOfLine);
            written.RemoveAt(written.Count - 1);
            speeds.RemoveAt(speeds.Count - 1);
        }

        if (speedOfLine is not null && speeds.Find(speed => speed is not null) is { } second)
        {
            throw TwoSpeeds(second);
        }

        var lone = speedOfLine ?? (speeds.Count(speed => speed is not null) == 1 ? speeds[^1] : null);
        if (lone is not null && arrows.Length > 1)
        {
            throw lone.Refuse(
                Problem.SpeedOnChain,
                "it is unclear which steps of the chain this speed covers",
                "give each constant its speed, as in E + S <-> C -> E + P @ k1 fast, k-1 fast, k2 slow, "
                    + "or put each arrow on its own line"
            );
        }

        int? Order(Place? speed) => (lone ?? speed) is { } place ? NumberReader.Order(place) : null;
        if (written.Count == 0)
        {
            return [.. Enumerable.Repeat(new WrittenLaw(line.Whole, Order: Order(null)), Directions)];
        }

        var laws = written
            .Select((law, i) => new WrittenLaw(line.At(law), ReadExpression(law), law.RATE() is null, Order(speeds[i])))
            .ToList();
        CheckCount(laws);
        return laws;
    }

    private Expr? ReadExpression(LawContext law)
    {
        if (law.expression is null)
        {
            return null;
        }

        var (place, reader) = (line.At(law.expression), new ExpressionReader(file, statement));
        RefuseSignedName(place);
        var expression = reader.Sum(law.expression);
        if (law.value is not null)
        {
            if (expression.Kind != ExprKind.Symbol)
            {
                var remedy = "a constant with its value reads: A -> B @ k = 0.5";
                throw place.Refuse(Problem.BadValue, "only a name can be given a value", remedy);
            }

            file.Declared.TryAdd(expression.Name, place);
            var value = WithUnit(reader.Sum(law.value), expression.Name);
            FileContents.Give(file.Values, expression.Name, new(value, place), "a value");
            return expression;
        }

        return WithUnit(expression, name: null);

        Expr WithUnit(Expr number, string? name) =>
            law.UNIT() is { } unit ? file.Units.Convert(number, line.At(unit), name, line.At(law)) : number;
    }

    // Textbooks name constants k+1, k-a and k⁻¹, which read as a sum, a difference and a reciprocal.
    private static void RefuseSignedName(Place constant)
    {
        var (index, arithmetic) = constant.Text switch
        {
            ['k' or 'K', '-', >= '0' and <= '9', ..] => (null, null),
            ['k' or 'K', '+' or '-', _, ..] and var text when text[2..].All(char.IsLetterOrDigit) => (
                text[1..],
                $" {text[1]} {text[2..]}"
            ),
            ['k', '^', '{', '-', >= '0' and <= '9', '}'] and var text => (text[3..^1], $"^({text[3..^1]})"),
            _ => ((string?)null, (string?)null),
        };
        if (index is not null)
        {
            var letter = constant.Text[0];
            var remedy = $"{constant.Write($"{letter}_{{{index}}}")}  or: {constant.With(letter + arithmetic)}";
            throw constant.Refuse(Problem.Ambiguous, $"{constant.Quoted} may be one name, or arithmetic", remedy);
        }
    }

    private void CheckCount(List<WrittenLaw> laws)
    {
        var needed = 0;
        foreach (var arrow in arrows)
        {
            needed += arrow.BOTH_WAYS() is not null && (needed >= laws.Count || laws[needed].IsMassAction) ? 2 : 1;
        }

        var comma =
            laws is [var whole, var decimals]
            && whole.Place.End + 1 == decimals.Place.Start
            && whole.Place.Text.All(char.IsAsciiDigit)
            && char.IsAsciiDigit(decimals.Place.Text[0])
                ? new Place(line, whole.Place.End, decimals.Place.Start)
                : null;
        if (laws.Count == Directions || laws.Count == needed)
        {
            if (comma is not null && (laws[0].Place.Text == "0" || laws[1].Place.Text is ['0', >= '0' and <= '9', ..]))
            {
                var remedy = "a decimal takes a point; otherwise " + comma.Write(", ");
                file.Report(comma, Problem.DoubtfulReading, "this comma separates two constants", remedy);
            }

            return;
        }

        var (all, sign) = (laws[0].Place.Through(laws[^1].Place), line.At(arrows[0]));
        if (comma is not null && Directions == 1)
        {
            var cause = "a one-way arrow takes one constant, and a decimal takes a point";
            var remedy = SyntaxAdvice.WithoutComma(comma, laws[0].Place, laws[1].Place);
            throw comma.Refuse(Problem.DecimalComma, cause, remedy);
        }

        if (arrows.Length > 1)
        {
            var cause = $"this chain takes {Directions} constants, and has {laws.Count}";
            var remedy = "list them from left to right, each forward constant before its backward one";
            throw all.Refuse(Problem.ConstantCount, cause, remedy);
        }

        var first = reaction.law(0).expression is { } expression ? line.At(expression) : laws[0].Place;
        throw Directions == 1
            ? all.Refuse(
                Problem.ConstantCount,
                "a one-way arrow takes one constant",
                $"{all.Write(laws[0].Place.Text)}  or: {sign.With("<->")}"
            )
            : all.Refuse(
                Problem.ConstantCount,
                "a two-way arrow takes two constants, forward then backward",
                laws.Count > 2
                    ? all.Write(laws[0].Place.Through(laws[1].Place).Text)
                    : $"{first.Write($"{first.Text}, {BackwardOf(first.Text)}")}  or, for a net rate: "
                        + $"{first.With("rate " + first.Text)}"
            );
    }

    private static string BackwardOf(string constant) =>
        constant is ['k', .. var number] && number.Length > 0 && number.All(char.IsAsciiDigit)
            ? "k-" + number
            : "k_back";

    private void CheckMassAction(ImmutableArray<Participant> reactants, WrittenLaw? law)
    {
        foreach (var (name, coefficient) in law is { IsMassAction: true } ? reactants : [])
        {
            if (!coefficient.IsInteger)
            {
                throw line.Whole.Refuse(
                    Problem.FractionalOrder,
                    $"mass action needs whole numbers of molecules, and this step takes {coefficient} {name}",
                    $"multiply the reaction by {coefficient.Denominator} if that is the step, or give its whole law, "
                        + $"as in: "
                        + $"@ rate k*[{name}]^({coefficient})"
                );
            }

            if (coefficient > Limits.Exponent)
            {
                var cause = $"mass action takes at most {Limits.Exponent} molecules of '{name}'";
                throw line.Whole.Refuse(Problem.NumberTooLarge, cause, "give the whole law, after '@ rate'");
            }
        }
    }
}
