using CrnTimescales.Foundation;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>
/// The lines of one species' entry: four for NASA's 7 coefficients, or two and then three a range for the 9. Their
/// shape tells which, and where one starts, so the numbers in column 80 are not needed.
/// </summary>
/// <param name="Lines">All of them.</param>
/// <param name="HasNine">Which form it has.</param>
/// <param name="Middle">The temperature between the two ranges of an entry that gives none.</param>
internal sealed record ThermoEntry(List<Stretch> Lines, bool HasNine, double Middle)
{
    public const string Layout =
        "give four lines: the name, atoms in columns 25 to 44 and temperatures in 46 to 73, "
        + "and then 14 numbers of 15 columns each";

    private const int NameColumns = 24;

    public Stretch Name =>
        Lines[0].FirstWord is var word && !HasNine && word.Start - Lines[0].Start is var start and < NameColumns
            ? word.Slice(0, Math.Min(word.Length, NameColumns - start))
            : word;

    /// <summary>The second of the three temperatures that start a section.</summary>
    public static double DefaultMiddle(List<Stretch> lines) =>
        lines is [var first, ..]
        && first.Words() is [var low, var middle, ..]
        && GasNumbers.TryParse(low.Chars, out _)
        && GasNumbers.TryParse(middle.Chars, out var value)
            ? value
            : 1000;

    /// <summary>The entry that starts at a line, or null.</summary>
    public static ThermoEntry? At(List<Stretch> lines, int first, double middle)
    {
        bool AreNumbers(int start, int count) =>
            start + count <= lines.Count && lines[start..(start + count)].TrueForAll(ThermoColumns.IsNumbers);
        if (first + 3 >= lines.Count || ThermoColumns.IsNumbers(lines[first]))
        {
            return null;
        }

        var last = first;
        while (
            last < lines.Count - 1
            && last - first < GasLimits.ElementsOfSpecies
            && lines[last].Chars.TrimEnd().EndsWith('&')
        )
        {
            last++;
        }

        if (AreNumbers(last + 1, 3))
        {
            // Where the lines are numbered, the numbers show one that is out of order or stands twice.
            var isInOrder = Enumerable
                .Range(1, 3)
                .All(i => ThermoColumns.LineNumber(lines[last + i]) is not { } number || number == i + 1);
            return isInOrder ? new(lines[first..(last + 4)], false, middle) : null;
        }

        return
            int.TryParse(lines[first + 1].FirstWord.Chars, out var ranges)
            && ranges is > 0 and <= GasLimits.TemperatureRanges
            && Enumerable.Range(0, ranges).All(range => AreNumbers(first + 3 + 3 * range, 2))
            ? new(lines[first..(first + 2 + 3 * ranges)], true, middle)
            : null;
    }

    public bool HasNumbersOf(ThermoEntry other) =>
        HasNine == other.HasNine
        && Enumerable
            .Range(1, 3)
            .All(back =>
                ThermoColumns
                    .Cut(Lines[^back].Text, 0, 60)
                    .SequenceEqual(ThermoColumns.Cut(other.Lines[^back].Text, 0, 60))
            );

    public GasSpecies Parse(string name)
    {
        var atoms = new OrderedDictionary<string, Rational>();
        var fit = HasNine ? Nine(name, atoms) : Seven(name, atoms);
        if (atoms.Count is 0 or > GasLimits.ElementsOfSpecies)
        {
            throw Name.Refuse(
                atoms.Count == 0
                    ? GasProblems.BadThermo(
                        name,
                        "gives no atoms",
                        HasNine ? "put them in columns 11 to 50 of its second line" : Layout
                    )
                    : GasProblems.TooMany("the number of this species' elements", GasLimits.ElementsOfSpecies)
            );
        }

        return new(name, [.. atoms.Select(pair => (pair.Key, pair.Value))], ThermoChecks.Checked(fit, name, Name));
    }

    private static ImmutableArray<double> AsNine(double[] seven) => [0, 0, .. seven];

