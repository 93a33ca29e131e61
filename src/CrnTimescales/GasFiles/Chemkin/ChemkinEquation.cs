using CrnTimescales.Networks;

namespace CrnTimescales.GasFiles.Chemkin;

/// <summary>One side of an equation.</summary>
/// <param name="Species">Without the third body.</param>
/// <param name="HasM">Whether it has +M.</param>
/// <param name="Partner">What it has in (+…): M or a species.</param>
/// <param name="HasPhoton">Whether it has HV.</param>
internal sealed record ChemkinSide(ImmutableArray<Participant> Species, bool HasM, string? Partner, bool HasPhoton);

/// <summary>
/// An equation, in which spaces mean nothing. A name may hold a plus sign, brackets or a leading digit, so only the
/// declared species tell where one ends: the longest that lets the rest be read.
/// </summary>
internal sealed record ChemkinEquation(ChemkinSide Left, ChemkinSide Right, bool IsReversible)
{
    private const string Example = "write it as in: H + O2 <=> O + OH  3.5E+15 -0.4 16600";
    private const string Photon = "HV";
    private const int MostEqualsSigns = 8;

    /// <summary>
    /// Whether a line among the reactions starts one. An arrow that Chemkin lacks does too, to be refused.
    /// </summary>
    public static bool StartsReaction(Stretch line) =>
        line.Chars.ContainsAny("=→⇌") && !line.Chars.TrimEnd().EndsWith('/')
        || line.Chars.Contains("->", StringComparison.Ordinal);

    public static bool IsReaction(Stretch line) =>
        line.Chars.Contains('=')
        && ChemkinItem.Fields(line, isCommaAGap: false) is [_, .., var a, var b, var energy]
        && new[] { a, b, energy }.All(field => GasNumbers.TryParse(field.Chars, out _));

    /// <summary>The equation of a reaction's first line, and the three numbers after it.</summary>
    public static (Stretch Equation, double[] Numbers) Split(Stretch line)
    {
        line = line.Trimmed;
        if (!line.Chars.Contains('='))
        {
            throw line.Refuse(GasProblems.Malformed("this is no reaction: it has no =, => or <=>", Example));
        }

        if (
            ChemkinItem.Fields(line, isCommaAGap: false) is not [.., var last, var a, var b, var energy]
            || !new[] { a, b, energy }.All(field =>
                field.Chars[0] is (>= '0' and <= '9') or '.' or '-' or '+' or '\u2212' or '\u2013'
                && field.Length > 0
                && !field.Is("+")
            )
        )
        {
            throw line.Refuse(
                GasProblems.Malformed(
                    "the reaction does not end in its three numbers A, b and E",
                    Example + "  ! a comment"
                )
            );
        }

        double[] numbers = [Number(a), Number(b), Number(energy)];
        return (line.Slice(0, last.End - line.Start), numbers);

        static double Number(Stretch field) =>
            GasNumbers.Parse(field.Slice(0, Math.Max(1, field.Chars.TrimEnd(',').Length)));
    }

    public static ChemkinEquation Parse(Stretch at, SpeciesNames names)
    {
        var text =
            at.Length <= GasLimits.EquationLength
                ? string.Concat(at.Words().Select(word => word.Text))
                : throw at.Refuse(GasProblems.TooMany("the length of this equation", GasLimits.EquationLength));
        var arrows = Arrows(text);
        foreach (var (start, length) in arrows)
        {
            if (Side(text[..start], names, at) is { } left && Side(text[(start + length)..], names, at) is { } right)
            {
                return new(left, right, length != 2);
            }
        }

        var sides = arrows is [var (first, size), ..] ? new[] { text[..first], text[(first + size)..] } : [""];
        throw Refusal(sides.First(side => Side(side, names, at) is null), names, at);
    }

    // A name may hold an equals sign too.
    private static List<(int Start, int Length)> Arrows(string text) =>
        text.IndexOf("<=>", StringComparison.Ordinal) is >= 0 and var both ? [(both, 3)]
        : text.IndexOf("=>", StringComparison.Ordinal) is >= 0 and var one ? [(one, 2)]
        : [.. Enumerable.Range(0, text.Length).Where(i => text[i] == '=').Take(MostEqualsSigns).Select(i => (i, 1))];

