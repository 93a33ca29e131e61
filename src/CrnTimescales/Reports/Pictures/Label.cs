using System.Globalization;
using CrnTimescales.Expressions;
using CrnTimescales.Foundation;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Phrases;
using CrnTimescales.Reports.Typesetting;

namespace CrnTimescales.Reports.Pictures;

/// <summary>Text on one level: 0 is the line, -1 a subscript and 1 a superscript.</summary>
internal readonly record struct LabelPart(string Text, int Level = 0, bool IsItalic = false);

/// <summary>
/// A line of text in a picture, where there are subscripts and superscripts but no other mathematics.
/// </summary>
internal sealed record Label(ImmutableArray<LabelPart> Parts)
{
    private const int MostCharacters = 40;
    private const int LongestName = 20;

    /// <summary>In ems of a sans-serif font, estimated from above.</summary>
    public double Width => Parts.Sum(part => 1.08 * Glyphs.Measure(part.Text) * (part.Level == 0 ? 1 : 0.75));

    public static implicit operator Label(string text) => new([new(Printable.Line(text))]);

    public static Label operator +(Label a, Label b) => new([.. a.Parts, .. b.Parts]);

    /// <summary>A name or a short formula. One that would crowd a picture is cut short.</summary>
    public static Label Of(Typesetter typesetter, Inline inline)
    {
        var parts = new List<LabelPart>();
        var left = MostCharacters;
        foreach (var part in Flatten(typesetter.InSentence(inline)!, 0))
        {
            if (part.Text.Length > left)
            {
                return new([.. parts, part with { Text = Printable.Line(part.Text[..left]) + "…" }]);
            }

            parts.Add(part);
            left -= part.Text.Length;
        }

        return new([.. parts]);
    }

    public static Label Concentration(Typesetter typesetter, string species) =>
        Of(typesetter, new InlineFormula(Expr.Symbol(species)));

    /// <summary>The same with its display name, for a legend or an axis.</summary>
    public static Label Named(Typesetter typesetter, string species) =>
        Concentration(typesetter, species).Called(typesetter.Descriptions.OfSymbol(species));

    public static Label EpsPower(int power) =>
        power == 0 ? "1" : new Label([new("ε", IsItalic: true), .. Raised(power)]);

    public static Label PowerOfTen(int power) =>
        power is >= -2 and <= 3
            ? Math.Pow(10, power).ToString("0.##", CultureInfo.InvariantCulture)
            : new Label([new("10"), .. Raised(power)]);

    /// <summary>A number to so many significant digits.</summary>
    public static Label Number(double value, int digits = 2)
    {
        var rounded = value.ToString(
            "e" + (digits - 1).ToString(CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        if (rounded.Split('e') is not [var mantissa, var exponent] || value == 0)
        {
            return double.IsFinite(value) ? "0" : "∞";
        }

        var power = int.Parse(exponent, CultureInfo.InvariantCulture);
        static string Plain(string number) =>
            double.Parse(number, CultureInfo.InvariantCulture)
                .ToString("0.############", CultureInfo.InvariantCulture)
                .Replace('-', '−');
        return power is >= -4 and <= 4
            ? Plain(rounded)
            : (Plain(mantissa) == "1" ? "" : Plain(mantissa) + "×") + PowerOfTen(power);
    }

    /// <summary>The label with a display name after it, if there is one.</summary>
    public Label Called(string? name) => name is null ? this : this + $" {NamedDocument.Shortened(name, LongestName)}";

    public override string ToString() =>
        string.Concat(Parts.Select(part => part.Level > 0 ? "^" + part.Text : part.Text));

    private static LabelPart[] Raised(int power) =>
        power == 1 ? [] : [new(power.ToString(CultureInfo.InvariantCulture).Replace('-', '−'), 1)];

    private static IEnumerable<LabelPart> Flatten(MathNode? node, int level) =>
        node switch
        {
            Glyphs { Face: Face.ThinSpace } => [new("\u2009", level)],
            Glyphs { Face: Face.Operator } sign => [new($" {sign.Text} ", level)],
            Glyphs glyphs => [new(glyphs.Text, level, glyphs.Face == Face.Italic)],
            MathRow row => row.Items.SelectMany(item => Flatten(item, level)),
            Unbroken unit => Flatten(unit.Inner, level),
            Scripted scripted =>
            [
                .. Flatten(scripted.Base, level),
                .. Flatten(scripted.Lower, -1),
                .. Flatten(scripted.Upper, 1),
            ],
            Fenced fenced => [new(fenced.Open, level), .. Flatten(fenced.Inner, level), new(fenced.Close, level)],
            Radical root => [new("√", level), .. Flatten(new Fenced(root.Radicand), level)],
            MathFraction fraction =>
            [
                .. Flatten(new Fenced(fraction.Above), level),
                new("/", level),
                .. Flatten(new Fenced(fraction.Below), level),
            ],
            _ => [],
        };
}
