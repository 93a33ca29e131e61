using CrnTimescales.Export.Code;
using CrnTimescales.Language;
using CrnTimescales.Sbml;

namespace CrnTimescales.Export;

internal enum ExportFormat
{
    Crn,
    Sbml,
    Python,
    Julia,
    Matlab,
}

internal static class ExportFormats
{
    /// <summary>Whether the format can solve for a manifold that has no closed form.</summary>
    public static bool IsCode(this ExportFormat format) => format is not (ExportFormat.Crn or ExportFormat.Sbml);

    /// <summary>The file's text. MATLAB's function takes the name.</summary>
    public static string Write(
        this ExportedModel export,
        ExportFormat format,
        string name = MatlabWriter.DefaultName
    ) =>
        format switch
        {
            ExportFormat.Python => PythonWriter.Write(export),
            ExportFormat.Julia => JuliaWriter.Write(export),
            ExportFormat.Matlab => MatlabWriter.Write(export, name),
            _ when export is { Model.Implicit: not null, Options.WritesRules: false } => throw Refusals
                .NoClosedForm(export.Model)
                .ToException(),
            ExportFormat.Crn => CrnWriter.Write(export.Network),
            _ => SbmlWriter.Write(export.Network),
        };
}
