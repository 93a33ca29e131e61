namespace CrnTimescales.GasFiles.Chemkin;

internal enum ChemkinSection
{
    None,
    Elements,
    Species,
    Thermo,
    Reactions,
    Transport,
    Surface,
}

/// <summary>One section of a file.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Keyword">Its first word.</param>
/// <param name="Options">What follows THERMO or REACTIONS on its line.</param>
/// <param name="Lines">Those that are not blank, without their comments.</param>
internal sealed record ChemkinBlock(ChemkinSection Kind, Stretch Keyword, Stretch Options, List<Stretch> Lines);

/// <summary>Cuts a Chemkin file into its sections. One ends at END, or where the next starts.</summary>
internal sealed class ChemkinSections
{
    private readonly List<string> notes = [];
    private ChemkinBlock? open;
    private bool isPastReactions;

    public ChemkinSections(GasSource source)
    {
        var count = 0;
        foreach (var line in source.Lines())
        {
            if (++count > GasLimits.Lines)
            {
                throw line.Refuse(GasProblems.TooMany("the number of lines", GasLimits.Lines));
            }

            var comment = line.Chars.IndexOf('!');
            Take(comment < 0 ? line : line.Slice(0, comment));
            if (Blocks.Count == 0)
            {
                notes.Add(line.Chars.TrimStart() is ['!', .. var rest] ? rest.ToString() : line.Text);
            }
        }
    }

    public List<ChemkinBlock> Blocks { get; } = [];

    /// <summary>The lines outside every section.</summary>
    public List<Stretch> Stray { get; } = [];

    /// <summary>What stands before the first section.</summary>
    public string? Notes => GasNotes.Join(notes);

    public static ChemkinSection KindOf(ReadOnlySpan<char> word)
    {
        Span<char> upper = stackalloc char[10];
        word = word.IndexOf('/') is >= 0 and var slash ? word[..slash] : word;
        return word.Length is < 4 or > 10
            ? ChemkinSection.None
            : upper[..word.ToUpperInvariant(upper)] switch
            {
                "ELEM" or "ELEMENT" or "ELEMENTS" => ChemkinSection.Elements,
                "SPEC" or "SPECIE" or "SPECIES" => ChemkinSection.Species,
                "THER" or "THERM" or "THERMO" => ChemkinSection.Thermo,
                "REAC" or "REACTION" or "REACTIONS" => ChemkinSection.Reactions,
                "TRAN" or "TRANSPORT" => ChemkinSection.Transport,
                "SITE" or "BULK" or "MATERIAL" => ChemkinSection.Surface,
                _ => ChemkinSection.None,
            };
    }

    public static bool IsEnd(ReadOnlySpan<char> word) =>
        word.Equals("END", StringComparison.OrdinalIgnoreCase)
        || word.Equals("ENDOFDATA", StringComparison.OrdinalIgnoreCase);

    public IEnumerable<ChemkinBlock> Of(ChemkinSection kind) => Blocks.Where(block => block.Kind == kind);

    // The lists of elements and species may start and end within a line.
    private void Take(Stretch line)
    {
        while (line.FirstWord is { Length: > 0 } word)
        {
            var (kind, rest) = (KindOf(word.Chars), line.After(word));
            if (kind != ChemkinSection.None && Starts(kind, word, rest))
            {
                Blocks.Add(open = new(kind, word, rest, []));
                isPastReactions |= kind == ChemkinSection.Reactions;
                line = kind is ChemkinSection.Elements or ChemkinSection.Species ? rest : rest.Slice(0, 0);
            }
            else if (open?.Kind is ChemkinSection.Elements or ChemkinSection.Species)
            {
                while (word.Length > 0 && !IsEnd(word.Chars))
                {
                    word = line.After(word).FirstWord;
                }

                open.Lines.Add(line.Slice(0, word.Start - line.Start));
                (open, line) = (word.Length > 0 ? null : open, line.After(word));
            }
            else
            {
                if (IsEnd(word.Chars))
                {
                    open = null;
                }
                else
                {
                    (open?.Lines ?? Stray).Add(line);
                }

                return;
            }
        }
    }

    // Prose around the data may start with a keyword too, as in "Species and rates are those of …".
    private bool Starts(ChemkinSection kind, Stretch word, Stretch rest) =>
        kind switch
        {
            ChemkinSection.Elements => !isPastReactions && !rest.Chars.Contains('='),
            ChemkinSection.Species => !isPastReactions && open?.Kind != ChemkinSection.Thermo,
            ChemkinSection.Surface => rest.IsBlank && open is null
                || word.Chars.Contains('/') && open?.Kind != ChemkinSection.Reactions
                || rest.Trimmed.Chars is ['/', ..] && open is null,
            ChemkinSection.Thermo => rest.IsBlank
                || rest.FirstWord.Is("ALL")
                || rest.FirstWord.Is("NASA9")
                || !isPastReactions && Blocks.Count > 0 && open is null,
            ChemkinSection.Transport => rest.IsBlank || rest.FirstWord.Is("ALL"),
            _ => rest.IsBlank || ChemkinUnits.IsUnit(rest.FirstWord) || !isPastReactions && Blocks.Count > 0,
        };
}
