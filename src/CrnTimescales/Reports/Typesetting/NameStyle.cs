using CrnTimescales.Foundation;

namespace CrnTimescales.Reports.Typesetting;

/// <summary>A stretch of a name: its letters, and what stands below and above the line after them.</summary>
internal readonly record struct NamePart(string Text, string Lower = "", string Upper = "");

/// <summary>Reads a name as a chemist would write it by hand: k₋₁, K with a subscript m, N₂O₂, Ca²⁺.</summary>
internal static class NameStyle
{
    private const int LongestSubscript = 4;

    // In Fe3+ the digit is the charge, and in O2- it counts atoms.
    private static readonly string[] Metals =
        "Al Ba Ca Cd Ce Co Cr Cu Eu Fe Hg Mg Mn Ni Pb Pd Pt Ru Sn Sr Ti Tl Zn".Split(' ');

    public static NamePart Constant(string name)
    {
        name = Printable.Line(name);

        // The initial value of a variable such as x1.
        if (name.EndsWith("_0", StringComparison.Ordinal) && Constant(name[..^2]) is { Lower.Length: > 0 } variable)
        {
            return variable with { Lower = variable.Lower + ",0" };
        }

        var underscore = name.IndexOf('_', StringComparison.Ordinal);

        // An enzyme's constant with the name of its ligand.
        if (
            underscore > 0
            && name[..underscore] is "Km" or "Kd" or "Ki" or "Kic" or "Kiu" or "Ksi" or "kcat" or "Vmax"
            && name[(underscore + 1)..] is [_, ..] ligand
            && ligand.All(char.IsLetterOrDigit)
        )
        {
            return new(name[..1], $"{name[1..underscore]},{ligand}");
        }

        var letters = name.TakeWhile(char.IsLetter).Count();
        var (stem, index) = name switch
        {
            _ when underscore > 0 && underscore < name.Length - 1 => (name[..underscore], name[(underscore + 1)..]),
            _ when Greek.Letter(name[..letters]) is not null => (name[..letters], name[letters..]),
            ['k' or 'K' or 'V' or 'v', _, ..] when letters <= 1 + LongestSubscript => (name[..1], name[1..]),
            _ when letters == 1 => (name[..1], name[1..]),
            _ => (name, ""),
        };
        var isIndex = index.TrimStart('-').All(c => char.IsLetterOrDigit(c) || c == '_') && !index.EndsWith('-');
        return isIndex && (stem.Length == 1 || Greek.Letter(stem) is not null)
            ? new(Greek.Letter(stem) ?? stem, index.Replace('-', '−'))
            : new(name);
    }

    public static ImmutableArray<NamePart> Species(string name)
    {
        name = Printable.Line(name);
        var (body, mark) = SplitMark(name);
        var parts = new List<NamePart>();
        for (var at = 0; at < body.Length;)
        {
            var text = string.Concat(body.Skip(at).TakeWhile(c => !char.IsAsciiDigit(c)));
            var digits = string.Concat(body.Skip(at + text.Length).TakeWhile(char.IsAsciiDigit));
            at += text.Length + digits.Length;

            // p53 and Cdc20 are names, not formulas; and the 1 of O(1D) is a spin.
            var counts =
                digits.Length <= 2
                && text is [.., (>= 'A' and <= 'Z') or ')'] or [.., >= 'A' and <= 'Z', >= 'a' and <= 'z'];
            var isSpin = text.EndsWith('(') && digits.Length == 1 && body.AsSpan(at) is [>= 'A' and <= 'Z', ')', ..];
            parts.Add(
                isSpin ? new(text, Upper: digits)
                : counts ? new(text, digits)
                : new(text + digits)
            );
        }

        return parts.Count == 0 || parts[^1].Upper.Length > 0
            ? [new(name)]
            : [.. parts[..^1], parts[^1] with { Upper = mark }];
    }

    private static (string Body, string Mark) SplitMark(string name)
    {
        var body = name.TrimEnd('+', '-', '*');
        var mark = name[body.Length..].Replace('-', '−').Replace('*', '∗');
        var stem = body.TrimEnd("0123456789".ToCharArray());
        var digits = body[stem.Length..];
        return mark is not ("+" or "−") ? (body, mark)
            : stem.EndsWith('^') ? (stem[..^1], digits + mark)
            : digits.Length == 2 || (digits.Length == 1 && Metals.Contains(stem)) ? (body[..^1], digits[^1] + mark)
            : (body, mark);
    }
}
