using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>What both writers need to know of the species.</summary>
internal static class WrittenThermo
{
    /// <summary>In the order in which the species first have them.</summary>
    public static List<string> Elements(GasMechanism mechanism) =>
        [.. mechanism.Species.SelectMany(species => species.Atoms).Select(atom => atom.Element).Distinct()];

    public static bool FitsSeven(NasaFit fit) => fit.Ranges.Length <= 2 && fit.Ranges.All(range => range is [0, 0, ..]);

    /// <summary>The same gas with its standard state at another pressure, which shifts only the entropy.</summary>
    public static NasaFit At(NasaFit fit, double pressure) =>
        new(
            fit.Bounds,
            [.. fit.Ranges.Select(range => range.SetItem(8, range[8] - Math.Log(pressure / fit.ReferencePressure)))]
        )
        {
            ReferencePressure = pressure,
        };

    /// <summary>Words on as few lines of a width as hold them. One that is wider has a line to itself.</summary>
    public static List<string> Wrapped(IEnumerable<string> words, int width)
    {
        var lines = new List<string>();
        foreach (var word in words)
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
