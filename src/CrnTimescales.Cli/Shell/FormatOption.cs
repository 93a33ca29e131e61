using System.CommandLine;
using CrnTimescales.Foundation;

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

    /// <exception cref="InputException">The switch is on, and the format is JSON.</exception>
    public void RefuseJsonWith(CommandContext context, Option<bool> option, string written)
    {
        if (context.Get(option) && Of(context) == ReportFormat.Json)
        {
            throw new InputException(
                $"{option.Name} writes {written} for people to read, which JSON has no place for",
                "choose another --format"
            );
        }
    }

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