    private NasaFit Seven(string name, OrderedDictionary<string, Rational> atoms)
    {
        var head = ThermoColumns.Expanded(Lines[0]);
        double? Temperature(int start, int width) =>
            GasNumbers.TryParse(ThermoColumns.Cut(head, start, width), out var value) ? value : null;
        if (Temperature(45, 10) is not { } low || Temperature(55, 10) is not { } high)
        {
            throw Lines[0]
                .Trimmed.Refuse(
                    GasProblems.BadThermo(name, "has no temperatures in columns 46 to 55 and 56 to 65", Layout)
                );
        }

        var middle = (Temperature(65, 10) ?? Temperature(65, 8)) is > 0 and var given ? given : Middle;
        if (Lines.Count > 4)
        {
            // After an ampersand, the atoms are words on lines of their own.
            var words = Lines[1..^3]
                .SelectMany(line =>
                    line.Text.Replace('&', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                );
            foreach (var pair in words.Chunk(2))
            {
                Count(name, atoms, pair[0], pair[^1]);
            }
        }
        else
        {
            Count(name, atoms, ThermoColumns.Cut(head, 24, 20), 5);
            MoreAtoms(name, atoms, ThermoColumns.Cut(head, 73, 5), 5);
            MoreAtoms(name, atoms, ThermoColumns.Cut(head, 80, head.Length), 10);
        }

        double[] numbers =
        [
            .. ThermoColumns.Numbers(Lines[^3], 5, 15, name),
            .. ThermoColumns.Numbers(Lines[^2], 5, 15, name),
            .. ThermoColumns.Numbers(Lines[^1], 4, 15, name),
        ];
        var (upper, lower) = (numbers[..7], numbers[7..]);
        return upper.SequenceEqual(lower) ? new([low, high], [AsNine(lower)])
            : low < middle && middle < high ? new([low, middle, high], [AsNine(lower), AsNine(upper)])
            : new(
                [low, high],
                [AsNine(upper.All(a => a == 0) || middle >= high && lower.Any(a => a != 0) ? lower : upper)]
            );
    }

    private NasaFit Nine(string name, OrderedDictionary<string, Rational> atoms)
    {
        Count(name, atoms, ThermoColumns.Cut(ThermoColumns.Expanded(Lines[1]), 10, 40), 8);
        var ranges = new List<(double Low, double High, ImmutableArray<double> Numbers)>();
        foreach (var lines in Lines.Skip(2).Chunk(3))
        {
            var head = ThermoColumns.Expanded(lines[0]);
            if (
                !GasNumbers.TryParse(ThermoColumns.Cut(head, 0, 11), out var low)
                || !GasNumbers.TryParse(ThermoColumns.Cut(head, 11, 10), out var high)
            )
            {
                throw lines[0]
                    .Trimmed.Refuse(
                        GasProblems.BadThermo(
                            name,
                            "has no temperatures here",
                            "put them in columns 1 to 11 and 12 to 21"
                        )
                    );
            }

            // The third field of the last line is unused, and often blank.
            var last = ThermoColumns.Numbers(lines[2], 5, 16, name, unused: 2);
            ranges.Add(
                (low, high, [.. ThermoColumns.Numbers(lines[1], 5, 16, name), last[0], last[1], last[3], last[4]])
            );
        }

        ranges = [.. ranges.OrderBy(range => range.Low)];
        return ranges.Zip(ranges.Skip(1)).All(pair => Math.Abs(pair.First.High - pair.Second.Low) <= 0.01)
            ? new([ranges[0].Low, .. ranges.Select(range => range.High)], [.. ranges.Select(range => range.Numbers)])
            : throw Name.Refuse(
                GasProblems.BadThermo(
                    name,
                    "has ranges that do not meet",
                    "start each at the temperature where the last ends"
                )
            );
    }

    // Here other tools put a molar mass or a remark, so only what looks like atoms is read.
    private void MoreAtoms(string name, OrderedDictionary<string, Rational> atoms, ReadOnlySpan<char> fields, int width)
    {
        for (; fields.Length > 2; fields = fields[Math.Min(width, fields.Length)..])
        {
            var field = fields[..Math.Min(width, fields.Length)];
            if (
                field[..2].Trim() is [var first, ..] symbol
                && char.IsAsciiLetter(first)
                && char.IsAsciiLetter(symbol[^1])
                && int.TryParse(field[2..], out _)
            )
            {
                Count(name, atoms, symbol, field[2..]);
            }
        }
    }

    private void Count(string name, OrderedDictionary<string, Rational> atoms, ReadOnlySpan<char> fields, int width)
    {
        for (; fields.Length >= width; fields = fields[width..])
        {
            Count(name, atoms, fields[..2].Trim(), fields[2..width]);
        }
    }

    private void Count(
        string name,
        OrderedDictionary<string, Rational> atoms,
        ReadOnlySpan<char> symbol,
        ReadOnlySpan<char> text
    )
    {
        // An empty field is padded with zeros or blanks.
        if (!text.ContainsAnyExcept(" 0.") || symbol.IsEmpty)
        {
            return;
        }

        var element = SpeciesNames.Element(symbol);
        atoms[element] =
            GasNumbers.TryParse(text, out var count) && element.All(char.IsAsciiLetter)
                ? atoms.GetValueOrDefault(element) + GasNumbers.Count(count, Name)
                : throw Name.Refuse(
                    GasProblems.BadThermo(
                        name,
                        $"has {GasProblems.Quote($"{symbol} {text.Trim()}")} where an element and its count belong",
                        Layout
                    )
                );
    }
}