    private static ChemkinSide? Side(string text, SpeciesNames names, Stretch at)
    {
        (text, var partner) = WithoutPartner(text, names);
        var terms = new List<(string Name, double Coefficient)>();
        if (!Terms(text, 0, names, terms, new bool[text.Length + 1]))
        {
            return null;
        }

        var (species, bodies, hasPhoton) = (new List<Participant>(), 0.0, false);
        for (var i = terms.Count - 1; i >= 0; i--)
        {
            var (name, coefficient) = terms[i];
            if (name == "M")
            {
                bodies += coefficient;
            }
            else if (name == Photon && names.Find(name) is null)
            {
                hasPhoton = true;
            }
            else
            {
                ReactionList.Join(species, name, coefficient, at);
            }
        }

        return bodies == 0 || bodies == 1 && partner is null
            ? new([.. species], bodies == 1, partner, hasPhoton)
            : throw at.Refuse(
                GasProblems.Conflict(
                    "a side of the equation has more than one third body",
                    "keep one +M or (+M) on each"
                )
            );
    }

    private static (string Others, string? Partner) WithoutPartner(string text, SpeciesNames names)
    {
        var start = text.LastIndexOf("(+", StringComparison.Ordinal);
        for (var end = text.Length - 1; start >= 0 && end > start + 2; end--)
        {
            if (text[end] == ')' && Name(text.AsSpan(start + 2, end - start - 2), names) is { } partner and not Photon)
            {
                return (text.Remove(start, end + 1 - start), partner);
            }
        }

        return (text, null);
    }

    // Adds the terms from a place on, the last first.
    private static bool Terms(string text, int start, SpeciesNames names, List<(string, double)> terms, bool[] failed)
    {
        for (var end = Math.Min(text.Length, start + 2 * GasLimits.NameLength); end > start && !failed[start]; end--)
        {
            if (
                (end == text.Length || text[end] == '+')
                && Term(text.AsSpan(start, end - start), names) is { } term
                && (end == text.Length || Terms(text, end + 1, names, terms, failed))
            )
            {
                terms.Add(term);
                return true;
            }
        }

        failed[start] = true;
        return false;
    }

    private static (string, double)? Term(ReadOnlySpan<char> text, SpeciesNames names)
    {
        for (var digits = 0; digits < text.Length; digits++)
        {
            var coefficient = 1.0;
            if (
                Name(text[digits..], names) is { } name
                && (digits == 0 || GasNumbers.TryParse(text[..digits], out coefficient))
            )
            {
                return (name, coefficient);
            }

            if (text[digits] is not ((>= '0' and <= '9') or '.'))
            {
                break;
            }
        }

        return null;
    }

    private static string? Name(ReadOnlySpan<char> text, SpeciesNames names) =>
        text is "M"
            ? "M"
            : names.Find(text)
                ?? (
                    text is "m" ? "M"
                    : text.Equals(Photon, StringComparison.OrdinalIgnoreCase) ? Photon
                    : null
                );

    private static Foundation.InputException Refusal(string side, SpeciesNames names, Stretch at)
    {
        side = WithoutPartner(side, names).Others;
        var pieces =
            side.LastIndexOf("(+", StringComparison.Ordinal) is >= 0 and var start && side.EndsWith(')')
                ? [.. side[..start].Split('+'), side[(start + 2)..^1]]
                : side.Split('+');

        // The plus sign of an ion has been taken for that between two terms.
        var unknown = pieces.FirstOrDefault(piece =>
            piece.Length > 0 && Term(piece, names) is null && Term(piece + "+", names) is null
        );
        if (unknown is null || unknown.AsSpan().ContainsAny("=<>"))
        {
            return at.Refuse(
                GasProblems.Malformed(
                    "the equation is not two sums of species with one of =, => and <=> between them",
                    Example
                )
            );
        }

        var name = unknown.TrimStart("0123456789.".ToCharArray()) is [not ('-' or ','), ..] bare ? bare : unknown;
        return at.Find(name).Refuse(names.Undeclared(name));
    }
}
