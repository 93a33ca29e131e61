using System.CommandLine;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Cli.Shell;

/// <summary>The --format of a report. Without it, the ending of --output decides.</summary>
internal sealed class FormatOption
{
    public Option<string?> Option { get; } =
        Define.Choice("--format", "The report's format [default: by the ending of --output, or text]", "text", "json", "markdown", "latex", "html");

    /// <summary>The format of a document, or null for JSON.</summary>
    public DocumentFormat? Of(CommandContext context) =>
        (context.Get(Option) ?? Path.GetExtension(context.OutputPath)?.ToLowerInvariant()) switch
        {
            "json" or ".json" => null,
            "markdown" or ".md" => DocumentFormat.Markdown,
            "latex" or ".tex" => DocumentFormat.Latex,
            "html" or ".html" or ".htm" => DocumentFormat.Html,
            _ => DocumentFormat.Text,
        };
}
