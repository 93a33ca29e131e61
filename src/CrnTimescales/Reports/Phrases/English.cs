using System.Globalization;
using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Phrases;

/// <summary>Numbers in words, plurals and capitals.</summary>
internal static class English
{
    private static readonly string[] Numbers = "no one two three four five six seven eight nine".Split(' ');
    private static readonly string[] Ordinals = " first second third fourth fifth sixth seventh eighth ninth".Split(
        ' '
    );

    public static string Number(int count) =>
        count < Numbers.Length ? Numbers[count] : count.ToString(CultureInfo.InvariantCulture);

    public static string Ordinal(int place) => place < Ordinals.Length ? Ordinals[place] : $"{Number(place)}th";

    /// <summary>The form that agrees with the count: by default, a noun with or without an s.</summary>
    public static string Agree(int count, string one, string? many = null) => count == 1 ? one : many ?? one + "s";

    /// <summary>"two modes".</summary>
    public static string Count(int count, string one, string? many = null) =>
        $"{Number(count)} {Agree(count, one, many)}";

    /// <summary>"2 modes".</summary>
    public static string InDigits(int count, string noun) => $"{Figures.Count(count)} {Agree(count, noun)}";

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Sentence(string clause) => Capital(clause) + ".";
}
