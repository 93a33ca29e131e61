using CrnTimescales.Foundation;
using CrnTimescales.GasFiles.Chemkin;
using CrnTimescales.GasFiles.Yaml;
using CrnTimescales.Language.Files;
using CrnTimescales.Networks.Gas;

namespace CrnTimescales.GasFiles;

/// <summary>Reads a gas-phase mechanism in Chemkin's format or in Cantera's YAML.</summary>
internal static class GasFile
{
    /// <summary>Whether the text is in one of the two formats. No .crn file that can be read is.</summary>
    public static bool IsMechanism(string text) => GasFormats.Of(text) != GasFormat.None;

    /// <param name="file">The mechanism.</param>
    /// <param name="thermo">Thermodynamic data in Chemkin's format, for the species that the mechanism has none
    /// for.</param>
    /// <param name="budget">For its cancellation.</param>
    /// <exception cref="InputException">It has errors.</exception>
    public static (GasMechanism Mechanism, ImmutableArray<Diagnostic> Warnings) Read(
        InputFile file,
        InputFile? thermo,
        Budget? budget
    )
    {
        var (source, log) = (new GasSource(file), new GasLog(budget));
        var isYaml = GasFormats.Of(file.Text) == GasFormat.Yaml;
        if (isYaml && thermo is not null)
        {
            throw new InputException(
                $"'{file.Name}' is in YAML, which holds its own thermodynamic data",
                "leave out --thermo"
            );
        }

        GasMechanism? mechanism = null;
        log.Try(() =>
            mechanism = isYaml
                ? YamlReader.Read(source, log)
                : ChemkinReader.Read(source, thermo is null ? null : new(thermo), log)
        );
        log.ThrowIfErrors();
        return (mechanism!, log.All);
    }
}
