namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>A word with what stands between the slashes after it: LOW /1e14 0 0/, H2O/6.0/ or DUPLICATE.</summary>
internal readonly record struct ChemkinItem(Stretch Word, Stretch? Values)
{
    /// <summary>The items of a line. The last slash may be missing, and a spare one is passed over.</summary>
    public static IEnumerable<ChemkinItem> Of(Stretch line)
    {
        while (line.FirstWord is { Length: > 0 } word)
        {
            var slash = word.Chars.IndexOf('/');
            word = slash < 0 ? word : word.Slice(0, Math.Max(1, slash));
            line = line.After(word);
            if (slash == 0 || word.Is(","))
            {
                continue;
            }

            if (line.Chars.TrimStart() is not ['/', ..])
            {
                yield return new(word, null);
                continue;
            }

            line = line.After(line.FirstWord.Slice(0, 1));
            var values = UpToSlash(line, 0);
            if (word.Is("UNITS") && line.After(values).Chars.StartsWith("/MOL", StringComparison.OrdinalIgnoreCase))
            {
                values = UpToSlash(line, values.Length + 1);
            }

            yield return new(word, values);
            line = line.After(line.Slice(0, Math.Min(line.Length, values.Length + 1)));
        }
    }

    /// <summary>The words of a list of numbers. Commas may part them, and 1.0E 13 is one.</summary>
    public static List<Stretch> Fields(Stretch text, bool isCommaAGap = true)
    {
        var (fields, start) = (new List<Stretch>(), -1);
        var chars = text.Chars;
        for (var i = 0; i <= chars.Length; i++)
        {
            var isGap = i == chars.Length || char.IsWhiteSpace(chars[i]) || isCommaAGap && chars[i] == ',';
            if (!isGap)
            {
                start = start < 0 ? i : start;
            }
            else if (start >= 0 && !IsExponentSign(chars, start, i))
            {
                fields.Add(text.Slice(start, i - start));
                start = -1;
            }
        }

        return fields;
    }

    /// <summary>The numbers between the slashes.</summary>
    /// <param name="example">The item as it should look.</param>
    /// <param name="counts">How many there may be, or nothing for any number.</param>
    public double[] Numbers(string example, params ReadOnlySpan<int> counts)
    {
        var fields = Values is { } values ? Fields(values) : [];
        double[] numbers = [.. fields.Select(GasNumbers.Parse)];
        return counts.IsEmpty || counts.Contains(numbers.Length)
            ? numbers
            : throw Word.Refuse(
                GasProblems.Malformed(
                    $"{Word.Text} takes {string.Join(" or ", counts.ToArray())} number{(counts is [1] ? "" : "s")} "
                        + FormattableString.Invariant($"between slashes, and has {numbers.Length}"),
                    $"write it as in: {example}"
                )
            );
    }

    private static bool IsExponentSign(ReadOnlySpan<char> chars, int start, int gap) =>
        gap + 1 < chars.Length
        && chars[gap] == ' '
        && chars[gap - 1] is 'E' or 'e' or 'D' or 'd'
        && char.IsAsciiDigit(chars[gap + 1])
        && chars[start..gap].Contains('.')
        && GasNumbers.TryParse(chars[start..(gap - 1)], out _);

    private static Stretch UpToSlash(Stretch text, int from) =>
        text.Chars[from..].IndexOf('/') is >= 0 and var slash ? text.Slice(0, from + slash) : text;
}
