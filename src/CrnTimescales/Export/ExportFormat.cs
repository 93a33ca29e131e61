using CrnTimescales.Export.Code;
using CrnTimescales.GasFiles.Chemkin;
using CrnTimescales.GasFiles.Yaml;
using CrnTimescales.Language;
using CrnTimescales.Networks;
using CrnTimescales.Networks.Gas;
using CrnTimescales.Sbml;

namespace CrnTimescales.Export;

internal enum ExportFormat
{
    Crn,
    Sbml,
    Python,
    Julia,
    Matlab,
    C,
    Chemkin,
    Yaml,
}

internal static class ExportFormats
{
    /// <summary>Whether the format can solve for a manifold that has no closed form.</summary>
    public static bool IsCode(this ExportFormat format) =>
        format is ExportFormat.Python or ExportFormat.Julia or ExportFormat.Matlab or ExportFormat.C;

    /// <summary>Whether the format holds only the species and reactions of a gas.</summary>
    public static bool IsMechanism(this ExportFormat format) => format is ExportFormat.Chemkin or ExportFormat.Yaml;

    /// <summary>The file's text.</summary>
    /// <param name="export">The model.</param>
    /// <param name="format">The file's.</param>
    /// <param name="name">That of MATLAB's function.</param>
    /// <param name="note">Is told what of the model's source the file does not hold.</param>
    public static string Write(
        this ExportedModel export,
        ExportFormat format,
        string name = MatlabWriter.DefaultName,
        Action<string>? note = null
    )
    {
        Tell(note, format.IsCode() ? Omissions.OfText(export.Full, "code") : []);
        return format switch
        {
            _ when format.IsCode() => Write(ProgramModel.Of(export), format, name),
            _ when format.IsMechanism() => (export.Full with { Notes = ExportNote.Text(export) }).Write(format, note),
            _ when export is { Model.Implicit: not null, Options.WritesRules: false } => throw Refusals
                .NoClosedForm(export.Model)
                .ToException(),
            _ => export.Network.Write(format, note),
        };
    }

    /// <summary>A network as it is, with the same notes.</summary>
    public static string Write(
        this Network network,
        ExportFormat format,
        Action<string>? note,
        string name = MatlabWriter.FullName
    )
    {
        Tell(
            note,
            format == ExportFormat.Sbml ? [] : Omissions.OfText(network, format.IsCode() ? "code" : "a .crn file")
        );
        return format switch
        {
            ExportFormat.Crn => CrnWriter.Write(network),
            ExportFormat.Sbml => SbmlWriter.Write(network, note),
            ExportFormat.Chemkin => ChemkinWriter.Write(GasSkeleton.Of(network)),
            ExportFormat.Yaml => YamlWriter.Write(GasSkeleton.Of(network)),
            _ => Write(ProgramModel.Of(network), format, name),
        };
    }

    private static string Write(ProgramModel model, ExportFormat format, string name) =>
        format switch
        {
            ExportFormat.Python => PythonWriter.Write(model),
            ExportFormat.Julia => JuliaWriter.Write(model),
            ExportFormat.Matlab => MatlabWriter.Write(model, name),
            _ => CWriter.Write(model),
        };

    private static void Tell(Action<string>? note, IEnumerable<string> notes) =>
        notes.ToList().ForEach(one => note?.Invoke(one));
}
