using System.Buffers;
using CrnTimescales.GasFiles.Chemkin;

namespace CrnTimescales.GasFiles;

internal enum GasFormat
{
    None,
    Chemkin,
    Yaml,
}

/// <summary>
/// Tells a mechanism by its content. Each format needs a line that is no statement of a .crn file, having neither an
/// arrow nor an equals sign, and a second sign, so that a slip in a .crn file is still reported as one.
/// </summary>
internal static class GasFormats
{
    private static readonly SearchValues<char> Listed = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 \t\u00A0./+-_"
    );

    private static readonly SearchValues<char> Signs = SearchValues.Create("=<>←→⇌");

    public static GasFormat Of(string text)
    {
        var (seen, mayBeComment) = (new bool[(int)ChemkinSection.Surface + 1], false);
        var source = new GasSource(new("", text));
        if (source.Text.AsSpan().TrimStart() is ['<', ..])
        {
            return GasFormat.None;
        }

        // Between a /* and a */ a .crn file may hold anything.
        var lastClose = source.Text.LastIndexOf("*/", StringComparison.Ordinal);
        foreach (var line in source.Lines())
        {
            var chars = line.Chars.Trim();
            if (mayBeComment && line.Start <= lastClose || chars is [] or ['!' or '#', ..])
            {
                continue;
            }

            if (IsYaml(chars))
            {
                return GasFormat.Yaml;
            }

            if (IsChemkin(line.Chars.IndexOf('!') is >= 0 and var comment ? line.Slice(0, comment) : line, seen))
            {
                return GasFormat.Chemkin;
            }

            mayBeComment |= chars.Contains("/*", StringComparison.Ordinal);
        }

        return GasFormat.None;
    }

    private static bool IsYaml(ReadOnlySpan<char> line) =>
        line.IndexOf(':') is > 0 and var colon
        && line[(colon + 1)..].TrimStart() is var rest
        && line[..colon] switch
        {
            "phases" => (
                rest is [] or ['#', ..] || rest is ['[', .. var flow] && flow.TrimStart() is [] or ['{' or ']', ..]
            ),
            "composition" or "rate-constant" => rest is ['{', .. var inside]
                && inside.Contains(':')
                && !inside.ContainsAny(Signs),
            _ => false,
        };

    private static bool IsChemkin(Stretch line, bool[] seen)
    {
        bool Saw(ChemkinSection section) => seen[(int)section];
        var kind = ChemkinSections.KindOf(line.FirstWord.Chars);
        if (kind == ChemkinSection.Species || kind != ChemkinSection.None && !line.Chars.ContainsAnyExcept(Listed))
        {
            seen[(int)kind] = true;
        }

        var hasLists = Saw(ChemkinSection.Elements) && Saw(ChemkinSection.Species);
        return hasLists
                && (
                    Saw(ChemkinSection.Reactions)
                    || Saw(ChemkinSection.Thermo)
                    || line.Words() is [.., var last] && last.Is("END")
                )
            || Saw(ChemkinSection.Thermo) && ThermoColumns.IsNumbers(line)
            || Saw(ChemkinSection.Reactions) && !line.Chars.Contains('@') && ChemkinEquation.IsReaction(line)
            || Saw(ChemkinSection.Surface) && line.Chars.Contains("SDEN", StringComparison.OrdinalIgnoreCase);
    }
}
