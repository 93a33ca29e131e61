using System.Text;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>The fixed columns of thermodynamic data, in which numbers may touch: 2.5E+00-1.2E-03.</summary>
internal static class ThermoColumns
{
    private const int Width = 80;
    private const int TabStop = 8;

    /// <summary>As much of these columns as the line has.</summary>
    public static ReadOnlySpan<char> Cut(string line, int start, int width) =>
        start >= line.Length ? [] : line.AsSpan(start, Math.Min(width, line.Length - start));

    /// <summary>The line with its tabs as spaces. In a line that is long enough as it is, each is one.</summary>
    public static string Expanded(Stretch line)
    {
        var text = new StringBuilder();
        var isShort = line.Chars.TrimEnd().Length < Width;
        foreach (var letter in line.Chars)
        {
            text.Append(
                char.IsWhiteSpace(letter) ? ' ' : letter,
                letter == '\t' && isShort ? TabStop - text.Length % TabStop : 1
            );
        }

        return text.ToString();
    }

    /// <summary>The digit that stands by itself at the end of a line of coefficients, or null.</summary>
    public static int? LineNumber(Stretch line) =>
        line.Chars.TrimEnd() is [.., ' ', ' ', >= '1' and <= '4' and var digit] ? digit - '0' : null;

    /// <summary>Whether it is a line of coefficients: long, and with few letters but those of exponents.</summary>
    public static bool IsNumbers(Stretch line)
    {
        var text = line.Chars.Trim();
        var letters = 0;
        text = text[..Math.Min(text.Length, 44)];
        foreach (var letter in text)
        {
            letters += char.IsLetter(letter) && letter is not ('E' or 'e' or 'D' or 'd') ? 1 : 0;
        }

        // One letter may be a slip, which is then reported at its place.
        return letters <= 1
            && Scan(text) is var first and > 0
            && text[..first].Contains('.')
            && text.Count('.') >= 2
            && line.Chars.TrimEnd().Length > 40;
    }

    /// <summary>
    /// The numbers one after another, so that a shifted line is read too, or by their columns if they touch.
    /// </summary>
    /// <param name="line">The line.</param>
    /// <param name="count">How many fields it has.</param>
    /// <param name="width">The columns of each.</param>
    /// <param name="species">Whose they are.</param>
    /// <param name="unused">The place of a field that may be blank.</param>
    public static double[] Numbers(Stretch line, int count, int width, string species, int unused = -1)
    {
        var (text, numbers) = (Expanded(line), new double[count]);
        bool IsBlank(int field) => Cut(text, field * width, width) is { IsEmpty: false } cut && cut.IsWhiteSpace();
        if (
            !Enumerable.Range(0, count - 1).Any(i => i != unused && IsBlank(i))
            && Parted(text, count, unused) is { } parted
        )
        {
            return parted;
        }

        var bad = Enumerable
            .Range(0, count)
            .FirstOrDefault(
                i => !(i == unused && IsBlank(i)) && !GasNumbers.TryParse(Cut(text, i * width, width), out numbers[i]),
                -1
            );
        var start = Math.Clamp(bad * width, 0, line.Length);
        return bad < 0
            ? numbers
            : throw line.Slice(start, Math.Min(width, line.Length - start))
                .Refuse(
                    GasProblems.BadThermo(
                        species,
                        FormattableString.Invariant(
                            $"has no number in columns {bad * width + 1} to {(bad + 1) * width}"
                        ),
                        FormattableString.Invariant($"give this line {count} numbers of {width} columns each")
                    )
                );
    }

    // Null unless a space or a sign parts each from the next.
    private static double[]? Parted(ReadOnlySpan<char> text, int count, int unused)
    {
        var found = new List<double>();
        text = text.Trim();
        for (int length; found.Count < count && (length = Scan(text)) > 0; text = text[length..].TrimStart())
        {
            // The line's own number has no point.
            if (
                !text[..length].Contains('.')
                || !GasNumbers.TryParse(text[..length], out var value)
                || text[length..] is [not (' ' or '-' or '+' or '\u2212'), ..]
            )
            {
                return null;
            }

            found.Add(value);
        }

        if (found.Count == count - 1 && unused >= 0 && text.IsEmpty)
        {
            found.Insert(unused, 0);
        }

        return found.Count == count ? [.. found] : null;
    }

    // The length of the number that a text starts with.
    private static int Scan(ReadOnlySpan<char> text)
    {
        var at = text is ['-' or '+' or '\u2212', ..] ? 1 : 0;
        while (at < text.Length && text[at] is (>= '0' and <= '9') or '.')
        {
            at++;
        }

        if (
            at > 0
            && text[at..] is ['E' or 'e' or 'D' or 'd', '+' or '-' or '\u2212' or ' ' or (>= '0' and <= '9'), ..]
        )
        {
            for (at += 2; at < text.Length && char.IsAsciiDigit(text[at]); at++) { }
        }

        return at;
    }
}
