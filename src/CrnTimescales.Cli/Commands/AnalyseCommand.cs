using System.CommandLine;
using System.Globalization;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;

namespace CrnTimescales.Cli.Commands;

internal sealed class AnalyseCommand : NetworkCommand
{
    private const int HighestOrder = 1000;

    private readonly Option<int?> order = Define.Whole(
        "--order",
        "Series go through eps^N [default: 2]",
        0,
        HighestOrder
    );
    private readonly Option<int?> fibreOrder = Define.Whole(
        "--fibre-order",
        "The same for the fast fibres [default: 1]",
        0,
        HighestOrder
    );
    private readonly Option<int?> levels = Define.Whole(
        "--levels",
        "Stop after this many slow manifolds [default: all]",
        1,
        int.MaxValue
    );
    private readonly Option<int?> depth = Define.Whole(
        "--depth",
        "Look for a flow through eps^N [default: 8]",
        1,
        HighestOrder
    );
    private readonly Option<string[]> branch = Define.List(
        "--branch",
        "N",
        "Follow this branch; 1,2 chooses on two levels"
    );
    private readonly Option<string?> gauge = Define.Choice(
        "--gauge",
        "Leave the coordinates uncorrected, or correct along the fibres",
        "graph",
        "fibre"
    );
    private readonly Option<string[]> coordinates = Define.List(
        "--coordinates",
        "S,P",
        "Species, totals or let names that must be coordinates"
    );
    private readonly Option<bool> numeric = Define.Switch("--numeric", "First put in every value but eps");
    private readonly Option<bool> compact = Define.Switch("--compact", "Keep long series short, by naming their parts");
    private readonly Option<bool> full = Define.Switch("--full", "Write out long formulas too");
    private readonly Option<bool> explain = Define.Switch("--explain", "Add the derivation, step by step");
    private readonly MapOption map = new();
    private readonly PicturesOption pictures = new();
    private readonly FormatOption format = new(hasSympy: true);

    public AnalyseCommand()
        : base("analyse", "Finds the timescales, the slow manifolds and the flows on them")
    {
        Aliases.Add("analyze");
        fibreOrder.Aliases.Add("--fiber-order");
        Takes(
            [
                order,
                fibreOrder,
                levels,
                depth,
                branch,
                gauge,
                coordinates,
                map.Option,
                numeric,
                compact,
                full,
                explain,
                pictures.Option,
                .. format.All,
            ],
            canWatch: true
        );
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
        var chosen = format.Of(context);
        if (map.IsGiven(context))
        {
            Option[] unused = [order, fibreOrder, branch, gauge, coordinates, numeric, compact, explain];
            return map.Run(
                context,
                format,
                pictures,
                unused,
                context.Get(full),
                context.Get(levels),
                context.Get(depth)
            );
        }

        format.RefuseJsonWith(context, explain, "a derivation");
        var analysis = context.Network.Analyse(Choices(context, chosen), context.Cancellation);
        var contents = new ReportOptions
        {
            Full = context.Get(full),
            Explain = context.Get(explain),
            Pictures = pictures.AreWanted(context, chosen),
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
        };
        var report = analysis.CreateReport(contents, context.Cancellation);
        format.Write(report, context);
        pictures.Save(report, context);
        return context.Ending(analysis.Failure, analysis.WasCancelled || report.WasCancelled);
    }

    private AnalysisOptions Choices(CommandContext context, ReportFormat written)
    {
        var defaults = new AnalysisOptions();
        return new AnalysisOptions
        {
            Order = context.Get(order) ?? defaults.Order,
            FibreOrder = context.Get(fibreOrder) ?? defaults.FibreOrder,
            Levels = context.Get(levels) ?? defaults.Levels,
            Depth = context.Get(depth) ?? defaults.Depth,
            Branches = [.. context.Items(branch).Select(BranchNumber)],
            Gauge = context.Get(gauge) is { } chosen
                ? Enum.Parse<ManifoldGauge>(chosen, ignoreCase: true)
                : defaults.Gauge,
            Coordinates = context.Items(coordinates),
            Numeric = context.Get(numeric),
            Compact = context.Get(compact),
            Brief = written != ReportFormat.Json && !context.Get(full) && !context.Get(explain),
            Until = context.Until,
            MaxTerms = context.MaxTerms,
            Progress = context.Messages,
            Notices = context.Messages,
        };
    }

    private static int BranchNumber(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0
            ? number
            : throw new InputException(
                $"'{text}' is no branch",
                "the report without --branch lists the branches by number, from 1"
            );
}
