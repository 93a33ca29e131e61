using System.CommandLine;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary><c>--pictures FOLDER</c>.</summary>
internal sealed class PicturesOption
{
    public Option<string?> Option { get; } =
        Define.Text("--pictures", "FOLDER", "Also save the pictures there, as SVG");

    public bool AreWanted(CommandContext context, ReportFormat format) =>
        format == ReportFormat.Html || context.Get(Option) is not null;

    public void Save(Report report, CommandContext context)
    {
        if (context.Get(Option) is not { } folder)
        {
            return;
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"the folder '{folder}' cannot be made: {failure.Message.TrimEnd('.')}",
                "give --pictures another folder"
            );
        }

        foreach (var picture in report.Pictures)
        {
            context.OpenFile(Path.Combine(folder, picture.Name + ".svg")).Write(picture.Svg);
        }

        foreach (var remark in report.PictureRemarks)
        {
            context.Messages.Note(remark);
        }
    }
}
