using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Language.Advice;
using CrnTimescales.Language.Syntax;
using CrnTimescales.Language.Text;
using static CrnTimescales.Language.Syntax.CrnParser;

namespace CrnTimescales.Language.Reading;

/// <summary>Reads the lines that are no reactions: equations, declarations and values.</summary>
internal sealed class DeclarationReader(FileContents file, Statement statement)
{
    private readonly SourceLine line = statement.Line;
    private readonly ExpressionReader expressions = new(file, statement);

    public void Read(EquationContext equation)
    {
        var place = Variable(line.At(equation.DERIVATIVE()));
        var name = file.Names.Declare(place);
        file.Species.TryAdd(name, place);
        var factor = equation.coefficient() is { } coefficient ? expressions.Coefficient(coefficient) : Expr.One;
        var value = factor.IsZero
            ? throw NumberReader.DivisionByZero(line.At(equation.coefficient()))
            : expressions.Sum(equation.sum()) / factor;
        FileContents.Give(file.Equations, name, new(value, place), "an equation");
        WarnOfSignedName(line.Text[..equation.DERIVATIVE().Symbol.Column]);
    }

    public void Read(DeclarationContext declaration)
    {
        switch (declaration.Start.Type)
        {
            case TITLE:
                file.SetOnce("the title", line.Whole);
                file.Title = Title();
                break;
            case UNITS:
                file.SetOnce("the line of units", line.Whole);
                file.Units.ReadLine(line.Whole);
                break;
            case NAME_WORD:
                file.DisplayNames.Read(declaration, line, file.Names);
                break;
            case LIMIT:
                file.IsSingularLimit = true;
                break;
            case SMALL:
                var order = declaration.SPEED() is { } speed ? Scale(line.At(speed)) : 1;
                foreach (var place in declaration.name().Select(name => line.At(name)))
                {
                    FileContents.Give(file.Scales, file.Names.Declare(place), new(order, place), "a size");
                }

                break;
            case INTERMEDIATE or POSITIVE:
                var listed = declaration.Start.Type == POSITIVE ? file.Positive : file.Intermediates;
                foreach (var place in declaration.name().Select(name => line.At(name)))
                {
                    listed.TryAdd(file.Names.Declare(place), place);
                }

                break;
            case SPECIES:
                ReadSpecies(declaration);
                break;
            case CHART:
                ReadChart(line.At(declaration.keyword), declaration.values());
                break;
            default:
                Read(declaration.values(), declaration.Start.Type);
                break;
        }
    }

    /// <summary>The keyword is a token type, or 0 where there is none.</summary>
    public void Read(ValuesContext values, int keyword)
    {
        foreach (var assignment in values.assignment())
        {
            var place = line.At(assignment.Start);
            if (assignment.sum() is null && keyword is not (PARAM or CONST))
            {
                throw keyword == 0 ? new InputException([StatementAdvice.Unknown(line)]) : NoValue(place);
            }

            var value = assignment.sum() is { } sum ? expressions.Sum(sum) : null;
            var unit = assignment.UNIT() is { } suffix ? line.At(suffix) : null;
            Expr? ValueOf(string name) => unit is null ? value : file.Units.Convert(value!, unit, name);
            if (NameReader.IsEps(place.Text) && keyword != INIT)
            {
                file.SetOnce("the value of eps", place);
                file.Eps =
                    value is { IsNumber: true, Value.Sign: > 0 } && unit is null
                        ? value.Value
                        : throw line.At(assignment)
                            .Refuse(
                                Problem.BadValue,
                                "eps must be a positive number",
                                line.At(assignment).Write("eps = 0.01")
                            );
            }
            else if (AtTimeZero(place, assignment.INITIALLY() is not null) is { } species)
            {
                var name = file.Names.Declare(species);
                FileContents.Give(
                    file.Initials,
                    name,
                    new(ValueOf(name) ?? throw NoValue(place), species),
                    "an initial value"
                );
            }
            else
            {
                var name = file.Names.Declare(place);
                Assign(keyword, name, ValueOf(name), place);
            }
        }
    }

    private static InputException NoValue(Place name) =>
        name.Refuse(Problem.BadValue, $"{name.Quoted} has no value", name.Write(name.Text + " = …"));

    /// <summary>The species of [A]0 or A(0).</summary>
    public static Place? AtTimeZero(Place name, bool hasBrackets) =>
        hasBrackets ? name with { End = name.Start + name.Text.IndexOf(']') + 1 }
        : name.Text.EndsWith("(0)", StringComparison.Ordinal) ? name with { End = name.End - 3 }
        : null;

