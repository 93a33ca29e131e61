using System.Globalization;
using System.Text.RegularExpressions;

namespace CrnTimescales.Tests.Faults;

/// <summary>The value of a formula of the JSON with no function but sqrt, by code that shares nothing with the library.</summary>
internal static partial class NaiveEvaluator
{
    public static double Evaluate(string text, IReadOnlyDictionary<string, double> values)
    {
        var tokens = new Queue<string>(Token().Matches(text).Select(token => token.Value).Append("end"));
        bool Take(string token) => tokens.Peek() == token && tokens.TryDequeue(out _);

        double Sum()
        {
            var sum = Product();
            while (tokens.Peek() is "+" or "-")
            {
                sum += tokens.Dequeue() == "+" ? Product() : -Product();
            }

            return sum;
        }

        double Product()
        {
            var product = Power();
            while (tokens.Peek() is "*" or "/")
            {
                product *= tokens.Dequeue() == "*" ? Power() : 1 / Power();
            }

            return product;
        }

        double Power()
        {
            var token = tokens.Dequeue();
            var value = token switch
            {
                "-" => -Power(),
                "(" => Sum(),
                "sqrt" when Take("(") => Math.Sqrt(Sum()),
                [>= '0' and <= '9', ..] => double.Parse(token, CultureInfo.InvariantCulture),
                _ => values[token],
            };
            Assert.True(token is not ("(" or "sqrt") || Take(")"), text);
            return Take("^") ? Math.Pow(value, Power()) : value;
        }

        var result = Sum();
        Assert.Equal(["end"], tokens);
        return result;
    }

    [GeneratedRegex(@"\w+|\S")]
    private static partial Regex Token();
}
