using System.CommandLine;
using System.Globalization;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Reports.Writers;
using CrnTimescales.Results;

namespace CrnTimescales.Cli.Commands;

internal sealed class AnalyseCommand : NetworkCommand
{
    private const int HighestOrder = 1000;

    private readonly Option<int?> order = Define.Whole("--order", "Series go through eps^N [default: 2]", 0, HighestOrder);
    private readonly Option<int?> fibreOrder = Define.Whole("--fibre-order", "The same for the fast fibres [default: 1]", 0, HighestOrder);
    private readonly Option<int?> levels = Define.Whole("--levels", "Stop after this many slow manifolds [default: all]", 1, int.MaxValue);
    private readonly Option<int?> depth = Define.Whole("--depth", "Look for a flow through eps^N [default: 8]", 1, HighestOrder);
    private readonly Option<string[]> branch = Define.List("--branch", "N", "Follow this branch; 1,2 chooses on two levels");
    private readonly Option<string?> gauge = Define.Choice(
        "--gauge",
        "Leave the coordinates uncorrected, or correct along the fibres",
        "graph",
        "fibre"
    );
    private readonly Option<string[]> coordinates = Define.List("--coordinates", "S,P", "Species or totals that must be coordinates");
    private readonly Option<bool> numeric = Define.Switch("--numeric", "First put in every value but eps");
    private readonly Option<bool> full = Define.Switch("--full", "Write out long formulas too");
    private readonly Option<bool> explain = Define.Switch("--explain", "Add the derivation, step by step");
    private readonly Option<string?> pictures = Define.Text("--pictures", "FOLDER", "Also save the pictures there, as SVG");
    private readonly FormatOption format = new();

    public AnalyseCommand()
        : base("analyse", "Finds the timescales, the slow manifolds and the flows on them")
    {
        Aliases.Add("analyze");
        fibreOrder.Aliases.Add("--fiber-order");
        Takes([order, fibreOrder, levels, depth, branch, gauge, coordinates, numeric, full, explain, pictures, format.Option], canWatch: true);
        Examples =
        [
            "crn analyse enzyme.crn",
            "crn examples iffl | crn analyse -",
            "crn analyse enzyme.crn --small E,C --order 4 --format json",
            "crn analyse enzyme.crn --explain --output enzyme.html",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var (chosen, folder) = (format.Of(context), context.Get(pictures));
        if (chosen is null && context.Get(explain))
        {
            throw new InputException("--explain writes a derivation for people to read, which JSON has no place for", "choose another --format");
        }

        ModelWarnings.Say(context);
        var analysis = WholeAnalysis.Of(context.Network, Choices(context), context.Budget, context.Until);
        var contents = new ReportContents(context.Name)
        {
            IsFull = context.Get(full),
            HasDerivation = context.Get(explain),
            Pictures = chosen == DocumentFormat.Html || folder is not null ? PictureData.Of(analysis, context.Budget) : null,
        };
        var report = chosen is null && folder is null ? null : AnalysisDocument.Of(analysis, contents);
        if (chosen is null)
        {
            AnalysisJson.Write(context.Output.Stream, analysis);
        }
        else
        {
            context.Output.Write(DocumentWriter.Write(report!, chosen.Value));
        }

        if (folder is not null)
        {
            Save(report!, folder, context);
        }

        var findings = analysis.Findings;
        return findings switch
        {
            { Stop: { Kind: not StopKind.Cancelled } limit } => context.Messages.Fail(new LimitException(limit.Message, AnalysisReport.Remedy(limit))),
            _ when findings.Stop is not null || analysis.WasCutShort || contents.Pictures is { WasCutShort: true } => context.IsInterrupted
                ? ExitCode.Interrupted
                : context.Messages.Fail(
                    new LimitException("the time limit was reached", "what was finished has been written; raise --timeout for more")
                ),
            { Verdict: not Verdict.Reduced } => context.Messages.Fail(
                new NoReductionException(Refusal.Cause(findings), "the report says what to try")
            ),
            _ => ExitCode.Done,
        };
    }

    private static void Save(Document report, string folder, CommandContext context)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"the folder '{folder}' cannot be made: {failure.Message.TrimEnd('.')}", "give --pictures another folder");
        }

        foreach (var block in report.Blocks.OfType<Gallery>().SelectMany(gallery => gallery.Blocks))
        {
            if (block is Figure figure)
            {
                context.OpenFile(Path.Combine(folder, figure.Name + ".svg")).Write(figure.Svg);
            }
            else if (block is Paragraph remark)
            {
                context.Messages.Note(PlainText.Write(remark.Text));
            }
        }
    }

    private ReductionOptions Choices(CommandContext context)
    {
        var defaults = new ReductionOptions();
        return new ReductionOptions
        {
            Order = context.Get(order) ?? defaults.Order,
            FibreOrder = context.Get(fibreOrder) ?? defaults.FibreOrder,
            Levels = context.Get(levels) ?? defaults.Levels,
            Depth = context.Get(depth) ?? defaults.Depth,
            Branches = [.. Adjustments.Items(context.Get(branch) ?? []).Select(BranchNumber)],
            IsGraphGauge = context.Get(gauge) is { } chosen ? chosen == "graph" : null,
            Coordinates = [.. context.Names(coordinates)],
            IsNumeric = context.Get(numeric),
        };
    }

    private static int BranchNumber(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0
            ? number
            : throw new InputException($"'{text}' is no branch", "the report without --branch lists the branches by number, from 1");
}