    /// <summary>The x of dx/dt, d/dt (x), x' or x'(t).</summary>
    public static Place Variable(Place derivative)
    {
        var text = derivative.Text;
        var (start, end) =
            text.StartsWith("d/dt", StringComparison.Ordinal) ? (4, text.Length)
            : text.EndsWith("dt", StringComparison.Ordinal) ? (1, text.LastIndexOf('/'))
            : (0, text.LastIndexOf('\''));
        (start, end) = (text[start] == ' ' ? start + 1 : start, text[end - 1] == ' ' ? end - 1 : end);
        (start, end) = text[start..end] is ['(', .., ')'] ? (start + 1, end - 1) : (start, end);
        end -= text[start..end] is [_, .., '(', 't', ')'] ? 3 : 0;
        return new(derivative.Line, derivative.Start + start, derivative.Start + end);
    }

    private static int Scale(Place speed) =>
        speed.Text.Contains("order", StringComparison.OrdinalIgnoreCase)
            ? NumberReader.Order(speed)
            : throw speed.Refuse(Problem.BadSpeed, "what is small has an order, and no speed", speed.Write("order 2"));

    // Everywhere else k-1 is a name, but (k-1)*dx/dt has a difference.
    private void WarnOfSignedName(string factors)
    {
        if (factors.Contains('-') && Regex.Match(factors, @"\b[kK]-\d+") is { Success: true } match)
        {
            var place = new Place(line, match.Index, match.Index + match.Length);
            var (name, difference) = (match.Value.Replace("-", "_{-") + "}", match.Value.Replace("-", " - "));
            var remedy = $"for the constant, {place.Write(name)}  or else: {place.With(difference)}";
            var cause = $"before a derivative, {place.Quoted} is a difference";
            file.Report(place, Problem.DoubtfulReading, cause, remedy);
        }
    }

    // A title keeps its typography, so it is taken from the line as typed.
    private string? Title()
    {
        var typed = line.Code[(line.Span(4, 5).Column)..].Trim();
        typed = typed is [':', .. var rest] ? rest.Trim() : typed;
        typed =
            typed is ['"', .. var inner, '"'] && !inner.Replace("\"\"", "").Contains('"')
                ? inner.Replace("\"\"", "\"")
                : typed;
        return typed.Length == 0
            ? null
            : string.Concat(typed.Select(letter => char.IsControl(letter) || letter == '\u00A0' ? ' ' : letter));
    }

    private void Assign(int keyword, string name, Expr? value, Place place)
    {
        if (keyword is PARAM or CONST or 0)
        {
            file.Declared.TryAdd(name, place);
        }

        if (keyword is CONST or 0)
        {
            (keyword == CONST ? file.Fixed : file.WithoutKeyword).TryAdd(name, place);
        }

        if (value is not null)
        {
            var (table, what) = keyword switch
            {
                LET => (file.Definitions, "a definition"),
                INIT => (file.Initials, "an initial value"),
                _ => (file.Values, "a value"),
            };
            FileContents.Give(table, name, new(value, place), what);
        }
    }

    private void ReadSpecies(DeclarationContext declaration)
    {
        var volume = declaration.sum() is { } sum ? expressions.Sum(sum) : null;
        foreach (var place in declaration.name().Select(name => line.At(name)))
        {
            var name = file.Names.Declare(place);
            file.Species.TryAdd(name, place);
            if (volume is not null)
            {
                FileContents.Give(
                    file.Volumes,
                    name,
                    new(volume.IsZero ? throw NumberReader.DivisionByZero(line.At(declaration.sum())) : volume, place),
                    "a volume"
                );
            }
        }
    }

    private void ReadChart(Place keyword, ValuesContext values)
    {
        var digits = string.Concat(keyword.Text.Where(char.IsAsciiDigit));
        if (
            !int.TryParse(digits.Length == 0 ? "1" : digits, CultureInfo.InvariantCulture, out var level)
            || level is < 1 or > Limits.Order
        )
        {
            var cause = $"a chart's level is from 1 to {Limits.Order}";
            throw keyword.Refuse(Problem.BadValue, cause, keyword.Write("chart 1:"));
        }

        file.SetOnce($"the chart of level {level}", keyword);
        var (assignments, reader) = (
            new OrderedDictionary<string, WrittenValue>(),
            new ExpressionReader(file, statement, notesUses: false)
        );
        foreach (var assignment in values.assignment())
        {
            var place = line.At(assignment.Start);
            FileContents.Give(
                assignments,
                file.Names.Declare(place),
                new(reader.Sum(assignment.sum() ?? throw NoValue(place)), place),
                "a formula"
            );
        }

        file.Charts.Add(new(level, line.Whole, assignments));
    }
}
