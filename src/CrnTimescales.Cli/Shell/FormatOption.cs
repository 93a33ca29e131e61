using System.CommandLine;

namespace CrnTimescales.Cli.Shell;

/// <summary>The --format of a report. Without it, the ending of --output decides.</summary>
internal sealed class FormatOption
{
    public Option<string?> Option { get; } =
        Define.Choice(
            "--format",
            "The report's format [default: by the ending of --output, or text]",
            "text",
            "json",
            "markdown",
            "latex",
            "html"
        );

    public ReportFormat Of(CommandContext context) =>
        (context.Get(Option) ?? Path.GetExtension(context.OutputPath)?.ToLowerInvariant()) switch
        {
            "json" or ".json" => ReportFormat.Json,
            "markdown" or ".md" => ReportFormat.Markdown,
            "latex" or ".tex" => ReportFormat.Latex,
            "html" or ".html" or ".htm" => ReportFormat.Html,
            _ => ReportFormat.Text,
        };
}
