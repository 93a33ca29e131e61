using System.Globalization;
using System.Text.RegularExpressions;
using CrnTimescales.Expressions;

namespace CrnTimescales.Tests.Language;

/// <summary>Evaluates expected formulas and expressions at one fixed point, with no help from the reader.</summary>
internal sealed partial class Arithmetic(string text)
{
    private readonly Queue<string> tokens = new(Token().Matches(text).Select(match => match.Value).Append("$"));

    public static double Of(string text) => new Arithmetic(text).Sum();

    /// <summary>A function that it does not know is some fixed function of its name and arguments.</summary>
    public static double Of(Expr expression) =>
        expression.Fold<double>(
            (node, operands) =>
                node.Kind switch
                {
                    ExprKind.Number => node.Value.ToDouble(),
                    ExprKind.Symbol => ValueOf(node.Name),
                    ExprKind.Eps => ValueOf("ε"),
                    ExprKind.Time => ValueOf("τ"),
                    ExprKind.Sum => operands.Sum(),
                    ExprKind.Product => operands.Aggregate((a, b) => a * b),
                    ExprKind.Power => Math.Pow(operands[0], operands[1]),
                    _ when node.Function == Function.Exp => Math.Exp(operands[0]),
                    _ when node.Function == Function.Log => Math.Log(operands[0]),
                    _ => operands.Aggregate(
                        ValueOf(node.Function.ToString()),
                        (value, operand) => (value * 0.7) + Math.Atan(operand)
                    ),
                }
        );

    public static void AssertClose(double expected, double actual) =>
        Assert.True(
            expected.Equals(actual) || Math.Abs(expected - actual) <= 1e-9 * Math.Max(1, Math.Abs(expected)),
            $"expected {expected}, found {actual}"
        );

    private static double ValueOf(string name) =>
        0.5 + (name.Aggregate(7L, (hash, letter) => ((hash * 7919) + (letter * 104729)) % 1000003) / 1e6);

    [GeneratedRegex(@"\{.*?\}|k-\d+|[\d.]+|\w+|\S")]
    private static partial Regex Token();

    private bool Take(string token) => tokens.Peek() == token && tokens.TryDequeue(out _);

    private double Sum()
    {
        var value = Product();
        while (tokens.Peek() is "+" or "-")
        {
            value += tokens.Dequeue() == "+" ? Product() : -Product();
        }

        return value;
    }

    private double Product()
    {
        var value = Power();
        while (tokens.Peek() is "*" or "/")
        {
            value *= tokens.Dequeue() == "*" ? Power() : 1 / Power();
        }

        return value;
    }

    private double Power() =>
        Take("-") ? -Power()
        : Atom() is var basis && Take("^") ? Math.Pow(basis, Power())
        : basis;

    private double Atom() =>
        tokens.Dequeue() switch
        {
            "(" => Sum() is var inner && Take(")") ? inner : throw new FormatException(text),
            "eps" => ValueOf("ε"),
            ['{', .. var name, '}'] => ValueOf(name),
            var token => char.IsAsciiDigit(token[0])
                ? double.Parse(token, CultureInfo.InvariantCulture)
                : ValueOf(token),
        };
}
