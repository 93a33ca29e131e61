using System.CommandLine;
using System.Globalization;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;
using CrnTimescales.Networks;
using CrnTimescales.Reduction;
using CrnTimescales.Reduction.Chains;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Pictures;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Sbml.Writing;

namespace CrnTimescales.Cli.Commands;

internal sealed class AnalyseCommand : NetworkCommand
{
    private const int HighestOrder = 1000;

    private readonly Option<int?> order = Define.Whole("--order", "Series go through eps^N [default: 2]", 0, HighestOrder);
    private readonly Option<int?> fibreOrder = Define.Whole("--fibre-order", "The same for the fast fibres [default: 1]", 0, HighestOrder);
    private readonly Option<int?> levels = Define.Whole("--levels", "Stop after this many slow manifolds [default: all]", 1, int.MaxValue);
    private readonly Option<int?> depth = Define.Whole("--depth", "Look for a flow through eps^N [default: 8]", 1, HighestOrder);
    private readonly Option<string[]> branch = Define.List("--branch", "N", "Follow this branch; 1,2 chooses on two levels");
    private readonly Option<string?> gauge = Define.Choice("--gauge", "Leave the coordinates uncorrected, or correct along the fibres", "graph", "fibre");
    private readonly Option<string[]> coordinates = Define.List("--coordinates", "S,P", "Species or totals that must be coordinates");
    private readonly Option<bool> numeric = Define.Switch("--numeric", "First put in every value but eps");
    private readonly Option<bool> full = Define.Switch("--full", "Write out long formulas too");
    private readonly FormatOption format = new();

    public AnalyseCommand()
        : base("analyse", "Finds the timescales, the slow manifolds and the flows on them")
    {
        Aliases.Add("analyze");
        fibreOrder.Aliases.Add("--fiber-order");
        Takes([order, fibreOrder, levels, depth, branch, gauge, coordinates, numeric, full, format.Option], canWatch: true);
        Examples =
        [
            "crn analyse enzyme.crn",
            "crn examples iffl | crn analyse -",
            "crn analyse enzyme.crn --small E,C --order 4 --format json",
            "crn analyse enzyme.crn --output enzyme.html",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var findings = Analyser.Analyse(context.Network, Choices(context), context.Budget);
        context.Output.Write(format.Of(context) is { } chosen
            ? DocumentWriter.Write(AnalysisReport.Of(findings, context.Name, context.Get(full)), chosen)
            : AnalysisJson.Write(findings));
        return findings switch
        {
            { Stop: LimitException limit } => context.Messages.Fail(new LimitException(limit.Message, AnalysisReport.Remedy(limit))),
            { Stop: not null } => context.IsInterrupted ? ExitCode.Interrupted
                : context.Messages.Fail(new LimitException("the time limit was reached", "what was finished has been written; raise --timeout for more")),
            { Verdict: not Verdict.Reduced } => context.Messages.Fail(new NoReductionException(Refusal.Cause(findings), "the report says what to try")),
            _ => ExitCode.Done,
        };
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

    private static int BranchNumber(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0
        ? number
        : throw new InputException($"'{text}' is no branch", "the report without --branch lists the branches by number, from 1");
}
