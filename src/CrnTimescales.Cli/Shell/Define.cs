using System.CommandLine;
using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>Options that check their own values, in any locale. One that is not given has the value null.</summary>
internal static class Define
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    /// <summary>May be repeated. <see cref="NameList.Split"/> splits the values at their commas.</summary>
    public static Option<string[]> List(string name, string placeholder, string description) =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>The value is one of the choices, as they are spelt here.</summary>
    public static Option<string?> Choice(string name, string description, params string[] choices) =>
        Checked<string?>(
            name,
            string.Join('|', choices),
            description,
            text => Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)),
            text =>
                string.Join(", ", choices[..^1])
                + " or "
                + choices[^1]
                + (Spelling.Nearest(text, choices) is { } meant ? $" (did you mean '{meant}'?)" : "")
        );

    public static Option<int?> Whole(string name, string description, int least, int most) =>
        Checked<int?>(
            name,
            "N",
            description,
            text =>
                Number(text) is { } value && double.IsInteger(value) && value >= least && value <= most
                    ? (int)value
                    : null,
            _ => string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most}")
        );

    public static Option<double?> Positive(string name, string placeholder, string description) =>
        Checked(
            name,
            placeholder,
            description,
            text => Number(text) is > 0 and var value ? value : (double?)null,
            _ => "a positive number such as 0.5 or 1e3"
        );

    /// <summary>A positive number, perhaps with a unit. <see cref="CommandContext.Time"/> gives its value.</summary>
    public static Option<string?> Time(string name, string description) =>
        Checked<string?>(
            name,
            "T",
            description,
            text => Number(text[..^text.Reverse().TakeWhile(char.IsLetter).Count()]) > 0 ? text : null,
            _ => "a positive number such as 0.5 or 1e3"
        );

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static Option<T> Checked<T>(
        string name,
        string placeholder,
        string description,
        Func<string, T> read,
        Func<string, string> wanted
    ) =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var value = read(text);
                if (value is null)
                {
                    result.AddError($"{name} takes {wanted(text)}, not '{text}'");
                }

                return value;
            },
        };
}
