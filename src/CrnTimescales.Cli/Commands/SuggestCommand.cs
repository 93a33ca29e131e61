using System.CommandLine;
using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics;
using CrnTimescales.Numerics.Splitting;
using CrnTimescales.Reduction.Search;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Json;
using CrnTimescales.Reports.Numbers;
using CrnTimescales.Reports.Timescales;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Cli.Commands;

internal sealed class SuggestCommand : NetworkCommand
{
    private readonly FormatOption format = new();
    private readonly Option<bool> symbolic = Define.Switch("--symbolic", "Ignore the values, and list the splits that hold for some constants");

    public SuggestCommand()
        : base("suggest", "Finds splits into fast and slow")
    {
        Takes([format.Option, symbolic]);
        Examples =
        [
            "crn suggest model.xml --until 100",
            "crn suggest model.xml --until 100 --tolerance 0.01 --format json",
            "crn suggest enzyme.crn --symbolic",
        ];
    }

    protected override int Run(CommandContext context)
    {
        var (network, chosen) = (context.GivenNetwork, format.Of(context));
        if (context.Get(symbolic) && context.Until is not null)
        {
            throw new InputException("--symbolic runs nothing, so --until has no meaning for it", "leave out one of them");
        }

        var until = context.Until ?? (!context.Get(symbolic) && NumericModel.HasValues(network) ? Horizon.Of(new(network, context.Budget)) : null);
        if (until is null)
        {
            var splits = SplitSearch.Run(network, context.Budget);
        if (chosen is not null)
        {
            context.Output.Write(DocumentWriter.Write(SplitsReport.Of(network, context.Name, splits), chosen.Value));
        }
        else
        {
            SplitsJson.Write(context.Output.Stream, network, splits);
        }

            return ExitCode.Done;
        }

        ModelWarnings.Say(context);
        var finder = new SplitFinder(network, new(until.Value) { Tolerance = context.Tolerance }, context.Budget);
        var report = new SuggestionsReport(finder, isUntilChosen: context.Until is null);
        if (chosen is not null)
        {
            context.Output.Write(DocumentWriter.Write(report.Document(context.Name), chosen.Value));
        }
        else
        {
            report.WriteJson(context.Output.Stream);
        }

        return ExitCode.Done;
    }
}
