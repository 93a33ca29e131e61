using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Shell;

/// <summary>The --format of a report, and --fragment. Without them, the ending of --output decides.</summary>
internal sealed partial class FormatOption
{
    private const string NoSympy = "only analyse, rate-law and regimes write SymPy";

    // In characters.
    private const int LongModule = 1_000_000;

    private readonly bool hasSympy;
    private readonly Option<string?> format;
    private readonly Option<bool> fragment = Define.Switch(
        "--fragment",
        "Write LaTeX to \\input, with labelled equations"
    );
    private readonly Option<string?> labelPrefix = Define.Text(
        "--label-prefix",
        "NAME",
        "What a fragment's labels start with [default: its file's name]"
    );

    public FormatOption(bool hasSympy = false)
    {
        this.hasSympy = hasSympy;
        format = Define.Choice(
            "--format",
            "The report's format [default: by the ending of --output, or text]",
            ["text", "json", "markdown", "latex", "html", .. hasSympy ? ["sympy"] : Array.Empty<string>()]
        );
        var choose = format.CustomParser!;
        format.CustomParser = result =>
        {
            if (hasSympy || !result.Tokens[0].Value.Equals("sympy", StringComparison.OrdinalIgnoreCase))
            {
                return choose(result);
            }

            result.AddError($"{NoSympy}; --format json has this command's results");
            return null;
        };
    }

    public Option[] All => [format, fragment, labelPrefix];

    /// <exception cref="InputException">The switch is on, and the format is JSON or SymPy.</exception>
    public void RefuseJsonWith(CommandContext context, Option<bool> option, string written)
    {
        if (context.Get(option) && Of(context) == ReportFormat.Json)
        {
            throw new InputException(
                $"{option.Name} writes {written} for people to read, which {(IsSympy(context) ? "SymPy" : "JSON")} has no place for",
                "choose another --format"
            );
        }
    }

    public bool IsSympy(CommandContext context) => Asked(context) is "sympy" or ".py";

    /// <summary>Finds a clash of options before the work, and not after it.</summary>
    public void Check(CommandContext context) => Of(context);

    /// <summary>The format to prepare for, which for SymPy is JSON.</summary>
    /// <exception cref="InputException">The options do not go together.</exception>
    public ReportFormat Of(CommandContext context)
    {
        var chosen = Asked(context) switch
        {
            "sympy" or ".py" when !hasSympy => throw new InputException(
                $"the ending .py asks for SymPy, and {NoSympy}",
                "choose another ending, or give --format"
            ),
            "json" or ".json" or "sympy" or ".py" => ReportFormat.Json,
            "markdown" or ".md" => ReportFormat.Markdown,
            "latex" or ".tex" => ReportFormat.Latex,
            "html" or ".html" or ".htm" => ReportFormat.Html,
            "text" => ReportFormat.Text,
            _ => context.Get(fragment) ? ReportFormat.Latex : ReportFormat.Text,
        };
        return context.Get(fragment) && chosen != ReportFormat.Latex
                ? throw new InputException(
                    "--fragment writes LaTeX, and no other format",
                    "give --format latex, or leave it out"
                )
            : context.Get(labelPrefix) is not null && !context.Get(fragment)
                ? throw new InputException("only a fragment has labels", "add --fragment, or leave out --label-prefix")
            : context.Get(labelPrefix) is { } prefix && (prefix.Length == 0 || Unfit().IsMatch(prefix))
                ? throw new InputException(
                    $"'{prefix}' cannot start a label",
                    "use the letters A to Z and a to z, digits, and - _ : ."
                )
            : chosen;
    }

    /// <param name="report">What to write.</param>
    /// <param name="context">The run.</param>
    /// <param name="output">Where, if not to the main output.</param>
    /// <param name="part">What keeps its labels apart from those of the run's other files.</param>
    public void Write(Report report, CommandContext context, Stream? output = null, string part = "")
    {
        if (context.Embedder?.Takes(report) == true)
        {
            return;
        }

        output ??= context.Output.Stream;
        var chosen = Of(context);
        if (IsSympy(context) || context.Get(fragment))
        {
            var text = IsSympy(context) ? report.ToSympy() : report.ToLatexFragment(Prefix(context) + part);
            output.Write(Encoding.UTF8.GetBytes(text));
            if (IsSympy(context) && text.Length > LongModule)
            {
                context.Messages.Note(
                    "this module is long, and SymPy will be slow to import it: "
                        + "'crn analyse' writes a shorter one with --compact, --numeric or a lower --order"
                );
            }
        }
        else
        {
            report.Write(output, chosen);
        }
    }

    [GeneratedRegex("[^-A-Za-z0-9_:.]+")]
    private static partial Regex Unfit();

    private string? Asked(CommandContext context) =>
        context.Get(format) ?? Path.GetExtension(context.OutputPath)?.ToLowerInvariant();

    private string Prefix(CommandContext context) =>
        context.Get(labelPrefix)
        ?? (
            Unfit().Replace(Path.GetFileNameWithoutExtension(context.OutputPath ?? context.File), "-").Trim('-')
                is { Length: > 0 } name
                ? name
                : "crn"
        );
}
