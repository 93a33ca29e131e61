using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using CrnTimescales.Foundation;
using CrnTimescales.GasFiles;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.Tests.GasFiles;

/// <summary>Two files of one mechanism, to which Cantera 3.2 gives the same rates, and ways to vary them.</summary>
internal static class GasSamples
{
    /// <summary>One cal/mol over R, in K.</summary>
    public const double Calorie = 0.503219533498766;

    public static readonly string Inp = Sample("forms.inp");
    public static readonly string Yml = Sample("forms.yaml");

    /// <summary>The Chemkin sample's thermodynamic data, as a file of their own.</summary>
    public static string Database =>
        Inp[Inp.IndexOf("THERMO", StringComparison.Ordinal)..Inp.IndexOf("REACTIONS", StringComparison.Ordinal)];

    /// <summary>The sample's species with other reactions.</summary>
    public static string Chemkin(string reactions, string units = "") =>
        $"{Inp[..Inp.IndexOf("REACTIONS", StringComparison.Ordinal)]}REACTIONS {units}\n{reactions}\nEND\n";

    /// <inheritdoc cref="Chemkin"/>
    public static string Yaml(params string[] reactions) =>
        $"{Yml[..Yml.IndexOf("\nreactions:", StringComparison.Ordinal)]}\nreactions:\n{string.Concat(reactions.Select(one => $"- {{{one}}}\n"))}";

    /// <summary>The text with the first place of a part changed. The part must be there.</summary>
    public static string With(this string text, string part, string replacement)
    {
        var at = text.IndexOf(part, StringComparison.Ordinal);
        Assert.True(at >= 0, $"no {part}");
        return text.Remove(at, part.Length).Insert(at, replacement);
    }

    public static (GasMechanism Mechanism, ImmutableArray<Diagnostic> Warnings) Outcome(
        string text,
        string? thermo = null
    ) => GasFile.Read(new("mech", text), thermo is null ? null : new("therm", thermo), null);

    /// <summary>A file that is recognised, and read without a warning.</summary>
    public static GasMechanism Read(string text, string? thermo = null)
    {
        Assert.True(GasFile.IsMechanism(text));
        var (mechanism, warnings) = Outcome(text, thermo);
        Assert.Empty(warnings);
        return mechanism;
    }

    public static GasReaction Only(string text) => Assert.Single(Read(text).Reactions);

    public static IReadOnlyList<Diagnostic> Errors(string text, string? thermo = null) =>
        Assert.Throws<InputException>(() => Outcome(text, thermo)).Diagnostics;

    /// <summary>Checks a diagnostic's code, the text under its caret, and a part of what it says.</summary>
    public static void AssertSays(IEnumerable<Diagnostic> found, string code, string marked, string words)
    {
        var only = Assert.Single(found);
        Assert.Equal((code, marked), (only.Code, only.LineText.Substring(only.Column - 1, only.Length)));
        Assert.Contains(words, $"{only.Message}; {only.Remedy}");
    }

    public static void AssertSameChemistry(GasMechanism expected, GasMechanism actual) =>
        AssertClose((expected.Species, expected.Reactions), (actual.Species, actual.Reactions));

    /// <summary>Compares records part by part, and their numbers to 12 digits.</summary>
    public static void AssertClose(object? expected, object? actual, double tolerance = 1e-12)
    {
        var (ours, theirs) = (Parts(expected).ToList(), Parts(actual).ToList());
        foreach (var (index, (a, b)) in ours.Zip(theirs).Index())
        {
            var isSame = (a, b) is (double x, double y) ? Math.Abs(x - y) <= tolerance * Math.Abs(x) : Equals(a, b);
            Assert.True(
                isSame,
                isSame ? null : $"{a} is not {b}, after: {string.Join(' ', ours[Math.Max(0, index - 12)..index])}"
            );
        }

        Assert.Equal(ours.Count, theirs.Count);
    }

    public static IEnumerable<object?> Parts(object? value) =>
        value switch
        {
            null or string or double or int or bool => [value],
            Rational count => [count.ToString()],
            ITuple tuple => Enumerable.Range(0, tuple.Length).SelectMany(i => Parts(tuple[i])),
            IEnumerable items => ["[", .. items.Cast<object>().SelectMany(Parts), "]"],
            CrnTimescales.Networks.Participant member => [member.Name, member.Coefficient.ToString()],
            _ => value
                .GetType()
                .GetProperties()
                .SelectMany(property => Parts(property.GetValue(value)))
                .Prepend(value.GetType().Name),
        };

    public static string Sides(GasReaction reaction) =>
        string.Join(
            " > ",
            new[] { reaction.Reactants, reaction.Products }.Select(side =>
                string.Join(
                    ", ",
                    side.Select(member =>
                        string.Create(CultureInfo.InvariantCulture, $"{member.Coefficient} {member.Name}")
                    )
                )
            )
        );

    private static string Sample(string name) => Repository.Read($"tests/CrnTimescales.Tests/GasFiles/Samples/{name}");
}
