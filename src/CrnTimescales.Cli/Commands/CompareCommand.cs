using CrnTimescales.Cli.Shell;
using CrnTimescales.Foundation;
using CrnTimescales.Numerics.Measures;
using CrnTimescales.Reports.Documents;
using CrnTimescales.Reports.Numbers;
using CrnTimescales.Reports.Writers;

namespace CrnTimescales.Cli.Commands;

internal sealed class CompareCommand : NetworkCommand
{
    private const int DefaultOrders = 3;

    private readonly ReducedRunOptions reduced = new("The highest order to measure [default: 3]");
    private readonly FormatOption format = new();

    public CompareCommand()
        : base("compare", "Measures the reduced model's error against the full one")
    {
        Takes([.. reduced.All, format.Option]);
        Examples = ["crn compare enzyme.crn --until 100", "crn compare valorani.crn --until 5e4 --level 2 --format json"];
    }

    protected override int Run(CommandContext context)
    {
        var (until, options) = (context.RequiredUntil, reduced.Read(context, DefaultOrders, runsLowerOrders: true));
        ModelWarnings.Say(context);
        var comparison = Comparison.Measure(context.Network, until, options, context.Budget);
        if (format.Of(context) is { } kind)
        {
            context.Output.Write(DocumentWriter.Write(ComparisonReport.Of(comparison, context.Network.Title ?? context.Name), kind));
        }
        else
        {
            ComparisonReport.WriteJson(context.Output.Stream, comparison);
        }

        return comparison.Best is null
            ? context.Messages.Fail(new NoReductionException("no order gives a reduced run at the file's eps", "the report says why each fails"))
            : ExitCode.Done;
    }
}
